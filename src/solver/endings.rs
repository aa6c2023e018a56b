//! Where an orbit ends.

use crate::model::dynamics::Motion;
use crate::numerics::Elementary;

/// Inside this radius the orbit can end for other reasons than its radius.
pub(crate) const STRONG_FIELD_RADIUS: f64 = 6.0;
/// The eccentric corrections diverge as 1 + r^2 prdot goes to zero; an orbit ends at this value.
pub(crate) const MIN_CENTRIFUGAL_RATIO: f64 = 0.1;

/// Positive until an orbit merges: at `final_radius`, or where the eccentric corrections end it.
#[inline(always)]
pub(crate) fn merger_margin<R: Elementary>(motion: &Motion<R>, final_radius: f64) -> R {
    let corrections = (motion.centrifugal_ratio() - MIN_CENTRIFUGAL_RATIO).max(motion.r - STRONG_FIELD_RADIUS);
    (motion.r - final_radius).min(corrections)
}
