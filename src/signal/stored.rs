//! The stored signal, in M from the initial state, and the reading of it.

use super::arc::Arc;
use super::run::{Cut, Cycle, Run};
use crate::error::Result;
use crate::model::merger::Ringdown;
use crate::model::modes::MODES;
use crate::numerics::{Lanes, Series, TryGrow};
use crate::waveform::Projection;
use num_complex::Complex64;

#[derive(Clone, Debug)]
pub(crate) enum SignalInterval {
    /// The index of one arc.
    Arc(usize),
    Run(Run),
}

#[derive(Debug, Default)]
pub(crate) struct Signal {
    pub start: f64,
    pub end: f64,
    /// The inspiral in the order of time, and the end of each interval.
    pub intervals: Vec<SignalInterval>,
    pub ends: Vec<f64>,
    pub arcs: Vec<Arc>,
    pub cuts: Vec<Cut>,
    /// Follows the last interval.
    pub ringdown: Option<Ringdown>,
}

impl Signal {
    pub fn restart(&mut self, start: f64) {
        (self.start, self.end, self.ringdown) = (start, start, None);
        self.intervals.clear();
        self.ends.clear();
        self.arcs.clear();
        self.cuts.clear();
    }

    pub fn push(&mut self, interval: SignalInterval, end: f64) -> Result<()> {
        self.end = end;
        self.intervals.try_push(interval)?;
        Ok(self.ends.try_push(end)?)
    }

    pub fn add_ringdown(&mut self, ringdown: Ringdown) {
        self.end += ringdown.duration();
        self.ringdown = Some(ringdown);
    }

    pub fn inspiral_end(&self) -> f64 {
        self.ends.last().copied().unwrap_or(self.start)
    }

    pub fn span_of(&self, interval: usize) -> (f64, f64) {
        (if interval == 0 { self.start } else { self.ends[interval - 1] }, self.ends[interval])
    }

    pub fn heap_bytes(&self) -> usize {
        self.intervals.capacity() * size_of::<SignalInterval>()
            + self.ends.capacity() * size_of::<f64>()
            + self.arcs.capacity() * size_of::<Arc>()
            + self.cuts.capacity() * size_of::<Cut>()
    }
}

/// An arc with its modes folded into two real outputs.
pub(crate) struct Folded {
    pub outputs: [Series; 2],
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
        let terms = &signal.arcs[run.first_arc + slot * run.terms..][..run.terms];
        Folded { outputs: fold::<V>(terms, &cycle.basis[..], &turned), span: (start, end), until: end.min(span.1) }
    }
}

/// The projection of the sum of `terms` with the given factors.
#[inline(always)]
fn fold<V: Lanes>(terms: &[Arc], factors: &[f64], projection: &Projection) -> [Series; 2] {
    let mut outputs = [V::splat(0.0); 2];
    for mode in 0..MODES.len() {
        let (mut re, mut im) = (V::splat(0.0), V::splat(0.0));
        for (term, &factor) in terms.iter().zip(factors) {
            re = V::load(&term[mode][0].0).mul_add(factor, re);
            im = V::load(&term[mode][1].0).mul_add(factor, im);
        }
        for (output, weights) in outputs.iter_mut().zip(&projection.0) {
            *output = *output + re.mul_add(weights[mode].re, im * -weights[mode].im);
        }
    }
    [Series(outputs[0].row()), Series(outputs[1].row())]
}
