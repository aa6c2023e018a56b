//! The frequency domain.

mod blocks;
mod cascade;
mod composite;
mod fourier;
mod grid;
mod interpolation;
mod levels;
mod octaves;
mod plain;
mod request;
mod route;
mod series;
mod short;
mod transforms;
mod views;

pub(crate) use blocks::{Block, Cutting};
pub use fourier::Fourier;
pub use grid::{FrequencyGrid, frequency_bins};
pub(crate) use levels::{Ladder, Levels, MOST_LEVELS, Window};
