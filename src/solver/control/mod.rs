//! How finely, how far and with what reports an orbit is solved.

mod expected_length;
mod limits;
mod monitor;
mod precision;
mod problem;

pub(crate) use expected_length::{coming_period, expect_bound, expect_generic, is_leaving};
pub(crate) use limits::{Limits, SHORTEST_TIME};
pub(crate) use monitor::Monitor;
pub use precision::Accuracy;
pub(crate) use precision::{PastError, Precision};
pub(crate) use problem::OrbitProblem;
