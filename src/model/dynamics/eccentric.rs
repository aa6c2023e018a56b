//! The variables of the 1PN eccentricity corrections, scaled so that one cube root serves the force and the modes.
//!
//! Gamboa et al. 2026 write the corrections in r, rdot and P = p_(phi,N) = sqrt(r + r^3 prdot), Eq. (A2). With
//! s = rdot sqrt(r) and w = (P^2/r)^(1/3), the powers of r cancel: their term rdot^a P^(2b/3) is s^a w^b here, and one
//! more factor P is y = w^(3/2).

use super::state::Motion;
use crate::numerics::{Elementary, Real, powers, unrolled};

/// The powers of s and w; on a circle s = 0 and w = 1.
pub(crate) struct EccentricVariables<R> {
    pub u: R,
    s: [R; 7],
    w: [R; 10],
    pub inverse_w2: R,
}

impl<R: Elementary> EccentricVariables<R> {
    #[inline(always)]
    pub fn new(motion: &Motion<R>) -> Self {
        let w3 = motion.centrifugal_ratio();
        let inverse_w2 = w3.inverse_cbrt().square();
        Self { u: motion.u, s: powers(motion.rdot * motion.r * motion.sqrt_u), w: powers(w3 * inverse_w2), inverse_w2 }
    }

    /// w^(3/2), the factor of every imaginary term.
    #[inline(always)]
    pub fn y(&self) -> R {
        self.w[3].sqrt()
    }
}

/// A polynomial in s and w.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Polynomial {
    length: usize,
    terms: [(f64, u8, u8); 16],
}

impl Polynomial {
    /// From terms (coefficient, power of s, power of w).
    pub const fn new(given: &[(f64, u8, u8)]) -> Self {
        let mut terms = [(0.0, 0, 0); 16];
        terms.split_at_mut(given.len()).0.copy_from_slice(given);
        Self { length: given.len(), terms }
    }

    /// `shape` is the same polynomial for any binary. As a constant it lets the compiler look up the powers, which
    /// would cost three times as much as the arithmetic.
    #[inline(always)]
    pub fn at<R: Real>(&self, shape: &Self, x: &EccentricVariables<R>) -> R {
        let mut sum = R::splat(0.0);
        unrolled!(I in [0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15] {
            if I < shape.length {
                let (_, s, w) = shape.terms[I];
                sum = (x.s[usize::from(s)] * x.w[usize::from(w)]).mul_add(self.terms[I].0, sum);
            }
        });
        sum
    }
}
