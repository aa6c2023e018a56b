//! The first place at which a condition fails, even if it holds again a moment later.

use super::lanes::{LANES, Lanes, Row};

/// The 16 places of a round include both ends.
const CELLS: usize = LANES - 1;
/// In x; a secant does the rest.
const NARROWEST_CELL: f64 = 1e-5;
/// Between two places a parabola sinks at most an eighth of its second difference below their mean. The rest allows
/// for other shapes.
const SAG: f64 = 0.5;
/// A dip takes some ten rounds. Far more mean that a part is mere noise, and then only signs are heeded.
const MOST_WARY_ROUNDS: usize = 100;

/// The first place in (-1, 1] at which `margin(parts(x))` is no longer positive.
///
/// The parts must be smooth, and `margin` must not fall when one of them rises, as with minima and maxima. Then the
/// parts' lower bounds give the margin's, and each round looks closer at the first cell where that is not positive.
#[inline(always)]
pub(crate) fn first_failure<V: Lanes, const N: usize>(
    parts: impl Fn(V) -> [V; N],
    margin: impl Fn([V; N]) -> V,
) -> Option<f64> {
    let (mut low, mut high, mut rounds) = (-1.0, 1.0, 0);
    while low < 1.0 {
        rounds += 1;
        let width = (high - low) / CELLS as f64;
        let mut parts = parts(V::load(&Row::INDICES).mul_add(width, low));
        let values = margin(parts).row();
        for part in &mut parts {
            *part = lower_bounds(*part);
        }
        let bounds = margin(parts).row();
        let is_last = width < NARROWEST_CELL;
        let is_wary = !is_last && rounds <= MOST_WARY_ROUNDS;
        let Some(cell) = (0..CELLS).find(|&i| values[i + 1] <= 0.0 || is_wary && bounds[i] <= 0.0) else {
            (low, high) = (high, 1.0);
            continue;
        };
        low += cell as f64 * width;
        if is_last {
            let (before, after) = (values[cell], values[cell + 1]);
            let fraction = before / (before - after);
            return Some(if before > 0.0 && fraction.is_finite() { low + width * fraction } else { low });
        }
        high = if cell + 1 < CELLS { low + width } else { high };
    }
    None
}

/// From a function's values at equal distances, the least that it may be between each and the next.
#[inline(always)]
fn lower_bounds<V: Lanes>(values: V) -> V {
    let here = values.row();
    let mut padded = [0.0; LANES + 3];
    padded[1..=LANES].copy_from_slice(&here.0);
    // A parabola continues the values, so that each end has its neighbour's second difference.
    padded[0] = 3.0 * (here[0] - here[1]) + here[2];
    padded[LANES + 1] = 3.0 * (here[CELLS] - here[CELLS - 1]) + here[CELLS - 2];
    let (before, next, after) = (V::load_from(&padded), V::load_from(&padded[2..]), V::load_from(&padded[3..]));
    let second_difference = (before - values * 2.0 + next).max(values - next * 2.0 + after);
    values.min(next).min((values + next) * 0.5 - second_difference * SAG)
}
