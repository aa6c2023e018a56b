//! The sum over modes that sets the size of the radiation-reaction force.

use super::state::Motion;
use crate::model::binary::{Binary, Calibration};
use crate::numerics::{Elementary, Real};
use std::f64::consts::PI;

/// The flux has every mode with 2 <= l <= 8 and 1 <= m <= l.
pub(crate) const MAX_DEGREE: usize = 8;

/// The quasi-circular factorized modes h_lm^(F,qc) at distance M; `model::modes` has them.
pub(crate) trait FluxModes {
    fn new(binary: &Binary, calibration: &Calibration) -> Self;

    /// For even and for odd l + m, the sum of m^2 |h_lm|^2/Omega^(4/3) with H_eff and with L set to 1.
    ///
    /// Those two enter only as the effective sources (Gamboa et al. 2026, Eq. (63)), so they can be taken out.
    fn sums<R: Elementary>(&self, omega: R, energy: R) -> [R; 2];
}

/// The factor that Gamboa et al. 2026, Eqs. (11c) and (11d), have in common, per reduced mass:
///
/// ```text
/// W = 1/(8 pi nu) sum_(l=2..8) sum_(m=1..l) m^2 |h_lm^(F,qc)|^2 / Omega^(1/3)
/// ```
#[inline(always)]
pub(super) fn mode_sum<R: Real>([even, odd]: [R; 2], nu: f64, motion: &Motion<R>) -> R {
    even.mul_add(motion.heff.square(), odd * motion.l.square()) * motion.omega * (1.0 / (8.0 * PI * nu))
}
