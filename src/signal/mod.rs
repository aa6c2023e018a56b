//! The stored signal: building it, finding its peak, and reading it. docs/numerics.md explains arcs and runs.

mod anomalies;
mod arc;
mod bandwidth;
mod builder;
mod burst;
mod energy;
mod envelope;
mod extremes;
mod fitter;
mod inspiral;
mod peak;
mod projection;
mod quadrature;
mod reader;
mod rows;
mod run;
mod run_builder;
mod single_arcs;
mod slow;
mod stored;
#[cfg(test)]
mod tests;
mod tiling;
mod turning;

pub(crate) use anomalies::Anomalies;
pub(crate) use bandwidth::{Detail, Visit};
pub(crate) use builder::Builder;
pub(crate) use burst::burst_time;
pub(crate) use extremes::{Extremes, LOUD_MERGER, late_start};
pub(crate) use inspiral::Inspiral;
pub(crate) use peak::last_peak;
pub(crate) use projection::Projection;
pub(crate) use quadrature::Nodes;
pub(crate) use reader::Reader;
pub(crate) use rows::RowReader;
pub(crate) use run_builder::SampledCycle;
pub(crate) use slow::SlowRun;
pub(crate) use stored::Signal;
pub(crate) use turning::{FrameReader, turned_ringdown};
