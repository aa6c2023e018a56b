//! The solved signal and its sampling.

mod arc;
mod batch;
mod builder;
mod cycles;
mod fourier;
mod handle;
mod params;
mod peak;
mod projection;
mod sampling;
mod signal;
mod solve;
mod summary;
mod taper;
mod times;

pub use batch::solve_batch;
pub use fourier::{Fourier, frequency_bins};
pub use handle::Waveform;
pub use params::{Anomaly, CalibrationParameter, Direction, Params, TaperPlacement};
pub use projection::View;
pub(crate) use projection::{mode_index, polarization_weights};
pub use sampling::OrbitVariable;
pub use summary::{MergerSummary, Outcome, Summary, Warnings};
pub(crate) use taper::planck_ramp;
pub use times::Times;
