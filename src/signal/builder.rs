//! Turns an orbit's modes into the stored signal.

use super::arc::{Arc, Tiling, arc_tail, fit_arc, total_power};
use super::inspiral::Inspiral;
use super::run::{Cut, Run, sample_place, to_slow_series};
use super::stored::{Signal, SignalInterval};
use crate::error::{Refusal, Result};
use crate::numerics::{Basis, Grid, LANES, Lanes, Row, TryGrow, vectorized};
use crate::solver::{Cursor, Monitor, Orbit, OrbitInterval, Panel, Precision, SlowVariable, Trajectory};
use std::f64::consts::TAU;
use std::ops::Range;

/// The time before the matching in which the amplitude is checked, in M.
const LATE: f64 = 100.0;
/// Around the peak the arcs are this much finer, since its time is the root of a derivative.
const PEAK_REFINEMENT: f64 = 0.05;

/// The largest values at any node.
#[derive(Clone, Copy, Default)]
pub(crate) struct Extremes {
    /// Of the sum of |h_lm|^2.
    pub power: f64,
    /// Of |h_22|^2.
    pub power_22: f64,
    /// Of |h_22|^2, shortly before the matching time.
    late_power_22: f64,
    /// Of that amplitude, as a multiple of a quasi-circular merger's.
    pub amplitude_excess: f64,
}

pub(crate) struct Builder<'a, 'w> {
    inspiral: Inspiral<'a>,
    precision: &'a Precision,
    signal: &'a mut Signal,
    /// The sampled cycles of the run at hand.
    cycles: &'a mut Vec<Trajectory>,
    monitor: &'a mut Monitor<'w>,
    /// The matching time; infinite for a scattering.
    t_match: f64,
    span: (f64, f64),
    extremes: Extremes,
}

/// An arc with the error that it is allowed, and its own as a multiple of that.
struct Fitted {
    arc: Arc,
    error: f64,
    allowed: f64,
}

impl<'a, 'w> Builder<'a, 'w> {
    pub fn new(
        inspiral: Inspiral<'a>,
        precision: &'a Precision,
        signal: &'a mut Signal,
        cycles: &'a mut Vec<Trajectory>,
        monitor: &'a mut Monitor<'w>,
    ) -> Self {
        let t_match = inspiral.shape.as_ref().map_or(f64::INFINITY, |shape| shape.merger.t_match);
        Self { inspiral, precision, signal, cycles, monitor, t_match, span: (0.0, 0.0), extremes: Extremes::default() }
    }

    /// Stores the signal from `start` on: runs over the orbit's panels, and single arcs between them.
    pub fn build<V: Lanes>(mut self, orbit: &Orbit, start: f64) -> Result<Extremes> {
        let (trajectory, end) = (&orbit.trajectory, self.t_match.min(orbit.end.t));
        self.span = (start, end);
        self.signal.restart(start);
        if self.t_match.is_finite() {
            // Corrections that are far too large also wind the phase without end, so look at the merger first.
            self.fit::<V>(&mut trajectory.cursor(), ((end - LATE).max(0.0), end), 0.0)?;
            self.amplitude_excess()?;
        }
        for (interval, &(first, last)) in trajectory.intervals.iter().zip(&trajectory.spans) {
            match interval {
                OrbitInterval::Panel(panel) if last > start && first < end => {
                    self.add_arcs::<V>(trajectory, first)?;
                    self.add_runs::<V>(trajectory, panel, 0..panel.cycles)?;
                }
                _ => {}
            }
        }
        self.add_arcs::<V>(trajectory, end)?;
        if let Some(shape) = &self.inspiral.shape {
            self.signal.add_ringdown(shape.merger.ringdown.clone());
        }
        Ok(Extremes { amplitude_excess: self.amplitude_excess()?, ..self.extremes })
    }

    /// The merger corrections assume a nearly circular merger, so a (2,2) mode far above that one's is refused.
    fn amplitude_excess(&self) -> Result<f64> {
        let shape = self.inspiral.shape.as_ref();
        let excess = shape.map_or(0.0, |shape| self.extremes.late_power_22.sqrt() / shape.merger.amplitude_22);
        if excess > 3.0 {
            return Err(Refusal::AmplitudeTooLarge.because(format!(
                "the (2,2) mode before the merger reaches {excess:.3e} times that of a quasi-circular merger: the model \
                 holds up to 3 times; lower the energy or the eccentricity, or raise the angular momentum"
            )));
        }
        Ok(excess)
    }

    fn tick(&mut self) -> Result<()> {
        self.monitor.tick(0.5 + 0.5 * ((self.signal.end - self.span.0) / (self.span.1 - self.span.0)).min(1.0))
    }

    /// The arc from `start` to `end`, with its phase measured from `phi`.
    #[inline(never)]
    fn fit<V: Lanes>(&mut self, orbit: &mut Cursor, (start, end): (f64, f64), phi: f64) -> Result<Fitted> {
        self.tick()?;
        vectorized!(V, {
            let times: V = Grid::lobatto().between(start, end);
            let mut states = orbit.states(times);
            let rounding = f64::EPSILON * (20.0 * states.phi.largest_abs() + 100.0 * end.abs() / (end - start));
            states.phi = states.phi - phi;
            let modes = self.inspiral.at(times, &states);
            let power = total_power(&modes);
            if !power.all_finite() {
                return Err(Refusal::EquationsFail.because(format!(
                    "the equations fail near t = {start:.6e} M, where the modes must be finite; raise the angular \
                     momentum, or go back less far"
                )));
            }
            self.extremes.power = self.extremes.power.max(power.largest());
            self.extremes.power_22 = self.extremes.power_22.max(modes[0].norm_sqr().largest());
            let late = times.if_below(V::splat((self.t_match - LATE).max(0.0)), V::splat(0.0), modes[0].norm_sqr());
            self.extremes.late_power_22 = self.extremes.late_power_22.max(late.largest());

            let near_peak = self.t_match == f64::INFINITY || end > self.t_match - 10.0;
            let tolerance = self.precision.modes * if near_peak { PEAK_REFINEMENT } else { 1.0 } + rounding;
            let (arc, allowed) = (fit_arc(&modes), power.largest().sqrt() * tolerance);
            Ok(Fitted { error: arc_tail(&arc) / allowed, arc, allowed })
        })
    }

    /// Continues the signal with single arcs up to `end`.
    fn add_arcs<V: Lanes>(&mut self, trajectory: &Trajectory, end: f64) -> Result<()> {
        let (start, end) = (self.signal.end, end.min(self.span.1));
        if end <= start {
            return Ok(());
        }
        // A cut at the initial state makes the rest independent of how far back the signal goes.
        if start < 0.0 && end > 0.0 {
            self.add_arcs::<V>(trajectory, 0.0)?;
            return self.add_arcs::<V>(trajectory, end);
        }
        let mut orbit = trajectory.cursor();
        let motion = self.inspiral.model.motion_at(&orbit.state::<V>(start));
        let width = 2.0 / (motion.omega + 4.0 * motion.rdot.abs() * motion.u);
        let mut tiling = Tiling::new(start, end, width, 0.02 + 1e3 * f64::EPSILON * start.abs().max(end.abs()));
        while let Some(span) = tiling.proposal() {
            let fitted = self.fit::<V>(&mut orbit, span, 0.0)?;
            if tiling.accepts(span, fitted.error) {
                self.signal.push(SignalInterval::Arc(self.signal.arcs.len()), span.1)?;
                self.signal.arcs.try_push(fitted.arc)?;
            }
        }
        Ok(())
    }

    /// Continues the signal over some cycles of a panel, halving the range until the interpolation is good enough.
    fn add_runs<V: Lanes>(&mut self, trajectory: &Trajectory, panel: &Panel, cycles: Range<usize>) -> Result<()> {
        let (end, _) = panel.evaluate(&trajectory.harmonics, V::splat(TAU * cycles.end as f64), V::splat(0.0));
        let end = end.row()[0].min(self.span.1);
        if end <= self.signal.end {
            return Ok(());
        }
        if cycles.len() <= self.precision.sampled_cycles {
            return self.add_arcs::<V>(trajectory, end);
        }
        let (arcs, cuts) = (self.signal.arcs.len(), self.signal.cuts.len());
        let slow = panel.slow.between(TAU * cycles.start as f64, TAU * (cycles.end - 1) as f64);
        if self.interpolate::<V>(trajectory, panel, &slow)? {
            let (cuts, terms) = (cuts..self.signal.cuts.len(), self.precision.sampled_cycles);
            return self.signal.push(SignalInterval::Run(Run { slow, cycles, cuts, first_arc: arcs, terms }), end);
        }
        self.signal.arcs.truncate(arcs);
        self.signal.cuts.truncate(cuts);
        let middle = ((slow.sigma(0.0) / TAU) as usize).clamp(cycles.start + 1, cycles.end - 1);
        self.add_runs::<V>(trajectory, panel, cycles.start..middle)?;
        self.add_runs::<V>(trajectory, panel, middle..cycles.end)
    }

    /// Pushes the cuts and arcs of one run, and says whether they are good enough.
    #[inline(never)]
    fn interpolate<V: Lanes>(&mut self, trajectory: &Trajectory, panel: &Panel, slow: &SlowVariable) -> Result<bool> {
        let count = self.precision.sampled_cycles;
        let mut cycles = std::mem::take(self.cycles);
        let mut bases = [Row::default(); LANES];
        while cycles.len() < count {
            cycles.try_push(Trajectory::default())?;
        }
        for (index, cycle) in cycles[..count].iter_mut().enumerate() {
            let x = sample_place(index, count);
            bases[index] = Row(Basis::new(x).0);
            cycle.clear();
            for part in 0..panel.interpolants_per_cycle() {
                cycle.push_interpolant(&panel.interpolant::<V>(&trajectory.harmonics, slow.sigma(x), part))?;
            }
        }
        let result = self.fill_slots::<V>(&cycles, &bases[..count], |angle| cut::<V>(trajectory, panel, slow, angle));
        *self.cycles = cycles;
        result
    }

    #[inline(never)]
    fn fill_slots<V: Lanes>(
        &mut self,
        cycles: &[Trajectory],
        bases: &[Row],
        cut_at: impl Fn(f64) -> Cut,
    ) -> Result<bool> {
        vectorized!(V, {
            let mut opening = cut_at(0.0);
            self.signal.cuts.try_push(opening)?;
            let mut tiling = Tiling::new(0.0, TAU, 2.2, 1e-3);
            while let Some(angles) = tiling.proposal() {
                let (closing, first) = (cut_at(angles.1), self.signal.arcs.len());
                self.signal.arcs.try_reserve(bases.len())?;
                self.signal.arcs.resize(first + bases.len(), Arc::default());
                let (mut error, mut allowed): (f64, f64) = (0.0, f64::INFINITY);
                // The last cycle spans the most phase and the first is the most eccentric, so they fail soonest.
                for index in (0..bases.len()).map(|i| (i + bases.len() - 1) % bases.len()) {
                    let basis = V::load(&bases[index]);
                    let span = (basis.dot(&opening.time.0), basis.dot(&closing.time.0));
                    let fitted = self.fit::<V>(&mut cycles[index].cursor(), span, basis.dot(&opening.phi.0))?;
                    self.signal.arcs[first + index] = fitted.arc;
                    (error, allowed) = (error.max(fitted.error), allowed.min(fitted.allowed));
                    if error > 1.0 && angles.1 - angles.0 > 2e-3 {
                        break;
                    }
                }
                if !tiling.accepts(angles, error) {
                    self.signal.arcs.truncate(first);
                    continue;
                }
                // The error is the first term left out, far smaller than the last one kept.
                if to_slow_series::<V>(&mut self.signal.arcs[first..], bases) > 30.0 * allowed {
                    return Ok(false);
                }
                self.signal.cuts.try_push(closing)?;
                opening = closing;
            }
            Ok(true)
        })
    }
}

#[inline(never)]
fn cut<V: Lanes>(trajectory: &Trajectory, panel: &Panel, slow: &SlowVariable, angle: f64) -> Cut {
    vectorized!(V, {
        let grid = Grid::lobatto();
        let (time, state) = panel.evaluate(&trajectory.harmonics, slow.sigma(V::load(&grid.nodes)), V::splat(angle));
        Cut { time: grid.series(time), phi: grid.series(state.phi) }
    })
}
