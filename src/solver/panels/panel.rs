//! Many radial cycles of an orbit, as Fourier series in the radial phase whose coefficients change slowly.

use super::slow_variable::SlowVariable;
use crate::model::dynamics::{Point, State};
use crate::numerics::{Basis, Cx, Grid, Lanes, Series, vectorized};
use crate::solver::interpolant::Interpolant;
use std::f64::consts::TAU;
use std::ops::Range;

/// An interpolant spans up to this many periods of the highest harmonic, which is small; its 16 nodes resolve that.
const HARMONICS_PER_INTERPOLANT: usize = 4;

/// The coefficients of cos(k theta) and sin(k theta) in (u, prstar, L, t), as series in x.
pub(crate) type Harmonic = [[Series; 2]; 4];

/// A whole number of radial cycles. Sigma runs from zero, and the fast angle is theta = sigma + `first_angle`.
#[derive(Clone, Debug)]
pub(crate) struct Panel {
    pub slow: SlowVariable,
    pub cycles: usize,
    pub first_angle: f64,
    pub phi: Series,
    /// Where the trajectory keeps the harmonics, from k = 0 on.
    pub harmonics: Range<usize>,
}

impl Panel {
    /// Time and state at an angle into the cycle that starts at sigma = `cycle_start`.
    ///
    /// A start between the true ones gives a cycle of a neighbouring orbit, which differs only in its radial phase.
    #[inline(never)]
    pub fn evaluate<V: Lanes>(&self, store: &[Harmonic], cycle_start: V, angle: V) -> (V, State<V>) {
        vectorized!(V, {
            let basis = Basis::new(self.slow.x(cycle_start + angle));
            let turn = Cx::from_polar(V::splat(1.0), angle + self.first_angle);
            let (mean, oscillating) = store[self.harmonics.clone()].split_at(1);
            let mut wave = turn;
            let mut sums = [V::splat(0.0); 4];
            for harmonic in oscillating {
                for (sum, [cos, sin]) in sums.iter_mut().zip(harmonic) {
                    *sum = basis.sum(cos).mul_add(wave.re, basis.sum(sin).mul_add(wave.im, *sum));
                }
                wave = wave * turn;
            }
            for (sum, [constant, _]) in sums.iter_mut().zip(&mean[0]) {
                *sum = *sum + basis.sum(constant);
            }
            (sums[3], State { u: sums[0], phi: basis.sum(&self.phi), prstar: sums[1], l: sums[2] })
        })
    }

    /// The first or the last point.
    pub fn end<V: Lanes>(&self, store: &[Harmonic], last: bool) -> Point {
        vectorized!(V, {
            let sigma = if last { TAU * self.cycles as f64 } else { 0.0 };
            let (t, State { u, phi, prstar, l }) = self.evaluate(store, V::splat(sigma), V::splat(0.0));
            let state = State { u: u.row()[0], phi: phi.row()[0], prstar: prstar.row()[0], l: l.row()[0] };
            Point { t: t.row()[0], state }
        })
    }

    pub fn interpolants_per_cycle(&self) -> usize {
        self.harmonics.len().div_ceil(HARMONICS_PER_INTERPOLANT)
    }

    /// Part `index` of the cycle that starts at sigma = `cycle_start`.
    #[inline(never)]
    pub fn interpolant<V: Lanes>(&self, store: &[Harmonic], cycle_start: f64, index: usize) -> Interpolant {
        vectorized!(V, {
            let (grid, width) = (Grid::lobatto(), TAU / self.interpolants_per_cycle() as f64);
            let angles = grid.between(width * index as f64, width * (index + 1) as f64);
            let (t, state) = self.evaluate(store, V::splat(cycle_start), angles);
            let first = t.row()[0];
            let mut interpolant = Interpolant::through(grid, t - first, state);
            interpolant.t = interpolant.t.plus(first);
            interpolant
        })
    }
}
