//! The surface during the iteration: its first guess, what is read off it, and the panel that it becomes.

use super::iteration::PanelProblem;
use super::panel::{Harmonic, Panel, SlowVariable};
use crate::error::Result;
use crate::numerics::{Cx, Grid, Lanes, Row, TryGrow};
use num_complex::Complex64;
use std::f64::consts::TAU;

/// The resonance is lost in rounding below this. Rounder orbits are solved at this value and scaled down, which is
/// exact because the oscillation is linear there.
pub(super) const MIN_ECCENTRICITY: f64 = 1e-6;

pub(super) const U: usize = 0;
pub(super) const P: usize = 1;
pub(super) const L: usize = 2;
pub(super) const T: usize = 3;

/// One Fourier coefficient of (u, prstar, L, t) at the slow nodes.
pub(super) type Coefficients = [Cx<Row>; 4];

/// Working memory that outlives a solve.
#[derive(Debug, Default)]
pub(crate) struct Scratch {
    pub(super) surface: Vec<Coefficients>,
    /// tau F.
    pub(super) rates: Vec<Coefficients>,
    pub(super) roots_of_unity: Vec<Complex64>,
}

impl Scratch {
    pub fn heap_bytes(&self) -> usize {
        (self.surface.capacity() + self.rates.capacity()) * size_of::<Coefficients>()
            + self.roots_of_unity.capacity() * size_of::<Complex64>()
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
    /// A Newtonian ellipse that decays as in Peters 1964.
    #[inline(always)]
    pub(super) fn guess(problem: &'a PanelProblem<'a>, scratch: &'a mut Scratch) -> Result<Self> {
        let ellipse = problem.ellipse;
        let span = TAU * problem.cycles as f64;
        let slow = SlowVariable::new(0.0, span, ellipse.phase_left + if problem.forward { 0.0 } else { span });
        let sigma_per_x = slow.sigma_per_x(V::load(&Grid::gauss().nodes));
        let tau = V::splat(ellipse.tau);
        let mut this = Self {
            problem,
            scratch,
            slow,
            sigma_per_x,
            tau,
            angle: ellipse.angle,
            fraction: 1.0,
            heff: tau,
            heff_rate: tau,
        };

        let first_e = ellipse.e.max(MIN_ECCENTRICITY);
        let (mut e, mut shrink) = (V::splat(first_e), V::splat(1.0));
        for _ in 0..3 {
            let circular_rate = ellipse.l_rate * ellipse.tau / ellipse.l;
            let fifth_power = this.integral(e.square().mul_add(0.875, 1.0) * (5.0 * circular_rate)) + 1.0;
            shrink = (fifth_power.ln() * 0.2).exp();
            let rate = e.square().mul_add(121.0 / 304.0, 1.0) * (19.0 / 6.0 * circular_rate) / fifth_power;
            e = this.integral(rate).exp() * first_e;
        }
        let centre = shrink.square().recip() * ellipse.centre;
        let amplitude = centre * e * 0.5;
        this.tau = shrink.square().recip().mul_add(ellipse.tau - 1.0, 1.0);
        this.scratch.surface.try_refill(2, Coefficients::default())?;
        let surface = &mut this.scratch.surface;
        surface[0][U].re = centre.row();
        surface[0][L].re = (shrink * ellipse.l).row();
        surface[1][U].re = amplitude.row();
        surface[1][P].im = (amplitude * shrink * (-1.0 / ellipse.a)).row();
        Ok(this)
    }

    /// The integral over sigma from the anchor.
    #[inline(always)]
    pub(super) fn integral(&self, rate: V) -> V {
        let (grid, rate) = (Grid::gauss(), rate * self.sigma_per_x);
        grid.integral(rate) - if self.problem.forward { 0.0 } else { rate.dot(&grid.weights) }
    }

    #[inline(always)]
    pub(super) fn at_anchor(&self, values: V) -> f64 {
        values.dot(&Grid::gauss().ends[usize::from(!self.problem.forward)])
    }

    /// d/dsigma.
    #[inline(always)]
    pub(super) fn drift(&self, z: Cx<V>) -> Cx<V> {
        let grid = Grid::gauss();
        Cx::new(grid.derivative(z.re), grid.derivative(z.im)).scaled(self.sigma_per_x.recip())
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

    /// How many coefficients describe dt/dphi ~ 1/(1 + e cos(theta))^2 to `error` radians at periastron.
    #[inline(always)]
    pub(super) fn harmonics_for(&self, error: f64) -> usize {
        let e = self.apastron_eccentricity().largest();
        let decay = e / (1.0 + (1.0 - e * e).sqrt());
        let count = (error * (1.0 - e).powf(1.5)).ln() / decay.ln() + 1.0;
        if count.is_nan() { usize::MAX } else { (count as usize).max(3) }
    }

    /// The size of the first harmonic of u that is left out. Near the separatrix it exceeds the estimate above.
    #[inline(always)]
    pub(super) fn next_harmonic(&self) -> f64 {
        let count = self.harmonics();
        let (last, before) = (self.get(count - 1, U).norm_sqr(), self.get(count - 2, U).norm_sqr());
        self.weighted(last / last.max(before + 1e-300).sqrt() / self.get(0, U).re).largest()
    }

    /// An error matters in proportion to the phase that is left.
    #[inline(always)]
    pub(super) fn weighted(&self, error: V) -> V {
        error * self.sigma_per_x * (1.0 / self.at_anchor(self.sigma_per_x))
    }

    pub(super) fn extend_to(&mut self, count: usize) -> Result<()> {
        Ok(self.scratch.surface.try_resize(count.max(self.scratch.surface.len()), Coefficients::default())?)
    }

    /// Integrates time and phase, and stores everything as series; `None` if 16 nodes do not resolve the slow change.
    #[inline(always)]
    pub(super) fn into_panel(mut self, harmonics: &mut Vec<Harmonic>, tolerance: f64) -> Result<Option<Panel>> {
        let (grid, problem) = (Grid::gauss(), self.problem);
        for k in 1..self.scratch.surface.len() {
            for _ in 0..4 {
                self.add(k, T, self.defect(k, T).times_i() * (-1.0 / k as f64));
            }
        }
        let time_rate = V::load(&self.scratch.rates[0][T].re) * self.sigma_per_x;
        let l = grid.series(self.get(0, L).re);
        let unresolved = (l.tail() / l.0[0]).max(grid.series(time_rate).tail() / time_rate.largest() * 0.01);
        if !(unresolved < tolerance && time_rate.smallest() > 0.0) {
            return Ok(None);
        }
        let anchor_x = if problem.forward { -1.0 } else { 1.0 };
        let time = grid.integral_series(time_rate);
        let time = time.plus(problem.anchor.t - time.at(anchor_x) - self.anchor_value(T));
        let phi = grid.integral_series(self.tau * self.sigma_per_x);

        let first = harmonics.len();
        for k in 0..self.scratch.surface.len() {
            let weight = if k == 0 { 1.0 } else { 2.0 * self.fraction.powi(k as i32) };
            let mut harmonic = Harmonic::default();
            for (field, pair) in harmonic.iter_mut().enumerate() {
                let z = self.get(k, field) * weight;
                *pair = [grid.series(z.re), grid.series(-z.im)];
            }
            harmonics.try_push(harmonic)?;
        }
        harmonics[first][T][0] = time;
        Ok(Some(Panel {
            slow: self.slow,
            cycles: problem.cycles,
            first_angle: self.angle,
            phi: phi.plus(problem.anchor.state.phi - phi.at(anchor_x)),
            harmonics: first..harmonics.len(),
        }))
    }
}
