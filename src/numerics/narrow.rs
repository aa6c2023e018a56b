//! The lanes in single precision, for terms that need six digits at most. They take half the registers.
//!
//! The elementary functions are those of [`super::wide`], with shorter series.

use super::lanes::vectorized;
use super::real::{Elementary, MulAdd, Real, operator, polynomial};
use super::taylor::{inverse_factorials, inverse_odd_numbers};
use super::vectors::Present;
use fearless_simd::{Select, Simd, SimdBase, SimdFloat, f32x16};
use std::f64::consts::{FRAC_1_PI, FRAC_1_SQRT_2, LN_2, LOG2_E, PI};

#[derive(Clone, Copy)]
pub(super) struct Narrow<P: Present>(pub f32x16<P::Simd>);

operator!(<P: Present> Add::add(a: Narrow<P>, b: Narrow<P>) { Narrow(a.0 + b.0) });
operator!(<P: Present> Sub::sub(a: Narrow<P>, b: Narrow<P>) { Narrow(a.0 - b.0) });
operator!(<P: Present> Mul::mul(a: Narrow<P>, b: Narrow<P>) { Narrow(a.0 * b.0) });
operator!(<P: Present> Div::div(a: Narrow<P>, b: Narrow<P>) { Narrow(a.0 / b.0) });
operator!(<P: Present> mul_add(a: Narrow<P>, b: Narrow<P>, c: Narrow<P>) { Narrow(a.0.mul_add(b.0, c.0)) });
super::vectors::with_constants!(Narrow);

impl<P: Present> std::ops::Neg for Narrow<P> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self(-self.0)
    }
}

const TWO_23: f32 = (1u32 << 23) as f32;
/// Adding this rounds to an integer, and leaves that integer in the low bits.
const ROUNDER: f64 = 1.5 * TWO_23 as f64;

impl<P: Present> Narrow<P> {
    /// The bits shifted right, read as an integer.
    #[inline(always)]
    fn high_bits(self, shift: u32) -> Self {
        Self(f32x16::from_bits((self.0.to_bits() >> shift) | TWO_23.to_bits()) - TWO_23)
    }

    /// The inverse of `high_bits`, after rounding to an integer.
    #[inline(always)]
    fn as_high_bits(self, shift: u32) -> Self {
        Self(f32x16::from_bits((self.0 + TWO_23).to_bits() << shift))
    }

    #[inline(always)]
    fn nan_unless_positive(self, result: Self) -> Self {
        Self::splat(0.0).if_below(self, result, Self::splat(f64::NAN))
    }

    /// `(2^n, exp(r) - 1)` for `self = n log(2) + r`; saturates where the result would leave the normal numbers.
    #[inline(always)]
    fn reduced_exp(self) -> (Self, Self) {
        /// So short that its product with n is exact.
        const LEADING_LN_2: f64 = 355.0 / 512.0;
        vectorized!(Self, {
            let limit = Self::splat(80.0);
            let x = limit.if_below(self, limit, self.if_below(-limit, -limit, self));
            let n = x.mul_add(LOG2_E, ROUNDER) - ROUNDER;
            let r = n.mul_add(LEADING_LN_2 - LN_2, n.mul_add(-LEADING_LN_2, x));
            ((n + 127.0).as_high_bits(23), r * polynomial(r, &const { inverse_factorials::<7>(1, 1, 1.0) }))
        })
    }
}

impl<P: Present> Real for Narrow<P> {
    #[inline(always)]
    fn enabled<T>(body: impl FnOnce() -> T) -> T {
        P::token().vectorize(body)
    }

    #[inline(always)]
    fn splat(value: f64) -> Self {
        Self(f32x16::splat(P::token(), value as f32))
    }

    #[inline(always)]
    fn sqrt(self) -> Self {
        Self(self.0.sqrt())
    }

    #[inline(always)]
    fn ln(self) -> Self {
        vectorized!(Self, {
            let exponent = (self * FRAC_1_SQRT_2).high_bits(23) - 126.0;
            let mantissa = self * (-exponent + 127.0).as_high_bits(23);
            let s = (mantissa - 1.0) / (mantissa + 1.0);
            let series = polynomial(s.square(), &const { inverse_odd_numbers::<4>(2.0) });
            self.nan_unless_positive(s.mul_add(series, exponent * LN_2))
        })
    }
}

impl<P: Present> Elementary for Narrow<P> {
    #[inline(always)]
    fn exp(self) -> Self {
        let (scale, excess) = self.reduced_exp();
        excess.mul_add(scale, scale)
    }

    #[inline(always)]
    fn exp_m1(self) -> Self {
        let (scale, excess) = self.reduced_exp();
        excess.mul_add(scale, scale - 1.0)
    }

    #[inline(always)]
    fn inverse_cbrt(self) -> Self {
        vectorized!(Self, {
            // The guess is within 4%; a pass of third order and one of second reach the rounding.
            const BIAS: f64 = 4.0 / 3.0 * (127.0 - 0.0496) * (1u32 << 14) as f64;
            let y = self.high_bits(9).mul_add(-1.0 / 3.0, BIAS).as_high_bits(9);
            let defect = (-self * y).mul_add(y.square(), 1.0);
            let y = (y * defect).mul_add(defect.mul_add(2.0 / 9.0, 1.0 / 3.0), y);
            self.nan_unless_positive((y * (1.0 / 3.0)).mul_add((-self * y).mul_add(y.square(), 1.0), y))
        })
    }

    #[inline(always)]
    fn sin_cos(self) -> (Self, Self) {
        /// So short that its product with n < 2^16 is exact.
        const LEADING_PI: f64 = 201.0 / 64.0;
        vectorized!(Self, {
            let rounded = self.mul_add(FRAC_1_PI, ROUNDER);
            let n = rounded - ROUNDER;
            let r = n.mul_add(LEADING_PI - PI, n.mul_add(-LEADING_PI, self));
            let sin = r * polynomial(r.square(), &const { inverse_factorials::<6>(1, 2, -1.0) });
            let cos = polynomial(r.square(), &const { inverse_factorials::<7>(0, 2, -1.0) });
            // An odd n flips both signs.
            let flip = rounded.0.to_bits() << 31;
            (Self(f32x16::from_bits(sin.0.to_bits() ^ flip)), Self(f32x16::from_bits(cos.0.to_bits() ^ flip)))
        })
    }

    #[inline(always)]
    fn atan(self) -> Self {
        vectorized!(Self, {
            let secant = self.mul_add(self, 1.0).sqrt();
            let x = self / (secant + 1.0 + ((secant + 1.0) * secant * 2.0).sqrt());
            x * polynomial(-x.square(), &const { inverse_odd_numbers::<8>(4.0) })
        })
    }

    #[inline(always)]
    fn if_below(self, limit: Self, then: Self, otherwise: Self) -> Self {
        Self(self.0.simd_lt(limit.0).select(then.0, otherwise.0))
    }

    #[inline(always)]
    fn abs(self) -> Self {
        Self(self.0.abs())
    }

    #[inline(always)]
    fn min(self, other: Self) -> Self {
        Self(self.0.min(other.0))
    }

    #[inline(always)]
    fn max(self, other: Self) -> Self {
        Self(self.0.max(other.0))
    }
}
