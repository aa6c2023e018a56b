//! The slow decay of L and of the amplitude, from the values that put the surface through the anchor.

use super::surface::{L, MIN_ECCENTRICITY, P, Surface, U, load, store};
use crate::numerics::{Grid, Lanes};
use crate::solver::peters::{circularization_factor, torque_factor};
use num_complex::Complex64;

/// An error in e shifts the phase through e^2. Its direct effect does not add up, and counts this much.
const AMPLITUDE_WEIGHT: f64 = 0.03;
/// Rounds between the decays of L and e; the next pass corrects what three leave.
const ROUNDS: usize = 3;
// The bounds on powers of L, which a rough surface can get wildly wrong. Each starts just short of the Newtonian power,
// and allows for the steepening towards the separatrix.
/// Of dL/dphi, which is -4 far out.
const TORQUE_POWERS: (f64, f64) = (-12.0, -3.5);
/// Of the mean of u, which is -2 far out.
const CENTRE_POWERS: (f64, f64) = (-5.0, -1.8);
/// Of the periastron advance tau - 1, which is -2 far out.
const ADVANCE_POWERS: (f64, f64) = (-8.0, -1.8);

impl<V: Lanes> Surface<'_, V> {
    /// What dlog(amplitude)/dsigma lacks for the mean of Heff to fall as fast as the force says.
    ///
    /// Heff is that of the circle with the same L, plus half the square of the amplitude of prstar.
    #[inline(always)]
    pub(super) fn growth_from_energy(&self) -> V {
        let (l, prstar_amplitude2) = (self.get(0, L).re, self.get(1, P).norm_sqr() * 4.0);
        let heff_per_l = l * self.get(0, U).re.square() - prstar_amplitude2 / l;
        let heff_defect = self.heff_rate - Grid::gauss().derivatives([self.heff])[0] / self.sigma_per_x;
        let l_defect = self.defect(0, L).re;
        (heff_defect - heff_per_l * l_defect) / prstar_amplitude2 - l_defect / l * 2.0
    }

    /// Moves the fast angle so that the surface meets the anchor; returns the mean L and the amplitude that it needs.
    #[inline(always)]
    fn meet_anchor(&mut self) -> (f64, f64, f64) {
        let (target, surface) = (&self.problem.anchor.state, &self.scratch.surface);
        let (centre, l) = (self.at_anchor(self.get(0, U).re), self.at_anchor(self.get(0, L).re));
        let amplitude = self.at_anchor(self.get(1, U).re);
        let a = -amplitude / self.at_anchor(self.get(1, P).im);
        let l_miss = target.l - self.anchor_value(surface, L);
        let u_miss = target.u - self.anchor_value(surface, U) + 2.0 * centre * l_miss / l;
        let miss = Complex64::new(u_miss, a * (target.prstar - self.anchor_value(surface, P)));
        let (wanted, angle) = (Complex64::from_polar(amplitude * self.fraction, self.angle) + 0.5 * miss).to_polar();
        let solved = wanted.max(0.5 * MIN_ECCENTRICITY * centre);
        (self.angle, self.fraction) = (angle, wanted / solved);
        (l + l_miss, solved, miss.norm() / centre)
    }

    /// d(log values)/d(log L) along the surface, within the bounds that physics allows.
    #[inline(always)]
    fn power_of_l(&self, values: V, (low, high): (f64, f64)) -> V {
        let (grid, l) = (Grid::gauss(), self.get(0, L).re);
        let [slope, l_slope] = grid.derivatives([values, l]);
        (slope * l / (l_slope * values)).clamped(low, high)
    }

    /// Integrates the mean of L and the amplitude from the anchor, and carries the other coefficients along.
    ///
    /// Both rates depend on the result. They follow it as Peters 1964 has it for e, and for L as the power that they
    /// show along the surface, so that a few cheap rounds here save passes over the full equations. `torque_ratio` is
    /// the effect of this pass's other corrections.
    #[inline(always)]
    pub(super) fn integrate_slow_decay(&mut self, growth: V, torque_ratio: V, e2_rounding: f64) -> V {
        let (anchor_l, anchor_amplitude, miss) = self.meet_anchor();
        let (l, amplitude, e2) = (self.get(0, L).re, self.get(1, U).re, self.eccentricity().square());
        let l_rate = V::load(&self.scratch.rates[0][L].re);
        let torque = l_rate * torque_ratio;
        let circular_torque = torque / torque_factor(e2);
        let (torque_power, centre_power) =
            (self.power_of_l(circular_torque, TORQUE_POWERS), self.power_of_l(self.get(0, U).re, CENTRE_POWERS));
        let tau_power = self.power_of_l(self.tau - 1.0, ADVANCE_POWERS);
        // The amplitude times L^2 stands for e.
        let (l5, e_decay) = (l.square().square() * l, growth * l / l_rate + 2.0);
        let anchor_ratio = (amplitude * l.square()).recip() * (anchor_amplitude * anchor_l * anchor_l);
        let (mut ln_l_ratio, mut e_ratio) = (V::splat(0.0), V::splat(1.0));
        for _ in 0..ROUNDS {
            let new_e2 = e2 * e_ratio.square();
            let rate = circular_torque * torque_factor(new_e2) * ((torque_power + 4.0) * ln_l_ratio).exp() / l;
            let l5_ratio = (self.integral(rate * l5 * 5.0) + anchor_l.powi(5)) / l5;
            ln_l_ratio = l5_ratio.ln() * (1.0 / 5.0);
            let slope = (circularization_factor(new_e2) * torque_factor(e2))
                / (circularization_factor(e2) * torque_factor(new_e2));
            e_ratio = self.integral(e_decay * slope * rate / l5_ratio).exp() * anchor_ratio;
        }

        let l_ratio = ln_l_ratio.exp();
        let inverse = l_ratio.recip();
        let mut factors = [inverse.square(), inverse, inverse.square().square()];
        self.tau = (self.tau - 1.0).mul_add((tau_power * ln_l_ratio).exp(), 1.0);
        // The anharmonic term lifts the mean of u by this much more.
        let lift = (self.tau.square() - 1.0) * e2 * (e_ratio.square() - 1.0) * 0.25;
        let mean_factors = [(centre_power * ln_l_ratio).exp() + lift, factors[U] * factors[L], l_ratio];
        for (k, coefficients) in self.scratch.surface.iter_mut().enumerate() {
            for (field, factor) in factors.iter_mut().enumerate() {
                let applied = if k == 0 { mean_factors[field] } else { *factor };
                coefficients[field] = store(load(&coefficients[field]).scaled(applied));
                *factor = *factor * e_ratio;
            }
        }
        let e2_change = ((e_ratio - 1.0).abs() * e2 - e2_rounding).max(V::splat(0.0));
        e2_change * e2.sqrt().recip().mul_add(AMPLITUDE_WEIGHT, 1.0) + ln_l_ratio.abs() * 2.0 + miss
    }
}
