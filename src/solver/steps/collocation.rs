//! The tuned stepper: Gauss collocation in the orbital phase, with all 16 nodes in the vector lanes at once.
//!
//! With phi as the independent variable, (u, prstar) is a harmonic oscillator in Newtonian gravity at any eccentricity.
//! Each pass evaluates the equations at the current polynomial. A few cheap rounds then solve their second-order
//! expansion, each by solving that oscillator exactly. What is left is of third order, so every pass gains two or three
//! digits even on steps of a whole orbit. The end of a step has order 32, and the polynomial is the dense output.

use super::expansion::Expansion;
use super::guide::Guide;
use super::oscillator::Oscillator;
use super::trial::Trial;
use crate::model::dynamics::{Point, State};
use crate::model::modes::Model;
use crate::numerics::{Grid, Lanes, Series, StepControl, vectorized};
use crate::solver::control::Precision;
use crate::solver::interpolant::Interpolant;

/// A step shorter than this, in M or in r, means that the orbit runs into a singularity of the equations. A fixed time
/// would not do: far out the state stops changing long before that, and the steps would never end.
pub(super) const SHORTEST_STEP: f64 = 1e-7;
/// In radians; about an orbit, which is what the default accuracy allows a nearly circular one.
pub(crate) const FIRST_STEP: f64 = 7.0;
/// In radians of the oscillator; 16 nodes still resolve its sine.
const LONGEST_STEP: f64 = 10.0;
/// At the widths in use the last two terms of a series grow about as the 12th power, not yet as the limiting 14th.
const CONTROL: StepControl = StepControl { order: 12.0, safety: 0.92, least: 0.4, most: 1.6 };

/// Below this squared frequency the orbit plunges, and the oscillator no longer guides the passes.
const PLUNGING: f64 = 0.2;
/// They then converge well only while u changes by this fraction in a step, and a deviation by this many e-folds.
const PLUNGE_CHANGE: f64 = 0.22;
const PLUNGE_GROWTH: f64 = 0.5;
/// Before that, only while the force moves the centre of the oscillation by this fraction.
const CENTRE_CHANGE: f64 = 0.15;
/// alpha L is 1 in Newtonian gravity and vanishes at the horizon; this floor keeps the corrections of prstar finite.
const LEAST_ALPHA_L: f64 = 0.01;

/// In a plunge a pass may gain only a digit, and this many reach the rounding.
const MAX_PASSES: usize = 16;
/// The changes may grow during this many passes, which start from a constant, without being a divergence.
const SETTLING_PASSES: usize = 2;
/// The next change is predicted from the ratio of the last two, but never as less than this fraction of the last.
const BEST_CONTRACTION: f64 = 3e-3;
/// A relative change this small is rounding.
const ROUNDING: f64 = 1e-13;

/// The force's error may move the state by this share of the allowed one.
const FORCE_SHARE: f64 = 0.3;

/// The error inside a step is the first term left out, about this fraction of the last two kept.
const INTERIOR_PER_TAIL: f64 = 0.1;
/// The relative error at its end is about the square of this fraction of them.
const END_PER_TAIL: f64 = 0.3;
/// The phase to come goes as L^5, so an error of L counts against this fraction of L.
const L_SCALE: f64 = 0.2;
/// A rate that changes its variable by less than this fraction may be rounding noise, and need not be resolved.
const NOISE: f64 = 1e-9;

// Errors as multiples of the allowed one.
/// The estimate is cautious, and repeating a step that just misses would cost all its passes again.
const REJECTED: f64 = 2.0;
/// Before any force is computed, a rejection is cheap.
const REJECTED_EARLY: f64 = 1.5;
/// For an attempt that took many passes, and so warns that a longer one would not converge; it keeps the width.
const SLOW_TO_CONVERGE: f64 = 0.5;
/// For an attempt that did not converge; it halves the width.
const DIVERGED: f64 = 1500.0;

/// One step. `*radians` is signed; it is the size to try unless the orbit's swing gives one, and becomes the next such
/// size. `None` if the equations fail.
pub(crate) fn collocation_step<V: Lanes>(
    model: &Model,
    start: &Point,
    radians: &mut f64,
    guide: &mut Guide,
    precision: &Precision,
) -> Option<Interpolant> {
    let (expansion, swing) = guide.for_step::<V>(model, &start.state, radians.signum());
    let attempt = Attempt::new(model, start, expansion, precision)?;
    if let Some(swing) = swing {
        *radians = swing.longest_step(radians.signum(), 1.0 / attempt.error_per_tail(1.0));
    }
    let longest = attempt.longest_step();
    *radians = radians.clamp(-longest, longest);
    while (*radians * attempt.oscillator.rates[3]).abs() * start.state.u.min(1.0) > SHORTEST_STEP {
        let (interpolant, error) = attempt.run::<V>(*radians);
        *radians *= CONTROL.factor(error);
        if interpolant.is_some() {
            return interpolant;
        }
    }
    None
}

pub(super) struct Attempt<'a> {
    model: &'a Model,
    start: &'a Point,
    expansion: &'a Expansion,
    oscillator: Oscillator,
    /// The allowed relative errors: of what the passes leave, and of the polynomial at its end and inside.
    pub iteration_error: f64,
    pub end_error: f64,
    pub interior_error: f64,
}

impl<'a> Attempt<'a> {
    /// `None` if the equations fail at the expansion's origin.
    pub fn new(model: &'a Model, start: &'a Point, expansion: &'a Expansion, precision: &Precision) -> Option<Self> {
        let mut oscillator = Oscillator::of(expansion);
        if !(oscillator.rates.iter().sum::<f64>().is_finite() && oscillator.rates[3] > 0.0) {
            return None;
        }
        oscillator.alpha = oscillator.alpha.max(LEAST_ALPHA_L / start.state.l);
        let error = precision.state_error(model.binary.nu, expansion.heff_at(&start.state), start.state.l, true);
        let interior_error = precision.interpolation;
        Some(Self { model, start, expansion, oscillator, iteration_error: error, end_error: error, interior_error })
    }

    fn longest_step(&self) -> f64 {
        let (Oscillator { rates, alpha, beta, gamma }, u) = (self.oscillator, self.expansion.origin.u);
        let steady = if alpha * beta < PLUNGING {
            let growth_rate = (alpha * beta).min(0.0).abs().sqrt();
            (PLUNGE_CHANGE * u / rates[0].abs()).min(PLUNGE_GROWTH / growth_rate)
        } else {
            CENTRE_CHANGE * u * beta / (gamma * rates[2]).abs()
        };
        steady.min(LONGEST_STEP / self.oscillator.frequency())
    }

    /// The interpolant if it is good enough, and its error as a multiple of the allowed one.
    #[inline(never)]
    pub fn run<V: Lanes>(&self, radians: f64) -> (Option<Interpolant>, f64) {
        vectorized!(V, {
            let (grid, half, origin) = (Grid::gauss(), 0.5 * radians, &self.start.state);
            let (expansion, Oscillator { rates, alpha, .. }) = (self.expansion, self.oscillator);
            let mut trial = Trial::constant(origin, &self.oscillator, radians);
            let [du, dp, dl] = expansion.rates_at(trial.state);
            let mut exact = [du, dp, dl, V::splat(rates[3])];
            // An error of the force counts by the little that the force does in a step.
            let force_per_error = FORCE_SHARE / (rates[2] * radians / origin.l).abs();
            let mut last_change = 0.0;
            for pass in 0..MAX_PASSES {
                let old = trial.state;
                trial.improve(expansion, [exact[0], exact[1], exact[2]]);
                let [u, p, l] = trial.state;
                if !(u.min(l).smallest() > 0.0 && (u + p + l).all_finite()) {
                    break;
                }

                let r = u.recip();
                let p_scale = p.largest_abs() + origin.u / alpha;
                // The centre of the oscillation goes as 1/L^2.
                let changes = ((u - old[0]) * r).abs().max((p - old[1]).abs() * (1.0 / p_scale));
                let change = changes.max((l - old[2]).abs() * (2.0 / origin.l)).largest();
                if pass == 0 {
                    // dt/dphi is about r^2 / L, so a step that is too long shows before any further force is computed.
                    let error = self.error(&grid.series(r.square()), r.square().largest(), 1.0);
                    if error > REJECTED_EARLY {
                        return (None, error);
                    }
                } else if change * (change / last_change).clamp(BEST_CONTRACTION, 1.0) < self.iteration_error
                    || change < ROUNDING
                {
                    // The time was last evaluated before this change.
                    let lag = expansion.scaled_time_rate_at(trial.state) - expansion.scaled_time_rate_at(old);
                    let ([du, dp, dl], dt) = (trial.rates, exact[3].mul_add(old[0].square(), lag) * r.square());
                    let scales = [u.largest(), p_scale, L_SCALE * origin.l, dt.largest() * half.abs()];
                    return self.finish([du, dp, dl, dt], scales, half, pass);
                } else if pass > SETTLING_PASSES && change > last_change {
                    break;
                }
                last_change = change;
                // It need not be finer than the least that the next pass leaves.
                let error = self.iteration_error.max(BEST_CONTRACTION * BEST_CONTRACTION * change);
                exact = self.model.flow_within(force_per_error * error, u, p, l).per_radian();
            }
            (None, DIVERGED)
        })
    }

    /// The error of integrating a derivative of the given size, as a multiple of the allowed one.
    #[inline(always)]
    fn error(&self, derivative: &Series, size: f64, relative_size: f64) -> f64 {
        derivative.tail() / size * self.error_per_tail(relative_size)
    }

    /// The same for a relative tail of one.
    #[inline(always)]
    fn error_per_tail(&self, relative_size: f64) -> f64 {
        let interior = INTERIOR_PER_TAIL * relative_size / self.interior_error;
        // Gauss quadrature squares the relative error at the end.
        interior.max(END_PER_TAIL * (relative_size / self.end_error).sqrt())
    }

    #[inline(always)]
    fn finish<V: Lanes>(
        &self,
        rates: [V; 4],
        scales: [f64; 4],
        half: f64,
        passes: usize,
    ) -> (Option<Interpolant>, f64) {
        let grid = Grid::gauss();
        if !(rates[3].smallest() > 0.0 && rates[3].all_finite()) {
            return (None, DIVERGED);
        }
        let mut error: f64 = 0.0;
        for (rate, scale) in rates.into_iter().zip(scales) {
            let size = rate.largest_abs() * half.abs() + NOISE * scale;
            error = error.max(self.error(&grid.series(rate * half), size, size / scale));
        }
        if error > REJECTED {
            return (None, error);
        }
        let Point { t, state: origin } = *self.start;
        let state = State {
            u: grid.integral_series(rates[0] * half).plus(origin.u),
            phi: Series::line(0.0, 2.0 * half).plus(origin.phi),
            prstar: grid.integral_series(rates[1] * half).plus(origin.prstar),
            l: grid.integral_series(rates[2] * half).plus(origin.l),
        };
        let error = if passes > MAX_PASSES / 2 { error.max(SLOW_TO_CONVERGE) } else { error };
        (Some(Interpolant { t: grid.integral_series(rates[3] * half).plus(t), state }), error)
    }
}
