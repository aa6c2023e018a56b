//! What is read of the stored modes.

use crate::model::modes::{MODES, PerMode};
use crate::model::precession::WignerRow;
use num_complex::Complex64;

pub(super) type Weights = [PerMode<Complex64>; 2];

/// Two real outputs, each the real part of a weighted sum of the stored modes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Projection {
    pub weights: Weights,
    /// If the spins precess, this gives the weights at each time, and those above are zero.
    pub turning: Option<WignerRow>,
}

impl Projection {
    pub fn fixed(weights: Weights) -> Self {
        Self { weights, turning: None }
    }

    pub fn turning(row: WignerRow) -> Self {
        Self { weights: [[Complex64::ZERO; MODES.len()]; 2], turning: Some(row) }
    }
}
