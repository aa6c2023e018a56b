//! The orbit from its initial state to a merger or the end of a scattering.

use super::background::Background;
use super::endings::{STRONG_FIELD_RADIUS, merger_margin};
use super::integrator::Integrator;
use super::interpolant::Interpolant;
use super::monitor::Monitor;
use super::panels::Scratch;
use super::precision::{Precision, remaining_inspiral};
use super::trajectory::Trajectory;
use crate::error::{Error, Refusal, Result};
use crate::model::dynamics::{Point, Start, State};
use crate::model::modes::Model;
use crate::numerics::{Lanes, bracketed_root, first_crossing, vectorized};
use std::f64::consts::{PI, TAU};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Ending {
    #[default]
    Merger,
    /// An outward start has no angle.
    Scattering { angle: Option<f64> },
}

/// Its time and phase are zero at the initial state.
#[derive(Debug, Default)]
pub(crate) struct Orbit {
    pub trajectory: Trajectory,
    pub initial: State<f64>,
    /// How far back the trajectory reaches.
    pub earliest: Point,
    pub end: Point,
    pub ending: Ending,
    /// An estimate of the longest radial period.
    pub longest_period: f64,
    pub scratch: Scratch,
}

/// What a solve of the orbit reads.
#[derive(Clone, Copy)]
pub(crate) struct OrbitProblem<'a> {
    pub model: &'a Model,
    pub precision: &'a Precision,
    pub start: &'a Start,
    /// A scattering goes on at least until this time.
    pub scattering_end: f64,
}

impl Orbit {
    /// Integrates from `initial` until the merger at `final_radius`, or the end of a scattering.
    pub fn solve<V: Lanes>(
        &mut self,
        problem: &OrbitProblem,
        initial: State<f64>,
        final_radius: f64,
        monitor: &mut Monitor,
    ) -> Result<()> {
        let model = problem.model;
        self.trajectory.clear();
        (self.initial, self.ending, self.longest_period) = (initial, Ending::Merger, 0.0);
        self.earliest = Point { t: 0.0, state: initial };
        self.check_start(problem, final_radius, monitor)?;
        let mut integrator = Integrator::new(model, *problem.precision, self.earliest, true);
        loop {
            let point = integrator.point;
            monitor.check(point.state.phi / TAU, point.t)?;
            monitor.tick_orbit(point.state.phi)?;
            self.check_expected_length(problem, &point, monitor)?;
            let (trajectory, scratch) = (&mut self.trajectory, &mut self.scratch);
            if self.ending == Ending::Merger
                && integrator.try_panel::<V>(trajectory, scratch, final_radius, |_| f64::INFINITY, monitor)?
            {
                continue;
            }
            let interpolant = integrator.step::<V>()?;
            let end = match merger_within::<V>(model, &interpolant, final_radius) {
                None => self.escape_within(problem, &interpolant)?,
                merger => merger.inspect(|_| self.ending = Ending::Merger),
            };
            if let Some(x) = end {
                let last = interpolant.until::<V>(x);
                self.end = last.last();
                self.trajectory.push_interpolant(&last)?;
                monitor.check(self.end.state.phi / TAU, self.end.t)?;
                return self.check_length();
            }
            self.trajectory.push_interpolant(&interpolant)?;
        }
    }

    fn check_start(&mut self, problem: &OrbitProblem, final_radius: f64, monitor: &mut Monitor) -> Result<()> {
        let motion = problem.model.motion_at(&self.initial);
        if merger_margin(&motion, final_radius) <= 0.0 {
            return Err(too_short(0.0));
        }
        match *problem.start {
            Start::Bound { omega_avg, .. } => self.longest_period = TAU / omega_avg,
            Start::Generic { energy, outward, .. } if energy >= 1.0 => {
                let at_periastron = motion.prstar == 0.0 && motion.prdot > 0.0;
                if outward || at_periastron {
                    if problem.scattering_end == 0.0 {
                        return Err(Error::Argument(format!(
                            "an outward start with energy = {energy} >= 1 has no natural end: set the end of the \
                             scattering, or start inward"
                        )));
                    }
                    self.ending = Ending::Scattering { angle: None };
                    monitor.check(0.0, problem.scattering_end)?;
                }
            }
            Start::Generic { .. } => {}
        }
        Ok(())
    }

    /// Once a generic orbit is bound and on its way out, its period and inspiral can be estimated.
    fn check_expected_length(&mut self, problem: &OrbitProblem, point: &Point, monitor: &mut Monitor) -> Result<()> {
        let state = &point.state;
        if matches!(problem.start, Start::Bound { .. }) || self.ending != Ending::Merger {
            return Ok(());
        }
        let motion = problem.model.motion_at(state);
        let leaving = state.prstar >= 0.0 && motion.r > state.l * state.l;
        // With L above 8 a passage barely changes the orbit, so the estimate holds anywhere on it.
        if motion.heff < 1.0 && (leaving || state.l > 8.0) {
            let (orbits, duration) = remaining_inspiral(problem.model.binary.nu, &motion);
            if leaving {
                self.longest_period = self.longest_period.max(TAU * (2.0 - 2.0 * motion.heff).powf(-1.5));
            }
            monitor.expect(state.phi / TAU + orbits, point.t + if leaving { duration } else { 0.0 })?;
        }
        Ok(())
    }

    /// Where a scattering ends within the interpolant, if it does; refuses a bound orbit that gets away.
    fn escape_within(&mut self, problem: &OrbitProblem, interpolant: &Interpolant) -> Result<Option<f64>> {
        let u = &interpolant.state.u;
        if let Start::Bound { omega_avg, e, .. } = *problem.start {
            let farthest = 10.0 * (1.0 + e) / omega_avg.cbrt().powi(2);
            if u.last() * farthest < 1.0 {
                return Err(Refusal::Escapes.because(format!(
                    "the orbit passes r = {farthest:.4e} M: a bound orbit must stay within ten times its nominal \
                     apastron; lower the eccentricity or the start frequency, or start nearer apastron"
                )));
            }
            return Ok(None);
        }
        let first_u = self.initial.u;
        let (mut earliest_end, starts_here) = (-1.0, self.trajectory.intervals.is_empty());
        if self.ending == Ending::Merger && u.last() < first_u && (starts_here || u.first() >= first_u) {
            // Dividing out the root at the start leaves the return.
            let excess = |x: f64| (u.at(x) - first_u) / if starts_here { x + 1.0 } else { 1.0 };
            let x = bracketed_root(excess, if starts_here { -1.0 + 1e-6 } else { -1.0 }, 1.0, 1e-15);
            let state = interpolant.at(x);
            if problem.model.motion_at(&state).energy >= 1.0 && self.initial.prstar < 0.0 {
                (self.ending, earliest_end) = (Ending::Scattering { angle: Some(state.phi - PI) }, x);
            }
        }
        if self.ending == (Ending::Scattering { angle: None })
            && problem.model.motion_at(&interpolant.at(1.0)).energy < 1.0
        {
            // An outward start that radiates its way to a bound orbit is a capture.
            self.ending = Ending::Merger;
        }
        if self.ending == Ending::Merger || interpolant.t.last() < problem.scattering_end {
            return Ok(None);
        }
        Ok(Some(bracketed_root(|x| interpolant.t.at(x) - problem.scattering_end, earliest_end, 1.0, 1e-15)))
    }

    fn check_length(&self) -> Result<()> {
        let plunges_at_once = self.ending == Ending::Merger && self.end.t < 200.0 && self.end.state.phi < PI;
        if plunges_at_once { Err(too_short(self.end.t)) } else { Ok(()) }
    }

    /// Refuses a bound orbit that outlasts the quasi-circular inspiral from the same frequency: eccentricity speeds the
    /// decay, so its initial state cannot be the one that was asked for.
    pub fn check_duration<V: Lanes>(
        &mut self,
        problem: &OrbitProblem,
        background: &mut Background,
        monitor: &mut Monitor,
    ) -> Result<()> {
        const ALLOWANCE: f64 = 1.05;
        let (&Start::Bound { omega_avg, e, zeta }, model) = (problem.start, problem.model) else { return Ok(()) };
        let passing = background.time_when::<V>(model, problem.precision, |s| model.motion_at(s).omega, omega_avg)?;
        let (initial, duration) = (self.initial, self.end.t);
        if duration <= ALLOWANCE * (background.end.t - passing) || e == 0.0 {
            return Ok(());
        }
        // Solving the circular orbit in this orbit's memory, and then this one again, allocates nothing.
        let start = Start::Bound { omega_avg, e: 0.0, zeta };
        let radius = background.final_radius();
        let circular = start.state(model);
        match circular
            .and_then(|state| self.solve::<V>(&OrbitProblem { start: &start, ..*problem }, state, radius, monitor))
        {
            Ok(()) if duration <= ALLOWANCE * self.end.t => self.solve::<V>(problem, initial, radius, monitor),
            Ok(()) | Err(Error::Domain(..)) => Err(Refusal::TooLong.because(format!(
                "the orbit with eccentricity = {e} lasts {duration:.1} M: it must not outlast the circular one from \
                 the same frequency by over 5%; lower the start frequency or the eccentricity"
            ))),
            Err(other) => Err(other),
        }
    }

    pub fn heap_bytes(&self) -> usize {
        self.trajectory.heap_bytes() + self.scratch.heap_bytes()
    }
}

fn too_short(duration: f64) -> Error {
    Refusal::TooShort.because(format!(
        "the binary merges after {duration:.1} M: it must last 200 M or half an orbit; lower the start frequency, or \
         start farther out"
    ))
}

#[inline(never)]
fn merger_within<V: Lanes>(model: &Model, interpolant: &Interpolant, final_radius: f64) -> Option<f64> {
    if interpolant.state.u.upper_bound() < 1.0 / STRONG_FIELD_RADIUS {
        return None;
    }
    vectorized!(
        V,
        first_crossing(
            #[inline(always)]
            |x: V| {
                let state = interpolant.at(x);
                merger_margin(&model.motion(state.u, state.prstar, state.l), final_radius)
            }
        )
    )
}
