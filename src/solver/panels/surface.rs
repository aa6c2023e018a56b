//! The surface during the iteration, and what is read off it.

use super::problem::PanelProblem;
use super::slow_variable::SlowVariable;
use crate::error::Result;
use crate::numerics::{Cx, Grid, Lanes, Row, TryGrow};
use num_complex::Complex64;

/// The resonance is lost in rounding below this. Rounder orbits are solved at this value and scaled down, which is
/// exact because the oscillation is linear there.
pub(super) const MIN_ECCENTRICITY: f64 = 1e-6;
/// The mean, the resonance, and one more from which to estimate the rest.
const MIN_HARMONICS: usize = 3;
/// The state needs at most this many harmonics times this power of the error, even at e = 1. There the force's
/// fractional powers of u make them fall as k^(-23/3), but from less the wider the orbit is, and so the finer the
/// tolerance.
const SHAPE_HARMONICS: f64 = 2.5;
const SHAPE_POWER: f64 = -1.0 / 14.0;

pub(super) const U: usize = 0;
pub(super) const P: usize = 1;
pub(super) const L: usize = 2;
pub(super) const T: usize = 3;

/// One Fourier coefficient of (u, prstar, L) at the slow nodes.
pub(super) type Coefficients = [Cx<Row>; 3];

/// Working memory that outlives a solve.
#[derive(Debug, Default)]
pub(crate) struct Scratch {
    pub(super) surface: Vec<Coefficients>,
    /// tau F.
    pub(super) rates: Vec<Coefficients>,
    pub(super) time: Vec<[Cx<Row>; 1]>,
}

impl Scratch {
    pub fn heap_bytes(&self) -> usize {
        (self.surface.capacity() + self.rates.capacity()) * size_of::<Coefficients>()
            + self.time.capacity() * size_of::<Cx<Row>>()
    }
}

#[inline(always)]
pub(super) fn load<V: Lanes>(z: &Cx<Row>) -> Cx<V> {
    Cx::new(V::load(&z.re), V::load(&z.im))
}

#[inline(always)]
pub(super) fn store<V: Lanes>(z: Cx<V>) -> Cx<Row> {
    Cx { re: z.re.row(), im: z.im.row() }
}

/// The state of the iteration.
pub(super) struct Surface<'a, V> {
    pub(super) problem: &'a PanelProblem<'a>,
    pub(super) scratch: &'a mut Scratch,
    pub(super) slow: SlowVariable,
    pub(super) sigma_per_x: V,
    pub(super) tau: V,
    /// At the anchor: the fast angle, and the true first harmonic as a fraction of the one that is solved.
    pub(super) angle: f64,
    pub(super) fraction: f64,
    /// The means over the fast angle of Heff - 1 and of its rate per sigma.
    pub(super) heff: V,
    pub(super) heff_rate: V,
}

impl<'a, V: Lanes> Surface<'a, V> {
    /// The integral over sigma from the anchor.
    #[inline(always)]
    pub(super) fn integral(&self, rate: V) -> V {
        let (grid, rate) = (Grid::gauss(), rate * self.sigma_per_x);
        grid.integrals([rate])[0] - if self.problem.forward { 0.0 } else { rate.dot(&grid.weights) }
    }

    #[inline(always)]
    pub(super) fn at_anchor(&self, values: V) -> f64 {
        values.dot(&Grid::gauss().ends[usize::from(!self.problem.forward)])
    }

    /// d/dsigma.
    #[inline(always)]
    pub(super) fn drift(&self, z: Cx<V>) -> Cx<V> {
        let [re, im] = Grid::gauss().derivatives([z.re, z.im]);
        Cx::new(re, im).scaled(self.sigma_per_x.recip())
    }

    #[inline(always)]
    pub(super) fn get(&self, k: usize, field: usize) -> Cx<V> {
        load(&self.scratch.surface[k][field])
    }

    #[inline(always)]
    pub(super) fn add(&mut self, k: usize, field: usize, change: Cx<V>) {
        self.scratch.surface[k][field] = store(self.get(k, field) + change);
    }

    #[inline(always)]
    pub(super) fn eccentricity(&self) -> V {
        self.get(1, U).re / self.get(0, U).re * 2.0
    }

    /// The e for which 1 + e cos(theta) has its zero as near the real axis as u has. That distance sets how fast the
    /// harmonics of dt/dphi decay, and the higher harmonics of u change it a lot when e is near 1.
    #[inline(always)]
    pub(super) fn apastron_eccentricity(&self) -> V {
        let (mut u, mut curvature) = (self.get(0, U).re, V::splat(0.0));
        for k in 1..self.scratch.surface.len() {
            let term = self.get(k, U).re * if k % 2 == 0 { 2.0 } else { -2.0 };
            (u, curvature) = (u + term, term.mul_add(-((k * k) as f64), curvature));
        }
        (curvature / (curvature + u)).max(self.eccentricity())
    }

    pub(super) fn harmonics(&self) -> usize {
        self.scratch.surface.len()
    }

    /// The ratio of successive harmonics of dt/dphi ~ 1/(1 + e cos(theta))^2, with that e.
    #[inline(always)]
    fn harmonic_ratio(&self) -> (f64, f64) {
        let e = self.apastron_eccentricity().largest();
        (e / (1.0 + (1.0 - e * e).sqrt()), e)
    }

    /// How many coefficients describe the time to the interpolation error, in radians at periastron.
    #[inline(always)]
    pub(super) fn time_harmonics(&self) -> usize {
        let (ratio, e) = self.harmonic_ratio();
        let count = (self.problem.precision.interpolation * (1.0 - e).powf(1.5)).ln() / ratio.ln() + 1.0;
        if count.is_nan() { usize::MAX } else { count as usize }
    }

    /// How many the state needs for a relative `error`. Its own harmonics fall fast; what counts is the torque's at
    /// twice their number, which aliases into its mean.
    #[inline(always)]
    pub(super) fn harmonics_for(&self, error: f64) -> usize {
        let geometric = 0.5 * error.ln() / self.harmonic_ratio().0.ln() + 0.5;
        (geometric.min(SHAPE_HARMONICS * error.powf(SHAPE_POWER)) as usize).max(MIN_HARMONICS)
    }

    /// The size of the first harmonic of u that is left out. Near the separatrix it exceeds the estimate above.
    #[inline(always)]
    pub(super) fn next_harmonic(&self) -> f64 {
        let count = self.harmonics();
        let (last, before) = (self.get(count - 1, U).norm_sqr(), self.get(count - 2, U).norm_sqr());
        self.weighted(last / last.max(before + f64::MIN_POSITIVE).sqrt() / self.get(0, U).re).largest()
    }

    /// An error matters in proportion to the phase that is left.
    #[inline(always)]
    pub(super) fn weighted(&self, error: V) -> V {
        error * self.sigma_per_x * (1.0 / self.at_anchor(self.sigma_per_x))
    }

    pub(super) fn extend_to(&mut self, count: usize) -> Result<()> {
        Ok(self.scratch.surface.try_resize(count.max(self.scratch.surface.len()), Coefficients::default())?)
    }

    /// tau F_k - (i k + d/dsigma) Y_k.
    #[inline(always)]
    pub(super) fn defect(&self, k: usize, field: usize) -> Cx<V> {
        let y = self.get(k, field);
        load(&self.scratch.rates[k][field]) - y.times_i() * k as f64 - self.drift(y)
    }

    /// The sum of one field's Fourier series at the anchor's sigma and angle.
    #[inline(always)]
    pub(super) fn anchor_value<const N: usize>(&self, coefficients: &[[Cx<Row>; N]], field: usize) -> f64 {
        let (turn, mut wave) = (Complex64::cis(self.angle) * self.fraction, Complex64::from(2.0));
        let mut sum = V::splat(0.0);
        for z in &coefficients[1..] {
            wave *= turn;
            sum = sum + (load::<V>(&z[field]) * Cx::splat(wave)).re;
        }
        self.at_anchor(sum + V::load(&coefficients[0][field].re))
    }
}
