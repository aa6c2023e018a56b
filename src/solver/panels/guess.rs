//! The surface before the first pass.

use super::problem::PanelProblem;
use super::slow_variable::SlowVariable;
use super::surface::{Coefficients, L, MIN_ECCENTRICITY, P, Scratch, Surface, U};
use crate::error::Result;
use crate::numerics::{Grid, Lanes, TryGrow, vectorized};
use crate::solver::peters::{E_POWER_OF_L, circularization_factor, torque_factor};
use std::f64::consts::TAU;

/// Rounds between the decays of L and e; the guess is too rough for more to improve it.
const ROUNDS: usize = 3;
/// The guess keeps this far from the last stable orbit, where its stability would vanish.
const LEAST_STABILITY: f64 = 0.2;

impl<'a, V: Lanes> Surface<'a, V> {
    /// An ellipse that decays as in Peters 1964, about the circular geodesic of Schwarzschild that has its stability
    /// S = 1/tau^2. There dL/dphi goes as u^2, and
    ///
    /// ```text
    /// 1 - S^2 ~ 1/L^2      u ~ 1/(L^2 (1 + S))
    /// ```
    #[inline(never)]
    pub(super) fn guess(problem: &'a PanelProblem<'a>, scratch: &'a mut Scratch) -> Result<Self> {
        vectorized!(V, {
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

            let (first_e, first_stability) = (ellipse.e.max(MIN_ECCENTRICITY), ellipse.tau.powi(-2));
            // L and L^2 u, relative to the anchor's.
            let (mut e, mut shrink, mut lift) = (V::splat(first_e), V::splat(1.0), V::splat(1.0));
            for _ in 0..ROUNDS {
                let circular_rate = this.tau * lift.square() * (ellipse.l_rate / ellipse.l);
                let fifth_power = this.integral(torque_factor(e.square()) * circular_rate * 5.0) + 1.0;
                shrink = (fifth_power.ln() * (1.0 / 5.0)).exp();
                let rate = circularization_factor(e.square()) * circular_rate * E_POWER_OF_L / fifth_power;
                e = this.integral(rate).exp() * first_e;
                let squared_stability = shrink.square().recip().mul_add(first_stability.powi(2) - 1.0, 1.0);
                let stability = squared_stability.max(V::splat(LEAST_STABILITY.powi(2))).sqrt();
                (this.tau, lift) = (stability.sqrt().recip(), (stability + 1.0).recip() * (first_stability + 1.0));
            }
            let centre = lift / shrink.square() * ellipse.centre;
            let amplitude = centre * e * 0.5;
            this.scratch.surface.try_refill(2, Coefficients::default())?;
            let surface = &mut this.scratch.surface;
            surface[0][U].re = centre.row();
            surface[0][L].re = (shrink * ellipse.l).row();
            surface[1][U].re = amplitude.row();
            surface[1][P].im = (amplitude * shrink / this.tau * (-ellipse.tau / ellipse.a)).row();
            Ok(this)
        })
    }
}
