//! The 1PN eccentricity corrections of the modes.

use crate::model::dynamics::{EccentricVariables, Polynomial};
use crate::numerics::{Cx, Elementary};

#[derive(Clone, Debug)]
pub(crate) struct ModeCorrection {
    numerator_re: Polynomial,
    numerator_im: Polynomial,
    denominator_re: Polynomial,
    denominator_im: Polynomial,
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

/// Gamboa et al. 2026, Eqs. (A22a) to (A22f), in the order of [`crate::MODES`].
///
/// Each term is (coefficient, power of s, power of w), in the variables of [`EccentricVariables`].
#[rustfmt::skip]
pub(crate) const fn mode_corrections(nu: f64) -> [ModeCorrection; 6] {
    let nu2 = nu*nu;
    [
        ModeCorrection { // (2,2); the paper negates both numerator and denominator
            numerator_re: Polynomial::new(&[
                (-56.0*(nu - 3.0), 0, 0),
                (55.0*nu - 86.0, 0, 1),
                (-30.0*nu - 11.0, 0, 3),
                (55.0*nu - 86.0, 0, 4),
                (-3.0*(8.0*nu - 5.0), 0, 6),
                (-3.0*(24.0*nu - 43.0), 2, 0),
                (86.0 - 55.0*nu, 2, 1),
                (21.0*(nu + 1.0), 2, 3),
                (3.0*(15.0*nu + 2.0), 4, 0),
            ]),
            numerator_im: Polynomial::new(&[
                (2.0*(96.0*nu - 25.0), 1, 0),
                (2.0*(55.0*nu - 86.0), 1, 1),
                (-6.0*(15.0*nu + 2.0), 1, 3),
                (-6.0*(15.0*nu + 2.0), 3, 0),
            ]),
            denominator_re: Polynomial::new(&[
                (-42.0, 0, 0),
                (-42.0, 0, 3),
                (42.0, 2, 0),
            ]),
            denominator_im: Polynomial::new(&[(-84.0, 1, 0)]),
        },
        ModeCorrection { // (2,1)
            numerator_re: Polynomial::new(&[
                (-56.0*(nu - 1.0), 0, 0),
                (4.0*(26.0*nu - 69.0), 0, 3),
                (177.0 - 46.0*nu, 0, 4),
                (43.0 - 2.0*nu, 0, 6),
                (28.0*(nu + 1.0), 2, 0),
                (-2.0*(19.0*nu + 106.0), 2, 3),
            ]),
            numerator_im: Polynomial::new(&[(-6.0*(12.0*nu - 83.0), 1, 3)]),
            denominator_re: Polynomial::new(&[(84.0, 0, 5)]),
            denominator_im: Polynomial::new(&[]),
        },
        ModeCorrection { // (3,3)
            numerator_re: Polynomial::new(&[
                (-2.0*(50.0*nu - 91.0), 1, 0),
                (36.0*(4.0*nu - 7.0), 1, 1),
                (270.0*(nu - 1.0), 1, 3),
                (54.0*(4.0*nu - 7.0), 1, 4),
                (-18.0*(5.0*nu - 1.0), 1, 6),
                (-6.0*(11.0*nu - 37.0), 3, 0),
                (-18.0*(4.0*nu - 7.0), 3, 1),
                (-6.0*(7.0*nu - 5.0), 3, 3),
                (12.0*(4.0*nu + 1.0), 5, 0),
            ]),
            numerator_im: Polynomial::new(&[
                (12.0*(14.0*nu - 43.0), 0, 0),
                (-63.0*(4.0*nu - 7.0), 0, 1),
                (9.0*(14.0*nu - 5.0), 0, 3),
                (-18.0*(4.0*nu - 7.0), 0, 4),
                (6.0*(5.0*nu - 1.0), 0, 6),
                (54.0*(6.0*nu - 7.0), 2, 0),
                (54.0*(4.0*nu - 7.0), 2, 1),
                (-6.0*(19.0*nu + 7.0), 2, 3),
                (-36.0*(4.0*nu + 1.0), 4, 0),
            ]),
            denominator_re: Polynomial::new(&[
                (-72.0, 1, 0),
                (-108.0, 1, 3),
                (36.0, 3, 0),
            ]),
            denominator_im: Polynomial::new(&[
                (126.0, 0, 0),
                (36.0, 0, 3),
                (-108.0, 2, 0),
            ]),
        },
        ModeCorrection { // (3,2); the paper has i times both numerator and denominator
            numerator_re: Polynomial::new(&[
                (-60.0*(nu - 1.0)*(3.0*nu - 1.0), 1, 0),
                (-10.0*(35.0*nu2 - 215.0*nu + 64.0), 1, 3),
                (-320.0*nu2 + 1115.0*nu - 328.0, 1, 4),
                (-15.0*(72.0*nu2 - 325.0*nu + 95.0), 1, 6),
                (30.0*(nu + 1.0)*(3.0*nu - 1.0), 3, 0),
                (-15.0*(4.0*nu2 + 43.0*nu - 14.0), 3, 3),
            ]),
            numerator_im: Polynomial::new(&[
                (120.0*(nu + 1.0)*(3.0*nu - 1.0), 0, 0),
                (-2.0*(895.0*nu2 - 1495.0*nu + 437.0), 0, 3),
                (4.0*(320.0*nu2 - 1115.0*nu + 328.0), 0, 4),
                (6.0*(25.0*nu2 + 205.0*nu - 53.0), 0, 6),
                (60.0*(nu + 1.0)*(3.0*nu - 1.0), 2, 0),
                (12.0*(90.0*nu2 + 250.0*nu - 89.0), 2, 3),
            ]),
            denominator_re: Polynomial::new(&[(90.0*(3.0*nu - 1.0), 1, 5)]),
            denominator_im: Polynomial::new(&[(-360.0*(3.0*nu - 1.0), 0, 5)]),
        },
        ModeCorrection { // (4,4)
            numerator_re: Polynomial::new(&[
                (40.0*(1344.0*nu2 - 4699.0*nu + 1437.0), 0, 0),
                (-14.0*(2625.0*nu2 - 5870.0*nu + 1614.0), 0, 1),
                (9.0*(21160.0*nu2 - 46020.0*nu + 13241.0), 0, 3),
                (-102.0*(2625.0*nu2 - 5870.0*nu + 1614.0), 0, 4),
                (9.0*(9420.0*nu2 - 15580.0*nu + 3127.0), 0, 6),
                (-12.0*(2625.0*nu2 - 5870.0*nu + 1614.0), 0, 7),
                (180.0*(39.0*nu2 - 50.0*nu + 10.0), 0, 9),
                (-120.0*(819.0*nu2 + 61.0*nu - 87.0), 2, 0),
                (36.0*(2625.0*nu2 - 5870.0*nu + 1614.0), 2, 1),
                (18.0*(10740.0*nu2 - 30320.0*nu + 8561.0), 2, 3),
                (72.0*(2625.0*nu2 - 5870.0*nu + 1614.0), 2, 4),
                (-180.0*(393.0*nu2 - 118.0*nu - 16.0), 2, 6),
                (-540.0*(43.0*nu2 - 230.0*nu + 68.0), 4, 0),
                (-12.0*(2625.0*nu2 - 5870.0*nu + 1614.0), 4, 1),
                (-540.0*(109.0*nu2 - 54.0*nu + 2.0), 4, 3),
                (540.0*(35.0*nu2 - 2.0*nu - 4.0), 6, 0),
            ]),
            numerator_im: Polynomial::new(&[
                (-24.0*(345.0*nu2 + 5320.0*nu - 2076.0), 1, 0),
                (-108.0*(2625.0*nu2 - 5870.0*nu + 1614.0), 1, 1),
                (-36.0*(3765.0*nu2 - 4700.0*nu + 1237.0), 1, 3),
                (-48.0*(2625.0*nu2 - 5870.0*nu + 1614.0), 1, 4),
                (720.0*(72.0*nu2 - 28.0*nu - 1.0), 1, 6),
                (36.0*(5415.0*nu2 - 10090.0*nu + 2568.0), 3, 0),
                (48.0*(2625.0*nu2 - 5870.0*nu + 1614.0), 3, 1),
                (-7920.0*(nu + 1.0)*(3.0*nu - 1.0), 3, 3),
                (-2160.0*(35.0*nu2 - 2.0*nu - 4.0), 5, 0),
            ]),
            denominator_re: Polynomial::new(&[
                (4620.0*(3.0*nu - 1.0), 0, 0),
                (33660.0*(3.0*nu - 1.0), 0, 3),
                (3960.0*(3.0*nu - 1.0), 0, 6),
                (-11880.0*(3.0*nu - 1.0), 2, 0),
                (-23760.0*(3.0*nu - 1.0), 2, 3),
                (3960.0*(3.0*nu - 1.0), 4, 0),
            ]),
            denominator_im: Polynomial::new(&[
                (35640.0*(3.0*nu - 1.0), 1, 0),
                (15840.0*(3.0*nu - 1.0), 1, 3),
                (-15840.0*(3.0*nu - 1.0), 3, 0),
            ]),
        },
        ModeCorrection { // (4,3); the paper negates both numerator and denominator
            numerator_re: Polynomial::new(&[
                (352.0*(nu - 1.0)*(2.0*nu - 1.0), 0, 0),
                (-2.0*(1310.0*nu2 - 3789.0*nu + 1742.0), 0, 3),
                (12.0*(160.0*nu2 - 547.0*nu + 222.0), 0, 4),
                (-2.0*(4990.0*nu2 - 12542.0*nu + 5627.0), 0, 6),
                (69.0*(160.0*nu2 - 547.0*nu + 222.0), 0, 7),
                (-1064.0*nu2 + 12701.0*nu - 3596.0, 0, 9),
                (-352.0*nu*(2.0*nu - 1.0), 2, 0),
                (2.0*(566.0*nu2 + 5035.0*nu - 2433.0), 2, 3),
                (-6.0*(160.0*nu2 - 547.0*nu + 222.0), 2, 4),
                (18.0*(348.0*nu2 + 900.0*nu - 467.0), 2, 6),
                (88.0*(nu + 1.0)*(2.0*nu - 1.0), 4, 0),
                (4.0*(2.0*nu2 - 329.0*nu + 140.0), 4, 3),
            ]),
            numerator_im: Polynomial::new(&[
                (-440.0*(nu - 1.0)*(2.0*nu - 1.0), 1, 0),
                (2.0*(2438.0*nu2 - 17569.0*nu + 7398.0), 1, 3),
                (30.0*(160.0*nu2 - 547.0*nu + 222.0), 1, 4),
                (4.0*(2093.0*nu2 - 5999.0*nu + 2168.0), 1, 6),
                (220.0*(nu + 1.0)*(2.0*nu - 1.0), 3, 0),
                (4.0*(458.0*nu2 + 1846.0*nu - 907.0), 3, 3),
            ]),
            denominator_re: Polynomial::new(&[
                (-528.0*(2.0*nu - 1.0), 0, 5),
                (-3036.0*(2.0*nu - 1.0), 0, 8),
                (264.0*(2.0*nu - 1.0), 2, 5),
            ]),
            denominator_im: Polynomial::new(&[(-1320.0*(2.0*nu - 1.0), 1, 5)]),
        },
    ]
}
