//! Runs: many radial cycles whose arcs are interpolated from those of a few.
//!
//! Cut every cycle of a panel at the same angles, and take each arc's middle phase out of its modes. The arc in a
//! given slot then changes only as slowly as the orbit decays, so a short Chebyshev series in the panel's slow variable
//! gives it for every cycle. The times and phases of the cuts need many more digits, and get full series. Work and
//! memory do not depend on the number of cycles; an arc is put together when a sample falls into it.

use super::arc::{Arc, summed_mode};
use crate::model::modes::MODES;
use crate::numerics::{Basis, LANES, Lanes, Row, Series, bracketed_root};
use crate::solver::SlowVariable;
use std::f64::consts::{PI, TAU};
use std::ops::Range;

/// In cycles, roughly; the search for a time need only come near its cycle.
const SEARCH_TOLERANCE: f64 = 0.1;

/// A cut through each cycle of a run, as series in the run's slow variable.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cut {
    pub time: Series,
    pub phi: Series,
}

#[derive(Clone, Debug)]
pub(crate) struct Run {
    /// Maps the starts of the first and the last cycle to -1 and 1.
    pub slow: SlowVariable,
    pub cycles: Range<usize>,
    /// Where the signal keeps the cuts; there is one more than there are slots.
    pub cuts: Range<usize>,
    /// Where it keeps the arcs: `terms` coefficients of the slow series for each slot in turn.
    pub first_arc: usize,
    pub terms: usize,
    /// Where it keeps the cut that a circular orbit would have at the start of each cycle: the mean time, and phi.
    pub mean: usize,
    /// The radial phase of that start, and the eccentricity in the first cycle.
    pub first_angle: f64,
    pub eccentricity: f64,
}

/// One cycle of a run.
#[derive(Clone, Copy)]
pub(crate) struct Cycle {
    pub number: usize,
    /// The Chebyshev polynomials of its slow variable.
    pub basis: Row,
    pub start: f64,
    pub end: f64,
}

impl Run {
    /// The coefficients of a slot's slow series, among the signal's arcs or phases.
    #[inline(always)]
    pub fn slot_terms<'a, T>(&self, arcs: &'a [T], slot: usize) -> &'a [T] {
        &arcs[self.first_arc + slot * self.terms..][..self.terms]
    }

    /// A slot's arc, less its middle phase, in the cycle with this `basis`.
    #[inline(always)]
    pub fn slot_arc<V: Lanes>(&self, arcs: &[Arc], slot: usize, basis: &Row) -> Arc {
        let mut arc = Arc::default();
        for (mode, series) in arc.iter_mut().enumerate() {
            let [re, im] = summed_mode::<V>(self.slot_terms(arcs, slot), &basis[..], mode);
            *series = [Series(re.row()), Series(im.row())];
        }
        arc
    }

    #[inline(always)]
    pub fn cycle<V: Lanes>(&self, cuts: &[Cut], number: usize) -> Cycle {
        let basis = Row(Basis::new(self.slow.x(TAU * number as f64)).0);
        let (start, end) = (V::load(&basis).dot(&cuts[0].time.0), V::load(&basis).dot(&cuts[cuts.len() - 1].time.0));
        Cycle { number, basis, start, end }
    }

    /// The slot of a cycle that holds `time`, with its span.
    #[inline(always)]
    pub fn slot_at<V: Lanes>(cuts: &[Cut], cycle: &Cycle, time: f64) -> (usize, (f64, f64)) {
        let basis = V::load(&cycle.basis);
        let (mut slot, mut start, mut end) = (0, cycle.start, basis.dot(&cuts[1].time.0));
        while end < time && slot + 2 < cuts.len() {
            (slot, start, end) = (slot + 1, end, basis.dot(&cuts[slot + 2].time.0));
        }
        (slot, (start, end))
    }

    /// The cycle that holds `time`; `previous` is the one that was used last.
    #[inline(always)]
    pub fn cycle_at<V: Lanes>(&self, cuts: &[Cut], time: f64, previous: Option<Cycle>) -> Cycle {
        let last = self.cycles.end - 1;
        let mut cycle = match previous {
            Some(cycle) if (time - cycle.start).abs() < 2.0 * (cycle.end - cycle.start) => cycle,
            _ => {
                let x = bracketed_root(
                    |x| cuts[0].time.at(x) - time,
                    -1.0,
                    1.0,
                    SEARCH_TOLERANCE / self.cycles.len() as f64,
                );
                self.cycle::<V>(cuts, ((self.slow.sigma(x) / TAU) as usize).clamp(self.cycles.start, last))
            }
        };
        while time < cycle.start && cycle.number > self.cycles.start {
            cycle = self.cycle::<V>(cuts, cycle.number - 1);
        }
        while time > cycle.end && cycle.number < last {
            cycle = self.cycle::<V>(cuts, cycle.number + 1);
        }
        cycle
    }
}

/// The phase that is taken out of the arc between two cuts, in the cycle with this `basis`. What is left of the
/// carriers changes with the periastron advance, and least so about the middle.
#[inline(always)]
pub(super) fn middle_phase<V: Lanes>(basis: V, opening: &Cut, closing: &Cut) -> f64 {
    0.5 * ((V::load(&opening.phi.0) + V::load(&closing.phi.0)) * basis).sum()
}

/// The slow variable of sampled cycle `index` out of `count`: a Chebyshev-Lobatto node. So the first and the last cycle
/// are exact, and the run joins its neighbours.
pub(super) fn sample_place(index: usize, count: usize) -> f64 {
    -(PI * index as f64 / (count - 1) as f64).cos()
}

/// Replaces the arcs of the sampled cycles by the coefficients of their slow series; returns the size of the last.
#[inline(always)]
pub(super) fn to_slow_series<V: Lanes>(arcs: &mut [Arc], bases: &[Row]) -> f64 {
    let mut last = V::splat(0.0);
    for part in 0..2 * MODES.len() {
        last = last + to_slow_part::<V, _>(arcs, bases, |arc| &mut arc.as_flattened_mut()[part]).square();
    }
    last.sum().sqrt()
}

/// The same for one series of each cycle; returns the last coefficient.
#[inline(always)]
pub(super) fn to_slow_part<V: Lanes, T>(cycles: &mut [T], bases: &[Row], part: impl Fn(&mut T) -> &mut Series) -> V {
    let (count, mut values) = (cycles.len(), [V::splat(0.0); LANES]);
    let weight = |index: usize| if index == 0 || index == count - 1 { 0.5 } else { 1.0 };
    for (index, (value, cycle)) in values.iter_mut().zip(cycles.iter_mut()).enumerate() {
        *value = V::load(&part(cycle).0) * weight(index);
    }
    for (n, cycle) in cycles.iter_mut().enumerate() {
        let mut sum = V::splat(0.0);
        for (value, basis) in values.iter().zip(bases) {
            sum = value.mul_add(basis[n], sum);
        }
        *part(cycle) = Series((sum * (2.0 * weight(n) / (count - 1) as f64)).row());
    }
    V::load(&part(&mut cycles[count - 1]).0)
}
