//! The number traits over which every formula is written once: for scalars, vector lanes and dual numbers.

use std::ops::{Add, Div, Mul, Neg, Sub};

/// What the Hamiltonian needs of a number.
pub(crate) trait Real:
    Copy
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
    + Add<f64, Output = Self>
    + Sub<f64, Output = Self>
    + Mul<f64, Output = Self>
{
    fn splat(value: f64) -> Self;
    /// `self * factor + addend`, fused where the processor can.
    fn mul_add(self, factor: Self, addend: Self) -> Self;
    fn sqrt(self) -> Self;
    /// Not finite unless `self` is positive.
    fn ln(self) -> Self;

    /// Runs `body` with the instructions that this type needs enabled.
    #[inline(always)]
    fn enabled<T>(body: impl FnOnce() -> T) -> T {
        body()
    }

    #[inline(always)]
    fn recip(self) -> Self {
        Self::splat(1.0) / self
    }

    #[inline(always)]
    fn square(self) -> Self {
        self * self
    }

    /// `self * slope + offset` for constants.
    #[inline(always)]
    fn affine(self, slope: f64, offset: f64) -> Self {
        self.mul_add(Self::splat(slope), Self::splat(offset))
    }

    /// `self * factor + addend` for a constant factor.
    #[inline(always)]
    fn times_plus(self, factor: f64, addend: Self) -> Self {
        self.mul_add(Self::splat(factor), addend)
    }

    /// `self * factor + addend` for a constant addend.
    #[inline(always)]
    fn mul_offset(self, factor: Self, addend: f64) -> Self {
        self.mul_add(factor, Self::splat(addend))
    }
}

/// The further functions that the force and the modes need.
pub(crate) trait Elementary: Real {
    fn exp(self) -> Self;
    fn exp_m1(self) -> Self;
    /// `self^(-1/3)`; not finite unless `self` is positive.
    fn inverse_cbrt(self) -> Self;
    fn sin_cos(self) -> (Self, Self);
    fn atan(self) -> Self;
    fn abs(self) -> Self;
    fn min(self, other: Self) -> Self;
    fn max(self, other: Self) -> Self;
}

/// Horner's rule; the coefficients start with the constant and number at least two.
#[inline(always)]
pub(crate) fn polynomial<R: Real, const N: usize>(x: R, coefficients: &[f64; N]) -> R {
    let mut sum = x.affine(coefficients[N - 1], coefficients[N - 2]);
    for &coefficient in coefficients[..N - 2].iter().rev() {
        sum = sum.mul_offset(x, coefficient);
    }
    sum
}

/// `[1, x, x^2, ...]`.
#[inline(always)]
pub(crate) fn powers<R: Real, const N: usize>(x: R) -> [R; N] {
    let mut powers = [x; N];
    powers[0] = R::splat(1.0);
    for n in 2..N {
        powers[n] = powers[n / 2] * powers[n - n / 2];
    }
    powers
}

macro_rules! as_in_std {
    ($($name:ident($($other:ident)?) -> $output:ty;)*) => {$(
        #[inline(always)]
        fn $name(self $(, $other: Self)?) -> $output {
            f64::$name(self $(, $other)?)
        }
    )*};
}

impl Real for f64 {
    #[inline(always)]
    fn splat(value: f64) -> Self {
        value
    }

    // Not fused: without the instruction that would be a slow library call.
    #[inline(always)]
    fn mul_add(self, factor: Self, addend: Self) -> Self {
        self * factor + addend
    }

    as_in_std! { sqrt() -> Self; ln() -> Self; }
}

impl Elementary for f64 {
    #[inline(always)]
    fn inverse_cbrt(self) -> Self {
        if self > 0.0 { 1.0 / self.cbrt() } else { f64::NAN }
    }

    as_in_std! {
        exp() -> Self; exp_m1() -> Self; sin_cos() -> (Self, Self); atan() -> Self; abs() -> Self;
        min(other) -> Self; max(other) -> Self;
    }
}

/// Implements a binary operator from one expression.
macro_rules! operator {
    (<$parameter:ident: $bound:ident> $trait:ident::$method:ident($a:ident: $left:ty, $b:ident: $right:ty) $body:block) => {
        impl<$parameter: $bound> std::ops::$trait<$right> for $left {
            type Output = Self;

            #[inline(always)]
            fn $method(self, $b: $right) -> Self {
                let $a = self;
                $body
            }
        }
    };
}
pub(super) use operator;
