//! A run's modes at fixed times, for every mean anomaly.
//!
//! A run interpolates between its cycles, so it also holds those of the neighbouring orbits, which differ only in their
//! radial phase. At one time, the cycles that are then under way go once through the mean anomaly.

use super::run::Cut;
use super::slow::SlowRun;
use crate::model::modes::{MODES, PerMode, carriers};
use crate::numerics::{Basis, Cx, Grid, LANES, Lanes, Series, vectorized};
use crate::solver::SlowVariable;
use std::f64::consts::TAU;

/// Newton's method starts within a cycle, and gains two digits or more in each round.
const ROUNDS: usize = 4;

/// The lanes are the Lobatto nodes of the run's span.
pub(crate) struct Anomalies<'a, V> {
    slow: SlowRun<'a>,
    pub time: V,
    /// The mean longitude, and the mean anomaly up to whole turns.
    pub longitude: V,
    pub anomaly: V,
    /// The sigma of the cycle that starts at each time, and its mean anomaly there.
    newest: V,
    pub first_anomaly: V,
    /// No lane was in an earlier slot last time.
    slot: usize,
    /// Whether the arcs are joined as for samples. That only changes their error, at thrice the cost.
    is_joined: bool,
}

impl<'a, V: Lanes> Anomalies<'a, V> {
    #[inline(never)]
    pub fn new(slow: SlowRun<'a>, is_joined: bool) -> Self {
        vectorized!(V, {
            let (run, cuts) = (slow.run, &slow.signal.cuts);
            let (mean, nodes) = (&cuts[run.mean], V::load(&Grid::lobatto().nodes));
            let ends = nodes.if_below(V::splat(0.0), V::splat(slow.span.0), V::splat(slow.span.1));
            let guess = nodes.if_below(V::splat(0.0), V::splat(-1.0), V::splat(1.0));
            let ends = place(&mean.time, ends, guess).row();
            let x = nodes.mul_add(0.5 * (ends[LANES - 1] - ends[0]), 0.5 * (ends[LANES - 1] + ends[0]));
            let (basis, sigma) = (Basis::new(x), run.slow.sigma(x));
            let time = basis.sum(&mean.time);
            let newest = run.slow.sigma(place(&cuts[run.cuts.start].time, time, x));
            let (anomaly, first_anomaly) =
                (sigma + (run.first_angle - slow.first_sigma()), sigma - newest + run.first_angle);
            Self { slow, time, longitude: basis.sum(&mean.phi), anomaly, newest, first_anomaly, slot: 0, is_joined }
        })
    }

    /// The modes without exp(-i m longitude), at `first_anomaly` + `angle`. The angles must rise from 0 to 2 pi.
    #[inline(never)]
    pub fn modes(&mut self, angle: f64) -> PerMode<Cx<V>> {
        vectorized!(V, {
            let (run, signal) = (self.slow.run, self.slow.signal);
            let (cuts, slow): (&[Cut], &SlowVariable) = (&signal.cuts[run.cuts.clone()], &run.slow);
            let basis = Basis::new(slow.x(self.newest - angle));
            let mut modes = [Cx::zero(); MODES.len()];
            let (mut opening, mut is_first) = (basis.sum(&cuts[self.slot].time), true);
            for slot in self.slot..cuts.len() - 1 {
                let closing = basis.sum(&cuts[slot + 1].time);
                let is_last = slot + 2 == cuts.len() || (self.time - closing).largest() <= 0.0;
                if is_last || (self.time - closing).smallest() <= 0.0 {
                    let places = ((self.time - opening) / (closing - opening)).mul_add(2.0, -1.0);
                    let mut found = self.in_slot(slot, &basis, places);
                    if self.is_joined {
                        self.join(slot, (angle, &basis), places, &mut found);
                    }
                    // Lanes that are past a slot are overwritten by a later one.
                    let limit = V::splat(if is_first { f64::MIN } else { -1.0 });
                    for (mode, found) in modes.iter_mut().zip(found) {
                        *mode = Cx::new(
                            places.if_below(limit, mode.re, found.re),
                            places.if_below(limit, mode.im, found.im),
                        );
                    }
                    (self.slot, is_first) = (if is_first { slot } else { self.slot }, false);
                }
                if is_last {
                    break;
                }
                opening = closing;
            }
            modes
        })
    }

    /// The same at places in the arcs of one slot, for the cycles with this `basis`.
    #[inline(never)]
    fn in_slot(&self, slot: usize, basis: &Basis<V>, places: V) -> PerMode<Cx<V>> {
        vectorized!(V, {
            let (run, signal) = (self.slow.run, self.slow.signal);
            let (within, terms, cuts) =
                (Basis::new(places), run.slot_terms(&signal.arcs, slot), &signal.cuts[run.cuts.start + slot..]);
            let phi = (basis.sum(&cuts[0].phi) + basis.sum(&cuts[1].phi)) * 0.5;
            let (turns, mut modes) =
                (carriers(Cx::from_polar(V::splat(1.0), self.longitude - phi)), [Cx::zero(); MODES.len()]);
            for (mode, found) in modes.iter_mut().enumerate() {
                let mut sum = Cx::zero();
                for (term, &factor) in terms.iter().zip(&basis.0) {
                    let [re, im]: &[Series; 2] = &term[mode];
                    sum = Cx::new(within.sum(re).mul_add(factor, sum.re), within.sum(im).mul_add(factor, sum.im));
                }
                *found = sum * turns[MODES[mode].1 - 1];
            }
            modes
        })
    }

    /// Adds the line that takes an arc's end to the start of the next, as the reader of samples does.
    #[inline(never)]
    fn join(&self, slot: usize, (angle, basis): (f64, &Basis<V>), places: V, modes: &mut PerMode<Cx<V>>) {
        vectorized!(V, {
            let (run, ends) = (self.slow.run, self.in_slot(slot, basis, V::splat(1.0)));
            let starts = if slot + 2 < run.cuts.len() {
                self.in_slot(slot + 1, basis, V::splat(-1.0))
            } else {
                self.in_slot(0, &Basis::new(run.slow.x(self.newest + (TAU - angle))), V::splat(-1.0))
            };
            for ((mode, start), end) in modes.iter_mut().zip(starts).zip(ends) {
                *mode = *mode + (start - end).scaled(places.mul_add(0.5, 0.5));
            }
        })
    }

    /// Lets the angles begin anew.
    pub fn rewind(&mut self) {
        self.slot = 0;
    }
}

/// Where a rising series has these values; that may be a little outside its interval.
#[inline(always)]
fn place<V: Lanes>(series: &Series, values: V, mut x: V) -> V {
    let slope = series.derivative();
    for _ in 0..ROUNDS {
        let basis = Basis::new(x);
        x = x + (values - basis.sum(series)) / basis.sum(&slope);
    }
    x
}
