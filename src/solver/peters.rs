//! The leading-order decay of an eccentric orbit (Peters 1964, Phys. Rev. 136, B1224). It serves for estimates and
//! first guesses alone, so nothing but the start of a band depends on it beyond the tolerances.

use crate::numerics::{Real, bracketed_root};
use std::f64::consts::PI;

/// dlog(e)/dlog(L) of a nearly circular orbit.
pub(crate) const E_POWER_OF_L: f64 = 19.0 / 6.0;

/// dL/dphi over its value on the circle with the same L: 1 + 7/8 e^2.
#[inline(always)]
pub(crate) fn torque_factor<R: Real>(e2: R) -> R {
    e2.mul_add(7.0 / 8.0, 1.0)
}

/// The same for dlog(e)/dphi: 1 + 121/304 e^2.
#[inline(always)]
pub(crate) fn circularization_factor<R: Real>(e2: R) -> R {
    e2.mul_add(121.0 / 304.0, 1.0)
}

/// The same for dE/dphi: 1 + 73/24 e^2 + 37/96 e^4.
pub(super) fn flux_factor(e2: f64) -> f64 {
    1.0 + e2 * (73.0 / 24.0 + 37.0 / 96.0 * e2)
}

/// The phase before a circular orbit merges: L^5/(32 nu).
pub(super) fn circular_radians(nu: f64, l: f64) -> f64 {
    l.powi(5) / (32.0 * nu)
}

/// The same for the circular orbit that merges within `time`, which is 5 L^8/(256 nu).
pub(super) fn circular_radians_within(nu: f64, time: f64) -> f64 {
    circular_radians(nu, (256.0 / 5.0 * nu * time).powf(1.0 / 8.0))
}

/// e^2 when L was `growth` times as large; at most that of a parabola.
pub(super) fn e2_at(growth: f64, e2: f64) -> f64 {
    (e2 * growth.powf(2.0 * E_POWER_OF_L)).min(1.0)
}

/// L of an orbit this long before it had `l` and `e2`.
pub(super) fn earlier_l(nu: f64, l: f64, e2: f64, time: f64) -> f64 {
    // The inverse square of `time_left`, without its fit, in units of the circular time: finite up to the parabola.
    let rate = |growth: f64| (1.0 - e2_at(growth, e2)) / growth.powi(16);
    let circular_time = 5.0 * l.powi(8) / (256.0 * nu);
    let wanted = (rate(1.0).sqrt().recip() + time / circular_time).powi(-2);
    l * growth_until(|growth| rate(growth) - wanted, wanted.powf(-1.0 / 16.0), e2)
}

/// L of an orbit when its mean frequency was `ratio` times that at `l` and `e2`.
pub(super) fn l_at_lower_frequency(l: f64, e2: f64, ratio: f64) -> f64 {
    let inverse_axis = |growth: f64| (1.0 - e2_at(growth, e2)) / (growth * growth);
    let wanted = inverse_axis(1.0) * ratio.powf(2.0 / 3.0);
    l * growth_until(|growth| inverse_axis(growth) - wanted, ratio.cbrt().recip(), e2)
}

/// The factor of L at which `excess` vanishes: at most `circular`, and no later than the parabola.
fn growth_until(excess: impl Fn(f64) -> f64, circular: f64, e2: f64) -> f64 {
    /// Near the parabola this is also the error of 1 - e^2.
    const TOLERANCE: f64 = 1e-9;
    bracketed_root(excess, 1.0, circular.min(e2.powf(-0.5 / E_POWER_OF_L)), TOLERANCE)
}

/// Roughly the number of orbits before the merger.
pub(super) fn orbits_left(nu: f64, semilatus_rectum: f64, e2: f64) -> f64 {
    circular_radians(nu, semilatus_rectum.sqrt()) / (2.0 * PI * circularization_factor(e2))
}

/// The time to the merger, with the fit of Mandel 2021 (arXiv:2110.09254) for high eccentricities:
///
/// ```text
/// T = 5 a^4 (1 - e^2)^(7/2)/(256 nu) (1 + 0.27 e^10 + 0.33 e^20 + 0.2 e^1000)
/// ```
pub(super) fn time_left(nu: f64, semimajor_axis: f64, e2: f64) -> f64 {
    5.0 * semimajor_axis.powi(4) * (1.0 - e2).powf(3.5) / (256.0 * nu)
        * (1.0 + 0.27 * e2.powi(5) + 0.33 * e2.powi(10) + 0.2 * e2.powi(500))
}

/// e^2 when the semimajor axis was `earlier_axis`, along p ~ e^(12/19).
pub(super) fn earlier_e2(semilatus_rectum: f64, e2: f64, earlier_axis: f64) -> f64 {
    /// An orbit this round has been round for far longer than the default limits allow.
    const ROUND: f64 = 1e-12;
    /// Just above the rounding, since 1 - e^2 can be tiny.
    const TOLERANCE: f64 = 1e-14;
    if e2 < ROUND {
        return e2;
    }
    let axis = |earlier: f64| semilatus_rectum * (earlier / e2).powf(1.0 / E_POWER_OF_L) / (1.0 - earlier);
    bracketed_root(|earlier| (axis(earlier) / earlier_axis).ln(), e2, 1.0 - 0.1 * TOLERANCE, TOLERANCE)
}

/// The mean frequency and e, a `time` before the merger of an orbit that has `e` at `omega`. By Peters' Eq. (5.11),
///
/// ```text
/// a ~ e^(12/19) (1 + 121/304 e^2)^(870/2299) / (1 - e^2)
/// ```
pub(crate) fn ellipse_before_merger(nu: f64, omega: f64, e: f64, time: f64) -> (f64, f64) {
    /// Of e^2, from as good as round to as good as a parabola.
    const RANGE: (f64, f64) = (1e-100, 1.0 - 1e-8);
    let shape = |e2: f64| e2.powf(6.0 / 19.0) * circularization_factor(e2).powf(870.0 / 2299.0) / (1.0 - e2);
    let size = omega.powf(-2.0 / 3.0) / shape((e * e).max(RANGE.0));
    let excess = |ln_e2: f64| (time_left(nu, size * shape(ln_e2.exp()), ln_e2.exp()) / time).ln();
    let e2 = bracketed_root(excess, RANGE.0.ln(), RANGE.1.ln(), 1e-12).exp();
    ((time / time_left(nu, 1.0, e2)).powf(-3.0 / 8.0), e2.sqrt())
}
