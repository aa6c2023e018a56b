//! The frequency domain.

mod fourier;

pub use fourier::{Fourier, frequency_bins};
