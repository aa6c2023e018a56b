//! The origin of time: the last local maximum of sqrt(sum |h_lm|^2) above a tenth of its largest value.

use super::arc::{power_of, total_power};
use super::extremes::Extremes;
use super::stored::{Signal, SignalInterval};
use crate::numerics::{Basis, Grid, Lanes, Series, bracketed_root, vectorized};

/// In M; 16 nodes resolve the ringdown's amplitude over this time.
const RINGDOWN_STEP: f64 = 8.0;
/// A peak counts if its power is above this fraction of the largest.
const THRESHOLD: f64 = 0.01;
/// A ringdown that has faded to half of that does not come back.
const FADED: f64 = 0.5 * THRESHOLD;
/// Relative to the power. Over an interval so short that it changes by less, the sign of its slope is noise.
const SLOPE_ROUNDING: f64 = 1e-11;
/// In x; the peak is found to the rounding.
const ROOT_TOLERANCE: f64 = 1e-12;

/// The time of the peak, given the extremes of the inspiral, which become those of the whole signal.
#[inline(never)]
pub(crate) fn last_peak<V: Lanes>(signal: &Signal, extremes: &mut Extremes) -> Option<f64> {
    vectorized!(V, {
        let grid = Grid::lobatto();
        let mut search = Search { later_slope: 1.0 };
        if let Some(ringdown) = &signal.ringdown {
            let mut ends = 0;
            // Forward, four steps at a time, until the mode has faded; then back.
            while RINGDOWN_STEP * f64::from(ends) < ringdown.duration() {
                let modes = ringdown.at(grid.between::<V>(0.0, 4.0 * RINGDOWN_STEP) + RINGDOWN_STEP * f64::from(ends));
                let power = total_power(&modes);
                extremes.include(power, modes[0].norm_sqr());
                let faded = power.row().iter().position(|&power| power < FADED * extremes.power);
                ends += faded.map_or(4, |node| (2.0 * (grid.nodes[node] + 1.0)).ceil() as u32);
                if faded.is_some() {
                    break;
                }
            }
            for start in (0..ends).rev().map(|step| RINGDOWN_STEP * f64::from(step)) {
                let series = grid.series(total_power(&ringdown.at(grid.between::<V>(start, start + RINGDOWN_STEP))));
                if let Some(tau) = search.within::<V>(&series, (start, start + RINGDOWN_STEP), extremes) {
                    return Some(signal.inspiral_end() + tau);
                }
            }
        }
        // A run is always followed by more cycles, and then by a merger, so the last peak is never in one.
        let basis = Basis::new(V::load(&grid.nodes));
        for (index, interval) in signal.intervals.iter().enumerate().rev() {
            let SignalInterval::Arc(arc) = interval else { continue };
            let power = grid.series(power_of(&basis, &signal.arcs[*arc]));
            if let Some(time) = search.within::<V>(&power, signal.span_of(index), extremes) {
                return Some(time);
            }
        }
        None
    })
}

/// Walks back in time through series of the power.
struct Search {
    later_slope: f64,
}

impl Search {
    #[inline(always)]
    fn within<V: Lanes>(&mut self, power: &Series, (start, end): (f64, f64), extremes: &Extremes) -> Option<f64> {
        let (nodes, slope) = (&Grid::lobatto().nodes, power.derivative());
        let slopes = slope.at(V::load(nodes)).row();
        if slopes.iter().all(|slope| slope.abs() < SLOPE_ROUNDING * power.0[0]) {
            return None;
        }
        for (i, &here) in slopes.iter().enumerate().rev() {
            let later = std::mem::replace(&mut self.later_slope, here);
            if here > 0.0 && later <= 0.0 {
                // After the last node comes the next interval's first, at the same time.
                let x = nodes
                    .get(i + 1)
                    .map_or(1.0, |&next| bracketed_root(|x| slope.at(x), nodes[i], next, ROOT_TOLERANCE));
                if power.at(x) > THRESHOLD * extremes.power {
                    return Some(start + 0.5 * (x + 1.0) * (end - start));
                }
            }
        }
        None
    }
}
