//! Reading a solved signal into the caller's buffers.

use super::handle::Waveform;
use super::projection::View;
use super::solution::Solution;
use super::times::{Times, store};
use crate::error::{Result, same_length};
use crate::model::modes::MODES;
use crate::numerics::{Cx, Kernel, LANES, Lanes, Powers, vectorized};
use crate::signal::{Projection, Reader, Signal, turned_ringdown};
use crate::solver::Orbit;
use num_complex::Complex64;
use std::collections::BTreeSet;

/// Rounding may put a time just outside its arc; lanes that are far outside, and never kept, must stay finite.
const LARGEST_X: f64 = 1.01;

/// A variable of the orbit; always in geometric units, with momenta per reduced mass.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum OrbitVariable {
    /// r/M.
    Separation,
    /// phi, which is zero at the initial state. If the spins precess, it is that of the co-precessing frame.
    Phase,
    /// The tortoise radial momentum, prstar/mu.
    RadialMomentum,
    /// L/(mu M).
    AngularMomentum,
    /// M Omega.
    Frequency,
    /// E/M.
    Energy,
}

impl Waveform {
    /// The (l, m) of the source frame's modes that sum to the polarizations: the selected ones with both signs of m, or
    /// if the spins precess all orders of their degrees.
    pub fn source_modes(&self) -> Result<Vec<(i32, i32)>> {
        let Solution { request, summary, .. } = self.solution()?;
        let selected =
            MODES.into_iter().zip(request.selected).filter(|mode| mode.1).map(|((l, m), _)| (l as i32, m as i32));
        if !summary.is_precessing {
            return Ok(selected.flat_map(|(l, m)| [(l, m), (l, -m)]).collect());
        }
        let degrees = BTreeSet::from_iter(selected.map(|(l, _)| l));
        Ok(degrees.into_iter().flat_map(|l| (-l..=l).rev().map(move |m| (l, m))).collect())
    }

    /// One mode of the source frame, for either sign of m. Samples outside the signal are zero.
    ///
    /// For aligned spins it is one of [`MODES`], whatever modes are selected. If they precess it may have any m, and is
    /// made of the selected modes of its degree.
    pub fn mode(&self, l: i32, m: i32, distance: f64, times: Times, mode: &mut [Complex64]) -> Result<()> {
        self.complex_samples(&Projection::mode(self.solution()?, l, m, distance)?, false, times, mode)
    }

    /// One mode times the tapers of [`Waveform::tapered_polarizations`].
    pub fn tapered_mode(&self, l: i32, m: i32, distance: f64, times: Times, mode: &mut [Complex64]) -> Result<()> {
        self.complex_samples(&Projection::mode(self.solution()?, l, m, distance)?, true, times, mode)
    }

    fn complex_samples(
        &self,
        projection: &Projection,
        taper: bool,
        times: Times,
        mode: &mut [Complex64],
    ) -> Result<()> {
        const CHUNK: usize = 512;
        let solution = self.solution()?;
        times.check(mode.len())?;
        let (mut re, mut im) = ([0.0; CHUNK], [0.0; CHUNK]);
        for (number, chunk) in mode.chunks_mut(CHUNK).enumerate() {
            let n = chunk.len();
            self.sample(solution, projection, times, number * CHUNK, [&mut re[..n], &mut im[..n]]);
            if taper {
                solution.taper.apply(times.skip(number * CHUNK), &mut re[..n], &mut im[..n]);
            }
            for (h, (&re, &im)) in chunk.iter_mut().zip(re.iter().zip(&im)) {
                *h = Complex64::new(re, im);
            }
        }
        Ok(())
    }

    /// Both polarizations from the selected modes. Samples outside the signal are zero.
    pub fn polarizations(&self, view: &View, times: Times, hplus: &mut [f64], hcross: &mut [f64]) -> Result<()> {
        let solution = self.solution()?;
        let projection = Projection::polarizations(solution, view)?;
        same_length("hcross", hcross.len(), "hplus", hplus.len())?;
        times.check(hplus.len())?;
        self.sample(solution, &projection, times, 0, [hplus, hcross]);
        Ok(())
    }

    /// The polarizations times the start taper and, for a scattering, the end taper.
    pub fn tapered_polarizations(
        &self,
        view: &View,
        times: Times,
        hplus: &mut [f64],
        hcross: &mut [f64],
    ) -> Result<()> {
        self.polarizations(view, times, hplus, hcross)?;
        self.solution()?.taper.apply(times, hplus, hcross);
        Ok(())
    }

    /// One variable of the orbit. Samples before the signal's start or after the orbit's end are zero.
    pub fn orbit(&self, variable: OrbitVariable, times: Times, values: &mut [f64]) -> Result<()> {
        let solution = self.solution()?;
        times.check(values.len())?;
        let orbit = &self.memory.orbit;
        solution.request.instruction_set.run(OrbitSampler { solution, orbit, variable, times, values });
        Ok(())
    }

    pub(super) fn sample(
        &self,
        solution: &Solution,
        projection: &Projection,
        times: Times,
        offset: usize,
        outputs: [&mut [f64]; 2],
    ) {
        solution.request.instruction_set.run(Sampler {
            solution,
            signal: self.signal(),
            projection,
            times,
            offset,
            outputs,
        });
    }
}

struct Sampler<'a> {
    solution: &'a Solution,
    signal: &'a Signal,
    projection: &'a Projection,
    times: Times<'a>,
    /// The index in `times` of the outputs' first element.
    offset: usize,
    outputs: [&'a mut [f64]; 2],
}

impl Kernel for Sampler<'_> {
    type Output = ();

    #[inline(never)]
    fn run<V: Lanes>(self) {
        let Self { solution, signal, projection, times, offset, mut outputs } = self;
        let (unit, t_peak) = (solution.request.scale.time, solution.t_peak);
        let to_caller = |t: f64| (t - t_peak) * unit;
        let (start, end) = solution.span_until(solution.summary.end_time);
        let (mut index, limit) = (offset, offset + outputs[0].len());
        let (mut reader, inspiral_end) = (Reader::new(signal, projection), to_caller(signal.inspiral_end()));
        vectorized!(V, {
            while index < limit {
                let time = times.at(index);
                let stop;
                if time < start || time > end {
                    let (low, high) =
                        if time < start { (f64::MIN, start.next_down()) } else { (end.next_up(), f64::INFINITY) };
                    stop = times.range_end(index, limit, low, high);
                    outputs.iter_mut().for_each(|output| output[index - offset..stop - offset].fill(0.0));
                } else if let Some(ringdown) = signal.ringdown.as_ref().filter(|_| time > inspiral_end) {
                    stop = times.range_end(index, limit, inspiral_end.next_up(), end);
                    for block in (index..stop).step_by(LANES) {
                        let tau = (times.lanes::<V>(block) - inspiral_end) * (1.0 / unit);
                        let (modes, mut sums) = (ringdown.at(tau), [V::splat(0.0); 2]);
                        if let (Some(row), Some(tilted)) = (&projection.turning, &signal.frame.ringdown) {
                            sums = turned_ringdown(row, tilted, tau, &modes);
                        } else {
                            for (sum, weights) in sums.iter_mut().zip(&projection.weights) {
                                for (&mode, &weight) in modes.iter().zip(weights) {
                                    *sum = *sum + (mode * Cx::splat(weight)).re;
                                }
                            }
                        }
                        store(sums, &mut outputs, block - offset);
                    }
                } else {
                    let arc = reader.fold::<V>(time / unit + t_peak);
                    let (low, high) = (to_caller(arc.span.0), to_caller(arc.span.1));
                    let slope = if high > low { 2.0 / (high - low) } else { 0.0 };
                    stop = times.range_end(index, limit, low.max(start), to_caller(arc.until).min(end));
                    for block in (index..stop).step_by(LANES) {
                        let x = (times.lanes::<V>(block) - low).mul_add(slope, -1.0).clamped(-LARGEST_X, LARGEST_X);
                        store(Powers::each_at(&arc.outputs, x), &mut outputs, block - offset);
                    }
                }
                index = stop;
            }
        })
    }
}

struct OrbitSampler<'a> {
    solution: &'a Solution,
    orbit: &'a Orbit,
    variable: OrbitVariable,
    times: Times<'a>,
    values: &'a mut [f64],
}

impl Kernel for OrbitSampler<'_> {
    type Output = ();

    #[inline(never)]
    fn run<V: Lanes>(self) {
        let (solution, mut cursor) = (self.solution, self.orbit.trajectory.cursor());
        let (start, end) = solution.span_until(solution.summary.orbit_end_time);
        vectorized!(V, {
            for block in (0..self.values.len()).step_by(LANES) {
                let times = self.times.lanes::<V>(block);
                let state = cursor
                    .states(times.clamped(start, end).mul_add(1.0 / solution.request.scale.time, solution.t_peak));
                let motion = solution.hamiltonian.motion(state.u, state.prstar, state.l);
                let value = match self.variable {
                    OrbitVariable::Separation => motion.r,
                    OrbitVariable::Phase => state.phi + self.orbit.unwound,
                    OrbitVariable::RadialMomentum => state.prstar,
                    OrbitVariable::AngularMomentum => state.l,
                    OrbitVariable::Frequency => motion.omega,
                    OrbitVariable::Energy => motion.energy,
                };
                let zero = V::splat(0.0);
                let inside = times.if_below(V::splat(start), zero, V::splat(end).if_below(times, zero, value));
                store([inside], &mut [&mut *self.values], block);
            }
        })
    }
}
