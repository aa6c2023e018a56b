//! The variable in which panels and runs are polynomials.

use crate::numerics::Elementary;

/// Maps the radial phase sigma to x in [-1, 1], by the logarithm of the phase that is left before a horizon.
///
/// With the merger as the horizon, the orbit's elements are near powers of what is left, and so very smooth in x.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct SlowVariable {
    horizon: f64,
    left_at_middle: f64,
    rate: f64,
}

impl SlowVariable {
    pub fn new(start: f64, end: f64, horizon: f64) -> Self {
        let (first, last) = (horizon - start, horizon - end);
        Self { horizon, left_at_middle: (first * last).sqrt(), rate: 0.5 * (first / last).ln() }
    }

    /// The variable for part of the span.
    pub fn between(&self, start: f64, end: f64) -> Self {
        Self::new(start, end, self.horizon)
    }

    #[inline(always)]
    pub fn x<R: Elementary>(&self, sigma: R) -> R {
        ((-sigma + self.horizon) * (1.0 / self.left_at_middle)).ln() * (-1.0 / self.rate)
    }

    #[inline(always)]
    pub fn sigma<R: Elementary>(&self, x: R) -> R {
        (x * -self.rate).exp().mul_add(-self.left_at_middle, self.horizon)
    }

    #[inline(always)]
    pub fn sigma_per_x<R: Elementary>(&self, x: R) -> R {
        (x * -self.rate).exp() * (self.left_at_middle * self.rate)
    }
}
