//! The potentials of the effective Hamiltonian, as functions of u = 1/r.
//!
//! Khalil et al. 2023 (arXiv:2303.18143), Sec. II; also Pompili et al. 2023 (arXiv:2303.18039), Sec. II.

use super::in_plane::{InPlaneProducts, cubic_terms};
use crate::model::binary::Binary;
use crate::numerics::{EULER_GAMMA, Real, polynomial};
use std::f64::consts::{LN_2, PI};

/// A coefficient `c[0] + c[1] log(u)`.
type Logarithmic = [f64; 2];

/// A without spin: the (1,5) Pade form of its Taylor series, with log(u) held constant (Pompili et al. 2023, Eq. (9)).
///
/// ```text
/// A_noS = P^1_5[1 - 2u + A_3 u^3 + A_4 u^4 + A_5 u^5 + A_6 u^6]
///       = (c_5 - c_6 u) / [(c_5 - c_6 u)(1 + 2u + 4u^2 + c_3 u^3 + c_4 u^4) + c_5^2 u^5]
/// ```
///
/// The c_k are the Taylor coefficients of 1/A.
#[derive(Clone, Debug)]
pub(super) struct PotentialA {
    c1_to_c4: [f64; 4],
    c5: Logarithmic,
    c6: Logarithmic,
}

impl PotentialA {
    #[rustfmt::skip]
    pub fn new(nu: f64, calibrated_a6: f64) -> Self {
        let (nu2, pi2) = (nu*nu, PI*PI);
        let a3 = 2.0*nu;
        let a4 = nu*(94.0/3.0 - 41.0*pi2/32.0);
        let a5 = [
              nu*(2275.0*pi2/512.0 - 4237.0/60.0 + 128.0*EULER_GAMMA/5.0 + 256.0*LN_2/5.0)
            + nu2*(41.0*pi2/32.0 - 221.0/6.0),
            64.0*nu/5.0,
        ];
        let a6 = [nu*calibrated_a6, -(144.0*nu2/5.0 + 7004.0*nu/105.0)];

        let c3 = 8.0 - a3;
        let c4 = 2.0*c3 - 2.0*a3 - a4;
        let c5 = [2.0*c4 - 4.0*a3 - 2.0*a4 - a5[0], -a5[1]];
        let c6 = [2.0*c5[0] - a3*c3 - 4.0*a4 - 2.0*a5[0] - a6[0], 2.0*c5[1] - 2.0*a5[1] - a6[1]];
        Self { c1_to_c4: [2.0, 4.0, c3, c4], c5, c6 }
    }

    #[inline(always)]
    pub fn at<R: Real>(&self, u: R, ln_u: R) -> R {
        let c5 = polynomial(ln_u, &self.c5);
        let numerator = c5 - u * polynomial(ln_u, &self.c6);
        // As one quotient its slope would be a difference of terms of size r, which leaves wide orbits too few digits.
        let excess = numerator.mul_add(polynomial(u, &self.c1_to_c4), c5 * c5 * u.square().square()) * u;
        -(excess / (numerator + excess)) + 1.0
    }
}

/// D-bar without spin: the (2,3) Pade form of its Taylor series, with log(u) held constant.
///
/// ```text
/// D_noS = P^2_3[1 + D_2 u^2 + D_3 u^3 + D_4 u^4 + D_5 u^5] = N / [N + c_2 n_0 u^2 + (c_3 n_0 + c_2 n_1) u^3]
/// N     = n_0 + n_1 u + n_2 u^2,   n_0 = c_3^2 - c_2 c_4,   n_1 = c_2 c_5 - c_3 c_4,   n_2 = c_4^2 - c_3 c_5
/// ```
///
/// The c_k are the Taylor coefficients of 1/D.
#[derive(Clone, Debug)]
pub(super) struct PotentialD {
    c2: f64,
    c3: f64,
    c4: Logarithmic,
    c5: Logarithmic,
}

impl PotentialD {
    #[rustfmt::skip]
    pub fn new(nu: f64) -> Self {
        let (nu2, nu3, pi2, ln3) = (nu*nu, nu.powi(3), PI*PI, f64::ln(3.0));
        let d2 = 6.0*nu;
        let d3 = 52.0*nu - 6.0*nu2;
        let d4 = [
              nu*(-533.0/45.0 - 23761.0*pi2/1536.0 + 1184.0*EULER_GAMMA/15.0 - 6496.0*LN_2/15.0 + 2916.0*ln3/5.0)
            + nu2*(123.0*pi2/16.0 - 260.0),
            592.0*nu/15.0,
        ];
        let d5 = [
              nu*(294464.0/175.0 - 2840.0*EULER_GAMMA/7.0 - 63707.0*pi2/512.0 + 120648.0*LN_2/35.0 - 19683.0*ln3/7.0)
            + nu2*(67736.0/105.0 - 6784.0*EULER_GAMMA/15.0 - 326656.0*LN_2/21.0 + 58320.0*ln3/7.0)
            + nu3*(1069.0/3.0 - 205.0*pi2/16.0),
            -1420.0*nu/7.0 - 3392.0*nu2/15.0,
        ];
        Self { c2: -d2, c3: -d3, c4: [d2*d2 - d4[0], -d4[1]], c5: [2.0*d2*d3 - d5[0], -d5[1]] }
    }

    #[inline(always)]
    pub fn at<R: Real>(&self, u: R, ln_u: R) -> R {
        let (c2, c3, c4, c5) = (self.c2, self.c3, polynomial(ln_u, &self.c4), polynomial(ln_u, &self.c5));
        let (n0, n1, n2) = (c4.mul_add(-c2, c3 * c3), c5.mul_add(c2, c4 * -c3), c5.mul_add(-c3, c4 * c4));
        let numerator = n2.mul_add(u, n1).mul_add(u, n0);
        numerator / u.square().mul_add(n0.mul_add(c3, n1 * c2).mul_add(u, n0 * c2), numerator)
    }
}

/// The terms of fourth and higher order in the radial momentum, without spin.
///
/// ```text
/// Q_noS = prstar^4 (q_42 u^2 + q_43 u^3 + (q_44 + q_44log log u) u^4 + q_4tail u^(9/2))
///       + prstar^6 (q_62 u^2 + q_63 u^3 + q_6tail u^(7/2))
///       + prstar^8 (q_81 u + q_82 u^2 + q_8tail u^(5/2))
/// ```
#[derive(Clone, Debug)]
pub(super) struct PotentialQ {
    q4: [f64; 3],
    q44_log: f64,
    q6: [f64; 2],
    q8: [f64; 2],
    tails: [f64; 3],
}

impl PotentialQ {
    #[rustfmt::skip]
    pub fn new(nu: f64) -> Self {
        let (nu2, nu3, nu4) = (nu*nu, nu.powi(3), nu.powi(4));
        Self {
            q4: [
                8.0*nu - 6.0*nu2,
                92.7110442849544*nu - 131.0*nu2 + 10.0*nu3,
                452.542166996693*nu - 1796.13660498019*nu2 + 602.318540416564*nu3,
            ],
            q44_log: 5428.0*nu/105.0 - 592.0*nu2/5.0,
            q6: [
                -2.78300763695006*nu - 27.0*nu2/5.0 + 6.0*nu3,
                -33.9782122170436*nu - 89.5298327361234*nu2 + 188.0*nu3 - 14.0*nu4,
            ],
            q8: [
                0.121954868780449*nu,
                1.38977750996128*nu + 3.33842023648322*nu2 + 24.0*nu3/7.0 - 6.0*nu4,
            ],
            tails: [147.443752990146*nu, -11.3175085791863*nu, 1.48275342024365*nu],
        }
    }

    /// The coefficients of prstar^4, prstar^6 and prstar^8.
    #[inline(always)]
    pub fn at<R: Real>(&self, u: R, sqrt_u: R, ln_u: R) -> [R; 3] {
        let (u2, u_32) = (u.square(), u * sqrt_u);
        [
            u2 * u2.mul_add(sqrt_u.mul_add(self.tails[0], ln_u * self.q44_log), polynomial(u, &self.q4)),
            u2 * u_32.mul_add(self.tails[1], polynomial(u, &self.q6)),
            u * u_32.mul_add(self.tails[2], polynomial(u, &self.q8)),
        ]
    }
}

/// What the spins add to A, B and Q at second order. The products of a_+ and a_- are those of the whole vectors.
///
/// ```text
/// A_SS = a_4 u^4 + a_5 u^5      B_SS = b_3 u^3 + b_4 u^4      Q_SS = q_3 u^3
/// ```
#[derive(Clone, Debug)]
pub(super) struct SpinSpin {
    a: [f64; 2],
    b: [f64; 2],
    q: f64,
}

impl SpinSpin {
    #[rustfmt::skip]
    pub fn new(binary: &Binary) -> Self {
        let (&Binary { nu, delta, ap, am, .. }, InPlaneProducts { ipp, ipm, imm }) = (binary, InPlaneProducts::of(binary));
        let (nu2, ap2, delta_ap_am, am2) = (nu*nu, ap*ap + ipp, delta*ap*am + delta*ipm, am*am + imm);
        let a4 =
              9.0/8.0*ap2
            - 5.0/4.0*delta_ap_am
            + (4.0*nu + 1.0)/8.0*am2;
        let a5 =
            - 25.0*(7.0*nu + 9.0)/64.0*ap2
            + 39.0*(3.0 - 2.0*nu)/32.0*delta_ap_am
            + 3.0*(28.0*nu2 - 27.0*nu - 3.0)/64.0*am2;
        let b3 =
              (3.0*nu + 45.0/16.0)*ap2
            - 21.0/8.0*delta_ap_am
            + 3.0*(4.0*nu - 1.0)/16.0*am2;
        let b4 =
            - (1171.0*nu + 861.0)/64.0*ap2
            + (26.0*nu + 449.0)/32.0*delta_ap_am
            + (4.0*nu2 + 115.0*nu - 37.0)/64.0*am2;
        let q3 =
              5.0*(5.0 + 33.0*nu - 32.0*nu2)/32.0*ap2
            + 5.0*(18.0*nu - 1.0)/16.0*delta_ap_am
            - 15.0*(4.0*nu2 - 5.0*nu + 1.0)/32.0*am2;
        Self { a: [a4, a5], b: [b3, b4], q: q3 }
    }

    /// A_SS, B_SS and Q_SS.
    #[inline(always)]
    pub fn at<R: Real>(&self, u: R) -> [R; 3] {
        let (u2, u3) = (u.square(), u.square() * u);
        [u2.square() * polynomial(u, &self.a), u3 * polynomial(u, &self.b), u3 * self.q]
    }
}

/// The coupling that is odd in the spins: gyro-gravitomagnetic factors, the calibration term of Gamboa et al. 2026,
/// Eq. (92), and the cubic term, to which in-plane spins add.
///
/// ```text
/// G = g_+ a_+ + g_- delta a_- + nu d_SO u^3 + a_+^2 (delta a_- - a_+) u^2/4
/// ```
#[derive(Clone, Debug)]
pub(super) struct SpinOrbit {
    /// The coefficients of 1, (L u)^2 and (L u)^4, each a polynomial in u.
    g0: [f64; 4],
    g2: [f64; 2],
    g4: f64,
}

impl SpinOrbit {
    #[rustfmt::skip]
    pub fn new(binary: &Binary, d_so: f64) -> Self {
        let (&Binary { nu, delta, ap, am, .. }, in_plane) = (binary, cubic_terms(binary));
        let nu2 = nu*nu;
        let g = |g_plus: f64, g_minus: f64| g_plus*ap + g_minus*delta*am;
        let cubic = ap*ap*(delta*am - ap)/4.0 + in_plane[0];
        Self {
            g0: [
                g(7.0/4.0, 1.0/4.0),
                g((23.0*nu - 3.0)/32.0, (11.0*nu + 3.0)/32.0),
                g(109.0*nu2/192.0 - 177.0*nu/32.0 - 5.0/64.0, 103.0*nu2/192.0 - nu/32.0 + 5.0/64.0) + cubic,
                nu*d_so,
            ],
            g2: [
                g(-(45.0*nu + 15.0)/32.0, (15.0 - 9.0*nu)/32.0),
                g(-1591.0*nu2/768.0 - 267.0*nu/128.0 + 59.0/256.0, -613.0*nu2/768.0 - 35.0*nu/128.0 - 59.0/256.0)
                    + in_plane[1],
            ],
            g4: g(345.0*nu2/256.0 + 75.0*nu/128.0 + 105.0/256.0, 75.0*nu2/256.0 - 45.0*nu/128.0 - 105.0/256.0),
        }
    }

    /// The coefficients of 1, (L u)^2 and (L u)^4 in G.
    #[inline(always)]
    pub fn at<R: Real>(&self, u: R) -> [R; 3] {
        [polynomial(u, &self.g0), polynomial(u, &self.g2), R::splat(self.g4)]
    }
}
