//! The modes at the nodes of a quadrature over a short span.

use super::arc::Arc;
use super::run::{Run, middle_phase};
use super::stored::{Signal, SignalInterval};
use crate::model::modes::{MODES, PerMode, carriers};
use crate::numerics::{Basis, Cx, Grid, Lanes, vectorized};

/// In M; 16 Gauss nodes integrate the fastest ringdown over this time.
const RINGDOWN_PART: f64 = 16.0;

/// Gets the first and the last time of a part, and the modes at its Gauss nodes.
pub(crate) type Nodes<'a, V> = &'a mut dyn FnMut((f64, f64), &PerMode<Cx<V>>);

impl Signal {
    /// Visits parts that tile the span, and within each of which the modes are smooth. None is over `longest`.
    #[inline(never)]
    pub fn parts<V: Lanes>(&self, span: (f64, f64), longest: f64, visit: Nodes<V>) {
        vectorized!(V, {
            let first = self.ends.partition_point(|&end| end <= span.0);
            for (index, interval) in self.intervals.iter().enumerate().skip(first) {
                let own = self.span_of(index);
                let wanted = (span.0.max(own.0), span.1.min(own.1));
                match interval {
                    _ if own.0 >= span.1 => return,
                    SignalInterval::Arc(arc) => arc_parts((&self.arcs[*arc], own, 0.0), wanted, longest, visit),
                    SignalInterval::Run(run) => self.run_parts(run, wanted, longest, visit),
                }
            }
            let (Some(ringdown), t_match) = (&self.ringdown, self.inspiral_end()) else { return };
            for part in divided((span.0.max(t_match), span.1), longest.min(RINGDOWN_PART)) {
                visit(part, &ringdown.at(Grid::gauss().between(part.0 - t_match, part.1 - t_match)));
            }
        })
    }

    #[inline(always)]
    fn run_parts<V: Lanes>(&self, run: &Run, wanted: (f64, f64), longest: f64, visit: Nodes<V>) {
        let cuts = &self.cuts[run.cuts.clone()];
        let mut cycle = run.cycle_at::<V>(cuts, wanted.0, None);
        loop {
            let basis = V::load(&cycle.basis);
            for (slot, cuts) in cuts.windows(2).enumerate() {
                let own = (basis.dot(&cuts[0].time.0), basis.dot(&cuts[1].time.0));
                let (arc, phase) =
                    (&run.slot_arc::<V>(&self.arcs, slot, &cycle.basis), middle_phase(basis, &cuts[0], &cuts[1]));
                arc_parts((arc, own, phase), (wanted.0.max(own.0), wanted.1.min(own.1)), longest, visit);
            }
            if cycle.end >= wanted.1 || cycle.number + 1 == run.cycles.end {
                return;
            }
            cycle = run.cycle::<V>(cuts, cycle.number + 1);
        }
    }
}

/// Equal parts of a span; none if it is empty.
fn divided((start, end): (f64, f64), longest: f64) -> impl Iterator<Item = (f64, f64)> {
    let count = ((end - start) / longest).ceil();
    let cut = move |index: usize| start + (end - start) * index as f64 / count;
    (0..count as usize).map(move |index| (cut(index), cut(index + 1)))
}

/// The arc comes with its own span, and with the orbital phase that was taken out of it.
#[inline(never)]
fn arc_parts<V: Lanes>((arc, own, phase): (&Arc, (f64, f64), f64), wanted: (f64, f64), longest: f64, visit: Nodes<V>) {
    vectorized!(V, {
        let (turns, slope) = (carriers(Cx::from_polar(V::splat(1.0), V::splat(-phase))), 2.0 / (own.1 - own.0));
        for part in divided(wanted, longest) {
            let basis =
                Basis::new(Grid::gauss().between::<V>((part.0 - own.0) * slope - 1.0, (part.1 - own.0) * slope - 1.0));
            let mut modes = [Cx::zero(); MODES.len()];
            for ((mode, [re, im]), (_, m)) in modes.iter_mut().zip(arc).zip(MODES) {
                *mode = Cx::new(basis.sum(re), basis.sum(im)) * turns[m - 1];
            }
            visit(part, &modes);
        }
    })
}
