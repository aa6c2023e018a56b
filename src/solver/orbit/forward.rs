//! The orbit from its initial state to a merger or the end of a scattering.

use super::escape::{escape_within, initial_ending};
use super::skip::{is_far_out, may_skip, skip_passages};
use crate::error::Result;
use crate::model::dynamics::{Point, Start, State};
use crate::model::merger::StrongField;
use crate::numerics::{Lanes, first_root};
use crate::solver::control::{Monitor, OrbitProblem, PastError, coming_period, expect_generic};
use crate::solver::endings::{Ending, check_end, check_start, merger_within};
use crate::solver::integrator::{Integrator, PanelFailures};
use crate::solver::panels::Scratch;
use crate::solver::trajectory::Trajectory;
use std::f64::consts::TAU;

/// In M. After a panel that ends later than this, time and phase count anew, so that the merger has their digits.
const LONGEST_COUNT: f64 = 1e9;

/// The orbit before its initial state, as far as the trajectory has it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Past {
    pub earliest: Point,
    /// Whether it cannot be continued back from there.
    pub ends: bool,
    /// The tolerance that it has been integrated to.
    pub error: Option<PastError>,
    /// It is integrated in several goes, which share this.
    pub failures: PanelFailures,
}

impl Past {
    pub fn none(initial: Point) -> Self {
        Self { earliest: initial, ..Self::default() }
    }
}

/// Its time and phase are zero at the initial state, unless it is very long. After skipped passages, their end takes
/// the place of that state, and the phase alone counts on.
#[derive(Debug, Default)]
pub(crate) struct Orbit {
    pub trajectory: Trajectory,
    pub initial: Point,
    /// The whole turns that a very long orbit's phase is less than that from its initial state, in radians.
    pub unwound: f64,
    /// The time from the initial state that was given.
    pub skipped: f64,
    pub past: Past,
    /// Holds the trajectory while its past is being replaced.
    pub spare: Trajectory,
    pub end: Point,
    pub ending: Ending,
    /// An estimate of the longest radial period from the initial state on.
    pub longest_period: f64,
    pub scratch: Scratch,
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
        check_start(model, &initial, final_radius)?;
        self.restart(Point { t: 0.0, state: initial });
        self.ending = initial_ending(problem, &initial, &monitor.limits)?;
        self.longest_period = if let Start::Bound { omega_avg, .. } = problem.start { TAU / omega_avg } else { 0.0 };
        let mut integrator = Integrator::new(model, *problem.precision, self.past.earliest, true);
        let mut has_tried_skip = false;
        loop {
            let since = self.since_start(&integrator.point);
            monitor.check_length(since.state.phi / TAU, since.t)?;
            monitor.tick_orbit(since.state.phi)?;
            if self.ending == Ending::Merger
                && self.try_many_cycles::<V>(problem, &mut integrator, &mut has_tried_skip, final_radius, monitor)?
            {
                continue;
            }
            monitor.count_step()?;
            let (is_first, mut interpolant) = (self.trajectory.intervals.is_empty(), integrator.step::<V>()?);
            let end = match merger_within::<V>(model, &interpolant, final_radius) {
                None => escape_within::<V>(problem, &initial, &interpolant, is_first, &mut self.ending)?,
                Some(x) => {
                    (interpolant, self.ending) = (interpolant.until::<V>(x), Ending::Merger);
                    Some(interpolant.last())
                }
            };
            self.trajectory.push_interpolant(&interpolant)?;
            if let Some(end) = end {
                self.end = end;
                let end = self.since_start(&end);
                monitor.check_length(end.state.phi / TAU, end.t)?;
                // The circular merger needs an inspiral before it, and so do the elements of a bound orbit.
                let is_any_length =
                    problem.strong_field == StrongField::Default && matches!(problem.start, Start::Generic { .. });
                return if is_any_length { Ok(()) } else { check_end(self.ending, &end) };
            }
        }
    }

    /// Skips passages or pushes a panel, if the orbit is ready for either. Says whether to try again before a step.
    fn try_many_cycles<'a, V: Lanes>(
        &mut self,
        problem: &OrbitProblem<'a>,
        integrator: &mut Integrator<'a>,
        has_tried_skip: &mut bool,
        final_radius: f64,
        monitor: &mut Monitor,
    ) -> Result<bool> {
        if let Start::Generic { .. } = problem.start {
            let (model, point) = (problem.model, integrator.point);
            let motion = &model.motion_at(&point.state);
            self.longest_period = self.longest_period.max(coming_period(motion));
            if !*has_tried_skip && may_skip(problem, motion) {
                if !is_far_out(motion) {
                    return Ok(false);
                }
                *has_tried_skip = true;
                let memory = (&mut self.scratch, &mut self.trajectory.harmonics);
                if let Some(later) = skip_passages::<V>(problem, &point, final_radius, memory, monitor)? {
                    self.restart(later);
                    *integrator = Integrator::new(model, *problem.precision, self.past.earliest, true);
                }
                return Ok(true);
            }
            expect_generic(model.binary.nu, &self.since_start(&point), motion, monitor)?;
        }
        let (trajectory, scratch) = (&mut self.trajectory, &mut self.scratch);
        let is_pushed = integrator.try_panel::<V>(trajectory, scratch, final_radius, |_| f64::INFINITY, monitor)?;
        if is_pushed && integrator.point.t > LONGEST_COUNT && matches!(problem.start, Start::Bound { .. }) {
            *integrator = Integrator::new(problem.model, *problem.precision, self.count_from(integrator.point), true);
        }
        Ok(is_pushed)
    }

    /// Moves the zeros of time and phase to the trajectory's last point, and returns that.
    fn count_from(&mut self, last: Point) -> Point {
        let (time, phase) = (last.t, TAU * (last.state.phi / TAU).floor());
        let moved = |Point { t, state }| Point { t: t - time, state: State { phi: state.phi - phase, ..state } };
        self.trajectory.shift(-time, -phase);
        (self.initial, self.unwound) = (moved(self.initial), self.unwound + phase);
        self.past = Past::none(self.initial);
        moved(last)
    }

    /// Forgets the trajectory, and sets the clock to zero at this point.
    fn restart(&mut self, point: Point) {
        self.trajectory.clear();
        self.initial = Point { t: 0.0, ..point };
        (self.skipped, self.unwound, self.past) = (point.t, 0.0, Past::none(self.initial));
    }

    /// With the phase of the orbits that were not skipped.
    fn since_start(&self, &Point { t, state }: &Point) -> Point {
        Point { t: t - self.initial.t, state: State { phi: state.phi - self.initial.state.phi, ..state } }
    }

    /// From the initial state to the end.
    pub fn duration(&self) -> f64 {
        self.end.t - self.initial.t
    }

    /// From the initial state that was given.
    pub fn phase_at_end(&self) -> f64 {
        self.end.state.phi + self.unwound
    }

    pub fn state_at<V: Lanes>(&self, time: f64) -> State<f64> {
        if time == self.initial.t { self.initial.state } else { self.trajectory.cursor().state::<V>(time) }
    }

    /// Where the orbit last falls through u = 1/r; its end if it never does, and its start if it stays inside.
    pub fn last_crossing<V: Lanes>(&self, u: f64) -> Point {
        if self.end.state.u <= u {
            return self.end;
        }
        let crossing = self.trajectory.interpolants().rev().find_map(|step| {
            // Before its last crossing, a step may have come out from inside.
            let x = -first_root::<V>(&step.state.u.mirrored().plus(-u), 1.0)?;
            Some(Point { t: step.t.at(x), state: step.at(x) })
        });
        crossing.unwrap_or(self.initial)
    }

    pub fn heap_bytes(&self) -> usize {
        self.trajectory.heap_bytes() + self.spare.heap_bytes() + self.scratch.heap_bytes()
    }
}
