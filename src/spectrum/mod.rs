//! The frequency domain.

mod blocks;
mod cascade;
mod fourier;
mod grid;
mod interpolation;
mod levels;
mod octaves;
mod plain;
mod request;
mod series;
mod transforms;

pub use fourier::Fourier;
pub use grid::{FrequencyGrid, frequency_bins};
