//! The moments of a Gaussian on half of the line, which hold the error function and the Fresnel integrals:
//!
//! ```text
//! m_k(z) = integral from 0 to infinity of y^k exp(-z y - y^2/2) dy
//! ```
//!
//! As in Weideman 1994 (SIAM J. Numer. Anal. 31, 1497), m_k is w^(k+1) times a smooth function of w = L/(L + z). The
//! polynomial through that for real z serves up to 45 degrees off the axis.

use super::chebyshev::Grid;
use super::complex::Cx;
use super::horner::Powers;
use super::lanes::Row;
use super::real::{Elementary, Real};
use once_cell::race::OnceBox;
use std::f64::consts::TAU;

pub(crate) const MOST_POWER: usize = 9;

/// L; it balances the two ends of the axis.
const SCALE: f64 = 4.0;

/// For each k, m_k/w^(k+1) in 2w - 1.
fn tables() -> &'static [Powers; MOST_POWER + 1] {
    static TABLES: OnceBox<[Powers; MOST_POWER + 1]> = OnceBox::new();
    TABLES.get_or_init(|| Box::new(std::array::from_fn(table)))
}

#[inline(never)]
fn table(k: usize) -> Powers {
    let grid = Grid::lobatto();
    // With y = w exp(s) the integrand falls off at both ends, so a plain sum converges geometrically.
    let value = |w: f64| {
        let term = |x: f64| x.powi(k as i32 + 1) * (-SCALE * (1.0 - w) * x - 0.5 * (w * x).powi(2)).exp();
        (-280..32).map(|i| term((0.125 * f64::from(i)).exp())).sum::<f64>() * 0.125
    };
    Powers::without_lanes(&grid.series_of_row(&Row::from_fn(|i| value(0.5 * (grid.nodes[i] + 1.0)))))
}

/// Fills `moments`, two or more, from m_0 on. The recurrence k m_(k-1) = z m_k + m_(k+1) is stable downward.
#[inline(always)]
pub(crate) fn gaussian_moments<R: Real>(z: Cx<R>, moments: &mut [Cx<R>]) {
    let (top, tables, shifted) = (moments.len() - 1, tables(), Cx::new(z.re + SCALE, z.im));
    let w = shifted.conj().scaled(shifted.norm_sqr().recip() * SCALE);
    let [lower, upper] =
        Powers::each_at_complex([&tables[top - 1], &tables[top]], Cx::new(w.re + w.re - 1.0, w.im + w.im));
    let mut power = w;
    for _ in 1..top {
        power = power * w;
    }
    (moments[top - 1], moments[top]) = (lower * power, upper * (power * w));
    for k in (1..top).rev() {
        moments[k - 1] = (z * moments[k] + moments[k + 1]) * (1.0 / k as f64);
    }
}

/// The integral of the unit Gaussian up to x, to 1e-10.
#[inline(always)]
pub(crate) fn normal_distribution<R: Elementary>(x: R) -> R {
    let w = (x.abs() + SCALE).recip() * SCALE;
    let tail = w * tables()[0].at_each([w + w - 1.0])[0] * (x.square() * -0.5).exp() * TAU.sqrt().recip();
    let sign = (x * f64::MAX).max(R::splat(-1.0)).min(R::splat(1.0));
    (-tail + 0.5).mul_add(sign, 0.5)
}
