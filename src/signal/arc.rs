//! Arcs: the modes over a short time, as Chebyshev series.
//!
//! An arc spans about half an orbit. It holds the modes with their phases, so a sample of any linear combination costs
//! one polynomial and no sine, and the formulas are evaluated 16 times an arc however fine the sampling.

use crate::model::modes::{MODES, PerMode};
use crate::numerics::{Basis, Cx, Grid, Lanes, Series};

/// The real and the imaginary part of each mode.
pub(crate) type Arc = PerMode<[Series; 2]>;

/// Makes `arc` the one through modes at the Lobatto nodes.
#[inline(always)]
pub(super) fn fit_arc<V: Lanes>(modes: &PerMode<Cx<V>>, arc: &mut Arc) {
    let grid = Grid::lobatto();
    for (series, mode) in arc.iter_mut().zip(modes) {
        *series = [grid.series(mode.re), grid.series(mode.im)];
    }
}

/// One mode's two series, in the sum of `terms` with the given factors.
#[inline(always)]
pub(super) fn summed_mode<V: Lanes>(terms: &[Arc], factors: &[f64], mode: usize) -> [V; 2] {
    let (mut re, mut im) = (V::splat(0.0), V::splat(0.0));
    for (term, &factor) in terms.iter().zip(factors) {
        re = V::load(&term[mode][0].0).mul_add(factor, re);
        im = V::load(&term[mode][1].0).mul_add(factor, im);
    }
    [re, im]
}

/// An estimate of the arc's error.
#[inline(always)]
pub(super) fn arc_tail(arc: &Arc) -> f64 {
    arc.as_flattened().iter().map(|series| series.tail() * series.tail()).sum::<f64>().sqrt()
}

/// The sum of |h_lm|^2 where the `basis` was taken.
#[inline(always)]
pub(super) fn power_of<V: Lanes>(basis: &Basis<V>, arc: &Arc) -> V {
    let mut modes = [Cx::zero(); MODES.len()];
    for (mode, [re, im]) in modes.iter_mut().zip(arc) {
        *mode = Cx::new(basis.sum(re), basis.sum(im));
    }
    total_power(&modes)
}

/// The sum of |h_lm|^2.
#[inline(always)]
pub(super) fn total_power<V: Lanes>(modes: &PerMode<Cx<V>>) -> V {
    let mut sum = V::splat(0.0);
    for mode in modes {
        sum = sum + mode.norm_sqr();
    }
    sum
}
