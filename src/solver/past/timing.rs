//! How hard the passages before the initial state are to time.

use crate::model::dynamics::Motion;
use crate::model::modes::Model;
use crate::numerics::Lanes;
use crate::solver::control::is_leaving;
use crate::solver::orbit::Orbit;
use crate::solver::peters::E_POWER_OF_L;
use crate::solver::trajectory::OrbitInterval;
use std::f64::consts::TAU;

/// Of the first bound orbit of a signal. Both are zero unless it comes before the initial state.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct PastTiming {
    /// The radial period, which is the longest.
    pub period: f64,
    /// Roughly the radians by which the phase at periastron moves, per unit change of the initial eccentricity.
    pub sensitivity: f64,
}

impl Orbit {
    /// For the signal from `start` on.
    pub fn past_timing<V: Lanes>(&self, model: &Model, start: f64) -> PastTiming {
        let Some((time, motion)) = self.first_bound_orbit::<V>(model, start) else { return PastTiming::default() };
        // Peters 1964: going back a change of e grows as L^(19/6), and it moves the time in proportion to e.
        let (l, e) = (motion.l, (1.0 - 2.0 * (1.0 - motion.heff) * motion.l * motion.l).max(0.0).sqrt());
        let (omega_periastron, growth) = ((1.0 + e).powi(2) / l.powi(3), (l / self.initial.state.l).powf(E_POWER_OF_L));
        let sensitivity = omega_periastron * (self.initial.t - time) * e * growth;
        PastTiming { period: TAU / motion.kepler_frequency(), sensitivity }
    }

    fn first_bound_orbit<V: Lanes>(&self, model: &Model, start: f64) -> Option<(f64, Motion<f64>)> {
        let intervals = self.trajectory.intervals.iter().zip(&self.trajectory.spans);
        let is_past = |span: &(f64, f64)| span.0 + span.1 < 2.0 * self.initial.t;
        let mut past = intervals.filter(|(_, span)| span.1 > start).take_while(|(_, span)| is_past(span));
        past.find_map(|(interval, span)| match interval {
            OrbitInterval::Panel(_) => {
                let time = start.max(span.0);
                Some((time, model.motion_at(&self.trajectory.cursor().state::<V>(time))))
            }
            OrbitInterval::Interpolant(step) => {
                let motion = model.motion_at(&step.last().state);
                (motion.heff < 1.0 && is_leaving(&motion)).then_some((span.1, motion))
            }
        })
    }
}
