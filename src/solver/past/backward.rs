//! The orbit before its initial state.

use super::averaged_frequency::orbit_average;
use super::end::{merged_within, runaway_within};
use crate::error::{Error, Refusal, Result};
use crate::model::dynamics::{Motion, Point, Start, State};
use crate::numerics::{Lanes, bracketed_root};
use crate::solver::control::{Monitor, OrbitProblem, PastError, Precision};
use crate::solver::integrator::Integrator;
use crate::solver::orbit::{Orbit, Past};
use crate::solver::peters::{e2_at, earlier_l, l_at_lower_frequency};
use crate::solver::trajectory::OrbitInterval;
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
/// Before a panel the past goes on in panels, however little of it is wanted, so that harmonics reach the signal's start.
/// They hold at least this many cycles, and this share of the phase left, without which their derivatives would be noise.
const FEWEST_CYCLES: f64 = 20.0;
const LEAST_SHARE: f64 = 0.1;

/// How far back to go.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Extension {
    /// To this time, which is not after the initial state.
    To(f64),
    /// Towards this time, but not into a past in which the bodies are merged, or unbound and silent.
    Towards { time: f64, final_radius: f64 },
    /// Until the orbit-averaged frequency has fallen from `reference` to below `wanted`.
    Below { wanted: f64, reference: f64 },
}

impl Orbit {
    /// Makes the trajectory reach back as far as asked, and returns that time. A failure leaves the orbit as it was.
    pub fn extend<V: Lanes>(
        &mut self,
        problem: &OrbitProblem,
        extension: Extension,
        monitor: &mut Monitor,
    ) -> Result<f64> {
        let mut draft = Draft { past: self.past, is_anew: false, orbit: self, monitor };
        let reached = draft.reach::<V>(problem, extension);
        let Draft { past, is_anew, .. } = draft;
        match reached {
            Ok(_) => self.past = past,
            Err(_) if is_anew => std::mem::swap(&mut self.trajectory, &mut self.spare),
            Err(_) => self.trajectory.remove_before(self.past.earliest.t),
        }
        reached
    }
}

/// A past that is being integrated into the orbit's trajectory.
struct Draft<'a, 'w> {
    past: Past,
    /// Whether it replaces the orbit's own, which the spare trajectory then holds.
    is_anew: bool,
    orbit: &'a mut Orbit,
    monitor: &'a mut Monitor<'w>,
}

impl Draft<'_, '_> {
    /// The tolerance hangs on the earliest point, so it is first estimated, and then checked where the orbit arrives.
    fn reach<V: Lanes>(&mut self, problem: &OrbitProblem, extension: Extension) -> Result<f64> {
        let origin = self.orbit.initial.t;
        if matches!(extension, Extension::To(time) | Extension::Towards { time, .. } if time >= origin) {
            return self.go_back::<V>(problem, extension);
        }
        let mut error = self.past.error.unwrap_or_else(|| with_margin(self.expected_error(problem, extension)));
        loop {
            let precision = &Precision { past: Some(error), ..*problem.precision };
            let reached = self.go_back::<V>(&OrbitProblem { precision, ..*problem }, extension)?;
            let Motion { heff, l, .. } = problem.model.motion_at(&self.past.earliest.state);
            let needed = PastError { error: precision.single_error(problem.model.binary.nu, heff, l), l };
            if error.meets(&needed) {
                self.past.error = Some(error);
                return Ok(reached);
            }
            let Orbit { trajectory, spare, past, initial, .. } = self.orbit;
            if !self.is_anew && past.earliest.t < origin {
                trajectory.remove_before(past.earliest.t);
                spare.copy_from(trajectory)?;
                self.is_anew = true;
            }
            trajectory.remove_before(origin);
            (error, self.past) = (with_margin(needed), Past::none(*initial));
        }
    }

    /// L and e^2 at the earliest point, by Peters' decay.
    fn expected_ellipse(&self, problem: &OrbitProblem, extension: Extension) -> (f64, f64) {
        let (nu, initial) = (problem.model.binary.nu, self.orbit.initial);
        let Motion { heff, l, .. } = problem.model.motion_at(&initial.state);
        let e2 = match *problem.start {
            Start::Bound { e, .. } => e * e,
            Start::Generic { .. } => (1.0 - 2.0 * (1.0 - heff) * l * l).clamp(0.0, 1.0),
        };
        let earlier = match extension {
            Extension::To(time) | Extension::Towards { time, .. } => earlier_l(nu, l, e2, initial.t - time),
            Extension::Below { wanted, reference } => l_at_lower_frequency(l, e2, wanted / reference),
        };
        (earlier, e2_at(earlier / l, e2))
    }

    fn expected_error(&self, problem: &OrbitProblem, extension: Extension) -> PastError {
        let (l, e2) = self.expected_ellipse(problem, extension);
        let heff = 1.0 - (1.0 - e2) / (2.0 * l * l);
        PastError { error: problem.precision.single_error(problem.model.binary.nu, heff, l), l }
    }

    /// Refuses at once a past that would be too long.
    fn check_length(&mut self, problem: &OrbitProblem, time: f64) -> Result<()> {
        let duration = self.orbit.end.t - time;
        if time < self.orbit.initial.t && self.monitor.limits.need_panels(0.0, duration) {
            let (_, e2) = self.expected_ellipse(problem, Extension::To(time));
            self.monitor.limits.at_eccentricity(e2).check(0.0, duration)?;
        }
        self.monitor.check_length(0.0, duration)
    }

    fn go_back<V: Lanes>(&mut self, problem: &OrbitProblem, extension: Extension) -> Result<f64> {
        match extension {
            Extension::To(time) => {
                self.check_length(problem, time)?;
                self.integrate_back::<V>(problem, cycles_since(problem, time), |p| p.t <= time, None)?;
                Ok(time)
            }
            Extension::Towards { time, .. } if self.past.ends => Ok(self.past.earliest.t.max(time)),
            Extension::Towards { time, final_radius } => {
                let unbound = |point: &Point| problem.model.motion_at(&point.state).heff >= 1.0;
                if !unbound(&self.past.earliest) {
                    self.check_length(problem, time)?;
                }
                let silent = |p: &Point| p.state.u * SILENT_SEPARATION < 1.0 && p.state.prstar < 0.0 && unbound(p);
                let done = |point: &Point| point.t <= time || silent(point);
                let cycles = cycles_since(problem, time);
                let earliest = self.integrate_back::<V>(problem, cycles, done, Some(final_radius))?;
                self.past.ends = !done(&earliest);
                Ok(earliest.t.max(time))
            }
            Extension::Below { wanted, reference } => {
                let time = self.time_below::<V>(problem, wanted, reference)?;
                self.go_back::<V>(problem, Extension::To(time))
            }
        }
    }

    /// A time from which the first whole radial period has an average frequency below `wanted`.
    fn time_below<V: Lanes>(&mut self, problem: &OrbitProblem, wanted: f64, reference: f64) -> Result<f64> {
        let average = |state: &State<f64>| orbit_average::<V>(problem.model, problem.precision, state);
        let excess = |state: &State<f64>| average(state).map_or(1.0, |average| average.omega / wanted - 1.0);
        // The phase left goes as the power -5/3 of the frequency.
        let (mut above, mut omega) = (self.orbit.initial.t, reference);
        let mut below = self.past.earliest.t;
        loop {
            let ratio = (omega / wanted).powf(5.0 / 3.0);
            let until = below - ORBITS_BETWEEN_LOOKS * TAU / wanted;
            let cycles = |_: &Point, phase_left: f64| phase_left * (ratio - 1.0) / TAU + ORBITS_BETWEEN_LOOKS;
            let point = self.integrate_back::<V>(problem, cycles, |point| point.t <= until, None)?;
            below = point.t;
            match average(&point.state) {
                Some(average) if average.omega < wanted => break,
                found => (above, omega) = (below, found.map_or(omega, |average| average.omega)),
            }
        }
        let mut cursor = self.orbit.trajectory.cursor();
        let crossing = bracketed_root(|t| excess(&cursor.state::<V>(t)), below, above, CROSSING_TOLERANCE / wanted);
        let period = average(&cursor.state::<V>(crossing)).map_or(0.0, |average| average.period);
        let period = period.clamp(TAU / wanted, MOST_ORBITS_PER_PERIOD * TAU / wanted);
        Ok(crossing.min(self.orbit.initial.t) - PERIODS_BEFORE * period)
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
    ) -> Result<Point> {
        let (Self { past, orbit: Orbit { trajectory, scratch, end, .. }, monitor, .. }, model) = (self, problem.model);
        let (length, mut integrator) =
            (trajectory.intervals.len(), Integrator::new(model, *problem.precision, past.earliest, false));
        integrator.failures = past.failures;
        let mut follows_panel = matches!(trajectory.intervals[0], OrbitInterval::Panel(_));
        let mut integrate = || {
            while !done(&integrator.point) {
                let point = integrator.point;
                monitor.tick(0.0)?;
                monitor.check_length((end.state.phi - point.state.phi) / TAU, end.t - point.t)?;
                let fewest = |phase_left: f64| FEWEST_CYCLES.max(LEAST_SHARE * phase_left / TAU);
                let cycles =
                    |left: f64| wanted_cycles(&point, left).max(if follows_panel { fewest(left) } else { 0.0 });
                follows_panel = integrator.try_panel::<V>(trajectory, scratch, 0.0, cycles, monitor)?;
                if !follows_panel {
                    monitor.count_step()?;
                    let step = match integrator.step::<V>() {
                        Err(Error::Domain(..)) if final_radius.is_some() => break,
                        step => step?,
                    };
                    let merged = final_radius.and_then(|radius| merged_within::<V>(model, &step, radius));
                    if let Some(x) = merged.into_iter().chain(runaway_within::<V>(&step)).reduce(f64::min) {
                        let last = step.until::<V>(x);
                        integrator.point = last.last();
                        if final_radius.is_none() && !done(&integrator.point) {
                            return Err(integrator.failure());
                        }
                        return trajectory.push_interpolant(&last.mirrored());
                    }
                    trajectory.push_interpolant(&step.mirrored())?;
                }
                if integrator.point.state.u > 1.0 {
                    return Err(from_inside(integrator.point.t));
                }
            }
            Ok(())
        };
        let outcome = integrate();
        trajectory.move_to_front(length);
        (past.earliest, past.failures) = (integrator.point, integrator.failures);
        outcome.map(|()| past.earliest)
    }
}

fn from_inside(t: f64) -> Error {
    let place = format!("t = {t:.6e} M, where the orbit comes from inside r = 1 M");
    Refusal::EquationsFail.because(format!("the equations fail at {place}; go back less far"))
}

fn with_margin(needed: PastError) -> PastError {
    PastError { error: needed.error / PAST_MARGIN, ..needed }
}

/// Roughly the number of radial cycles from `time` to a point.
fn cycles_since(problem: &OrbitProblem, time: f64) -> impl Fn(&Point, f64) -> f64 {
    move |point, _| (point.t - time) * problem.model.motion_at(&point.state).kepler_frequency() / TAU + 1.0
}
