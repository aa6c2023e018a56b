//! The frequency domain.

mod fourier;
mod grid;

pub use fourier::Fourier;
pub use grid::{FrequencyGrid, frequency_bins};
