//! An orbit from the model's equations. docs/numerics.md explains the schemes.

mod background;
mod control;
mod elements;
mod endings;
mod frame;
mod integrator;
mod interpolant;
mod merger;
mod orbit;
mod panels;
mod past;
mod peters;
mod steps;
#[cfg(test)]
mod tests;
mod trajectory;

pub(crate) use background::{Background, NqcTable};
pub use control::Accuracy;
pub(crate) use control::{Limits, Monitor, OrbitProblem, Precision, SHORTEST_TIME, expect_bound};
pub use elements::NoElements;
pub(crate) use elements::{Found, FrequencySearch, History, Place};
pub(crate) use endings::Ending;
pub(crate) use frame::Frame;
pub(crate) use interpolant::Interpolant;
pub(crate) use merger::Merger;
pub(crate) use orbit::{Orbit, TRUSTED_PERIOD, check_duration};
pub(crate) use panels::{Panel, SlowVariable};
pub(crate) use past::{Band, Extension};
pub(crate) use peters::{E_POWER_OF_L, ellipse_before_merger};
pub(crate) use trajectory::{Cursor, OrbitInterval, Trajectory};
