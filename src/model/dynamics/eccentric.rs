//! The 1PN eccentricity corrections (Gamboa et al. 2026), in scaled variables so that one cube root serves them all.

use super::hamiltonian::Motion;
use crate::numerics::{Cx, Elementary, Real, powers};

/// s = rdot sqrt(r), w = (1 + r^2 prdot)^(1/3) and their powers; on a circle s = 0 and w = 1.
pub(crate) struct EccentricVariables<R> {
    u: R,
    s: [R; 7],
    w: [R; 10],
    inverse_w2: R,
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
    pub fn new(given: &[(f64, u8, u8)]) -> Self {
        let mut terms = [(0.0, 0, 0); 16];
        terms[..given.len()].copy_from_slice(given);
        Self { length: given.len(), terms }
    }

    #[inline(always)]
    fn at<R: Real>(&self, x: &EccentricVariables<R>) -> R {
        let mut sum = R::splat(0.0);
        for &(coefficient, s, w) in &self.terms[..self.length] {
            sum = (x.s[usize::from(s)] * x.w[usize::from(w)]).mul_add(coefficient, sum);
        }
        sum
    }
}

#[derive(Clone, Debug)]
pub(crate) struct SigmoidArgument {
    pub numerator: Polynomial,
    pub denominator: Polynomial,
}

impl SigmoidArgument {
    /// The force's factor 2/(1 + exp(u numerator/denominator)).
    #[inline(always)]
    pub fn sigmoid<R: Elementary>(&self, x: &EccentricVariables<R>) -> R {
        (x.u * self.numerator.at(x) / self.denominator.at(x)).exp().mul_add(0.5, 0.5).recip()
    }
}

#[derive(Clone, Debug)]
pub(crate) struct ModeCorrection {
    pub numerator_re: Polynomial,
    pub numerator_im: Polynomial,
    pub denominator_re: Polynomial,
    pub denominator_im: Polynomial,
}

impl ModeCorrection {
    /// ecc_lm = leading + u numerator/denominator, where the leading term is 1/w^2 for odd l + m and 1 otherwise.
    #[inline(always)]
    pub fn factor<R: Elementary>(&self, x: &EccentricVariables<R>, y: R, odd_parity: bool) -> Cx<R> {
        let numerator = Cx::new(self.numerator_re.at(x), self.numerator_im.at(x) * y);
        let ratio = numerator / Cx::new(self.denominator_re.at(x), self.denominator_im.at(x) * y);
        Cx::new(x.u.mul_add(ratio.re, if odd_parity { x.inverse_w2 } else { R::splat(1.0) }), x.u * ratio.im)
    }
}
