//! Reading the stored signal.

use super::arc::{Arc, summed_mode};
use super::run::Cycle;
use super::stored::{Signal, SignalInterval};
use crate::model::modes::MODES;
use crate::numerics::{Lanes, Powers, Series};
use num_complex::Complex64;

/// Two real outputs, each the real part of a weighted sum of the stored modes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Projection(pub [[Complex64; 6]; 2]);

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
    interval: usize,
    cycle: Option<Cycle>,
}

impl<'a> Reader<'a> {
    pub fn new(signal: &'a Signal) -> Self {
        Self { signal, interval: 0, cycle: None }
    }

    #[inline(always)]
    pub fn fold<V: Lanes>(&mut self, time: f64, projection: &Projection) -> Folded {
        let signal = self.signal;
        let (start, end) = signal.span_of(self.interval);
        if time <= start || time > end {
            self.interval = signal.ends[..signal.ends.len() - 1].partition_point(|&end| end < time);
            self.cycle = None;
        }
        let span = signal.span_of(self.interval);
        let run = match &signal.intervals[self.interval] {
            SignalInterval::Arc(index) => {
                let outputs = fold::<V>(&signal.arcs[*index..=*index], &[1.0], projection);
                return Folded { outputs, span, until: span.1 };
            }
            SignalInterval::Run(run) => run,
        };
        let cuts = &signal.cuts[run.cuts.clone()];
        let cycle = self.cycle.insert(run.cycle_at::<V>(cuts, time, self.cycle));
        let basis = V::load(&cycle.basis);
        let (mut slot, mut start, mut end) = (0, cycle.start, basis.dot(&cuts[1].time.0));
        while end < time && slot + 2 < cuts.len() {
            (slot, start, end) = (slot + 1, end, basis.dot(&cuts[slot + 2].time.0));
        }
        let turn = Complex64::cis(-basis.dot(&cuts[slot].phi.0));
        let turns = [turn, turn * turn, turn * turn * turn, (turn * turn) * (turn * turn)];
        let mut turned = *projection;
        for weights in &mut turned.0 {
            for (weight, (_, m)) in weights.iter_mut().zip(MODES) {
                *weight *= turns[m - 1];
            }
        }
        let terms = run.slot_terms(&signal.arcs, slot);
        Folded { outputs: fold::<V>(terms, &cycle.basis[..], &turned), span: (start, end), until: end.min(span.1) }
    }
}

/// The projection of the sum of `terms` with the given factors.
#[inline(always)]
fn fold<V: Lanes>(terms: &[Arc], factors: &[f64], projection: &Projection) -> [Powers; 2] {
    let mut outputs = [V::splat(0.0); 2];
    for mode in 0..MODES.len() {
        let [re, im] = summed_mode::<V>(terms, factors, mode);
        for (output, weights) in outputs.iter_mut().zip(&projection.0) {
            *output = re.mul_add(weights[mode].re, im.mul_add(-weights[mode].im, *output));
        }
    }
    [Powers::new::<V>(&Series(outputs[0].row())), Powers::new::<V>(&Series(outputs[1].row()))]
}
