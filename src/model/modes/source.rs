//! The effective source.

use super::amplitude::VelocityPowers;
use crate::model::dynamics::Motion;
use crate::numerics::Real;

/// S_eff for even and for odd l + m (Gamboa et al. 2026, Eq. (63)): H_eff, and Omega^(1/3) L.
#[inline(always)]
pub(super) fn effective_sources<R: Real>(motion: &Motion<R>, v: &VelocityPowers<R>) -> [R; 2] {
    [motion.heff, v.terms[1] * motion.l]
}
