//! The effective source.

use super::amplitude::VelocityPowers;
use crate::numerics::Real;

/// S_eff for even and for odd l + m (Gamboa et al. 2026, Eq. (63)): H_eff, and Omega^(1/3) L.
#[inline(always)]
pub(super) fn effective_sources<R: Real>(heff: R, l: R, v: &VelocityPowers<R>) -> [R; 2] {
    [heff, v.powers[1] * l]
}

/// Whether l + m is odd.
#[inline(always)]
pub(crate) const fn has_odd_parity((l, m): (usize, usize)) -> bool {
    (l + m) % 2 == 1
}
