//! Many radial cycles of an orbit, as Fourier series in the radial phase whose coefficients change slowly.

use super::slow_variable::SlowVariable;
use crate::model::dynamics::{Point, State};
use crate::numerics::{Basis, Cx, Grid, LANES, Lanes, Series, vectorized};
use crate::solver::interpolant::Interpolant;
use num_complex::Complex64;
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
    /// Time and state at one angle into each cycle, as series in x.
    #[inline(never)]
    pub fn section<V: Lanes>(&self, store: &[Harmonic], angle: f64) -> Interpolant {
        vectorized!(V, {
            let (turn, mut wave) = (Complex64::cis(angle + self.first_angle), Complex64::ONE);
            let mut sums = [V::splat(0.0); 4];
            for harmonic in &store[self.harmonics.clone()][1..] {
                wave *= turn;
                for (sum, [cos, sin]) in sums.iter_mut().zip(harmonic) {
                    *sum = V::load(&cos.0).mul_add(wave.re, V::load(&sin.0).mul_add(wave.im, *sum));
                }
            }
            let mut fields = [Series::default(); 4];
            for ((field, sum), [mean, _]) in fields.iter_mut().zip(sums).zip(&store[self.harmonics.start]) {
                *field = Series((sum + V::load(&mean.0)).row());
            }
            let [u, prstar, l, t] = fields;
            Interpolant { t, state: State { u, phi: self.phi, prstar, l } }
        })
    }

    /// The means over the fast angle of the time and of u, and the first harmonic of u, as series in x.
    pub fn mean_motion<'a>(&self, store: &'a [Harmonic]) -> [&'a Series; 3] {
        let (mean, first) = (&store[self.harmonics.start], &store[self.harmonics.start + 1]);
        [&mean[3][0], &mean[0][0], &first[0][0]]
    }

    /// The mean of L over the fast angle, and the two parts of its first harmonic, as series in x.
    pub fn angular_momentum<'a>(&self, store: &'a [Harmonic]) -> [&'a Series; 3] {
        let (mean, first) = (&store[self.harmonics.start], &store[self.harmonics.start + 1]);
        [&mean[2][0], &first[2][0], &first[2][1]]
    }

    /// The first or the last point.
    pub fn end<V: Lanes>(&self, store: &[Harmonic], last: bool) -> Point {
        let section = self.section::<V>(store, 0.0);
        if last { section.last() } else { section.first() }
    }

    /// Sums the harmonics at the Lobatto nodes of one of `parts` equal parts of a cycle.
    #[inline(never)]
    pub fn part<'a, V: Lanes>(&'a self, store: &'a [Harmonic], index: usize, parts: usize) -> Part<'a, V> {
        vectorized!(V, {
            let width = TAU / parts as f64;
            let angles: V = Grid::lobatto().between(width * index as f64, width * (index + 1) as f64);
            let (mean, oscillating) = (&store[self.harmonics.start], &store[self.harmonics.clone()][1..]);
            let mut part = Part { panel: self, mean, angles, oscillation: [[V::splat(0.0); LANES]; 4] };
            let turn = Cx::from_polar(V::splat(1.0), angles + self.first_angle);
            let mut wave = turn;
            for harmonic in oscillating {
                for (terms, [cos, sin]) in part.oscillation.iter_mut().zip(harmonic) {
                    for (n, term) in terms.iter_mut().enumerate() {
                        *term = wave.re.mul_add(cos.0[n], wave.im.mul_add(sin.0[n], *term));
                    }
                }
                wave = wave * turn;
            }
            part
        })
    }

    /// Into this many parts a cycle is divided, for an interpolant to resolve each.
    pub fn interpolants_per_cycle(&self) -> usize {
        self.harmonics.len().div_ceil(HARMONICS_PER_INTERPOLANT)
    }

    /// Interpolant `index` of the cycle that starts at sigma = `cycle_start`.
    pub fn interpolant<V: Lanes>(&self, store: &[Harmonic], cycle_start: f64, index: usize) -> Interpolant {
        self.part::<V>(store, index, self.interpolants_per_cycle()).of_cycle(cycle_start)
    }
}

/// The same part of every cycle of a panel, at 16 angles.
pub(crate) struct Part<'a, V> {
    panel: &'a Panel,
    mean: &'a Harmonic,
    angles: V,
    /// For each of (u, prstar, L, t), the coefficients of a series in x.
    oscillation: [[V; LANES]; 4],
}

impl<V: Lanes> Part<'_, V> {
    /// In the cycle that starts at sigma = `cycle_start`.
    ///
    /// A start between the true ones gives a cycle of a neighbouring orbit, which differs only in its radial phase.
    #[inline(never)]
    pub fn of_cycle(&self, cycle_start: f64) -> Interpolant {
        vectorized!(V, {
            let basis = Basis::new(self.panel.slow.x(self.angles + cycle_start));
            let mut sums = [V::splat(0.0); 4];
            for ((sum, terms), [mean, _]) in sums.iter_mut().zip(&self.oscillation).zip(self.mean) {
                for (term, &polynomial) in terms.iter().zip(&basis.0) {
                    *sum = term.mul_add(polynomial, *sum);
                }
                *sum = *sum + basis.sum(mean);
            }
            let ([u, prstar, l, t], phi) = (sums, basis.sum(&self.panel.phi));
            // Without their large constants, time and phase keep their small coefficients exact.
            let (first_t, first_phi) = (t.row()[0], phi.row()[0]);
            let mut part =
                Interpolant::through(Grid::lobatto(), t - first_t, State { u, phi: phi - first_phi, prstar, l });
            (part.t, part.state.phi) = (part.t.plus(first_t), part.state.phi.plus(first_phi));
            part
        })
    }
}
