//! Dual numbers: a value with its exact derivative.

use super::real::{Real, operator};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Dual<R> {
    pub value: R,
    pub slope: R,
}

impl<R: Real> Dual<R> {
    #[inline(always)]
    pub fn new(value: R, slope: R) -> Self {
        Self { value, slope }
    }

    /// The product with a factor that does not depend on the variable.
    #[inline(always)]
    pub fn scaled(self, factor: R) -> Self {
        Self::new(self.value * factor, self.slope * factor)
    }

    /// `self * factor + addend` for such a factor.
    #[inline(always)]
    pub fn scaled_plus(self, factor: R, addend: Self) -> Self {
        Self::new(self.value.mul_add(factor, addend.value), self.slope.mul_add(factor, addend.slope))
    }
}

operator!(<R: Real> Add::add(a: Dual<R>, b: Dual<R>) { Dual::new(a.value + b.value, a.slope + b.slope) });
operator!(<R: Real> Sub::sub(a: Dual<R>, b: Dual<R>) { Dual::new(a.value - b.value, a.slope - b.slope) });
operator!(<R: Real> Mul::mul(a: Dual<R>, b: Dual<R>) {
    Dual::new(a.value * b.value, a.value.mul_add(b.slope, a.slope * b.value))
});
operator!(<R: Real> Div::div(a: Dual<R>, b: Dual<R>) {
    let inverse = b.value.recip();
    let quotient = a.value * inverse;
    Dual::new(quotient, (a.slope - quotient * b.slope) * inverse)
});
operator!(<R: Real> Add::add(a: Dual<R>, b: f64) { Dual::new(a.value + b, a.slope) });
operator!(<R: Real> Sub::sub(a: Dual<R>, b: f64) { Dual::new(a.value - b, a.slope) });
operator!(<R: Real> Mul::mul(a: Dual<R>, b: f64) { Dual::new(a.value * b, a.slope * b) });

impl<R: Real> std::ops::Neg for Dual<R> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self::new(-self.value, -self.slope)
    }
}

impl<R: Real> Real for Dual<R> {
    #[inline(always)]
    fn splat(value: f64) -> Self {
        Self::new(R::splat(value), R::splat(0.0))
    }

    #[inline(always)]
    fn mul_add(self, factor: Self, addend: Self) -> Self {
        let partial = self.scaled_plus(factor.value, addend);
        Self::new(partial.value, self.value.mul_add(factor.slope, partial.slope))
    }

    #[inline(always)]
    fn sqrt(self) -> Self {
        let root = self.value.sqrt();
        Self::new(root, self.slope * 0.5 / root)
    }

    #[inline(always)]
    fn ln(self) -> Self {
        Self::new(self.value.ln(), self.slope / self.value)
    }

    #[inline(always)]
    fn recip(self) -> Self {
        let inverse = self.value.recip();
        Self::new(inverse, -self.slope * inverse.square())
    }

    #[inline(always)]
    fn affine(self, slope: f64, offset: f64) -> Self {
        Self::new(self.value.affine(slope, offset), self.slope * slope)
    }

    #[inline(always)]
    fn times_plus(self, factor: f64, addend: Self) -> Self {
        self.scaled_plus(R::splat(factor), addend)
    }

    #[inline(always)]
    fn mul_offset(self, factor: Self, addend: f64) -> Self {
        Self::new(self.value.mul_offset(factor.value, addend), (self * factor).slope)
    }
}
