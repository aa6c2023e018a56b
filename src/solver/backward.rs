//! The orbit before its initial state.

use super::averaged_frequency::orbit_average;
use super::integrator::Integrator;
use super::monitor::Monitor;
use super::orbit::Orbit;
use super::past_end::{merged_within, runaway_within};
use super::peters::{e2_at, earlier_l, l_at_lower_frequency};
use super::precision::{PastError, Precision};
use super::problem::OrbitProblem;
use crate::error::{Error, Refusal, Result};
use crate::model::dynamics::{Motion, Point, Start, State};
use crate::numerics::{Lanes, bracketed_root};
use std::f64::consts::TAU;

/// The orbit-averaged frequency costs a radial period of steps, so it is looked at only after this many orbits.
const ORBITS_BETWEEN_LOOKS: f64 = 2.0;
/// In radians; the signal starts a period and a half earlier, so the crossing need not be sharp.
const CROSSING_TOLERANCE: f64 = 1e-4;
/// Going back this many radial periods from the crossing puts a whole one, between any two turning points, before it.
const PERIODS_BEFORE: f64 = 1.5;
/// The radial period diverges at the separatrix; it counts as at most this many orbits.
const MOST_ORBITS_PER_PERIOD: f64 = 3.0;
/// In M. An unbound orbit that is still this far away changes at under 1e-6/M, which is below any band.
const SILENT_SEPARATION: f64 = 1e6;
/// The past is integrated this many times finer than it is expected to need, so that it seldom has to be done twice.
const PAST_MARGIN: f64 = 10.0;

/// How far back to go.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Extension {
    /// To this time, which is not positive.
    To(f64),
    /// Towards this time, but not into a past in which the bodies are merged, or unbound and silent.
    Towards { time: f64, final_radius: f64 },
    /// Until the orbit-averaged frequency has fallen from `reference` to below `wanted`.
    Below { wanted: f64, reference: f64 },
}

impl Orbit {
    /// Makes the trajectory reach back as far as asked, and returns that time.
    ///
    /// The tolerance hangs on the earliest point, so it is first estimated, and then checked where the orbit arrives.
    pub fn extend<V: Lanes>(
        &mut self,
        problem: &OrbitProblem,
        extension: Extension,
        monitor: &mut Monitor,
    ) -> Result<f64> {
        if matches!(extension, Extension::To(time) | Extension::Towards { time, .. } if time >= 0.0) {
            return self.go_back::<V>(problem, extension, monitor);
        }
        let mut past = self.past_error.unwrap_or_else(|| with_margin(self.expected_past_error(problem, extension)));
        loop {
            let precision = &Precision { past: Some(past), ..*problem.precision };
            let reached = self.go_back::<V>(&OrbitProblem { precision, ..*problem }, extension, monitor)?;
            let Motion { heff, l, .. } = problem.model.motion_at(&self.earliest.state);
            let needed = PastError { error: precision.single_error(problem.model.binary.nu, heff, l), l };
            if past.meets(&needed) {
                self.past_error = Some(past);
                return Ok(reached);
            }
            past = with_margin(needed);
            self.forget_past();
        }
    }

    /// For the orbit that Peters' decay gives there.
    fn expected_past_error(&self, problem: &OrbitProblem, extension: Extension) -> PastError {
        let (nu, Motion { heff, l, .. }) = (problem.model.binary.nu, problem.model.motion_at(&self.initial));
        let e2 = match *problem.start {
            Start::Bound { e, .. } => e * e,
            Start::Generic { .. } => (1.0 - 2.0 * (1.0 - heff) * l * l).clamp(0.0, 1.0),
        };
        let earlier = match extension {
            Extension::To(time) | Extension::Towards { time, .. } => earlier_l(nu, l, e2, -time),
            Extension::Below { wanted, reference } => l_at_lower_frequency(l, e2, wanted / reference),
        };
        let earlier_heff = 1.0 - (1.0 - e2_at(earlier / l, e2)) / (2.0 * earlier * earlier);
        PastError { error: problem.precision.single_error(nu, earlier_heff, earlier), l: earlier }
    }

    fn go_back<V: Lanes>(
        &mut self,
        problem: &OrbitProblem,
        extension: Extension,
        monitor: &mut Monitor,
    ) -> Result<f64> {
        match extension {
            Extension::To(time) => {
                monitor.limits.check(0.0, self.end.t - time)?;
                self.integrate_back::<V>(problem, cycles_since(problem, time), |p| p.t <= time, None, monitor)?;
                Ok(time)
            }
            Extension::Towards { time, .. } if self.past_ends => Ok(self.earliest.t.max(time)),
            Extension::Towards { time, final_radius } => {
                let unbound = |point: &Point| problem.model.motion_at(&point.state).heff >= 1.0;
                if !unbound(&self.earliest) {
                    monitor.limits.check(0.0, self.end.t - time)?;
                }
                let silent = |p: &Point| p.state.u * SILENT_SEPARATION < 1.0 && p.state.prstar < 0.0 && unbound(p);
                let done = |point: &Point| point.t <= time || silent(point);
                let cycles = cycles_since(problem, time);
                let earliest = self.integrate_back::<V>(problem, cycles, done, Some(final_radius), monitor)?;
                self.past_ends = !done(&earliest);
                Ok(earliest.t.max(time))
            }
            Extension::Below { wanted, reference } => {
                let time = self.time_below::<V>(problem, wanted, reference, monitor)?;
                self.go_back::<V>(problem, Extension::To(time), monitor)
            }
        }
    }

    /// A time from which the first whole radial period has an average frequency below `wanted`.
    fn time_below<V: Lanes>(
        &mut self,
        problem: &OrbitProblem,
        wanted: f64,
        reference: f64,
        monitor: &mut Monitor,
    ) -> Result<f64> {
        let average = |state: &State<f64>| orbit_average::<V>(problem.model, problem.precision, state);
        let excess = |state: &State<f64>| average(state).map_or(1.0, |average| average.omega / wanted - 1.0);
        // The phase left goes as the power -5/3 of the frequency.
        let (mut above, mut omega) = (0.0, reference);
        let mut below = self.earliest.t;
        loop {
            let ratio = (omega / wanted).powf(5.0 / 3.0);
            let until = below - ORBITS_BETWEEN_LOOKS * TAU / wanted;
            let cycles = |_: &Point, phase_left: f64| phase_left * (ratio - 1.0) / TAU + ORBITS_BETWEEN_LOOKS;
            let point = self.integrate_back::<V>(problem, cycles, |point| point.t <= until, None, monitor)?;
            below = point.t;
            match average(&point.state) {
                Some(average) if average.omega < wanted => break,
                found => (above, omega) = (below, found.map_or(omega, |average| average.omega)),
            }
        }
        let mut cursor = self.trajectory.cursor();
        let crossing = bracketed_root(|t| excess(&cursor.state::<V>(t)), below, above, CROSSING_TOLERANCE / wanted);
        let period = average(&cursor.state::<V>(crossing)).map_or(0.0, |average| average.period);
        Ok(crossing.min(0.0) - PERIODS_BEFORE * period.clamp(TAU / wanted, MOST_ORBITS_PER_PERIOD * TAU / wanted))
    }

    /// Goes on from the earliest point until `done`, and returns the new earliest point.
    ///
    /// With a `final_radius` it also stops where the bodies are merged, or where the equations fail; without one, that
    /// is a refusal.
    fn integrate_back<V: Lanes>(
        &mut self,
        problem: &OrbitProblem,
        wanted_cycles: impl Fn(&Point, f64) -> f64,
        done: impl Fn(&Point) -> bool,
        final_radius: Option<f64>,
        monitor: &mut Monitor,
    ) -> Result<Point> {
        let length = self.trajectory.intervals.len();
        let mut integrator = Integrator::new(problem.model, *problem.precision, self.earliest, false);
        integrator.failures = self.past_failures;
        while !done(&integrator.point) {
            let point = integrator.point;
            monitor.tick(0.0)?;
            monitor.limits.check((self.end.state.phi - point.state.phi) / TAU, self.end.t - point.t)?;
            let cycles = |phase_left: f64| wanted_cycles(&point, phase_left);
            if !integrator.try_panel::<V>(&mut self.trajectory, &mut self.scratch, 0.0, cycles, monitor)? {
                let step = match integrator.step::<V>() {
                    Err(Error::Domain(..)) if final_radius.is_some() => break,
                    step => step?,
                };
                let merged = final_radius.and_then(|radius| merged_within::<V>(problem.model, &step, radius));
                if let Some(x) = merged.into_iter().chain(runaway_within::<V>(&step)).reduce(f64::min) {
                    let last = step.until::<V>(x);
                    integrator.point = last.last();
                    if final_radius.is_none() && !done(&integrator.point) {
                        return Err(integrator.failure());
                    }
                    self.trajectory.push_interpolant(&last.mirrored())?;
                    break;
                }
                self.trajectory.push_interpolant(&step.mirrored())?;
            }
            if integrator.point.state.u > 1.0 {
                let message = format!(
                    "the equations fail at t = {:.6e} M, where the orbit comes from inside r = 1 M; go back less far",
                    integrator.point.t
                );
                return Err(Refusal::EquationsFail.because(message));
            }
        }
        self.trajectory.move_to_front(length);
        (self.earliest, self.past_failures) = (integrator.point, integrator.failures);
        Ok(self.earliest)
    }
}

fn with_margin(needed: PastError) -> PastError {
    PastError { error: needed.error / PAST_MARGIN, ..needed }
}

/// Roughly the number of radial cycles from `time` to a point.
fn cycles_since(problem: &OrbitProblem, time: f64) -> impl Fn(&Point, f64) -> f64 {
    move |point, _| (point.t - time) * problem.model.motion_at(&point.state).kepler_frequency() / TAU + 1.0
}
