//! The sum over modes that sets the size of the radiation-reaction force.

use super::state::Motion;
use crate::model::binary::{Binary, Calibration};
use crate::numerics::Elementary;
use std::f64::consts::PI;

/// The flux has every mode with 2 <= l <= 8 and 1 <= m <= l.
pub(crate) const MAX_DEGREE: usize = 8;

/// The quasi-circular factorized modes h_lm^(F,qc) at distance M; `model::modes` has them.
pub(crate) trait FluxModes {
    fn new(binary: &Binary, calibration: &Calibration) -> Self;

    /// For m = 1 to 8, the sum over l of |h_lm|^2 / Omega^(1/3).
    fn power_by_order<R: Elementary>(&self, motion: &Motion<R>) -> [R; MAX_DEGREE];
}

/// The factor that Gamboa et al. 2026, Eqs. (11c) and (11d), have in common, per reduced mass:
///
/// ```text
/// W = 1/(8 pi nu) sum_(l=2..8) sum_(m=1..l) m^2 |h_lm^(F,qc)|^2 / Omega^(1/3)
/// ```
#[inline(always)]
pub(super) fn mode_sum<R: Elementary>(modes: &impl FluxModes, nu: f64, motion: &Motion<R>) -> R {
    let mut sum = R::splat(0.0);
    for (m, power) in (1..).zip(modes.power_by_order(motion)) {
        sum = power.mul_add(f64::from(m * m), sum);
    }
    sum * (1.0 / (8.0 * PI * nu))
}
