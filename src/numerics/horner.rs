//! Polynomials of degree 15 by their powers of x, for one that is evaluated many times.
//!
//! Horner's rule needs no basis and so no memory. Its rounding is the sum of |c_n| 2.4^n over the Chebyshev coefficients,
//! a few hundred times theirs for a series that has converged.

use super::chebyshev::{Grid, Series};
use super::complex::Cx;
use super::lanes::{LANES, Lanes, Row, hidden};
use super::real::Real;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Powers(Row);

impl Powers {
    #[inline(always)]
    pub fn new<V: Lanes>(series: &Series) -> Self {
        Self(Grid::lobatto().to_powers::<V>(series))
    }

    pub fn without_lanes(series: &Series) -> Self {
        Self(Grid::lobatto().to_powers_of_row(series))
    }

    /// Adds the line that keeps the value at -1, and makes that at 1 the value of `next` at -1.
    #[inline(always)]
    pub fn join_to<V: Lanes>(&mut self, next: &Self) {
        let half_gap = 0.5 * V::load(&next.0).mul_add(V::load(&Row::SIGNS), -V::load(&self.0)).sum();
        (self.0[0], self.0[1]) = (self.0[0] + half_gap, self.0[1] + half_gap);
    }

    /// The value and the derivative.
    #[inline(always)]
    pub fn with_slope<V: Lanes>(&self, x: V) -> (V, V) {
        let (mut value, mut slope) = (x.mul_add(self.0[LANES - 1], self.0[LANES - 2]), V::splat(self.0[LANES - 1]));
        for n in lower_powers() {
            (value, slope) = (value.mul_add(x, self.0[n]), slope.mul_add(x, value));
        }
        (value, slope)
    }

    /// At several arguments, whose chains of operations then overlap.
    #[inline(always)]
    pub fn at_each<R: Real, const N: usize>(&self, arguments: [R; N]) -> [R; N] {
        let mut values = arguments;
        for value in &mut values {
            *value = value.mul_add(self.0[LANES - 1], self.0[LANES - 2]);
        }
        for n in lower_powers() {
            for (value, x) in values.iter_mut().zip(arguments) {
                *value = value.mul_add(x, self.0[n]);
            }
        }
        values
    }

    /// At a complex argument, by dividing by the real quadratic that has it as a root (Knuth, TAOCP 4.6.4).
    #[inline(always)]
    pub fn each_at_complex<R: Real, const N: usize>(polynomials: [&Self; N], z: Cx<R>) -> [Cx<R>; N] {
        let (sum, product, mut values) = (z.re + z.re, -z.norm_sqr(), [z; N]);
        for (value, Self(c)) in values.iter_mut().zip(polynomials) {
            *value = Cx::new(R::splat(c[LANES - 1]), R::splat(c[LANES - 2]));
        }
        for n in lower_powers() {
            for (value, Self(c)) in values.iter_mut().zip(polynomials) {
                *value = Cx::new(value.re.mul_add(sum, value.im), value.re.mul_add(product, c[n]));
            }
        }
        for value in &mut values {
            *value = Cx::new(z.re.mul_add(value.re, value.im), z.im * value.re);
        }
        values
    }

    /// Several at one argument, whose chains of operations then overlap.
    #[inline(always)]
    pub fn each_at<R: Real, const N: usize>(polynomials: &[Self; N], x: R) -> [R; N] {
        let mut values = [x; N];
        for (value, Self(c)) in values.iter_mut().zip(polynomials) {
            *value = x.mul_add(c[LANES - 1], c[LANES - 2]);
        }
        for n in lower_powers() {
            for (value, Self(c)) in values.iter_mut().zip(polynomials) {
                *value = value.mul_add(x, c[n]);
            }
        }
        values
    }
}

/// All but the highest two, descending.
#[inline(always)]
fn lower_powers() -> impl Iterator<Item = usize> {
    (0..hidden(LANES - 2)).rev()
}
