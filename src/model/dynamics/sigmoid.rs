//! The 1PN eccentricity corrections of the force.

use super::eccentric::{EccentricVariables, Polynomial};
use crate::numerics::Elementary;

/// Gamboa et al. 2026, Eqs. (11e) and (11f): F^ecc = 2/(1 + exp(F^argexp)), with F^argexp = u numerator/denominator.
#[derive(Clone, Debug)]
pub(super) struct Sigmoid {
    numerator: Polynomial,
    denominator: Polynomial,
}

impl Sigmoid {
    /// See [`Polynomial::at`] for `shape`.
    #[inline(always)]
    pub fn at<R: Elementary>(&self, shape: &Self, x: &EccentricVariables<R>) -> R {
        let exponent = x.u * self.numerator.at(&shape.numerator, x) / self.denominator.at(&shape.denominator, x);
        exponent.exp().mul_add(0.5, 0.5).recip()
    }
}

/// Gamboa et al. 2026, Eq. (A21), for F_phi and F_r in the gauge alpha = -2, beta = -1 of Eq. (47).
///
/// Each term is (coefficient, power of s, power of w); the numerators include the equation's factor -2.
#[rustfmt::skip]
pub(super) const fn sigmoids(nu: f64) -> [Sigmoid; 2] {
    [
        Sigmoid {
            numerator: Polynomial::new(&[
                ((1578.0*nu + 1169.0)/252.0, 0, 0),
                (-(2828.0*nu + 2761.0)/504.0, 0, 1),
                (-(150.0*nu - 203.0)/126.0, 0, 3),
                (-(4.0*nu - 1.0)/18.0, 0, 5),
                ((128.0*nu - 139.0)/168.0, 0, 6),
                ((410.0*nu - 47.0)/21.0, 2, 0),
                (-(2828.0*nu + 2761.0)/672.0, 2, 1),
                (-(10.0*nu + 43.0)/84.0, 2, 3),
                (-(4.0*nu - 1.0)/24.0, 2, 5),
                (-(41.0*nu + 29.0)/21.0, 4, 0),
            ]),
            denominator: Polynomial::new(&[
                (1.0, 0, 0),
                (3.0/4.0, 2, 0),
            ]),
        },
        Sigmoid {
            numerator: Polynomial::new(&[
                ((1768.0*nu - 363.0)/252.0, 0, 0),
                ((2828.0*nu + 2761.0)/756.0, 0, 1),
                (-(2211.0*nu + 488.0)/252.0, 0, 3),
                ((4.0*nu - 1.0)/27.0, 0, 5),
                (-(179.0*nu + 20.0)/84.0, 0, 6),
                ((758.0*nu + 999.0)/168.0, 2, 0),
                ((2828.0*nu + 2761.0)/1008.0, 2, 1),
                (-(182.0*nu - 607.0)/168.0, 2, 3),
                ((4.0*nu - 1.0)/36.0, 2, 5),
                (-(2.0*nu - 181.0)/84.0, 4, 0),
            ]),
            denominator: Polynomial::new(&[
                (-(2.0/3.0), 0, 0),
                (-1.0/2.0, 2, 0),
            ]),
        },
    ]
}
