//! The inverse of a rising Chebyshev series.

use super::chebyshev::Series;
use super::horner::Powers;
use super::lanes::{Lanes, Row};

/// In x. Newton's method squares the error, so after a correction this small about 1e-9 is left.
const LAST_CORRECTION: f64 = 2e-5;
/// A correction that would leave the bracket goes this far towards its edge instead.
const TOWARDS_EDGE: f64 = 0.9;
/// Bisection alone would converge within this many.
const MAX_CORRECTIONS: usize = 40;

/// The x at which the series takes the given values, or the nearer end for a value that it does not take.
#[inline(always)]
pub(crate) fn places_of<V: Lanes>(series: &Series, values: V) -> V {
    let (zero, one) = (V::splat(0.0), V::splat(1.0));
    let coefficients = zero.if_below(V::load(&Row::INDICES), V::load(&series.0), zero);
    let powers = Powers::new::<V>(&Series(coefficients.row()));
    let (first, last) = (coefficients.dot(&Row::SIGNS), coefficients.sum());
    let target = (values - series.0[0]).clamped(first, last);
    // The first guess is the ratio of linear functions that is right at both ends and in the middle.
    let middle = coefficients.dot(&Row::COSINES);
    let (before, after) = ((target - first) * (last - middle), (-target + last) * (middle - first));
    let mut x = (before - after) / (before + after);
    let (mut low, mut high) = (-one, one);
    // Newton's method.
    for _ in 0..MAX_CORRECTIONS {
        let (value, slope) = powers.with_slope(x);
        let step = (target - value) / slope;
        if step.largest_abs() < LAST_CORRECTION {
            return x + step;
        }
        (low, high) = (step.if_below(zero, low, x), step.if_below(zero, x, high));
        x = x + step.max((low - x) * TOWARDS_EDGE).min((high - x) * TOWARDS_EDGE);
    }
    x
}
