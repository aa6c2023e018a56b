//! Covers a panel with runs.

use super::arc::Arc;
use super::envelope::Envelope;
use super::fitter::{Fitter, Source};
use super::run::{Cut, Run, middle_phase, sample_place, to_slow_part, to_slow_series};
use super::single_arcs::add_arcs;
use super::stored::{Signal, SignalInterval};
use super::tiling::Tiling;
use crate::error::Result;
use crate::numerics::{Basis, Grid, LANES, Lanes, Row, Series, TryGrow, vectorized};
use crate::solver::{Panel, SlowVariable, Trajectory};
use std::f64::consts::TAU;
use std::ops::Range;

/// In radians of the radial phase: the first slot is a third of a cycle, as an arc of a nearly circular orbit is.
const FIRST_SLOT: f64 = 2.2;
/// A slot this narrow is finer than any burst that a panel holds, so its error is noise.
const NARROWEST_SLOT: f64 = 1e-3;
/// The error of a slow series is the first term left out, so the last one kept may be this many allowed errors.
const LAST_TERM: f64 = 10.0;
/// If a panel has more harmonics, 16 nodes seldom resolve the envelope of a whole cycle.
const MOST_HARMONICS: usize = 9;

/// A cycle from which a run is interpolated: its envelope or, if it has none, its orbit.
#[derive(Clone, Debug, Default)]
pub(crate) struct SampledCycle {
    /// Its first sigma.
    start: f64,
    envelope: Option<Envelope>,
    orbit: Trajectory,
}

impl SampledCycle {
    fn source(&self) -> Source<'_> {
        self.envelope.as_ref().map_or(Source::Orbit(self.orbit.cursor()), Source::Envelope)
    }

    pub fn heap_bytes(&self) -> usize {
        self.orbit.heap_bytes()
    }
}

pub(super) struct RunBuilder<'a, 'b, 'w> {
    pub fitter: &'a mut Fitter<'b, 'w>,
    pub signal: &'a mut Signal,
    pub orbit: &'a Trajectory,
    pub panel: &'a Panel,
    /// Memory for the sampled cycles of one run.
    pub samples: &'a mut Vec<SampledCycle>,
}

impl RunBuilder<'_, '_, '_> {
    /// Continues the signal over some cycles of the panel, which last until `end`. Halves the range until the
    /// interpolation is good enough.
    pub fn add_runs<V: Lanes>(&mut self, cycles: Range<usize>, end: f64) -> Result<()> {
        let (end, terms) = (end.min(self.fitter.span.1), self.fitter.inspiral.precision.sampled_cycles);
        if end <= self.signal.end {
            return Ok(());
        }
        if cycles.len() <= terms {
            return add_arcs::<V>(self.fitter, self.signal, self.orbit, end);
        }
        let (first_arc, first_cut) = (self.signal.arcs.len(), self.signal.cuts.len());
        let slow = self.panel.slow.between(TAU * cycles.start as f64, TAU * (cycles.end - 1) as f64);
        let bases = self.sample_cycles::<V>(&slow, terms)?;
        if self.fill_slots::<V>(&slow, &bases[..terms])? {
            let (cuts, first_angle) = (first_cut..self.signal.cuts.len(), self.panel.first_angle);
            let (time, eccentricity) = self.mean_motion::<V>(&slow);
            self.signal.cuts.try_push(Cut { time, ..self.signal.cuts[first_cut] })?;
            let run = Run { slow, cycles, mean: cuts.end, cuts, first_arc, terms, first_angle, eccentricity };
            return self.signal.push(SignalInterval::Run(run), end);
        }
        self.signal.arcs.truncate(first_arc);
        self.signal.cuts.truncate(first_cut);
        let middle = ((slow.sigma(0.0) / TAU) as usize).clamp(cycles.start + 1, cycles.end - 1);
        let section = self.panel.section::<V>(&self.orbit.harmonics, 0.0);
        self.add_runs::<V>(cycles.start..middle, section.t.at(self.panel.slow.x(TAU * middle as f64)))?;
        self.add_runs::<V>(middle..cycles.end, end)
    }

    /// Prepares `count` cycles; returns the Chebyshev polynomials of each one's slow variable.
    #[inline(never)]
    fn sample_cycles<V: Lanes>(&mut self, slow: &SlowVariable, count: usize) -> Result<[Row; LANES]> {
        let mut bases = [Row::default(); LANES];
        while self.samples.len() < count {
            self.samples.try_push(SampledCycle::default())?;
        }
        let (samples, store) = (&mut self.samples[..count], &self.orbit.harmonics);
        let whole = (self.panel.harmonics.len() <= MOST_HARMONICS).then(|| self.panel.part::<V>(store, 0, 1));
        for (index, cycle) in samples.iter_mut().enumerate() {
            let x = sample_place(index, count);
            (bases[index], cycle.start) = (Row(Basis::new(x).0), slow.sigma(x));
            cycle.envelope = whole
                .as_ref()
                .and_then(|whole| Envelope::of::<V>(&mut self.fitter.inspiral, &whole.of_cycle(cycle.start)));
            cycle.orbit.clear();
        }
        if samples.iter().any(|cycle| cycle.envelope.is_none()) {
            let parts = self.panel.interpolants_per_cycle();
            for index in 0..parts {
                let part = self.panel.part::<V>(store, index, parts);
                for cycle in samples.iter_mut().filter(|cycle| cycle.envelope.is_none()) {
                    cycle.orbit.push_interpolant(&part.of_cycle(cycle.start))?;
                }
            }
        }
        Ok(bases)
    }

    /// Pushes the cuts and arcs of one run, and says whether they are good enough.
    #[inline(never)]
    fn fill_slots<V: Lanes>(&mut self, slow: &SlowVariable, bases: &[Row]) -> Result<bool> {
        vectorized!(V, {
            let mut opening = self.cut::<V>(slow, 0.0);
            self.signal.cuts.try_push(opening)?;
            let mut tiling = Tiling::new(0.0, TAU, FIRST_SLOT, NARROWEST_SLOT);
            while let Some(angles) = tiling.proposal() {
                let (closing, first) = (self.cut::<V>(slow, angles.1), self.signal.arcs.len());
                self.signal.arcs.try_resize(first + bases.len(), Arc::default())?;
                let (mut error, mut allowed): (f64, f64) = (0.0, f64::INFINITY);
                // The last cycle spans the most phase and the first is the most eccentric, so they fail soonest.
                for index in (0..bases.len()).map(|i| (i + bases.len() - 1) % bases.len()) {
                    let basis = V::load(&bases[index]);
                    let span = (basis.dot(&opening.time.0), basis.dot(&closing.time.0));
                    let phi = middle_phase(basis, &opening, &closing);
                    self.fitter.tick(self.signal.end)?;
                    let arc = &mut self.signal.arcs[first + index];
                    let fitted = self.fitter.fit::<V>(&mut self.samples[index].source(), span, phi, arc)?;
                    (error, allowed) = (error.max(fitted.error), allowed.min(fitted.allowed));
                    self.signal.set_phase(first + index, &self.fitter.phase)?;
                    // The narrowest slots stand whatever their error, and so need every cycle.
                    if error > 1.0 && angles.1 - angles.0 > 2.0 * NARROWEST_SLOT {
                        break;
                    }
                }
                if !tiling.accepts(angles, error) {
                    self.signal.arcs.truncate(first);
                    continue;
                }
                if to_slow_series::<V>(&mut self.signal.arcs[first..], bases) > LAST_TERM * allowed {
                    return Ok(false);
                }
                if self.signal.is_precessing() {
                    to_slow_part::<V, _>(&mut self.signal.phases[first..], bases, |phase| phase);
                }
                self.signal.cuts.try_push(closing)?;
                opening = closing;
            }
            Ok(true)
        })
    }

    /// The mean time at the start of each cycle, and the eccentricity in the first.
    #[inline(never)]
    fn mean_motion<V: Lanes>(&self, slow: &SlowVariable) -> (Series, f64) {
        vectorized!(V, {
            let (grid, [time, mean_u, swing]) = (Grid::lobatto(), self.panel.mean_motion(&self.orbit.harmonics));
            let basis = Basis::new(self.panel.slow.x(slow.sigma(V::load(&grid.nodes))));
            (grid.series(basis.sum(time)), (basis.sum(swing) / basis.sum(mean_u)).row()[0])
        })
    }

    /// The cut at `angle` into each cycle.
    #[inline(never)]
    fn cut<V: Lanes>(&self, slow: &SlowVariable, angle: f64) -> Cut {
        vectorized!(V, {
            let (grid, section) = (Grid::lobatto(), self.panel.section::<V>(&self.orbit.harmonics, angle));
            let basis = Basis::new(self.panel.slow.x(slow.sigma(V::load(&grid.nodes)) + angle));
            Cut { time: grid.series(basis.sum(&section.t)), phi: grid.series(basis.sum(&section.state.phi)) }
        })
    }
}
