//! Two real series under a taper, as the frequency domain reads them.

use super::handle::Waveform;
use super::projection::View;
use super::solution::Solution;
use super::taper::Taper;
use super::times::Times;
use crate::error::Result;
use crate::numerics::{InstructionSet, Kernel, Lanes};
use crate::signal::{Projection, Signal, Visit};
use crate::solver::Accuracy;
use std::f64::consts::PI;

/// A Planck ramp of duration T widens the spectrum by this over T; it falls as exp(-sqrt(2 w T)), to 1e-6 there.
const RAMP_REACH: f64 = 100.0;
/// The burst and the ramps of a scattering are followed this many times higher. No merger comes after them, so their
/// faint tails are all that there is at those frequencies.
const SCATTERING_REACH: f64 = 4.0;

/// Times and frequencies are in the caller's units.
pub(crate) struct Tapered<'a> {
    waveform: &'a Waveform,
    solution: &'a Solution,
    projection: Projection,
    taper: Taper,
}

impl<'a> Tapered<'a> {
    /// h+ and hx.
    pub fn polarizations(waveform: &'a Waveform, view: &View) -> Result<Self> {
        let solution = waveform.solution()?;
        Ok(Self { waveform, solution, projection: Projection::polarizations(solution, view)?, taper: solution.taper })
    }

    /// The real and the imaginary part of a mode.
    pub fn mode(waveform: &'a Waveform, l: i32, m: i32, distance: f64) -> Result<Self> {
        let solution = waveform.solution()?;
        Ok(Self { waveform, solution, projection: Projection::mode(solution, l, m, distance)?, taper: solution.taper })
    }

    /// Whether the series are longer than this.
    pub fn outlasts(&self, duration: f64) -> bool {
        self.taper.outlasts(duration)
    }

    /// The first and the last instant, and the duration of the segment that holds them.
    pub fn extent(&self) -> (f64, f64, f64) {
        (self.taper.start, self.taper.end, self.solution.request.segment.duration)
    }

    /// Series that equal these from `first` to `last`, and vanish beyond ramps of this duration where they can.
    pub fn part(&self, (first, last): (f64, f64), ramp: f64) -> Self {
        let mut taper = self.taper;
        let flat = taper.start + taper.rise..=self.span().1.min(taper.end - taper.fall);
        if flat.contains(&(first - ramp)) && flat.contains(&first) {
            (taper.start, taper.rise) = (first - ramp, ramp);
        }
        if flat.contains(&last) && flat.contains(&(last + ramp)) {
            (taper.end, taper.fall) = (last + ramp, ramp);
        }
        Self { taper, ..*self }
    }

    /// Outside this span the series are zero, or have rung down.
    pub fn span(&self) -> (f64, f64) {
        let faded = (self.waveform.signal().faded() - self.solution.t_peak) * self.time_unit();
        (self.taper.start, self.taper.end.min(faded))
    }

    /// The total mass, as a time.
    pub fn time_unit(&self) -> f64 {
        self.solution.request.scale.time
    }

    /// In cycles: the ringdown's or the closest approach's, over the modes that enter.
    pub fn top_frequency(&self) -> f64 {
        let enters = |mode: &usize| self.projection.0.iter().any(|weights| weights[*mode].norm_sqr() > 0.0);
        let of_modes =
            (0..self.solution.top_frequencies.len()).filter(enters).map(|i| self.solution.top_frequencies[i]);
        (0.5 / self.solution.summary.max_step).max(of_modes.fold(0.0, f64::max) / (2.0 * PI))
    }

    pub fn shortest_ramp(&self) -> f64 {
        if self.taper.fall > 0.0 { self.taper.rise.min(self.taper.fall) } else { self.taper.rise }
    }

    pub fn is_reference(&self) -> bool {
        self.solution.request.accuracy == Accuracy::Reference
    }

    pub fn instruction_set(&self) -> InstructionSet {
        self.solution.request.instruction_set
    }

    pub fn sample(&self, times: Times, [first, second]: [&mut [f64]; 2]) {
        self.waveform.sample(self.solution, &self.projection, times, 0, [first, second]);
        self.taper.apply(times, first, second);
    }

    /// Visits spans that cover the series, in the order of their starts, with the top angular frequency in each.
    ///
    /// Bursts that recur within `radians` of their top frequency may share a span. The projection has no part in this,
    /// so that spectra are linear in it to the rounding.
    pub fn bandwidths(&self, radians: f64, visit: Visit) -> Result<()> {
        let (unit, t_peak, Taper { start, rise, end, fall }) = (self.time_unit(), self.solution.t_peak, self.taper);
        let boost = if self.solution.summary.merger.is_none() { SCATTERING_REACH } else { 1.0 };
        let parts = [(start, end, f64::INFINITY), (start, start + rise, rise), (end - fall, end, fall)];
        let mut with_ramps = |span: (f64, f64), top: f64| {
            for &(first, last, duration) in parts.iter().filter(|part| part.2 > 0.0) {
                let (first, last) = (first.max((span.0 - t_peak) * unit), last.min((span.1 - t_peak) * unit));
                if first <= last {
                    visit((first, last), boost * (top / unit + RAMP_REACH / duration))?;
                }
            }
            Ok(())
        };
        let (signal, start) = (self.waveform.signal(), start / unit + t_peak);
        self.instruction_set().run(Bandwidths { signal, start, radians, visit: &mut with_ramps })
    }
}

struct Bandwidths<'a> {
    signal: &'a Signal,
    start: f64,
    radians: f64,
    visit: Visit<'a>,
}

impl Kernel for Bandwidths<'_> {
    type Output = Result<()>;

    fn run<V: Lanes>(self) -> Result<()> {
        self.signal.bandwidths::<V>(self.start, self.radians, self.visit)
    }
}
