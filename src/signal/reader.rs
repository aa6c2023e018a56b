//! Reading the stored signal.

use super::arc::{Arc, summed_mode};
use super::projection::{Projection, Weights};
use super::run::{Cycle, Run, middle_phase};
use super::stored::{Signal, SignalInterval};
use crate::model::modes::{MODES, carriers};
use crate::numerics::{Lanes, Powers, Series, vectorized};
use num_complex::Complex64;

/// An arc with its modes folded into two real outputs.
pub(crate) struct Folded {
    pub outputs: [Powers; 2],
    /// The times at which the series' argument is -1 and 1.
    pub span: (f64, f64),
    /// The last time that it serves.
    pub until: f64,
}

/// Finds the arcs of an inspiral; quickest for times in order.
pub(crate) struct Reader<'a> {
    signal: &'a Signal,
    projection: &'a Projection,
    interval: usize,
    /// The cycle that was used last.
    cycle: Option<Cycle>,
    /// The arc that the last one was joined to, with its cycle's number and its slot.
    ahead: [Powers; 2],
    place_ahead: Option<(usize, usize)>,
}

impl<'a> Reader<'a> {
    pub fn new(signal: &'a Signal, projection: &'a Projection) -> Self {
        Self { signal, projection, interval: 0, cycle: None, ahead: Default::default(), place_ahead: None }
    }

    #[inline(always)]
    pub fn fold<V: Lanes>(&mut self, time: f64) -> Folded {
        let signal = self.signal;
        let (start, end) = signal.span_of(self.interval);
        if time <= start || time > end {
            self.interval = signal.ends[..signal.ends.len() - 1].partition_point(|&end| end < time);
            (self.cycle, self.place_ahead) = (None, None);
        }
        let span = signal.span_of(self.interval);
        let run = match &signal.intervals[self.interval] {
            SignalInterval::Arc(index) => {
                let outputs = match &self.projection.turning {
                    None => fold::<V>(&signal.arcs[*index..=*index], &[1.0], &self.projection.weights),
                    Some(row) => signal.fold_turning::<V>(row, &signal.arcs[*index], &signal.phases[*index], 0.0),
                };
                return Folded { outputs, span, until: span.1 };
            }
            SignalInterval::Run(run) => run,
        };
        let cuts = &signal.cuts[run.cuts.clone()];
        let cycle = *self.cycle.insert(run.cycle_at::<V>(cuts, time, self.cycle));
        let (slot, (start, end)) = Run::slot_at::<V>(cuts, &cycle, time);
        let is_known = self.place_ahead == Some((cycle.number, slot));
        let mut outputs = if is_known { self.ahead } else { self.fold_slot::<V>(run, &cycle, slot) };
        // Each arc of a run has an error of its own, and a jump to the next would ring far above the signal's band.
        let next = if slot + 2 < cuts.len() { (cycle.number, slot + 1) } else { (cycle.number + 1, 0) };
        if next.0 < run.cycles.end {
            let cycle = if next.0 == cycle.number { cycle } else { *self.cycle.insert(run.cycle::<V>(cuts, next.0)) };
            (self.ahead, self.place_ahead) = (self.fold_slot::<V>(run, &cycle, next.1), Some(next));
            for (output, ahead) in outputs.iter_mut().zip(&self.ahead) {
                output.join_to::<V>(ahead);
            }
        }
        Folded { outputs, span: (start, end), until: end.min(span.1) }
    }

    #[inline(never)]
    fn fold_slot<V: Lanes>(&self, run: &Run, cycle: &Cycle, slot: usize) -> [Powers; 2] {
        vectorized!(V, {
            let cuts = &self.signal.cuts[run.cuts.start + slot..];
            let (signal, middle) = (self.signal, middle_phase(V::load(&cycle.basis), &cuts[0], &cuts[1]));
            if let Some(row) = &self.projection.turning {
                return signal.fold_turning_slot::<V>(row, (run, slot), &cycle.basis, middle);
            }
            // Even for one number, the lanes are quicker than the C library.
            let (sin, cos) = V::splat(middle).sin_cos();
            let turns = carriers(Complex64::new(cos.row()[0], -sin.row()[0]));
            let mut turned = self.projection.weights;
            let [first, second] = &mut turned;
            for ((first, second), (_, m)) in first.iter_mut().zip(second).zip(MODES) {
                (*first, *second) = (*first * turns[m - 1], *second * turns[m - 1]);
            }
            fold::<V>(run.slot_terms(&signal.arcs, slot), &cycle.basis[..], &turned)
        })
    }
}

/// The projection of the sum of `terms` with the given factors.
#[inline(always)]
fn fold<V: Lanes>(terms: &[Arc], factors: &[f64], weights: &Weights) -> [Powers; 2] {
    let mut outputs = [V::splat(0.0); 2];
    for mode in 0..MODES.len() {
        let [re, im] = summed_mode::<V>(terms, factors, mode);
        for (output, weights) in outputs.iter_mut().zip(weights) {
            *output = re.mul_add(weights[mode].re, im.mul_add(-weights[mode].im, *output));
        }
    }
    [Powers::new::<V>(&Series(outputs[0].row())), Powers::new::<V>(&Series(outputs[1].row()))]
}
