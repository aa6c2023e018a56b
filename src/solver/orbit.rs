//! The orbit from its initial state to a merger or the end of a scattering.

use super::endings::{Ending, check_end, check_start, merger_within};
use super::escape::{escape_within, initial_ending};
use super::expected_length::expect_generic;
use super::integrator::{Integrator, PanelFailures};
use super::monitor::Monitor;
use super::panels::Scratch;
use super::precision::PastError;
use super::problem::OrbitProblem;
use super::trajectory::Trajectory;
use crate::error::Result;
use crate::model::dynamics::{Point, Start, State};
use crate::numerics::Lanes;
use std::f64::consts::TAU;

/// Its time and phase are zero at the initial state.
#[derive(Debug, Default)]
pub(crate) struct Orbit {
    pub trajectory: Trajectory,
    pub initial: State<f64>,
    /// How far back the trajectory reaches.
    pub earliest: Point,
    /// Whether it cannot be continued back from there.
    pub past_ends: bool,
    /// The tolerance that the past has been integrated to.
    pub past_error: Option<PastError>,
    /// The past is integrated in several goes, which share this.
    pub past_failures: PanelFailures,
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
        self.trajectory.clear();
        (self.initial, self.ending) = (initial, initial_ending(problem, &initial, &monitor.limits)?);
        self.forget_past();
        self.longest_period = if let Start::Bound { omega_avg, .. } = problem.start { TAU / omega_avg } else { 0.0 };
        let mut integrator = Integrator::new(model, *problem.precision, self.earliest, true);
        loop {
            let point = integrator.point;
            monitor.limits.check(point.state.phi / TAU, point.t)?;
            monitor.tick_orbit(point.state.phi)?;
            if self.ending == Ending::Merger {
                if let Start::Generic { .. } = problem.start {
                    self.longest_period = self.longest_period.max(expect_generic(model, &point, monitor)?);
                }
                let (trajectory, scratch) = (&mut self.trajectory, &mut self.scratch);
                if integrator.try_panel::<V>(trajectory, scratch, final_radius, |_| f64::INFINITY, monitor)? {
                    continue;
                }
            }
            let (is_first, mut interpolant) = (self.trajectory.intervals.is_empty(), integrator.step::<V>()?);
            let end = match merger_within::<V>(model, &interpolant, final_radius) {
                None => escape_within(problem, &initial, &interpolant, is_first, &mut self.ending)?,
                Some(x) => {
                    (interpolant, self.ending) = (interpolant.until::<V>(x), Ending::Merger);
                    Some(interpolant.last())
                }
            };
            self.trajectory.push_interpolant(&interpolant)?;
            if let Some(end) = end {
                self.end = end;
                monitor.limits.check(end.state.phi / TAU, end.t)?;
                return check_end(self.ending, &end);
            }
        }
    }

    /// Makes the initial state the earliest point.
    pub(super) fn forget_past(&mut self) {
        self.trajectory.remove_before(0.0);
        (self.earliest, self.past_ends, self.past_error) = (Point { t: 0.0, state: self.initial }, false, None);
        self.past_failures = PanelFailures::default();
    }

    pub fn heap_bytes(&self) -> usize {
        self.trajectory.heap_bytes() + self.scratch.heap_bytes()
    }
}
