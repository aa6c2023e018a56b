//! The origin of time: the last local maximum of sqrt(sum |h_lm|^2) above a tenth of its largest value.

use super::arc::{power_of, total_power};
use super::extremes::Extremes;
use super::stored::{Signal, SignalInterval};
use crate::numerics::{Basis, Grid, Lanes, Series, Turns, vectorized};

/// In M; 16 nodes resolve the ringdown's amplitude over this time.
const RINGDOWN_STEP: f64 = 8.0;
/// A peak counts if its power is above this fraction of the largest.
const THRESHOLD: f64 = 0.01;
/// A ringdown that has faded to half of that does not come back.
const FADED: f64 = 0.5 * THRESHOLD;

/// The time of the peak, given the extremes of the inspiral, which become those of the whole signal.
#[inline(never)]
pub(crate) fn last_peak<V: Lanes>(signal: &Signal, extremes: &mut Extremes) -> Option<f64> {
    vectorized!(V, {
        let (grid, mut turns) = (Grid::lobatto(), Turns::BACKWARD);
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
                if let Some(tau) = within::<V>(&mut turns, &series, (start, start + RINGDOWN_STEP), extremes) {
                    return Some(signal.inspiral_end() + tau);
                }
            }
        }
        // A run is always followed by more cycles, and then by a merger, so the last peak is never in one.
        let basis = Basis::new(V::load(&grid.nodes));
        for (index, interval) in signal.intervals.iter().enumerate().rev() {
            let SignalInterval::Arc(arc) = interval else { continue };
            let power = grid.series(power_of(&basis, &signal.arcs[*arc]));
            if let Some(time) = within::<V>(&mut turns, &power, signal.span_of(index), extremes) {
                return Some(time);
            }
        }
        None
    })
}

/// The time of the last peak in a series of the power, once `turns` has been through the later ones.
#[inline(always)]
fn within<V: Lanes>(turns: &mut Turns, power: &Series, (start, end): (f64, f64), extremes: &Extremes) -> Option<f64> {
    let mut last = None;
    turns.of::<V>(power, |x, is_maximum| {
        last = last.or((is_maximum && power.at(x) > THRESHOLD * extremes.power).then_some(x))
    });
    last.map(|x| start + 0.5 * (x + 1.0) * (end - start))
}
