//! Turns an orbit's modes into the stored signal.

use super::arc::Arc;
use super::extremes::{Extremes, late_start};
use super::fitter::{Fitter, Source};
use super::inspiral::Inspiral;
use super::run_builder::{RunBuilder, SampledCycle};
use super::single_arcs::add_arcs;
use super::stored::Signal;
use crate::error::Result;
use crate::numerics::{Lanes, Series};
use crate::solver::{Monitor, Orbit, OrbitInterval, SHORTEST_TIME, Trajectory};

pub(crate) struct Builder<'a, 'w> {
    pub inspiral: Inspiral<'a>,
    pub orbit: &'a Orbit,
    pub monitor: &'a mut Monitor<'w>,
    /// Memory for the sampled cycles of runs.
    pub samples: &'a mut Vec<SampledCycle>,
}

impl Builder<'_, '_> {
    /// Stores the signal from `start` on.
    pub fn build<V: Lanes>(self, signal: &mut Signal, start: f64) -> Result<Extremes> {
        let (Self { inspiral, orbit, monitor, samples }, start) = (self, widened(start));
        let (merger, end) = (inspiral.merger, inspiral.t_match().min(orbit.end.t));
        let (extremes, phase) = (&mut Extremes::default(), signal.is_precessing().then(Series::default));
        let fitter = &mut Fitter { inspiral, monitor, extremes, span: (start, end), phase };
        signal.restart(start);
        if let Some(merger) = merger {
            // NQC corrections that are far too large also wind the phase without end, so look at the merger first.
            let source = &mut Source::Orbit(orbit.trajectory.cursor());
            fitter.fit::<V>(source, (late_start(end), end), 0.0, &mut Arc::default())?;
            fitter.extremes.check(merger)?;
        }
        cover::<V>(fitter, signal, &orbit.trajectory, samples)?;
        if let Some(merger) = merger {
            extremes.check(merger)?;
            signal.add_ringdown(merger.ringdown.clone());
        }
        Ok(*extremes)
    }

    /// Continues a stored signal back to `start`, and leaves what it has as it is.
    pub fn build_earlier<V: Lanes>(self, signal: &mut Signal, start: f64, extremes: &mut Extremes) -> Result<()> {
        let (Self { inspiral, orbit, monitor, samples }, start) = (self, widened(start));
        let phase = signal.is_precessing().then(Series::default);
        let fitter = &mut Fitter { inspiral, monitor, extremes, span: (start, signal.start), phase };
        signal.prepend(start, |signal| cover::<V>(fitter, signal, &orbit.trajectory, samples))
    }
}

/// An arc ends at the initial state, so a start before that must leave it a width to divide by.
fn widened(start: f64) -> f64 {
    if start < 0.0 { start.min(-SHORTEST_TIME) } else { start }
}

/// Runs over the orbit's panels, and single arcs between them.
fn cover<V: Lanes>(
    fitter: &mut Fitter,
    signal: &mut Signal,
    orbit: &Trajectory,
    samples: &mut Vec<SampledCycle>,
) -> Result<()> {
    let (start, end) = fitter.span;
    for (interval, (first, last)) in orbit.between(start, end) {
        if let OrbitInterval::Panel(panel) = interval {
            add_arcs::<V>(fitter, signal, orbit, first)?;
            RunBuilder { fitter, signal, orbit, panel, samples }.add_runs::<V>(0..panel.cycles, last)?;
        }
    }
    add_arcs::<V>(fitter, signal, orbit, end)
}
