//! The kinds of coefficients that each mode of the table has.

use crate::model::dynamics::{EccentricVariables, Polynomial};
use crate::numerics::{Cx, Elementary};

/// The 1PN eccentricity correction. Each term is (coefficient, power of s, power of w), in [`EccentricVariables`].
#[derive(Clone, Debug)]
pub(super) struct ModeCorrection {
    pub numerator_re: Polynomial,
    pub numerator_im: Polynomial,
    pub denominator_re: Polynomial,
    pub denominator_im: Polynomial,
}

impl ModeCorrection {
    /// Gamboa et al. 2026, Eq. (A22), where the leading term is 1/w^2 for odd l + m and 1 otherwise:
    ///
    /// ```text
    /// h_lm^ecc = leading + u (numerator_re + i y numerator_im) / (denominator_re + i y denominator_im)
    /// ```
    ///
    /// See [`Polynomial::at`] for `shape`.
    #[inline(always)]
    pub fn factor<R: Elementary>(&self, shape: &Self, x: &EccentricVariables<R>, y: R, odd_parity: bool) -> Cx<R> {
        let numerator =
            Cx::new(self.numerator_re.at(&shape.numerator_re, x), self.numerator_im.at(&shape.numerator_im, x) * y);
        let ratio = numerator
            / Cx::new(
                self.denominator_re.at(&shape.denominator_re, x),
                self.denominator_im.at(&shape.denominator_im, x) * y,
            );
        Cx::new(x.u.mul_add(ratio.re, if odd_parity { x.inverse_w2 } else { R::splat(1.0) }), x.u * ratio.im)
    }
}

/// The values at the matching time, `amp` to `omegadot`, and the free coefficients of the ringdown. The amplitude is
/// signed and, like its derivatives, divided by nu.
#[derive(Clone, Copy, Debug)]
pub(crate) struct MergerFit {
    pub amp: f64,
    pub ampdot: f64,
    pub ampddot: f64,
    pub omega: f64,
    pub omegadot: f64,
    pub c1f: f64,
    pub c2f: f64,
    pub d1f: f64,
    pub d2f: f64,
}
