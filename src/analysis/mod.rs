//! The paper's tools for judging a waveform: mismatches, the best eccentric fit and the calibration likelihood.

mod eccentric_fit;
mod likelihood;
mod metric;
mod mismatch;
mod sky_average;
mod target;

pub use eccentric_fit::{EccentricFit, fit_eccentric};
pub use likelihood::{CalibrationLikelihood, calibration_likelihood};
pub use metric::Metric;
pub use mismatch::Match;
pub use sky_average::ModePair;
