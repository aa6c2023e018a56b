//! Arcs: the six modes over a short time, as Chebyshev series.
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
