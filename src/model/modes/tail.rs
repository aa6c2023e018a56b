//! The tail factor (Gamboa et al. 2026, Eq. (64); from Damour, Iyer and Nagar 2009, arXiv:0811.2069):
//!
//! ```text
//! T_lm = Gamma(l + 1 - 2ik)/Gamma(l + 1) exp(pi k) exp(2ik log(2 m Omega r_0))      k = m E Omega      r_0 = 2/sqrt(e)
//! ```

use super::amplitude::VelocityPowers;
use crate::model::dynamics::MAX_DEGREE;
use crate::numerics::{Cx, Elementary, Real};
use std::f64::consts::{LN_2, PI, TAU};

/// Modulus and phase of T_4m for m = 1 to 4. At this degree five terms of Stirling's series for log(Gamma) are good to
/// 4e-11.
#[inline(always)]
pub(super) fn tails_of_degree_4<R: Elementary>(v: &VelocityPowers<R>) -> [(R, R); 4] {
    const STIRLING: [f64; 5] = [1.0 / 12.0, -1.0 / 360.0, 1.0 / 1260.0, -1.0 / 1680.0, 1.0 / 1188.0];
    const LN_3: f64 = 1.098_612_288_668_109_8;
    const LN_4M: [f64; 4] = [2.0 * LN_2, 3.0 * LN_2, 2.0 * LN_2 + LN_3, 4.0 * LN_2];
    let two_k = [v.e_omega * 2.0, v.e_omega * 4.0, v.e_omega * 6.0, v.e_omega * 8.0];
    // Each function is one long chain of operations; in a loop of their own, the four overlap.
    let (mut ln_z, mut tails) = ([Cx::zero(); 4], [(v.ln_v, v.ln_v); 4]);
    for (ln_z, two_k) in ln_z.iter_mut().zip(&two_k) {
        ln_z.re = two_k.mul_add(*two_k, 25.0).ln() * 0.5;
    }
    for (ln_z, &two_k) in ln_z.iter_mut().zip(&two_k) {
        ln_z.im = (two_k * -0.2).atan();
    }
    for i in 0..4 {
        let z = Cx::new(R::splat(5.0), -two_k[i]);
        let inverse = z.conj().scaled(z.norm_sqr().recip());
        let ln_gamma = Cx::new(z.re - 0.5, z.im) * ln_z[i] - z + (inverse * inverse).polynomial(&STIRLING) * inverse;
        let phase = two_k[i].mul_add(v.ln_v.mul_add(3.0, LN_4M[i] - 0.5), ln_gamma.im);
        tails[i] = (two_k[i].mul_add(0.5 * PI, ln_gamma.re), phase);
    }
    for (modulus, _) in &mut tails {
        *modulus = modulus.exp() * (TAU.sqrt() / 24.0);
    }
    tails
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
