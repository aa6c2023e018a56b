//! Many radial cycles of an orbit, as Fourier series in the radial phase whose coefficients change slowly.

use crate::model::dynamics::{Point, State};
use crate::numerics::{Basis, Cx, Elementary, Grid, Lanes, Series, vectorized};
use crate::solver::interpolant::Interpolant;
use std::f64::consts::TAU;
use std::ops::Range;

/// Maps the radial phase sigma to x in [-1, 1], by the logarithm of the phase that is left before a horizon.
///
/// With the merger as the horizon, the orbit's elements are near powers of what is left, and so very smooth in x.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct SlowVariable {
    horizon: f64,
    left_at_middle: f64,
    rate: f64,
}

impl SlowVariable {
    pub fn new(start: f64, end: f64, horizon: f64) -> Self {
        let (first, last) = (horizon - start, horizon - end);
        Self { horizon, left_at_middle: (first * last).sqrt(), rate: 0.5 * (first / last).ln() }
    }

    /// The slow for part of the span.
    pub fn between(&self, start: f64, end: f64) -> Self {
        Self::new(start, end, self.horizon)
    }

    #[inline(always)]
    pub fn x<R: Elementary>(&self, sigma: R) -> R {
        ((-sigma + self.horizon) * (1.0 / self.left_at_middle)).ln() * (-1.0 / self.rate)
    }

    #[inline(always)]
    pub fn sigma<R: Elementary>(&self, x: R) -> R {
        (x * -self.rate).exp().mul_add(-self.left_at_middle, self.horizon)
    }

    #[inline(always)]
    pub fn sigma_per_x<R: Elementary>(&self, x: R) -> R {
        (x * -self.rate).exp() * (self.left_at_middle * self.rate)
    }
}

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

    /// Enough that the 16 nodes of each resolve the highest harmonic that matters.
    pub fn interpolants_per_cycle(&self) -> usize {
        (self.harmonics.len() + 3) / 3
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
