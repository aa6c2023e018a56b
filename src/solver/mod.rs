//! An orbit from the model's equations. docs/numerics.md explains the schemes.

mod averaged_frequency;
mod background;
mod backward;
mod endings;
mod integrator;
mod interpolant;
mod merger;
mod monitor;
mod orbit;
mod panels;
mod post_adiabatic;
mod precision;
mod steps;
#[cfg(test)]
mod tests;
mod trajectory;

pub(crate) use background::Background;
pub(crate) use backward::Extension;
pub(crate) use merger::Merger;
pub(crate) use monitor::{Limits, Monitor};
pub(crate) use orbit::{Ending, Orbit, OrbitProblem};
pub(crate) use panels::{Panel, SlowVariable};
pub use precision::Accuracy;
pub(crate) use precision::Precision;
pub(crate) use trajectory::{Cursor, OrbitInterval, Trajectory};
