//! The public face: parameters, the recipe, the handle, sampling, tapers and batches.

mod advances;
mod batch;
mod beginning;
mod budget;
mod construction;
mod elements;
mod handle;
mod handover;
mod params;
mod projection;
mod response;
mod sampling;
mod sensitivity;
mod solution;
mod solve;
mod spins;
mod summary;
mod taper;
mod tapered;
mod times;
mod top_frequency;
mod workers;

pub use advances::Advances;
pub use batch::solve_batch;
pub use elements::Elements;
pub use handle::Waveform;
pub(crate) use handover::{Handover, Side};
pub(crate) use params::SHORTEST_SEGMENT;
pub use params::{Anomaly, CalibrationParameter, Direction, Params, TaperPlacement};
pub use projection::View;
pub(crate) use projection::{Amplitudes, polarization_weights};
pub use response::Response;
pub use sampling::OrbitVariable;
pub use spins::Spins;
pub use summary::{MergerSummary, Outcome, Summary, Warnings};
pub(crate) use taper::{Taper, planck_ramp};
pub(crate) use tapered::Tapered;
pub use times::Times;
#[cfg(test)]
pub(crate) use workers::share_out;
