//! Reading the spins and the orbit's plane of a solved signal.

use super::handle::Waveform;
use super::solution::Solution;
use super::times::Times;
use crate::error::Result;
use crate::model::precession::Attitude;
use crate::numerics::{Kernel, LANES, Lanes, Quaternion, vectorized};
use crate::signal::{FrameReader, Signal};

/// The spins and the co-precessing frame at one instant, in the source frame. The C interface has the same layout.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C)]
pub struct Spins {
    /// The dimensionless spin of the caller's body 1. From the matching time on it stays as it is then.
    pub chi1: [f64; 3],
    /// That of body 2.
    pub chi2: [f64; 3],
    /// The unit quaternion (x, y, z, w) that turns the source frame's axes into the co-precessing frame's, whose z is
    /// the orbit's normal.
    pub frame: [f64; 4],
}

impl Waveform {
    /// The spins and the frame, which are constant for aligned spins. Outside the signal all their numbers are zero.
    pub fn spins(&self, times: Times, spins: &mut [Spins]) -> Result<()> {
        let solution = self.solution()?;
        times.check(spins.len())?;
        solution.request.instruction_set.run(SpinSampler { solution, signal: self.signal(), times, spins });
        Ok(())
    }
}

struct SpinSampler<'a> {
    solution: &'a Solution,
    signal: &'a Signal,
    times: Times<'a>,
    spins: &'a mut [Spins],
}

impl Kernel for SpinSampler<'_> {
    type Output = ();

    #[inline(never)]
    fn run<V: Lanes>(self) {
        let Self { solution, signal, times, spins } = self;
        let (binary, (start, end)) = (&solution.request.binary, solution.span_until(solution.summary.end_time));
        let mut reader = FrameReader::new(signal);
        for (spins, first) in spins.chunks_mut(LANES).zip((0..).step_by(LANES)) {
            let found = reader.as_mut().map(|reader| {
                vectorized!(V, {
                    let own = times.lanes::<V>(first).clamped(start, end);
                    let own = own.mul_add(1.0 / solution.request.scale.time, solution.t_peak);
                    (signal.frame.at::<V, 10>(reader.phases(own)).map(V::row), reader.frames(own).parts().map(V::row))
                })
            });
            for (lane, spins) in spins.iter_mut().enumerate() {
                let (attitude, frame) =
                    found.as_ref().map_or((Attitude::initial(binary), Quaternion::ONE), |(parts, frames)| {
                        (
                            Attitude::new(parts.map(|row| row[lane])),
                            Quaternion::new(frames.map(|row| row[lane])).normalized(),
                        )
                    });
                let [heavier, lighter] = attitude.chi.map(|chi| binary.for_caller(attitude.frame.rotate(chi)));
                let (chi1, chi2) = if binary.swapped { (lighter, heavier) } else { (heavier, lighter) };
                let [x, y, z] = binary.for_caller([frame.x, frame.y, frame.z]);
                let is_within = (start..=end).contains(&times.at(first + lane));
                *spins = if is_within { Spins { chi1, chi2, frame: [x, y, z, frame.w] } } else { Spins::default() };
            }
        }
    }
}
