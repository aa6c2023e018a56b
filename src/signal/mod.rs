//! The stored signal: building it, finding its peak, and reading it. docs/numerics.md explains arcs and runs.

mod arc;
mod builder;
mod inspiral;
mod peak;
mod run;
mod stored;

pub(crate) use builder::{Builder, Extremes};
pub(crate) use inspiral::{Inspiral, MergerShape};
pub(crate) use peak::last_peak;
pub(crate) use stored::{Reader, Signal};
