//! The number traits over which every formula is written once: for scalars, vector lanes and dual numbers.

use std::ops::{Add, Div, Mul, Neg, Sub};

/// `self * factor + addend`, fused where the processor can. Either operand may be a constant.
pub(crate) trait MulAdd<Factor, Addend> {
    fn mul_add(self, factor: Factor, addend: Addend) -> Self;
}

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
    + MulAdd<Self, Self>
    + MulAdd<Self, f64>
    + MulAdd<f64, Self>
    + MulAdd<f64, f64>
{
    fn splat(value: f64) -> Self;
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

    #[inline(always)]
    fn powi(self, exponent: u32) -> Self {
        (0..exponent).fold(Self::splat(1.0), |product, _| product * self)
    }
}

/// The further functions that the force and the modes need.
pub(crate) trait Elementary: Real {
    fn exp(self) -> Self;
    fn exp_m1(self) -> Self;
    /// `self^(-1/3)`; not finite unless `self` is positive.
    fn inverse_cbrt(self) -> Self;
    fn sin_cos(self) -> (Self, Self);
    fn abs(self) -> Self;
    fn min(self, other: Self) -> Self;
    fn max(self, other: Self) -> Self;
    /// Of the lanes.
    fn largest(self) -> f64;
    /// Lane by lane, and so slowly.
    fn map(self, function: &dyn Fn(f64) -> f64) -> Self;
}

/// The coefficients start with the constant and number at least two.
#[inline(always)]
pub(crate) fn polynomial<R: Real, const N: usize>(x: R, coefficients: &[f64; N]) -> R {
    let mut sum = x.mul_add(coefficients[N - 1], coefficients[N - 2]);
    for &coefficient in coefficients[..N - 2].iter().rev() {
        sum = sum.mul_add(x, coefficient);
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

// Not fused: without the instruction that would be a slow library call.
impl MulAdd<f64, f64> for f64 {
    #[inline(always)]
    fn mul_add(self, factor: f64, addend: f64) -> f64 {
        self * factor + addend
    }
}

impl Real for f64 {
    #[inline(always)]
    fn splat(value: f64) -> Self {
        value
    }

    as_in_std! { sqrt() -> Self; ln() -> Self; }
}

impl Elementary for f64 {
    #[inline(always)]
    fn inverse_cbrt(self) -> Self {
        if self > 0.0 { 1.0 / self.cbrt() } else { f64::NAN }
    }

    #[inline(always)]
    fn largest(self) -> f64 {
        self
    }

    fn map(self, function: &dyn Fn(f64) -> f64) -> Self {
        function(self)
    }

    as_in_std! {
        exp() -> Self; exp_m1() -> Self; sin_cos() -> (Self, Self); abs() -> Self;
        min(other) -> Self; max(other) -> Self;
    }
}

/// Implements `mul_add` or a binary operator from one expression.
macro_rules! operator {
    (<$parameter:ident: $bound:ident> mul_add($a:ident: $left:ty, $b:ident: $factor:ty, $c:ident: $addend:ty) $body:block) => {
        impl<$parameter: $bound> $crate::numerics::real::MulAdd<$factor, $addend> for $left {
            #[inline(always)]
            fn mul_add(self, $b: $factor, $c: $addend) -> Self {
                let $a = self;
                $body
            }
        }
    };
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

/// Repeats a block for each value of a constant, so that whatever the block looks up by it is known to the compiler.
macro_rules! unrolled {
    ($name:ident in [$($value:literal)*] $body:block) => {$({
        const $name: usize = $value;
        $body
    })*};
}
pub(crate) use unrolled;
