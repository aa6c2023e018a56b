//! The tail factor (Gamboa et al. 2026, Eq. (64); from Damour, Iyer and Nagar 2009, arXiv:0811.2069):
//!
//! ```text
//! T_lm = Gamma(l + 1 - 2ik)/Gamma(l + 1) exp(pi k) exp(2ik log(2 m Omega r_0))      k = m E Omega      r_0 = 2/sqrt(e)
//! ```

use super::amplitude::VelocityPowers;
use crate::model::dynamics::MAX_DEGREE;
use crate::numerics::{Cx, Elementary, Real};
use num_complex::Complex64;
use std::f64::consts::{PI, TAU};

/// Modulus and phase of T_4m. At this degree five terms of Stirling's series for log(Gamma) are good to 4e-11.
#[inline(always)]
pub(super) fn tail_of_degree_4<R: Elementary>(m: f64, v: &VelocityPowers<R>) -> (R, R) {
    let two_k = v.e_omega * (2.0 * m);
    let z = Cx::new(R::splat(5.0), -two_k);
    let ln_z = Cx::new(z.norm_sqr().ln() * 0.5, (z.im * 0.2).atan());
    let inverse = z.conj().scaled(z.norm_sqr().recip());
    let mut series = Cx::splat(Complex64::from(1.0 / 1188.0));
    for coefficient in [-1.0 / 1680.0, 1.0 / 1260.0, -1.0 / 360.0, 1.0 / 12.0] {
        series = series * (inverse * inverse);
        series.re = series.re + coefficient;
    }
    let ln_gamma = Cx::new(z.re - 0.5, z.im) * ln_z - z + series * inverse;
    let modulus = two_k.mul_add(0.5 * PI, ln_gamma.re).exp() * (TAU.sqrt() / 24.0);
    (modulus, two_k.mul_add(v.ln_v.mul_add(3.0, (4.0 * m).ln() - 0.5), ln_gamma.im))
}

/// From a multiple of T_4m to that of T_lm, by Gamma(z + 1) = z Gamma(z): T_(j-1,m) = T_jm / (1 - 2ik/j).
#[inline(always)]
pub(super) fn lower_tail_degree<R: Real>(mut tail: Cx<R>, l: usize, m: usize, e_omega: R) -> Cx<R> {
    for j in l + 1..=4 {
        tail = tail / Cx::new(R::splat(1.0), e_omega * (-2.0 * m as f64 / j as f64));
    }
    tail
}

/// The squared modulus, in closed form:
///
/// ```text
/// |T_lm|^2 = |T_0m|^2 prod_(j=1..l) (1 + 4 k^2/j^2)      |T_0m|^2 = 4 pi k/(1 - exp(-4 pi k))
/// ```
///
/// This gives |T_0m|^2 for m = 1 to 8, from one exponential.
#[inline(always)]
pub(super) fn squared_tails_of_degree_0<R: Elementary>(e_omega: R) -> [R; MAX_DEGREE] {
    let x = e_omega * (4.0 * PI);
    let first_gap = -(-x).exp_m1();
    let (mut gap, mut tails) = (R::splat(0.0), [x; MAX_DEGREE]);
    for (m, tail) in (1..).zip(&mut tails) {
        // From 1 - exp(-(m - 1) x) to 1 - exp(-m x), without cancellation.
        gap = gap + first_gap - gap * first_gap;
        *tail = x * f64::from(m) / gap;
    }
    tails
}

/// |T_jm|^2 / |T_(j-1,m)|^2 = 1 + 4 k^2/j^2.
#[inline(always)]
pub(super) fn squared_tail_ratio<R: Real>(four_k2: R, j: usize) -> R {
    const INVERSE_SQUARES: [f64; MAX_DEGREE + 1] =
        [0.0, 1.0, 1.0 / 4.0, 1.0 / 9.0, 1.0 / 16.0, 1.0 / 25.0, 1.0 / 36.0, 1.0 / 49.0, 1.0 / 64.0];
    four_k2.mul_add(INVERSE_SQUARES[j], 1.0)
}
