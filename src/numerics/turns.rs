//! The maxima and minima of a function that comes as one series after another.

use super::chebyshev::{Grid, Series};
use super::lanes::Lanes;
use super::roots::bracketed_root;

/// Relative to the function. Over a series that changes by less, the sign of the slope is noise.
const SLOPE_ROUNDING: f64 = 1e-11;
/// In x; a turn is found to the rounding.
const ROOT_TOLERANCE: f64 = 1e-12;

/// Remembers the slope, so that a turn between two series is found once.
#[derive(Clone, Copy, Default)]
pub(crate) struct Turns {
    is_rising: Option<bool>,
}

impl Turns {
    /// Calls `visit` with the x of each turn in order, and whether it is a maximum.
    #[inline(always)]
    pub fn of<V: Lanes>(&mut self, series: &Series, mut visit: impl FnMut(f64, bool)) {
        let (nodes, slope) = (&Grid::lobatto().nodes, series.derivative());
        let slopes = slope.at(V::load(nodes));
        if slopes.largest_abs() < SLOPE_ROUNDING * series.0[0].abs() {
            return;
        }
        for (i, is_rising) in slopes.row().iter().map(|&slope| slope > 0.0).enumerate() {
            if self.is_rising.replace(is_rising) == Some(!is_rising) {
                let x =
                    if i == 0 { -1.0 } else { bracketed_root(|x| slope.at(x), nodes[i - 1], nodes[i], ROOT_TOLERANCE) };
                visit(x, !is_rising);
            }
        }
    }
}
