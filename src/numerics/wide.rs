//! [`Lanes`] on `fearless_simd` vectors, with the elementary functions that the crate lacks.
//!
//! Each function reduces its argument to a short interval and sums a Taylor series there to full precision.

use super::lanes::{Lanes, Row, vectorized};
use super::real::{Elementary, MulAdd, Real, operator, polynomial};
use super::singles::{Reals, Singles};
use fearless_simd::{Bytes, Select, Simd, SimdBase, SimdFloat, f32x16, f64x2, f64x8, u64x8};
use std::f64::consts::{FRAC_1_PI, FRAC_1_SQRT_2, LN_2, LOG2_E};

/// An instruction set that is known to be present.
pub(super) trait Present: Copy {
    type Simd: Simd;
    fn token() -> Self::Simd;
}

#[derive(Clone, Copy)]
pub(super) struct Wide<P: Present>(f64x8<P::Simd>, f64x8<P::Simd>);

/// Makes a small function of an operation, which the compiler reduces to its few instructions once, and inlines after.
/// Forced inline instead, the vector crate's layers of calls would be reduced again at every use.
macro_rules! one_operation {
    ($body:expr) => {
        P::token().vectorize(
            #[inline(always)]
            || $body,
        )
    };
}

/// Applies one expression to both halves of its operands.
macro_rules! halves {
    ($($name:ident = $operand:expr),+ => $body:expr) => {
        one_operation!(Wide({ $(let $name = $operand.0;)+ $body }, { $(let $name = $operand.1;)+ $body }))
    };
}

operator!(<P: Present> Add::add(a: Wide<P>, b: Wide<P>) { halves!(x = a, y = b => x + y) });
operator!(<P: Present> Sub::sub(a: Wide<P>, b: Wide<P>) { halves!(x = a, y = b => x - y) });
operator!(<P: Present> Mul::mul(a: Wide<P>, b: Wide<P>) { halves!(x = a, y = b => x * y) });
operator!(<P: Present> Div::div(a: Wide<P>, b: Wide<P>) { halves!(x = a, y = b => x / y) });
operator!(<P: Present> Add::add(a: Wide<P>, b: f64) { a + Wide::splat(b) });
operator!(<P: Present> Sub::sub(a: Wide<P>, b: f64) { a - Wide::splat(b) });
operator!(<P: Present> Mul::mul(a: Wide<P>, b: f64) { a * Wide::splat(b) });
operator!(<P: Present> mul_add(a: Wide<P>, b: Wide<P>, c: Wide<P>) { halves!(x = a, y = b, z = c => x.mul_add(y, z)) });
operator!(<P: Present> mul_add(a: Wide<P>, b: Wide<P>, c: f64) { a.mul_add(b, Wide::splat(c)) });
operator!(<P: Present> mul_add(a: Wide<P>, b: f64, c: Wide<P>) { a.mul_add(Wide::splat(b), c) });
operator!(<P: Present> mul_add(a: Wide<P>, b: f64, c: f64) { a.mul_add(Wide::splat(b), Wide::splat(c)) });

impl<P: Present> std::ops::Neg for Wide<P> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        halves!(x = self => -x)
    }
}

const TWO_52: f64 = (1u64 << 52) as f64;
/// Adding this rounds to an integer, and leaves that integer in the low bits.
const ROUNDER: f64 = 1.5 * TWO_52;

/// The coefficients `sign^k / (first + stride k)!`.
const fn inverse_factorials<const N: usize>(first: usize, stride: usize, sign: f64) -> [f64; N] {
    let (mut coefficients, mut k, mut n, mut factorial) = ([0.0; N], 0, 0, 1.0);
    while k < N {
        while n < first + stride * k {
            n += 1;
            factorial *= n as f64;
        }
        coefficients[k] = 1.0 / factorial;
        factorial *= sign;
        k += 1;
    }
    coefficients
}

/// The coefficients `scale / (2k + 1)` of the series of artanh.
const fn inverse_odd_numbers<const N: usize>(scale: f64) -> [f64; N] {
    let (mut coefficients, mut k) = ([0.0; N], 0);
    while k < N {
        coefficients[k] = scale / (2 * k + 1) as f64;
        k += 1;
    }
    coefficients
}

impl<P: Present> Wide<P> {
    /// The bits shifted right, read as an integer.
    #[inline(always)]
    fn high_bits(self, shift: u32) -> Self {
        halves!(x = self => f64x8::from_bits((x.to_bits() >> shift) | TWO_52.to_bits())) - TWO_52
    }

    /// The inverse of `high_bits`, after rounding to an integer.
    #[inline(always)]
    fn as_high_bits(self, shift: u32) -> Self {
        let rounded = self + TWO_52;
        halves!(x = rounded => f64x8::from_bits(x.to_bits() << shift))
    }

    #[inline(always)]
    fn nan_unless_positive(self, result: Self) -> Self {
        Self::splat(0.0).if_below(self, result, Self::splat(f64::NAN))
    }

    /// `(2^n, exp(r) - 1)` for `self = n log(2) + r`; saturates where the result would leave the normal numbers.
    #[inline(always)]
    fn reduced_exp(self) -> (Self, Self) {
        vectorized!(Self, {
            let limit = Self::splat(700.0);
            // Unlike `min` and `max`, these keep a NaN.
            let x = limit.if_below(self, limit, self.if_below(-limit, -limit, self));
            let n = x.mul_add(LOG2_E, ROUNDER) - ROUNDER;
            let r = n.mul_add(-1.908_214_929_270_587_7e-10, n.mul_add(-0.693_147_180_369_123_8, x));
            ((n + 1023.0).as_high_bits(52), r * polynomial(r, &const { inverse_factorials::<12>(1, 1, 1.0) }))
        })
    }
}

impl<P: Present> Real for Wide<P> {
    #[inline(always)]
    fn enabled<T>(body: impl FnOnce() -> T) -> T {
        P::token().vectorize(body)
    }

    #[inline(always)]
    fn splat(value: f64) -> Self {
        one_operation!({
            let half = f64x8::splat(P::token(), value);
            Self(half, half)
        })
    }

    #[inline(always)]
    fn sqrt(self) -> Self {
        halves!(x = self => x.sqrt())
    }

    #[inline(always)]
    fn ln(self) -> Self {
        vectorized!(Self, {
            let exponent = (self * FRAC_1_SQRT_2).high_bits(52) - 1022.0;
            let mantissa = self * (-exponent + 1023.0).as_high_bits(52);
            let s = (mantissa - 1.0) / (mantissa + 1.0);
            let series = polynomial(s.square(), &const { inverse_odd_numbers::<10>(2.0) });
            self.nan_unless_positive(s.mul_add(series, exponent * LN_2))
        })
    }
}

impl<P: Present> Elementary for Wide<P> {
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
            // The bits of a float are nearly its logarithm; that guess is within 4%, and each pass has fourth order.
            const BIAS: f64 = 4.0 / 3.0 * (1023.0 - 0.0496) * (1u64 << 40) as f64;
            let mut y = self.high_bits(12).mul_add(-1.0 / 3.0, BIAS).as_high_bits(12);
            for _ in 0..2 {
                let defect = (-self * y).mul_add(y.square(), 1.0);
                y = (y * defect).mul_add(polynomial(defect, &[1.0 / 3.0, 2.0 / 9.0, 14.0 / 81.0]), y);
            }
            self.nan_unless_positive(y)
        })
    }

    #[inline(always)]
    fn sin_cos(self) -> (Self, Self) {
        vectorized!(Self, {
            // Pi in three parts, the first two so short that their products with n < 2^28 are exact.
            const PI_PARTS: [f64; 3] =
                [3.141_592_621_803_283_7, 3.178_650_942_459_171_3e-8, 1.224_646_799_147_353_2e-16];
            let rounded = self.mul_add(FRAC_1_PI, ROUNDER);
            let n = rounded - ROUNDER;
            let r = n.mul_add(-PI_PARTS[2], n.mul_add(-PI_PARTS[1], n.mul_add(-PI_PARTS[0], self)));
            let sin = r * polynomial(r.square(), &const { inverse_factorials::<10>(1, 2, -1.0) });
            let cos = polynomial(r.square(), &const { inverse_factorials::<11>(0, 2, -1.0) });
            // An odd n flips both signs.
            (
                halves!(x = sin, n = rounded => f64x8::from_bits(x.to_bits() ^ (n.to_bits() << 63))),
                halves!(x = cos, n = rounded => f64x8::from_bits(x.to_bits() ^ (n.to_bits() << 63))),
            )
        })
    }

    #[inline(always)]
    fn abs(self) -> Self {
        halves!(x = self => x.abs())
    }

    #[inline(always)]
    fn min(self, other: Self) -> Self {
        halves!(x = self, y = other => x.min(y))
    }

    #[inline(always)]
    fn max(self, other: Self) -> Self {
        halves!(x = self, y = other => x.max(y))
    }

    #[inline(always)]
    fn largest(self) -> f64 {
        one_operation!(self.0.max(self.1).reduce_max())
    }

    #[inline(never)]
    fn map(self, function: &dyn Fn(f64) -> f64) -> Self {
        Self::load(&Row(self.row().map(function)))
    }
}

impl<P: Present> Lanes for Wide<P> {
    type Singles = Narrow<P>;

    #[inline(always)]
    fn load_from(values: &[f64]) -> Self {
        one_operation!(Self(f64x8::from_slice(P::token(), &values[..8]), f64x8::from_slice(P::token(), &values[8..16])))
    }

    #[inline(always)]
    fn by_turns(values: &[f64]) -> Self {
        let half = f64x8::block_splat(f64x2::from_slice(P::token(), &values[..2]));
        Self(half, half)
    }

    #[inline(always)]
    fn singles(self) -> Narrow<P> {
        one_operation!(Narrow(P::token().narrow_f64x8(self.0, self.1)))
    }

    #[inline(always)]
    fn rounded(self) -> Self {
        self + ROUNDER - ROUNDER
    }

    #[inline(always)]
    fn row(self) -> Row {
        one_operation!({
            let mut row = Row::default();
            self.0.store_slice(&mut row[..8]);
            self.1.store_slice(&mut row[8..]);
            row
        })
    }

    #[inline(always)]
    fn if_below(self, limit: Self, then: Self, otherwise: Self) -> Self {
        halves!(x = self, y = limit, a = then, b = otherwise => x.simd_lt(y).select(a, b))
    }

    #[inline(always)]
    fn sum(self) -> f64 {
        one_operation!((self.0 + self.1).reduce_sum())
    }
}

#[derive(Clone, Copy)]
pub(super) struct Narrow<P: Present>(f32x16<P::Simd>);

operator!(<P: Present> Add::add(a: Narrow<P>, b: Narrow<P>) { one_operation!(Narrow(a.0 + b.0)) });
operator!(<P: Present> Sub::sub(a: Narrow<P>, b: Narrow<P>) { one_operation!(Narrow(a.0 - b.0)) });
operator!(<P: Present> Mul::mul(a: Narrow<P>, b: Narrow<P>) { one_operation!(Narrow(a.0 * b.0)) });

impl<P: Present> Singles for Narrow<P> {
    #[inline(always)]
    fn splat(value: f32) -> Self {
        one_operation!(Self(f32x16::splat(P::token(), value)))
    }

    #[inline(always)]
    fn of_reals(values: &Reals) -> Self {
        one_operation!(Self(f32x16::from_slice(P::token(), values)))
    }

    #[inline(always)]
    fn reals(self) -> Reals {
        one_operation!({
            let mut reals = Reals::default();
            self.0.store_slice(&mut reals);
            reals
        })
    }

    #[inline(always)]
    fn times_plus(self, factor: Self, addend: Self) -> Self {
        one_operation!(Self(self.0.mul_add(factor.0, addend.0)))
    }

    #[inline(always)]
    fn times_i(self) -> Self {
        const SIGN_OF_FIRST: u64 = if cfg!(target_endian = "little") { 1 << 31 } else { 1 << 63 };
        one_operation!({
            let pairs: u64x8<P::Simd> = self.0.bitcast();
            Self((((pairs << 32) | (pairs >> 32)) ^ SIGN_OF_FIRST).bitcast())
        })
    }

    #[inline(always)]
    fn sum(self) -> f32 {
        one_operation!(self.0.reduce_sum())
    }
}
