//! Reading the modes of a frame that turns.
//!
//! The frame changes far more slowly than the modes, so their product at an arc's nodes is an arc again. A sample then
//! costs what an aligned one does.

use super::arc::Arc;
use super::run::{Cycle, Run, middle_phase};
use super::stored::{Signal, SignalInterval};
use crate::model::modes::{MODES, PerMode, carriers};
use crate::model::precession::{TiltedRingdown, WignerRow};
use crate::numerics::{Basis, Cx, Grid, Lanes, Powers, Quaternion, Row, Series, vectorized};

/// The real and the imaginary part of a row's sum.
#[inline(always)]
fn turned<V: Lanes>(row: &WignerRow, frame: &Quaternion<V>, modes: &PerMode<Cx<V>>) -> [V; 2] {
    let mut sums = [V::splat(0.0); 2];
    for (sum, weights) in sums.iter_mut().zip(&row.weights(frame)) {
        for (mode, weight) in modes.iter().zip(weights) {
            *sum = mode.re.mul_add(weight.re, mode.im.mul_add(-weight.im, *sum));
        }
    }
    sums
}

/// The same for the ringdown's `modes` at `tau` after the matching time.
#[inline(never)]
pub(crate) fn turned_ringdown<V: Lanes>(
    row: &WignerRow,
    tilted: &TiltedRingdown,
    tau: V,
    modes: &PerMode<Cx<V>>,
) -> [V; 2] {
    vectorized!(V, turned(row, &tilted.frame(tau), modes))
}

/// The phase that is left in a slot's arc, in the cycle with this `basis`.
#[inline(always)]
fn slot_phase<V: Lanes>(terms: &[Series], basis: &Row) -> Series {
    let mut sum = V::splat(0.0);
    for (term, &factor) in terms.iter().zip(basis.iter()) {
        sum = V::load(&term.0).mul_add(factor, sum);
    }
    Series(sum.row())
}

impl Signal {
    /// An arc comes with the orbital phase that is left in it, and with that which was taken out.
    #[inline(never)]
    pub(super) fn fold_turning<V: Lanes>(
        &self,
        row: &WignerRow,
        arc: &Arc,
        phase: &Series,
        middle: f64,
    ) -> [Powers; 2] {
        vectorized!(V, {
            let grid = Grid::lobatto();
            let basis = Basis::new(V::load(&grid.nodes));
            let frame = Quaternion::new(self.frame.at(basis.sum(phase) + middle));
            let (turns, mut modes) =
                (carriers(Cx::from_polar(V::splat(1.0), V::splat(-middle))), [Cx::zero(); MODES.len()]);
            for ((mode, [re, im]), (_, m)) in modes.iter_mut().zip(arc).zip(MODES) {
                *mode = Cx::new(basis.sum(re), basis.sum(im)) * turns[m - 1];
            }
            let [first, second] = turned(row, &frame, &modes);
            [Powers::new::<V>(&grid.series(first)), Powers::new::<V>(&grid.series(second))]
        })
    }

    #[inline(never)]
    pub(super) fn fold_turning_slot<V: Lanes>(
        &self,
        row: &WignerRow,
        (run, slot): (&Run, usize),
        basis: &Row,
        middle: f64,
    ) -> [Powers; 2] {
        vectorized!(V, {
            let phase = slot_phase::<V>(run.slot_terms(&self.phases, slot), basis);
            self.fold_turning::<V>(row, &run.slot_arc::<V>(&self.arcs, slot, basis), &phase, middle)
        })
    }
}

/// Finds the orbital phase of a precessing signal; quickest for times in order.
pub(crate) struct FrameReader<'a> {
    signal: &'a Signal,
    tilted: &'a TiltedRingdown,
    /// The cycle that was used last, with its interval.
    known: Option<(usize, Cycle)>,
}

impl<'a> FrameReader<'a> {
    /// `None` if the spins are aligned.
    pub fn new(signal: &'a Signal) -> Option<Self> {
        signal.frame.ringdown.as_ref().map(|tilted| Self { signal, tilted, known: None })
    }

    /// At any times; before the signal, that at its start.
    #[inline(never)]
    pub fn frames<V: Lanes>(&mut self, times: V) -> Quaternion<V> {
        vectorized!(V, {
            let (t_match, end) = (self.signal.inspiral_end(), self.signal.end);
            let mut parts = [times; 4];
            if times.smallest() < t_match {
                parts = self.signal.frame.at(self.phases(times));
            }
            if times.largest() >= t_match {
                let late = self.tilted.frame((times - t_match).clamped(0.0, end - t_match));
                for (part, late) in parts.iter_mut().zip(late.parts()) {
                    *part = times.if_below(V::splat(t_match), *part, late);
                }
            }
            Quaternion::new(parts)
        })
    }

    /// At any times; outside the inspiral, that at its nearer end.
    #[inline(never)]
    pub fn phases<V: Lanes>(&mut self, times: V) -> V {
        vectorized!(V, {
            let times = times.clamped(self.signal.start, self.signal.inspiral_end());
            let (mut phases, mut earliest) = (times, times.smallest());
            while earliest < f64::INFINITY {
                let (phase, (start, end), until) = self.arc_at::<V>(earliest);
                let x = (times - start).mul_add(if end > start { 2.0 / (end - start) } else { 0.0 }, -1.0);
                phases = times.if_below(V::splat(earliest), phases, phase.at(x.clamped(-1.0, 1.0)));
                earliest = V::splat(until.max(earliest)).if_below(times, times, V::splat(f64::INFINITY)).smallest();
            }
            phases
        })
    }

    /// The whole phase over the arc that holds a time, the arc's span, and the last time that it serves.
    #[inline(always)]
    fn arc_at<V: Lanes>(&mut self, time: f64) -> (Series, (f64, f64), f64) {
        let signal = self.signal;
        let interval = signal.ends[..signal.ends.len() - 1].partition_point(|&end| end < time);
        let span = signal.span_of(interval);
        let run = match &signal.intervals[interval] {
            SignalInterval::Arc(index) => return (signal.phases[*index], span, span.1),
            SignalInterval::Run(run) => run,
        };
        let (cuts, before) = (&signal.cuts[run.cuts.clone()], self.known.filter(|known| known.0 == interval));
        let (_, cycle) = self.known.insert((interval, run.cycle_at::<V>(cuts, time, before.map(|known| known.1))));
        let (slot, own) = Run::slot_at::<V>(cuts, cycle, time);
        let middle = middle_phase(V::load(&cycle.basis), &cuts[slot], &cuts[slot + 1]);
        (slot_phase::<V>(run.slot_terms(&signal.phases, slot), &cycle.basis).plus(middle), own, own.1.min(span.1))
    }
}
