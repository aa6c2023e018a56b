//! Roots of functions of up to three variables.

use super::chebyshev::Series;
use super::lanes::{LANES, Lanes, Row, vectorized};
use nalgebra::{Matrix2, Matrix3, Vector2, Vector3};

/// Of Newton's forward differences; the square root of the rounding balances it against their truncation.
const STEP: f64 = 1e-8;
/// After a correction this small, what is left is rounding.
const CONVERGED: f64 = 1e-10;
/// A root that is near takes a handful.
const MAX_ITERATIONS: usize = 30;

/// A root between `a` and `b` to within `tolerance`, by regula falsi with the Illinois rule.
///
/// If `f` does not change sign, the end at which it is smaller.
pub(crate) fn bracketed_root(mut f: impl FnMut(f64) -> f64, mut a: f64, mut b: f64, tolerance: f64) -> f64 {
    let (mut fa, mut fb) = (f(a), f(b));
    if fa == 0.0 || (fa > 0.0) == (fb > 0.0) {
        return if fa.abs() < fb.abs() { a } else { b };
    }
    for _ in 0..200 {
        if fb == 0.0 || (b - a).abs() <= tolerance {
            break;
        }
        let fraction = fb / (fb - fa);
        let c = b + (a - b) * if fraction > 0.0 && fraction < 1.0 { fraction } else { 0.5 };
        if c == b {
            break;
        }
        let fc = f(c);
        if (fc > 0.0) == (fb > 0.0) {
            fa *= 0.5;
        } else {
            (a, fa) = (b, fb);
        }
        (b, fb) = (c, fc);
    }
    b
}

/// The first place in (-1, 1] at which `series` no longer has the given sign. It may begin at a root.
///
/// Each round looks at 16 places in the last round's bracket. That narrows it to 2e-6, and a secant does the rest.
#[inline(never)]
pub(crate) fn first_root<V: Lanes>(series: &Series, sign: f64) -> Option<f64> {
    vectorized!(V, {
        let (mut low, mut width) = (-1.0, 2.0);
        let (mut before, mut after) = (f64::NAN, f64::NAN);
        for round in 0..5 {
            width /= LANES as f64;
            let values = (series.at(V::load(&Row::INDICES).mul_add(width, low + width)) * sign).row();
            let index = match values.iter().position(|&value| value <= 0.0) {
                Some(index) => index,
                None if round == 0 => return None,
                None => LANES - 1,
            };
            low += index as f64 * width;
            (before, after) = (if index > 0 { values[index - 1] } else { before }, values[index]);
        }
        let fraction = before / (before - after);
        Some(low + width * if fraction.is_finite() { fraction.clamp(0.0, 1.0) } else { 0.0 })
    })
}

/// The root of `residual` near (1, 1), by Newton's method.
pub(crate) fn newton_from_one(residual: impl Fn(Vector2<f64>) -> Vector2<f64>) -> Option<Vector2<f64>> {
    let mut x = Vector2::repeat(1.0);
    for _ in 0..MAX_ITERATIONS {
        let value = residual(x);
        let slopes = [Vector2::x(), Vector2::y()].map(|axis| (residual(x + STEP * axis) - value) / STEP);
        let correction = Matrix2::from_columns(&slopes).try_inverse()? * value;
        x -= correction;
        if correction.norm() < CONVERGED {
            return Some(x);
        }
    }
    None
}

/// A root from a rough guess, for unknowns and residuals of order one. `residual` is `None` outside its domain.
///
/// Each of Newton's corrections is halved until it stays in the domain and lowers the residual.
pub(crate) fn damped_newton(
    residual: impl Fn(Vector3<f64>) -> Option<Vector3<f64>>,
    guess: Vector3<f64>,
) -> Option<Vector3<f64>> {
    const MAX_HALVINGS: i32 = 12;
    let (mut x, mut value) = (guess, residual(guess)?);
    for _ in 0..MAX_ITERATIONS {
        let mut slopes = Matrix3::zeros();
        for axis in 0..3 {
            // Towards zero, away from the edge of a domain that surrounds it.
            let step = -STEP.copysign(x[axis]);
            slopes.set_column(axis, &((residual(x + Vector3::ith(axis, step))? - value) / step));
        }
        let correction = slopes.try_inverse()? * value;
        if correction.norm() < CONVERGED {
            return Some(x - correction);
        }
        let mut tries = (0..=MAX_HALVINGS).map(|halvings| x - correction * 0.5f64.powi(halvings));
        (x, value) = tries.find_map(|x| residual(x).filter(|new| new.norm() < value.norm()).map(|new| (x, new)))?;
    }
    None
}
