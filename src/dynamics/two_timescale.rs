//! Solves a [`Panel`] of many radial cycles at a cost that does not depend on their number.
//!
//! While radiation reaction is slow, the orbit lies on a surface Y(sigma, theta) that is periodic in a fast angle theta
//! and smooth in the slow radial phase sigma, and is the curve theta = sigma + const on it. With tau(sigma) = dphi/dsigma
//! and F the full equations per radian of phi, each Fourier coefficient obeys (i k + d/dsigma) Y_k = tau F_k. Nothing is
//! averaged or expanded: the solution satisfies the equations themselves, to the tolerance.
//!
//! The lanes hold 16 values of sigma. As in [`super::collocation`], each pass removes the defect with the Newtonian
//! oscillator. That cannot act on its own resonance, k = 1, whose defect instead corrects tau and the decay of the
//! amplitude; nor on the mean of L, which is an integral. The constants of those two integrals, and the first angle, are
//! set so that the surface passes through the given state.

use super::ellipse::Ellipse;
use super::equations::{Model, Point, merger_margin};
use super::panel::{Harmonic, Panel, SlowClock};
use super::precision::Precision;
use crate::error::Result;
use crate::numerics::{Cx, Grid, Lanes, Row, TryGrow, vectorized};
use num_complex::Complex64;
use std::f64::consts::TAU;

const MAX_HARMONICS: usize = 160;
/// The resonance is lost in rounding below this. Rounder orbits are solved at this value and scaled down, which is
/// exact because the oscillation is linear there.
const MIN_ECCENTRICITY: f64 = 1e-6;
const MAX_PASSES: usize = 40;
/// d log(dL/dphi) / d log(u) at fixed L.
const TORQUE_PER_CENTRE: f64 = 2.0;

const U: usize = 0;
const P: usize = 1;
const L: usize = 2;
const T: usize = 3;

/// One Fourier coefficient of (u, prstar, L, t) at the slow nodes.
type Coefficients = [Cx<Row>; 4];

/// Working memory that outlives a solve.
#[derive(Debug, Default)]
pub(super) struct Scratch {
    surface: Vec<Coefficients>,
    /// tau F.
    rates: Vec<Coefficients>,
    roots_of_unity: Vec<Complex64>,
}

impl Scratch {
    pub fn heap_bytes(&self) -> usize {
        (self.surface.capacity() + self.rates.capacity()) * size_of::<Coefficients>()
            + self.roots_of_unity.capacity() * size_of::<Complex64>()
    }
}

#[inline(always)]
fn load<V: Lanes>(z: &Cx<Row>) -> Cx<V> {
    Cx::new(V::load(&z.re), V::load(&z.im))
}

#[inline(always)]
fn store<V: Lanes>(z: Cx<V>) -> Cx<Row> {
    Cx { re: z.re.row(), im: z.im.row() }
}

/// One panel to be solved.
pub(super) struct Problem<'a> {
    pub model: &'a Model,
    pub precision: &'a Precision,
    /// The known point: the panel's first if `forward`, else its last.
    pub anchor: &'a Point,
    pub ellipse: &'a Ellipse,
    pub forward: bool,
    pub cycles: usize,
    /// The panel is given up if it comes near a merger at this radius.
    pub final_radius: f64,
}

impl Problem<'_> {
    /// The panel, with its harmonics appended to `harmonics`; `None` if the iteration does not converge.
    #[inline(never)]
    pub fn solve<V: Lanes>(
        &self,
        scratch: &mut Scratch,
        harmonics: &mut Vec<Harmonic>,
        tick: &mut dyn FnMut() -> Result<()>,
    ) -> Result<Option<Panel>> {
        vectorized!(V, {
            // What the last pass leaves has one sign throughout, so it gets a margin.
            let tolerance =
                0.3 * self.precision.state_error(self.model.binary.nu, self.ellipse.heff, self.ellipse.l, false);
            let mut surface = Surface::<V>::guess(self, scratch)?;
            let (mut last_change, mut best, mut stalls) = (0.1, f64::INFINITY, 0);
            for _ in 0..MAX_PASSES {
                tick()?;
                // Early passes are rough anyway, and make do with fewer harmonics.
                let (Some(needed), Some(rough)) =
                    (surface.harmonics_for(self.precision.interpolation), surface.harmonics_for(0.5 * last_change))
                else {
                    break;
                };
                surface.extend_to(rough.min(needed))?;
                let margin = surface.transform_rates()?;
                let change = surface.correct();
                stalls = if change < best { 0 } else { stalls + 1 };
                if !change.is_finite() || stalls > 4 {
                    break;
                }
                let at_rounding_floor = stalls > 0 && change < 1e-12;
                if (change < tolerance || at_rounding_floor) && surface.scratch.surface.len() >= needed {
                    return if margin > 0.02 { surface.into_panel(harmonics, tolerance) } else { Ok(None) };
                }
                (last_change, best) = (change, best.min(change));
            }
            Ok(None)
        })
    }
}

/// The state of the iteration.
struct Surface<'a, V> {
    problem: &'a Problem<'a>,
    scratch: &'a mut Scratch,
    clock: SlowClock,
    sigma_per_x: V,
    tau: V,
    /// At the anchor: the fast angle, and the true first harmonic as a fraction of the one that is solved.
    angle: f64,
    fraction: f64,
}

impl<'a, V: Lanes> Surface<'a, V> {
    /// A Newtonian ellipse that decays as in Peters 1964.
    #[inline(always)]
    fn guess(problem: &'a Problem<'a>, scratch: &'a mut Scratch) -> Result<Self> {
        let ellipse = problem.ellipse;
        let span = TAU * problem.cycles as f64;
        let clock = SlowClock::new(0.0, span, ellipse.phase_left + if problem.forward { 0.0 } else { span });
        let sigma_per_x = clock.sigma_per_x(V::load(&Grid::gauss().nodes));
        let tau = V::splat(ellipse.tau);
        let mut this = Self { problem, scratch, clock, sigma_per_x, tau, angle: ellipse.angle, fraction: 1.0 };

        let first_e = ellipse.e.max(MIN_ECCENTRICITY);
        let (mut e, mut shrink) = (V::splat(first_e), V::splat(1.0));
        for _ in 0..3 {
            let circular_rate = ellipse.l_rate * ellipse.tau / ellipse.l;
            let fifth_power = this.integral(e.square().affine(0.875, 1.0) * (5.0 * circular_rate)) + 1.0;
            shrink = (fifth_power.ln() * 0.2).exp();
            let rate = e.square().affine(121.0 / 304.0, 1.0) * (19.0 / 6.0 * circular_rate) / fifth_power;
            e = this.integral(rate).exp() * first_e;
        }
        let centre = shrink.square().recip() * ellipse.centre;
        let amplitude = centre * e * 0.5;
        this.tau = shrink.square().recip().affine(ellipse.tau - 1.0, 1.0);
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
    fn integral(&self, rate: V) -> V {
        let (grid, rate) = (Grid::gauss(), rate * self.sigma_per_x);
        grid.integral(rate) - if self.problem.forward { 0.0 } else { rate.dot(&grid.weights) }
    }

    #[inline(always)]
    fn at_anchor(&self, values: V) -> f64 {
        values.dot(&Grid::gauss().ends[usize::from(!self.problem.forward)])
    }

    /// d/dsigma.
    #[inline(always)]
    fn drift(&self, z: Cx<V>) -> Cx<V> {
        let grid = Grid::gauss();
        Cx::new(grid.derivative(z.re), grid.derivative(z.im)).scaled(self.sigma_per_x.recip())
    }

    #[inline(always)]
    fn get(&self, k: usize, field: usize) -> Cx<V> {
        load(&self.scratch.surface[k][field])
    }

    #[inline(always)]
    fn add(&mut self, k: usize, field: usize, change: Cx<V>) {
        self.scratch.surface[k][field] = store(self.get(k, field) + change);
    }

    #[inline(always)]
    fn eccentricity(&self) -> V {
        self.get(1, U).re / self.get(0, U).re * 2.0
    }

    /// The mean of dt/dsigma by Kepler's laws.
    #[inline(always)]
    fn newtonian_period(&self) -> V {
        let one_minus_e2 = -self.eccentricity().square() + 1.0;
        self.tau / (self.get(0, L).re * self.get(0, U).re.square() * one_minus_e2 * one_minus_e2.sqrt())
    }

    /// How many coefficients describe dt/dphi ~ 1/(1 + e cos(theta))^2 to `error` radians at periastron.
    #[inline(always)]
    fn harmonics_for(&self, error: f64) -> Option<usize> {
        let e = self.eccentricity().largest();
        let decay = e / (1.0 + (1.0 - e * e).sqrt());
        let count = (error * (1.0 - e).powf(1.5)).ln() / decay.ln() + 1.0;
        (count < MAX_HARMONICS as f64).then_some((count as usize).max(3))
    }

    fn extend_to(&mut self, count: usize) -> Result<()> {
        Ok(self.scratch.surface.try_resize(count.max(self.scratch.surface.len()), Coefficients::default())?)
    }

    /// Evaluates the equations around the fast angle and takes their Fourier coefficients; returns the merger margin.
    #[inline(always)]
    fn transform_rates(&mut self) -> Result<f64> {
        let Scratch { surface, rates, roots_of_unity } = &mut *self.scratch;
        let angles = 2 * surface.len();
        if roots_of_unity.len() != angles {
            roots_of_unity.try_refill(angles, Complex64::ONE)?;
            for (j, root) in roots_of_unity.iter_mut().enumerate() {
                *root = Complex64::cis(TAU * j as f64 / angles as f64);
            }
        }
        rates.try_refill(surface.len(), Coefficients::default())?;
        let mut margin = V::splat(1.0);
        for j in 0..angles {
            let next = |index: usize| if index + j >= angles { index + j - angles } else { index + j };
            let mut y = [V::load(&surface[0][U].re), V::load(&surface[0][P].re), V::load(&surface[0][L].re)];
            let mut index = j;
            for coefficients in &surface[1..] {
                let wave = 2.0 * roots_of_unity[index];
                for (sum, z) in y.iter_mut().zip(coefficients) {
                    *sum = V::load(&z.re).times_plus(wave.re, V::load(&z.im).times_plus(-wave.im, *sum));
                }
                index = next(index);
            }
            let flow = self.problem.model.flow(y[U], y[P], y[L]);
            margin = margin.min(merger_margin(&flow.motion, self.problem.final_radius));
            let mut values = flow.per_radian();
            for value in &mut values {
                *value = *value * self.tau * (1.0 / angles as f64);
            }
            index = 0;
            for coefficients in rates.iter_mut() {
                let wave = roots_of_unity[index];
                for (value, z) in values.iter().zip(coefficients) {
                    z.re = value.times_plus(wave.re, V::load(&z.re)).row();
                    z.im = value.times_plus(-wave.im, V::load(&z.im)).row();
                }
                index = next(index);
            }
        }
        Ok(margin.smallest())
    }

    /// tau F_k - (i k + d/dsigma) Y_k.
    #[inline(always)]
    fn defect(&self, k: usize, field: usize) -> Cx<V> {
        let y = self.get(k, field);
        load(&self.scratch.rates[k][field]) - y.times_i() * k as f64 - self.drift(y)
    }

    /// One pass of corrections; returns the largest, relative to the state.
    #[inline(always)]
    fn correct(&mut self) -> f64 {
        let (centre, amplitude, l) = (self.get(0, U).re, self.get(1, U).re, self.get(0, L).re);
        let period = self.newtonian_period();
        let a = -amplitude / self.get(1, P).im;
        let (inverse_a, coupling) = (a.recip(), self.tau * 2.0 / l.square());
        let mut squared_change = V::splat(0.0);
        let (mut resonance, mut centre_shift) = (Cx::zero(), V::splat(0.0));
        for k in 0..self.scratch.surface.len() {
            let order = k as f64;
            let l_shift = if k == 0 { Cx::zero() } else { self.defect(k, L).times_i() * (-1.0 / order) };
            let u_defect = self.defect(k, U);
            let p_defect = (self.defect(k, P) + l_shift.scaled(coupling)).scaled(a);
            let (u_shift, p_shift) = if k == 1 {
                resonance = (u_defect + p_defect.times_i()) * 0.5;
                (Cx::zero(), u_defect - resonance)
            } else {
                let u_shift = (u_defect.times_i() * order - p_defect) * (1.0 / (1.0 - order * order));
                (u_shift, u_defect - u_shift.times_i() * order)
            };
            if k == 0 {
                centre_shift = u_shift.re / centre;
            }
            self.add(k, U, u_shift);
            self.add(k, P, p_shift.scaled(inverse_a));
            self.add(k, L, l_shift);
            squared_change = squared_change + u_shift.norm_sqr() + p_shift.norm_sqr();
        }
        self.tau = self.tau - self.tau * resonance.im / amplitude;
        let growth = (self.drift(self.get(1, U)).re + resonance.re) / amplitude;
        let fast_change = (squared_change + resonance.im.square()).sqrt() / centre;
        let slow_change = self.integrate_slow_decay(growth, centre_shift);
        // If this pass is the last, the time should not lag behind it.
        let time_rate = self.scratch.rates[0][T].re;
        self.scratch.rates[0][T].re = (V::load(&time_rate) * self.newtonian_period() / period).row();
        // An error matters in proportion to the phase that is left.
        let change = (fast_change + slow_change) * self.sigma_per_x * (1.0 / self.at_anchor(self.sigma_per_x));
        if change.all_finite() { change.largest() } else { f64::NAN }
    }

    /// The surface's value at the anchor's sigma and angle.
    #[inline(always)]
    fn anchor_value(&self, field: usize) -> f64 {
        let (turn, mut wave) = (Complex64::cis(self.angle) * self.fraction, Complex64::from(2.0));
        let mut sum = V::splat(0.0);
        for k in 1..self.scratch.surface.len() {
            wave *= turn;
            sum = sum + (self.get(k, field) * Cx::splat(wave)).re;
        }
        self.at_anchor(sum + self.get(0, field).re)
    }

    /// Moves the fast angle so that the surface meets the anchor; returns the mean L and the amplitude that it needs.
    #[inline(always)]
    fn meet_anchor(&mut self) -> (f64, f64, f64) {
        let target = &self.problem.anchor.state;
        let (centre, l) = (self.at_anchor(self.get(0, U).re), self.at_anchor(self.get(0, L).re));
        let amplitude = self.at_anchor(self.get(1, U).re);
        let a = -amplitude / self.at_anchor(self.get(1, P).im);
        let l_miss = target.l - self.anchor_value(L);
        let u_miss = target.u - self.anchor_value(U) + 2.0 * centre * l_miss / l;
        let miss = Complex64::new(u_miss, a * (target.prstar - self.anchor_value(P)));
        let (wanted, angle) = (Complex64::from_polar(amplitude * self.fraction, self.angle) + 0.5 * miss).to_polar();
        let solved = wanted.max(0.5 * MIN_ECCENTRICITY * centre);
        (self.angle, self.fraction) = (angle, wanted / solved);
        (l + l_miss, solved, miss.norm() / centre)
    }

    /// d(log values)/d(log L) along the surface, within the bounds that physics allows.
    #[inline(always)]
    fn power_of_l(&self, values: V, low: f64, high: f64) -> V {
        let (grid, l) = (Grid::gauss(), self.get(0, L).re);
        (grid.derivative(values) * l / (grid.derivative(l) * values)).clamped(low, high)
    }

    /// Integrates the mean of L and the amplitude from the anchor, and carries the other coefficients along.
    ///
    /// Both rates depend on the result. They follow it as Peters 1964 has it for e, and for L as the power that they
    /// show along the surface, so that a few cheap rounds here save passes over the full equations.
    #[inline(always)]
    fn integrate_slow_decay(&mut self, growth: V, centre_shift: V) -> V {
        let (anchor_l, anchor_amplitude, miss) = self.meet_anchor();
        let (l, amplitude, e2) = (self.get(0, L).re, self.get(1, U).re, self.eccentricity().square());
        let l_rate = V::load(&self.scratch.rates[0][L].re);
        let torque = l_rate * centre_shift.affine(TORQUE_PER_CENTRE, 1.0);
        let circular_torque = torque / e2.affine(0.875, 1.0);
        let (torque_power, centre_power) =
            (self.power_of_l(circular_torque, -12.0, -3.5), self.power_of_l(self.get(0, U).re, -5.0, -1.8));
        let tau_power = self.power_of_l(self.tau - 1.0, -8.0, -1.8);
        // The amplitude times L^2 stands for e.
        let (l5, e_decay) = (l.square().square() * l, growth * l / l_rate + 2.0);
        let anchor_ratio = (amplitude * l.square()).recip() * (anchor_amplitude * anchor_l * anchor_l);
        let (mut ln_l_ratio, mut e_ratio) = (V::splat(0.0), V::splat(1.0));
        for _ in 0..3 {
            let new_e2 = e2 * e_ratio.square();
            let rate = circular_torque * new_e2.affine(0.875, 1.0) * ((torque_power + 4.0) * ln_l_ratio).exp() / l;
            let l5_ratio = (self.integral(rate * l5 * 5.0) + anchor_l.powi(5)) / l5;
            ln_l_ratio = l5_ratio.ln() * 0.2;
            let slope = (new_e2.affine(121.0 / 304.0, 1.0) * e2.affine(0.875, 1.0))
                / (e2.affine(121.0 / 304.0, 1.0) * new_e2.affine(0.875, 1.0));
            e_ratio = self.integral(e_decay * slope * rate / l5_ratio).exp() * anchor_ratio;
        }

        let l_ratio = ln_l_ratio.exp();
        let inverse = l_ratio.recip();
        let mut factors = [inverse.square(), inverse, inverse.square().square()];
        self.tau = (self.tau - 1.0).mul_offset((tau_power * ln_l_ratio).exp(), 1.0);
        let mean_factors = [(centre_power * ln_l_ratio).exp(), factors[U] * factors[L], l_ratio];
        for (k, coefficients) in self.scratch.surface.iter_mut().enumerate() {
            for (field, factor) in factors.iter_mut().enumerate() {
                let applied = if k == 0 { mean_factors[field] } else { *factor };
                coefficients[field] = store(load(&coefficients[field]).scaled(applied));
                *factor = *factor * e_ratio;
            }
        }
        (e_ratio - 1.0).abs() * e2.sqrt() + ln_l_ratio.abs() * 2.0 + miss
    }

    /// Integrates time and phase, and stores everything as series; `None` if 16 nodes do not resolve the slow change.
    #[inline(always)]
    fn into_panel(mut self, harmonics: &mut Vec<Harmonic>, tolerance: f64) -> Result<Option<Panel>> {
        let (grid, problem) = (Grid::gauss(), self.problem);
        for k in 1..self.scratch.surface.len() {
            for _ in 0..4 {
                self.add(k, T, self.defect(k, T).times_i() * (-1.0 / k as f64));
            }
        }
        let time_rate = V::load(&self.scratch.rates[0][T].re) * self.sigma_per_x;
        let l = grid.series(self.get(0, L).re);
        let unresolved = (l.tail() / l.0[0]).max(grid.series(time_rate).tail() / time_rate.largest() * 0.01);
        if !(unresolved < 10.0 * tolerance + 1e-13 && time_rate.smallest() > 0.0) {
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
            clock: self.clock,
            cycles: problem.cycles,
            first_angle: self.angle,
            phi: phi.plus(problem.anchor.state.phi - phi.at(anchor_x)),
            harmonics: first..harmonics.len(),
        }))
    }
}
