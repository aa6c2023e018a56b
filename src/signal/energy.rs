//! The energy that the stored modes carry away (Ruiz et al. 2008, arXiv:0707.4654), over both signs of m:
//!
//! ```text
//! E = 1/(16 pi) sum_lm integral |dh_lm/dt|^2 dt
//! ```

use super::arc::Arc;
use super::run::Run;
use super::stored::{Signal, SignalInterval};
use crate::model::modes::MODES;
use crate::numerics::{Basis, Grid, Lanes, vectorized};
use std::f64::consts::{PI, TAU};

/// In M; 16 nodes resolve the fastest ringdown over this time.
const RINGDOWN_STEP: f64 = 8.0;
/// The ringdown is followed until a step adds less than this share of it.
const NEGLIGIBLE: f64 = 1e-3;
/// A run's cycles are summed as this many geometric series, which overestimates it by about a percent.
const SHARES: usize = 3;

impl Signal {
    /// In M, to about a percent. If the spins precess it is good to a tenth, since the frame counts only in the ringdown.
    #[inline(never)]
    pub fn radiated_energy<V: Lanes>(&self) -> f64 {
        vectorized!(V, {
            let (mut total, basis) = (0.0, &Basis::new(V::load(&Grid::gauss().nodes)));
            for (index, interval) in self.intervals.iter().enumerate() {
                total += match interval {
                    SignalInterval::Arc(arc) => of_arc(basis, &self.arcs[*arc], self.span_of(index)),
                    SignalInterval::Run(run) => self.of_run(basis, run, self.span_of(index)),
                };
            }
            total + self.of_ringdown::<V>()
        })
    }

    /// The signal may begin within a run.
    #[inline(always)]
    fn of_run<V: Lanes>(&self, basis: &Basis<V>, run: &Run, (start, end): (f64, f64)) -> f64 {
        let cuts = &self.cuts[run.cuts.clone()];
        let [first, last] = [start, end].map(|time| run.cycle_at::<V>(cuts, time, None).number);
        let [from, to] = [first, last].map(|number| run.slow.x(TAU * number as f64));
        let mut before = (first, self.of_cycle(basis, run, first));
        let mut total = 0.5 * before.1;
        for share in 1..=SHARES {
            let sigma = run.slow.sigma(from + (to - from) * share as f64 / SHARES as f64);
            let number = ((sigma / TAU).round() as usize).clamp(before.0, last);
            let energy = self.of_cycle(basis, run, number);
            let growth = (energy / before.1).ln();
            let mean = if growth.abs() > 1e-6 { (energy - before.1) / growth } else { energy };
            (total, before) = (total + (number - before.0) as f64 * mean, (number, energy));
        }
        total + 0.5 * before.1
    }

    #[inline(never)]
    fn of_cycle<V: Lanes>(&self, basis: &Basis<V>, run: &Run, number: usize) -> f64 {
        vectorized!(V, {
            let cuts = &self.cuts[run.cuts.clone()];
            let (slow, mut total) = (run.cycle::<V>(cuts, number).basis, 0.0);
            for (slot, cuts) in cuts.windows(2).enumerate() {
                let span = (V::load(&slow).dot(&cuts[0].time.0), V::load(&slow).dot(&cuts[1].time.0));
                total += of_arc(basis, &run.slot_arc::<V>(&self.arcs, slot, &slow), span);
            }
            total
        })
    }

    #[inline(always)]
    fn of_ringdown<V: Lanes>(&self) -> f64 {
        let Some(ringdown) = &self.ringdown else { return 0.0 };
        let (mut total, mut start) = (0.0, 0.0);
        let turning = self.frame.ringdown.as_ref().map(|tilted| 0.5 * RINGDOWN_STEP * tilted.turning());
        while start < ringdown.duration() {
            let mut squares = V::splat(0.0);
            let modes = ringdown.at(Grid::gauss().between::<V>(start, start + RINGDOWN_STEP));
            for (mode, (l, m)) in modes.into_iter().zip(MODES) {
                let [re, im] = Grid::gauss().derivatives([mode.re, mode.im]);
                squares = squares + re.square() + im.square();
                // A frame that turns about an axis in its plane adds this, without the products of neighbouring modes.
                if let Some(turning) = turning {
                    squares = mode.norm_sqr().mul_add(0.5 * (l * (l + 1) - m * m) as f64 * turning * turning, squares);
                }
            }
            let added = from_slopes(squares, RINGDOWN_STEP);
            (total, start) = (total + added, start + RINGDOWN_STEP);
            if added < NEGLIGIBLE * total {
                break;
            }
        }
        total
    }
}

/// `basis` is that of the Gauss nodes.
#[inline(always)]
fn of_arc<V: Lanes>(basis: &Basis<V>, arc: &Arc, (start, end): (f64, f64)) -> f64 {
    let mut squares = V::splat(0.0);
    for series in arc.as_flattened() {
        squares = squares + basis.sum(&series.derivative()).square();
    }
    // Over a few roundings of the time, the slopes are noise.
    if end - start > 1e-9 { from_slopes(squares, end - start) } else { 0.0 }
}

/// From the sum of |dh_lm/dx|^2 over m > 0 at the Gauss nodes.
#[inline(always)]
fn from_slopes<V: Lanes>(squares: V, duration: f64) -> f64 {
    squares.dot(&Grid::gauss().weights) / (4.0 * PI * duration)
}
