//! An orbit from the model's equations. docs/numerics.md explains the schemes.

mod averaged_frequency;
mod background;
mod backward;
mod duration;
mod elements;
mod endings;
mod escape;
mod expected_length;
mod frequency_search;
mod integrator;
mod interpolant;
mod limits;
mod merger;
mod monitor;
mod orbit;
mod panels;
mod past_end;
mod past_timing;
mod peters;
mod precision;
mod problem;
mod skip;
mod steps;
#[cfg(test)]
mod tests;
mod trajectory;

pub(crate) use background::{Background, NqcTable};
pub(crate) use backward::Extension;
pub(crate) use duration::check_duration;
pub use elements::NoElements;
pub(crate) use elements::{Found, History, Place};
pub(crate) use endings::Ending;
pub(crate) use expected_length::expect_bound;
pub(crate) use interpolant::Interpolant;
pub(crate) use limits::{Limits, SHORTEST_TIME};
pub(crate) use merger::Merger;
pub(crate) use monitor::Monitor;
pub(crate) use orbit::Orbit;
pub(crate) use panels::{Panel, SlowVariable};
pub(crate) use peters::E_POWER_OF_L;
pub use precision::Accuracy;
pub(crate) use precision::Precision;
pub(crate) use problem::OrbitProblem;
pub(crate) use skip::TRUSTED_PERIOD;
pub(crate) use trajectory::{Cursor, OrbitInterval, Trajectory};
