//! Steps from 0 to 1 without a corner.

use super::real::{Elementary, polynomial};

/// 0 up to x = 0, and 1 from x = 1 on, with a continuous slope.
pub(crate) fn smooth_step(x: f64) -> f64 {
    let x = x.clamp(0.0, 1.0);
    x * x * (3.0 - 2.0 * x)
}

/// The same with three continuous derivatives, and a late rise that is very flat: the beta distribution I_x(4, 6).
#[inline(always)]
pub(crate) fn early_step<R: Elementary>(x: R) -> R {
    let x = x.max(R::splat(0.0)).min(R::splat(1.0));
    -(-x + 1.0).powi(6) * polynomial(x, &[1.0, 6.0, 21.0, 56.0]) + 1.0
}
