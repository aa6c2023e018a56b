//! Where an orbit merges, and whether that is too soon.

use super::interpolant::Interpolant;
use crate::error::{Error, Refusal, Result};
use crate::model::dynamics::{Motion, Point, State};
use crate::model::modes::Model;
use crate::numerics::{Elementary, Lanes, first_failure, vectorized};
use std::f64::consts::PI;

/// Inside this radius the orbit can end for other reasons than its radius.
pub(crate) const STRONG_FIELD_RADIUS: f64 = 6.0;
/// The eccentric corrections diverge as 1 + r^2 prdot goes to zero; an orbit ends at this value.
const MIN_CENTRIFUGAL_RATIO: f64 = 0.1;
/// In M; a merger within this time and half an orbit is refused.
const SHORTEST_PLUNGE: f64 = 200.0;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Ending {
    #[default]
    Merger,
    /// An outward start has no angle.
    Scattering { angle: Option<f64> },
}

/// Positive until an orbit ends. The first part is its radius, which must stay above `final_radius`. The others must
/// stay positive in the strong field.
#[inline(always)]
fn least_margin<R: Elementary, const N: usize>(parts: [R; N], final_radius: f64) -> R {
    let mut strong_field = parts[1];
    for &part in &parts[2..] {
        strong_field = strong_field.min(part);
    }
    (parts[0] - final_radius).min(strong_field.max(parts[0] - STRONG_FIELD_RADIUS))
}

/// Positive while the eccentric corrections hold.
#[inline(always)]
pub(crate) fn corrections_margin<R: Elementary>(motion: &Motion<R>) -> R {
    motion.centrifugal_ratio() - MIN_CENTRIFUGAL_RATIO
}

/// Positive until an orbit merges: at `final_radius`, or where the eccentric corrections end it.
#[inline(always)]
pub(crate) fn merger_margin<R: Elementary>(motion: &Motion<R>, final_radius: f64) -> R {
    least_margin([motion.r, corrections_margin(motion)], final_radius)
}

/// The x at which the orbit merges, if it does so within the interpolant.
#[inline(never)]
pub(super) fn merger_within<V: Lanes>(model: &Model, interpolant: &Interpolant, final_radius: f64) -> Option<f64> {
    strong_field_crossing(
        interpolant,
        final_radius,
        #[inline(always)]
        |state: State<V>| {
            let motion = model.motion(state.u, state.prstar, state.l);
            [motion.r, corrections_margin(&motion)]
        },
    )
}

/// The first x at which an orbit ends, for `parts` as [`least_margin`] takes them.
#[inline(always)]
pub(crate) fn strong_field_crossing<V: Lanes, const N: usize>(
    interpolant: &Interpolant,
    final_radius: f64,
    parts: impl Fn(State<V>) -> [V; N],
) -> Option<f64> {
    if !reaches_strong_field(interpolant) {
        return None;
    }
    vectorized!(
        V,
        first_ending(
            final_radius,
            #[inline(always)]
            |x: V| parts(interpolant.at(x))
        )
    )
}

/// Only then can an orbit end within the interpolant.
pub(crate) fn reaches_strong_field(interpolant: &Interpolant) -> bool {
    interpolant.state.u.bounds().1 >= 1.0 / STRONG_FIELD_RADIUS
}

/// [`strong_field_crossing`] for `parts` that are functions of x.
#[inline(always)]
pub(crate) fn first_ending<V: Lanes, const N: usize>(final_radius: f64, parts: impl Fn(V) -> [V; N]) -> Option<f64> {
    first_failure(
        parts,
        #[inline(always)]
        |parts| least_margin(parts, final_radius),
    )
}

/// Refuses an orbit that has merged at its start.
pub(super) fn check_start(model: &Model, initial: &State<f64>, final_radius: f64) -> Result<()> {
    if merger_margin(&model.motion_at(initial), final_radius) <= 0.0 { Err(too_short(0.0)) } else { Ok(()) }
}

/// Refuses an orbit that plunges at once.
pub(super) fn check_end(ending: Ending, end: &Point) -> Result<()> {
    let plunges_at_once = ending == Ending::Merger && end.t < SHORTEST_PLUNGE && end.state.phi < PI;
    if plunges_at_once { Err(too_short(end.t)) } else { Ok(()) }
}

fn too_short(duration: f64) -> Error {
    Refusal::TooShort.because(format!(
        "the binary merges after {duration:.1} M: it must last {SHORTEST_PLUNGE} M or half an orbit; lower the start \
         frequency, or start farther out"
    ))
}
