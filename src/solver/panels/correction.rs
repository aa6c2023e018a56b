//! One pass: the equations on the surface, and the removal of their defect.

use super::surface::{Coefficients, L, P, Scratch, Surface, T, U};
use crate::error::Result;
use crate::numerics::{Cx, Grid, Lanes, Series, TryGrow};
use crate::solver::endings::merger_margin;
use num_complex::Complex64;
use std::f64::consts::TAU;

/// d log(dL/dphi) / d log(u) at fixed L.
const TORQUE_PER_CENTRE: f64 = 2.0;
/// Of the resonance's defect, relative to the mean of u.
pub(super) const RESONANCE_ROUNDING: f64 = 32.0 * f64::EPSILON;
/// A pass measures tau almost exactly, so only about this fraction of its change is still in error afterwards.
const TAU_WEIGHT: f64 = 0.01;

impl<V: Lanes> Surface<'_, V> {
    /// Evaluates the equations around the fast angle and takes their Fourier coefficients; returns the merger margin.
    #[inline(always)]
    pub(super) fn transform_rates(&mut self, force_error: f64) -> Result<f64> {
        let Scratch { surface, rates, roots_of_unity } = &mut *self.scratch;
        // An odd number misses the apastron, where the u of a rough surface without time may be negative.
        let angles = 2 * surface.len() + usize::from(!self.problem.timed);
        if roots_of_unity.len() != angles {
            roots_of_unity.try_refill(angles, Complex64::ONE)?;
            for (j, root) in roots_of_unity.iter_mut().enumerate() {
                *root = Complex64::cis(TAU * j as f64 / angles as f64);
            }
        }
        rates.try_refill(surface.len(), Coefficients::default())?;
        let (mut margin, mut heff, mut heff_rate) = (V::splat(1.0), V::splat(0.0), V::splat(0.0));
        for j in 0..angles {
            let next = |index: usize| if index + j >= angles { index + j - angles } else { index + j };
            let mut y = [V::load(&surface[0][U].re), V::load(&surface[0][P].re), V::load(&surface[0][L].re)];
            let mut index = j;
            for coefficients in &surface[1..] {
                let wave = 2.0 * roots_of_unity[index];
                for (sum, z) in y.iter_mut().zip(coefficients) {
                    *sum = V::load(&z.re).mul_add(wave.re, V::load(&z.im).mul_add(-wave.im, *sum));
                }
                index = next(index);
            }
            let flow = self.problem.model.flow_within(force_error, y[U], y[P], y[L]);
            margin = margin.min(merger_margin(&flow.motion, self.problem.final_radius));
            let mut values = flow.per_radian();
            for value in &mut values {
                *value = *value * self.tau * (1.0 / angles as f64);
            }
            (heff, heff_rate) = (heff + (flow.motion.heff - 1.0), flow.heff_dot().mul_add(values[T], heff_rate));
            index = 0;
            for coefficients in rates.iter_mut() {
                let wave = roots_of_unity[index];
                for (value, z) in values.iter().zip(coefficients) {
                    z.re = value.mul_add(wave.re, V::load(&z.re)).row();
                    z.im = value.mul_add(-wave.im, V::load(&z.im)).row();
                }
                index = next(index);
            }
        }
        (self.heff, self.heff_rate) = (heff * (1.0 / angles as f64), heff_rate);
        Ok(margin.smallest())
    }

    /// The mean of dt/dsigma by Kepler's laws.
    #[inline(always)]
    fn newtonian_period(&self) -> V {
        let one_minus_e2 = -self.apastron_eccentricity().square() + 1.0;
        self.tau / (self.get(0, L).re * self.get(0, U).re.square() * one_minus_e2 * one_minus_e2.sqrt())
    }

    /// `values` without the terms of their series that the rounding of the resonance swamps.
    ///
    /// A small oscillation shows its frequency and its decay only to a rounding over e. That much is harmless, but if
    /// it were applied anew in every pass nothing would settle, and left in tau it would make the phase rough.
    #[inline(always)]
    fn above_rounding(&self, values: V) -> V {
        let (grid, noise) = (Grid::gauss(), V::splat(RESONANCE_ROUNDING / self.eccentricity().smallest()));
        let terms = V::load(&grid.series(values).0);
        Series(terms.abs().if_below(noise, V::splat(0.0), terms).row()).at(V::load(&grid.nodes))
    }

    /// One pass of corrections; returns the largest, relative to the state.
    ///
    /// With `energy_rounding`, the decay of the amplitude comes from the energy balance instead of the resonance.
    #[inline(always)]
    pub(super) fn correct(&mut self, energy_rounding: Option<f64>) -> f64 {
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
        let tau = self.above_rounding(self.tau - 1.0 - self.above_rounding(self.tau * resonance.im / amplitude)) + 1.0;
        let tau_ratio = tau / std::mem::replace(&mut self.tau, tau);
        let missing_growth = if energy_rounding.is_some() {
            self.growth_from_energy()
        } else {
            self.above_rounding(resonance.re / amplitude)
        };
        let growth = self.drift(self.get(1, U)).re / amplitude + missing_growth;
        let fast_change =
            (squared_change + resonance.im.square()).sqrt() / centre + (tau_ratio - 1.0).abs() * TAU_WEIGHT;
        let torque_ratio = centre_shift.mul_add(TORQUE_PER_CENTRE, 1.0) * tau_ratio;
        let slow_change = self.integrate_slow_decay(growth, torque_ratio, energy_rounding.unwrap_or(0.0));
        // If this pass is the last, the time should not lag behind it.
        let time_rate = self.scratch.rates[0][T].re;
        self.scratch.rates[0][T].re = (V::load(&time_rate) * self.newtonian_period() / period).row();
        let change = self.weighted(fast_change + slow_change);
        if change.all_finite() { change.largest() } else { f64::NAN }
    }
}
