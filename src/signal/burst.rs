//! The origin of time of a scattering: the highest maximum of sum |h_lm|^2. This goes beyond the paper, whose last
//! maximum can be a ripple far from the periastron.

use super::arc::power_of;
use super::stored::{Signal, SignalInterval};
use crate::numerics::{Basis, Grid, Lanes, Turns, vectorized};

/// Maxima that come within this share of the burst's height of the highest count too.
const TIE: f64 = 0.05;
/// A top at the seam of two arcs splits into maxima with no dip between them, so each keeps this share of its height.
const LEAST_SHARE: f64 = 1e-6;

/// `None` unless the power has a maximum before `latest`.
///
/// Each maximum weighs as much as it rises above the level of a tie and the minima beside it. So their mean time does
/// not jump where two change places, or where a new one appears.
#[inline(never)]
pub(crate) fn burst_time<V: Lanes>(signal: &Signal, latest: f64) -> Option<f64> {
    let mut highest = None::<f64>;
    let lowest = visit_turns::<V>(signal, latest, &mut |_, power, is_maximum| {
        highest = if is_maximum { Some(highest.map_or(power, |highest| highest.max(power))) } else { highest };
    });
    let level = highest? - TIE * (highest? - lowest);
    let (mut weights, mut mean, mut before, mut maximum) = (0.0, 0.0, level, None);
    let mut take = |time: f64, power: f64, is_maximum: bool| {
        if is_maximum {
            maximum = Some((time, power));
            return;
        }
        if let Some((time, height)) = maximum.take() {
            let weight = (height - before.max(power).max(level)).max(LEAST_SHARE * (height - level)).max(0.0);
            (weights, mean) = (weights + weight, mean + weight * time);
        }
        before = power;
    };
    visit_turns::<V>(signal, latest, &mut take);
    take(latest, level, false);
    (weights > 0.0).then(|| mean / weights)
}

/// Gives `visit` the time and the power of each turn, and whether it is a maximum. Returns the lowest power.
#[inline(never)]
fn visit_turns<V: Lanes>(signal: &Signal, latest: f64, visit: &mut dyn FnMut(f64, f64, bool)) -> f64 {
    vectorized!(V, {
        let (grid, mut turns, mut lowest) = (Grid::lobatto(), Turns::default(), f64::INFINITY);
        let basis = Basis::new(V::load(&grid.nodes));
        for (index, interval) in signal.intervals.iter().enumerate() {
            let (SignalInterval::Arc(arc), (start, end)) = (interval, signal.span_of(index)) else { continue };
            let values = power_of(&basis, &signal.arcs[*arc]);
            let power = grid.series(values);
            lowest = lowest.min(values.smallest());
            turns.of::<V>(&power, |x, is_maximum| {
                let time = start + 0.5 * (x + 1.0) * (end - start);
                if time <= latest {
                    visit(time, power.at(x), is_maximum);
                }
            });
        }
        lowest
    })
}
