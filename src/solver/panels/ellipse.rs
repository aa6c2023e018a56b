//! The osculating ellipse of a state, and how many cycles from there one panel can hold.

use crate::model::dynamics::State;
use crate::model::modes::Model;
use crate::numerics::Lanes;
use crate::solver::control::Precision;
use crate::solver::peters::torque_factor;
use crate::solver::steps::Oscillator;
use num_complex::Complex64;
use std::f64::consts::TAU;

/// Fewer cycles are cheaper step by step. A panel with time needs 1 + e times as many, since it converges more slowly.
const MIN_CYCLES: f64 = 10.0;
/// The radial phase that must be left after a panel; nearer the plunge the two timescales merge.
const MIN_PHASE_LEFT: f64 = 16.0;
/// The most by which the phase left may fall within one panel, for 16 nodes to resolve the decay: below the
/// tolerance `TIGHT`, and above it.
const MAX_RATIOS: (f64, f64) = (6.0, 30.0);
/// Going back it may rise by less, since e rises too.
const MAX_RATIO_BACK: f64 = 3.0;
/// Above this the harmonics are too many.
const MAX_ECCENTRICITY: f64 = 0.997;
/// A panel costs as the square of its harmonics, so it pays only for this many cycles over 1 - e.
const MIN_CYCLES_WHEN_ECCENTRIC: f64 = 0.6;
/// The age is the phase since e was 1, where the period diverges. A panel spans at most these multiples of it, forward
/// and backward, which keeps its series away from that singularity.
const SPAN_PER_AGE: (f64, f64) = (1.2, 0.4);
/// Below the tolerance `TIGHT` that span shrinks as this power of it, about one over the degree of the series, but to
/// no less than `LEAST_SHRINKING`, where rounding sets the error.
const SHRINKING_POWER: f64 = 0.08;
const TIGHT: f64 = 1e-8;
const LEAST_SHRINKING: f64 = 0.4;
/// What the last pass of a panel leaves has one sign, so it may take only this share of the allowed error.
const ERROR_SHARE: f64 = 0.3;
/// The centre is only a guess, so Newton's method stops at this relative step.
const CENTRE_TOLERANCE: f64 = 1e-3;
/// More are needed only near the separatrix, where no panel pays.
const MAX_NEWTON_STEPS: usize = 6;
/// Below this e the oscillation is linear enough to give it.
const NEARLY_CIRCULAR: f64 = 0.1;

/// The osculating orbit through a state: u = centre (1 + e cos(theta)).
pub(crate) struct Ellipse {
    pub centre: f64,
    pub l: f64,
    pub e: f64,
    pub angle: f64,
    /// The ratio of the oscillations of u and prstar.
    pub a: f64,
    pub tau: f64,
    /// dL/dphi on the circle at the centre.
    pub l_rate: f64,
    /// An estimate of the radial phase before the plunge.
    pub phase_left: f64,
    pub heff: f64,
}

impl Ellipse {
    /// `None` if the orbit is unbound, or too near the plunge for any panel.
    pub fn through<V: Lanes>(model: &Model, state: &State<f64>) -> Option<Self> {
        let l = state.l;
        let circle = |u: f64| Oscillator::at::<V>(model, &State { u, prstar: 0.0, ..*state });
        // Newton's method for the circular orbit, from the second-order Schwarzschild value.
        let mut centre = (1.0 + (3.0 + 18.0 / (l * l)) / (l * l)) / (l * l);
        let mut oscillator = circle(centre);
        for _ in 0..MAX_NEWTON_STEPS {
            let step = oscillator.rates[1] / oscillator.beta;
            centre -= step;
            if step.abs() < CENTRE_TOLERANCE * centre || oscillator.beta <= 0.0 {
                break;
            }
            oscillator = circle(centre);
        }
        let frequency = oscillator.frequency();
        let a = oscillator.alpha / frequency;
        let (offset, angle) = Complex64::new(state.u - centre, a * state.prstar).to_polar();
        let heff = model.motion_at(state).heff;
        // The ratio of binding energies stays right up to e = 1, but drowns in rounding near e = 0.
        let circular = model.motion_at(&State { u: centre, prstar: 0.0, ..*state }).heff;
        let e = if offset < NEARLY_CIRCULAR * centre {
            offset / centre
        } else {
            ((heff - circular) / (1.0 - circular)).sqrt()
        };
        let l_rate = oscillator.rates[2];
        // The Newtonian estimate, taken to zero at the separatrix; for Schwarzschild this is 1 - (6 + 2e)/p.
        // On the way e^2 is about half of what it is now.
        let stability = (1.0 - (1.0 - frequency * frequency) * (1.0 + e / 3.0)).max(0.0);
        let phase_left = stability * stability * l / (-5.0 * l_rate * torque_factor(0.5 * e * e));
        (centre > 0.0 && heff < 1.0 && phase_left > MIN_PHASE_LEFT).then_some(Self {
            // The anharmonic term 3 u^2 lifts the mean.
            centre: centre * (1.0 + 1.5 * e * e * centre / (frequency * frequency)),
            l,
            e,
            angle,
            a,
            tau: 1.0 / frequency,
            l_rate,
            phase_left,
            heff,
        })
    }

    /// The relative error that a panel from here may have.
    pub fn tolerance(&self, model: &Model, precision: &Precision) -> f64 {
        ERROR_SHARE * precision.state_error(model.binary.nu, self.heff, self.l, false)
    }

    /// The same for a panel without time, which is no more sensitive than a circular one.
    pub fn tolerance_of_shape(&self, model: &Model, precision: &Precision) -> f64 {
        ERROR_SHARE * precision.state_error(model.binary.nu, 0.0, self.l, false)
    }

    /// Whether the orbit merges too soon for any panel from here on.
    pub fn is_past_panels(&self) -> bool {
        self.phase_left < MIN_PHASE_LEFT + TAU * MIN_CYCLES
    }

    /// The number of cycles of the longest panel from here, if one is worth solving.
    pub fn cycles(&self, forward: bool, wanted: f64, tolerance: f64) -> Option<usize> {
        let shrinking = (tolerance / TIGHT).powf(SHRINKING_POWER).clamp(LEAST_SHRINKING, 1.0);
        let age = 2.0 * self.phase_left * (1.0 - self.e) / self.e * shrinking;
        let span = if forward {
            self.longest_span(tolerance).min(SPAN_PER_AGE.0 * age)
        } else {
            (self.phase_left * (MAX_RATIO_BACK - 1.0)).min(SPAN_PER_AGE.1 * age)
        };
        let cycles = (span / TAU).min(wanted);
        let least = (MIN_CYCLES * (1.0 + self.e)).max(MIN_CYCLES_WHEN_ECCENTRIC / (1.0 - self.e));
        (cycles >= least && self.e < MAX_ECCENTRICITY).then_some(cycles as usize)
    }

    /// The same for a panel without time, to which e = 1 is no singularity.
    pub fn cycles_of_shape(&self, wanted: f64, tolerance: f64) -> Option<usize> {
        let cycles = (self.longest_span(tolerance) / TAU).min(wanted);
        (cycles >= MIN_CYCLES).then_some(cycles as usize)
    }

    /// Forward, as far as the merger limits it.
    fn longest_span(&self, tolerance: f64) -> f64 {
        let ratio = if tolerance < TIGHT { MAX_RATIOS.0 } else { MAX_RATIOS.1 };
        self.phase_left - (self.phase_left / ratio).max(MIN_PHASE_LEFT)
    }
}
