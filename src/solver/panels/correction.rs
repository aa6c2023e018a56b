//! One pass: the equations on the surface, and the removal of their defect.

use super::angles::AnglePair;
use super::surface::{Coefficients, L, P, Scratch, Surface, U};
use crate::error::Result;
use crate::numerics::{Cx, Grid, Lanes, Series, TryGrow, vectorized};

/// d log(dL/dphi) / d log(u) at fixed L.
const TORQUE_PER_CENTRE: f64 = 2.0;
/// Of the resonance's defect, relative to the mean of u.
pub(super) const RESONANCE_ROUNDING: f64 = 32.0 * f64::EPSILON;
/// A pass measures tau almost exactly, so only about this fraction of its change is still in error afterwards.
const TAU_WEIGHT: f64 = 0.01;

impl<V: Lanes> Surface<'_, V> {
    /// Evaluates the equations around the fast angle and takes their Fourier coefficients.
    #[inline(always)]
    pub(super) fn transform_rates(&mut self, force_error: f64) -> Result<()> {
        let Scratch { surface, rates, .. } = &mut *self.scratch;
        rates.try_refill(surface.len(), Coefficients::default())?;
        let (mut heff, mut heff_rate) = (V::splat(0.0), V::splat(0.0));
        for pair in AnglePair::all(surface.len()) {
            let mut values = pair.values::<V, 3>(surface);
            for y in &mut values {
                let flow = self.problem.model.flow_within(force_error, y[U], y[P], y[L]);
                let [du, dp, dl, dt] = flow.per_radian();
                (*y, heff, heff_rate) =
                    ([du, dp, dl], heff + (flow.motion.heff - 1.0), flow.heff_dot().mul_add(dt, heff_rate));
            }
            pair.add_to(rates, &values, self.tau);
        }
        let per_angle = 0.5 / surface.len() as f64;
        (self.heff, self.heff_rate) = (heff * per_angle, heff_rate * self.tau * per_angle);
        Ok(())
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
    #[inline(never)]
    pub(super) fn correct(&mut self, energy_rounding: Option<f64>) -> f64 {
        vectorized!(V, {
            let (centre, amplitude, l) = (self.get(0, U).re, self.get(1, U).re, self.get(0, L).re);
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
            let tau =
                self.above_rounding(self.tau - 1.0 - self.above_rounding(self.tau * resonance.im / amplitude)) + 1.0;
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
            let change = self.weighted(fast_change + slow_change);
            if change.all_finite() { change.largest() } else { f64::NAN }
        })
    }
}
