//! The prefactors of the Newtonian modes (Gamboa et al. 2026, Eq. (66)), at distance M:
//!
//! ```text
//! h_lm^N = P_lm hhat_lm exp(-i m phi)      P_lm = nu n_lm c_(l+eps) Y_(l-eps,-m)(pi/2, 0)      eps = (l + m) mod 2
//! ```

use crate::model::binary::Binary;
use num_complex::Complex64;
use once_cell::race::OnceBox;
use std::f64::consts::PI;

/// P_lm, with Gamboa et al. 2026, Eq. (67). For odd m, k is odd and the factor delta of c_k is left to f_lm.
///
/// ```text
/// c_k = X_2^(k-1) + (-1)^k X_1^(k-1)      c_k/delta = -sum_(j=0..k-2) X_1^j X_2^(k-2-j)  (odd k)
/// ```
pub(super) fn newtonian_prefactor(&Binary { x1, x2, nu, .. }: &Binary, l: usize, m: usize) -> Complex64 {
    static GEOMETRY: OnceBox<[[Complex64; 9]; 9]> = OnceBox::new();
    let table = GEOMETRY.get_or_init(|| Box::new(std::array::from_fn(|l| std::array::from_fn(|m| geometry(l, m)))));
    let n = l + (l + m) % 2;
    let (mut power1, mut power2, mut mixed_sum) = (1.0, 1.0, 0.0);
    for _ in 1..n {
        (power1, power2, mixed_sum) = (power1 * x1, power2 * x2, mixed_sum * x2 + power1);
    }
    table[l][m] * nu * if m % 2 == 1 { -mixed_sum } else { power1 + power2 }
}

/// n_lm Y_(l-eps,-m)(pi/2, 0), with the Condon-Shortley phase and Gamboa et al. 2026, Eq. (68):
///
/// ```text
/// n_lm =   8 pi (i m)^l/(2l+1)!! sqrt((l+1)(l+2) / (l(l-1)))                            (l + m even)
/// n_lm = -16 i pi (i m)^l/(2l+1)!! sqrt((2l+1)(l+2)(l^2 - m^2) / ((2l-1)(l+1) l (l-1)))   (l + m odd)
/// ```
fn geometry(l: usize, m: usize) -> Complex64 {
    if l < 2 || m == 0 || m > l {
        return Complex64::ZERO;
    }
    let product = |top: usize, step: usize| (1..=top).rev().step_by(step).map(|k| k as f64).product::<f64>();
    let (eps, x, y) = ((l + m) % 2, l as f64, m as f64);
    let even = 8.0 * PI * Complex64::new(0.0, y).powu(l as u32) / product(2 * l + 1, 2)
        * ((x + 1.0) * (x + 2.0) / (x * (x - 1.0))).sqrt();
    let odd_factor = -2.0 * ((2.0 * x + 1.0) * (x * x - y * y) / (2.0 * x - 1.0)).sqrt() / (x + 1.0);
    let n = if eps == 0 { even } else { even * Complex64::new(0.0, odd_factor) };
    let j = l - eps;
    let norm = ((2 * j + 1) as f64 / (4.0 * PI) * product(j - m, 1) / product(j + m, 1)).sqrt();
    n * (-1.0f64).powi(((j - m) / 2) as i32) * norm * product(j + m - 1, 2) / product(j - m, 2)
}
