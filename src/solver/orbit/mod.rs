//! The orbit from its initial state on.

mod duration;
mod escape;
mod forward;
mod losses;
mod skip;

pub(crate) use duration::{check_against_circular, check_duration, outlasts_background};
pub(crate) use escape::farthest_radius;
pub(crate) use forward::{Orbit, Past};
pub(crate) use skip::TRUSTED_PERIOD;
