//! Dual numbers: a value with its exact derivative.

use super::real::{Real, operator};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Dual<R> {
    pub value: R,
    pub slope: R,
}

/// A factor that does not depend on the variable, so that no slope of zero need be multiplied.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fixed<R>(pub R);

impl<R: Real> Dual<R> {
    #[inline(always)]
    pub fn new(value: R, slope: R) -> Self {
        Self { value, slope }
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
operator!(<R: Real> Mul::mul(a: Dual<R>, b: Fixed<R>) { Dual::new(a.value * b.0, a.slope * b.0) });

operator!(<R: Real> mul_add(a: Dual<R>, b: Fixed<R>, c: Dual<R>) {
    Dual::new(a.value.mul_add(b.0, c.value), a.slope.mul_add(b.0, c.slope))
});
operator!(<R: Real> mul_add(a: Dual<R>, b: Dual<R>, c: Dual<R>) {
    let partial = a.mul_add(Fixed(b.value), c);
    Dual::new(partial.value, a.value.mul_add(b.slope, partial.slope))
});
operator!(<R: Real> mul_add(a: Dual<R>, b: Dual<R>, c: f64) { Dual::new(a.value.mul_add(b.value, c), (a * b).slope) });
operator!(<R: Real> mul_add(a: Dual<R>, b: f64, c: Dual<R>) { a.mul_add(Fixed(R::splat(b)), c) });
operator!(<R: Real> mul_add(a: Dual<R>, b: f64, c: f64) { Dual::new(a.value.mul_add(b, c), a.slope * b) });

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
}
