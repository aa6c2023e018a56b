//! Arcs: the six modes over a short time, as Chebyshev series, and the choice of their widths.
//!
//! An arc spans about half an orbit. It holds the modes with their phases, so a sample of any linear combination costs
//! one polynomial and no sine, and the formulas are evaluated 16 times an arc however fine the sampling.

use crate::numerics::{Cx, Grid, Lanes, Series};

/// The real and the imaginary part of each mode.
pub(crate) type Arc = [[Series; 2]; 6];

/// The arc through modes at the Lobatto nodes.
#[inline(always)]
pub(super) fn fit_arc<V: Lanes>(modes: &[Cx<V>; 6]) -> Arc {
    let (grid, mut arc) = (Grid::lobatto(), Arc::default());
    for (series, mode) in arc.iter_mut().zip(modes) {
        *series = [grid.series(mode.re), grid.series(mode.im)];
    }
    arc
}

/// An estimate of the arc's error.
#[inline(always)]
pub(super) fn arc_tail(arc: &Arc) -> f64 {
    arc.as_flattened().iter().map(|series| series.tail() * series.tail()).sum::<f64>().sqrt()
}

/// The sum of |h_lm|^2.
#[inline(always)]
pub(super) fn total_power<V: Lanes>(modes: &[Cx<V>; 6]) -> V {
    let mut sum = V::splat(0.0);
    for mode in modes {
        sum = sum + mode.norm_sqr();
    }
    sum
}

/// Covers an interval with intervals as wide as their errors allow.
pub(super) struct Tiling {
    position: f64,
    end: f64,
    width: f64,
    /// An interval this narrow passes whatever its error, which is then noise.
    narrowest: f64,
    rejected: bool,
}

impl Tiling {
    pub fn new(start: f64, end: f64, width: f64, narrowest: f64) -> Self {
        Self { position: start, end, width: width.max(narrowest), narrowest, rejected: false }
    }

    /// The interval to try; the last few share what is left, so that none is a sliver.
    pub fn proposal(&self) -> Option<(f64, f64)> {
        let left = self.end - self.position;
        // An unchanged width divides what is left exactly, and rounding must not decide the count then.
        let intervals = (left / self.width - 1e-4).ceil();
        (left > 0.0)
            .then_some((self.position, if intervals > 1.0 { self.position + left / intervals } else { self.end }))
    }

    /// Takes the proposal's error as a multiple of the allowed one, and says whether the interval stands.
    pub fn accepts(&mut self, (start, end): (f64, f64), error: f64) -> bool {
        let accepted = error <= 1.0 || self.width <= self.narrowest;
        let most = if self.rejected { 1.0 } else { 1.6 };
        self.width = ((end - start) * (0.9 * error.powf(-1.0 / 12.0)).clamp(0.3, most)).max(self.narrowest);
        self.rejected = !accepted;
        if accepted {
            self.position = end;
        }
        accepted
    }
}
