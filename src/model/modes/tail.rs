//! The tail factor (Gamboa et al. 2026, Eq. (64); from Damour, Iyer and Nagar 2009, arXiv:0811.2069):
//!
//! ```text
//! T_lm = Gamma(l + 1 - 2ik)/Gamma(l + 1) exp(pi k) exp(2ik log(2 m Omega r_0))      k = m E Omega      r_0 = 2/sqrt(e)
//! ```

use super::amplitude::VelocityPowers;
use crate::model::dynamics::MAX_DEGREE;
use crate::numerics::{Elementary, Real};
use num_complex::Complex64;
use std::f64::consts::{PI, TAU};

/// Modulus and phase of T_lm without its factor exp(2ik log Omega). The rest depends on E Omega alone.
pub(super) fn reduced_tail((l, m): (usize, usize), e_omega: f64) -> [f64; 2] {
    let k = m as f64 * e_omega;
    let ln_gamma = |k: f64| ln_gamma(Complex64::new(l as f64 + 1.0, -2.0 * k));
    let ln_ratio = ln_gamma(k) - ln_gamma(0.0);
    [(ln_ratio.re + PI * k).exp(), ln_ratio.im + 2.0 * k * ((4.0 * m as f64).ln() - 0.5)]
}

/// The phase of that factor.
#[inline(always)]
pub(super) fn tail_logarithm<R: Real>(m: usize, v: &VelocityPowers<R>) -> R {
    v.e_omega * v.ln_v * (6.0 * m as f64)
}

/// By Stirling's series, after Gamma(z + 1) = z Gamma(z) has moved z to where five terms are good to 1e-14.
fn ln_gamma(mut z: Complex64) -> Complex64 {
    const STIRLING: [f64; 5] = [1.0 / 12.0, -1.0 / 360.0, 1.0 / 1260.0, -1.0 / 1680.0, 1.0 / 1188.0];
    let mut sum = Complex64::from(0.5 * TAU.ln());
    while z.re < 11.0 {
        (sum, z) = (sum - z.ln(), z + 1.0);
    }
    sum + (z - 0.5) * z.ln() - z + STIRLING.iter().rfold(Complex64::ZERO, |series, term| series / (z * z) + term) / z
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
