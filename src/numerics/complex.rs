//! Complex numbers over vector lanes, which lack the ordering and zero test that `num_complex` asks of a number.

use super::lanes::Lanes;
use super::real::{Elementary, Real, operator};
use super::singles::Singles;
use num_complex::Complex64;
use std::f64::consts::TAU;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cx<R> {
    pub re: R,
    pub im: R,
}

impl<R: Real> Cx<R> {
    #[inline(always)]
    pub fn new(re: R, im: R) -> Self {
        Self { re, im }
    }

    #[inline(always)]
    pub fn splat(value: Complex64) -> Self {
        Self::new(R::splat(value.re), R::splat(value.im))
    }

    #[inline(always)]
    pub fn zero() -> Self {
        Self::splat(Complex64::ZERO)
    }

    #[inline(always)]
    pub fn scaled(self, factor: R) -> Self {
        Self::new(self.re * factor, self.im * factor)
    }

    #[inline(always)]
    pub fn conj(self) -> Self {
        Self::new(self.re, -self.im)
    }

    #[inline(always)]
    pub fn times_i(self) -> Self {
        Self::new(-self.im, self.re)
    }

    #[inline(always)]
    fn over(self, divisor: Self) -> Self {
        (self * divisor.conj()).scaled(divisor.norm_sqr().recip())
    }

    #[inline(always)]
    pub fn norm_sqr(self) -> R {
        self.re.mul_add(self.re, self.im.square())
    }
}

impl<R: Elementary> Cx<R> {
    #[inline(always)]
    pub fn from_polar(modulus: R, phase: R) -> Self {
        let (sin, cos) = phase.sin_cos();
        Self::new(cos * modulus, sin * modulus)
    }
}

impl<V: Lanes> Cx<V> {
    /// exp(2 pi i `turns`); whole turns are dropped first, since there can be many.
    #[inline(always)]
    pub fn turned(turns: V) -> Self {
        Self::from_polar(V::splat(1.0), (turns - turns.rounded()) * TAU)
    }
}

impl<S: Singles> Cx<S> {
    #[inline(always)]
    pub fn times(self, other: Self) -> Self {
        Self { re: self.re * other.re - self.im * other.im, im: self.re.times_plus(other.im, self.im * other.re) }
    }
}

impl From<Cx<f64>> for Complex64 {
    fn from(z: Cx<f64>) -> Self {
        Self::new(z.re, z.im)
    }
}

operator!(<R: Real> Add::add(a: Cx<R>, b: Cx<R>) { Cx::new(a.re + b.re, a.im + b.im) });
operator!(<R: Real> Sub::sub(a: Cx<R>, b: Cx<R>) { Cx::new(a.re - b.re, a.im - b.im) });
operator!(<R: Real> Mul::mul(a: Cx<R>, b: Cx<R>) {
    Cx::new(a.re.mul_add(b.re, -(a.im * b.im)), a.re.mul_add(b.im, a.im * b.re))
});
operator!(<R: Real> Mul::mul(a: Cx<R>, b: f64) { Cx::new(a.re * b, a.im * b) });
operator!(<R: Real> Div::div(a: Cx<R>, b: Cx<R>) { a.over(b) });
