//! The surface before the first pass.

use super::problem::PanelProblem;
use super::slow_variable::SlowVariable;
use super::surface::{Coefficients, L, MIN_ECCENTRICITY, P, Scratch, Surface, U};
use crate::error::Result;
use crate::numerics::{Grid, Lanes, TryGrow};
use crate::solver::peters::{E_POWER_OF_L, circularization_factor, torque_factor};
use std::f64::consts::TAU;

/// Rounds between the decays of L and e; the guess lacks the post-Newtonian terms, so more would not improve it.
const ROUNDS: usize = 3;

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
        for _ in 0..ROUNDS {
            let circular_rate = ellipse.l_rate * ellipse.tau / ellipse.l;
            let fifth_power = this.integral(torque_factor(e.square()) * (5.0 * circular_rate)) + 1.0;
            shrink = (fifth_power.ln() * (1.0 / 5.0)).exp();
            let rate = circularization_factor(e.square()) * (E_POWER_OF_L * circular_rate) / fifth_power;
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
}
