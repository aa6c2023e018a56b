//! The maxima and minima of a function that comes as one series after another.

use super::chebyshev::{Grid, Series};
use super::lanes::{LANES, Lanes};
use super::roots::bracketed_root;

/// Relative to the function. Over a series that changes by less, the sign of the slope is noise.
const SLOPE_ROUNDING: f64 = 1e-11;
/// In x; a turn is found to the rounding.
const ROOT_TOLERANCE: f64 = 1e-12;

/// Remembers the slope, so that a turn between two series is found once.
#[derive(Clone, Copy, Default)]
pub(crate) struct Turns {
    is_rising: Option<bool>,
    is_backward: bool,
}

impl Turns {
    /// For series that come from the last to the first.
    pub const BACKWARD: Self = Self { is_rising: None, is_backward: true };

    /// Calls `visit` with the x of each turn in that order, and whether it is a maximum.
    #[inline(always)]
    pub fn of<V: Lanes>(&mut self, series: &Series, mut visit: impl FnMut(f64, bool)) {
        let (nodes, slope) = (&Grid::lobatto().nodes, series.derivative());
        let slopes = slope.at(V::load(nodes));
        if slopes.largest_abs() < SLOPE_ROUNDING * series.0[0].abs() {
            return;
        }
        let slopes = slopes.row();
        for step in 0..LANES {
            let (i, right) = if self.is_backward { (LANES - 1 - step, LANES - step) } else { (step, step) };
            let is_rising = slopes[i] > 0.0;
            if self.is_rising.replace(is_rising) == Some(!is_rising) {
                let root = || bracketed_root(|x| slope.at(x), nodes[right - 1], nodes[right], ROOT_TOLERANCE);
                visit(if step == 0 { nodes[i].signum() } else { root() }, is_rising == self.is_backward);
            }
        }
    }
}
