//! The radial oscillation of an eccentric orbit, as far as an expansion foresees it.

use super::expansion::Expansion;
use crate::model::dynamics::State;
use std::f64::consts::{PI, TAU};
use std::ops::Range;

/// A rounder orbit stays near any of its states, and a more eccentric one's apastron is not foreseen well enough.
const ECCENTRICITIES: Range<f64> = 0.1..0.8;
/// Nearer than this the equations are far from quadratic.
const NEAREST_PERIASTRON: f64 = 4.0;
/// A squared frequency. Below it the orbit is turning into a plunge, and need not swing back.
const SLOWEST_AT_PERIASTRON: f64 = 0.15;
/// The tail of the series of r^2 is about this times rho^-14.
const TAIL_FACTOR: f64 = 10.0;
/// In radians of the oscillator; over more, the second harmonic of the torque is not resolved.
const LONGEST_STEP: f64 = 6.5;

/// u + i a prstar = centre (1 + e exp(i angle)).
#[derive(Clone, Copy)]
pub(super) struct Swing {
    pub centre: f64,
    pub e: f64,
    pub a: f64,
    angle: f64,
    /// Of the angle, per radian of phi.
    frequency: f64,
}

impl Swing {
    /// `None` unless the orbit is eccentric, and stays clear of the plunge.
    pub fn of(expansion: &Expansion, state: &State<f64>) -> Option<Self> {
        let (centre, beta) = expansion.circular_orbit(state.l);
        let alpha = -expansion.terms[0].linear[1];
        let (frequency, a) = ((alpha * beta).sqrt(), (alpha / beta).sqrt());
        let (cos, sin) = (state.u / centre - 1.0, a * state.prstar / centre);
        let e = (cos * cos + sin * sin).sqrt();
        // Around a Schwarzschild black hole, 1 - frequency^2 grows as u.
        let is_stable = centre > 0.0 && 1.0 - (1.0 + e) * (1.0 - alpha * beta) > SLOWEST_AT_PERIASTRON;
        (is_stable && ECCENTRICITIES.contains(&e) && centre * (1.0 + e) < 1.0 / NEAREST_PERIASTRON).then(|| Self {
            centre,
            e,
            a,
            angle: sin.atan2(cos),
            frequency,
        })
    }

    /// The longest step, signed as `direction`, over which the series of dt/dphi has this relative `tail`.
    ///
    /// That rate has poles where u = 0, at the angles pi +- i arcosh(1/e). Its Chebyshev series falls as rho^-n if the
    /// nearest lies on Bernstein's ellipse: the distances from the step's ends sum to (rho + 1/rho)/2 times its width.
    pub fn longest_step(&self, direction: f64, tail: f64) -> f64 {
        let rho = (TAIL_FACTOR / tail).powf(1.0 / 14.0);
        let (stretch, height) = (0.5 * (rho + 1.0 / rho), (1.0 / self.e).acosh());
        let up_to =
            |pole: f64| 2.0 * (stretch * (pole * pole + height * height).sqrt() - pole) / (stretch.powi(2) - 1.0);
        let next_pole = PI - direction * self.angle;
        direction * up_to(next_pole).min(up_to(next_pole - TAU)).min(LONGEST_STEP) / self.frequency
    }
}
