//! Advances an orbit in either direction of time: by panels where they pay, and by steps elsewhere.

use super::control::{Monitor, Precision};
use super::interpolant::Interpolant;
use super::panels::{Ellipse, PanelKind, PanelProblem, Scratch, solve_panel};
use super::steps::{FIRST_REFERENCE_STEP, FIRST_STEP, Guide, collocation_step, reference_step};
use super::trajectory::{OrbitInterval, Trajectory};
use crate::error::{Error, Refusal, Result};
use crate::model::dynamics::Point;
use crate::model::modes::Model;
use crate::numerics::Lanes;

/// Where no panel pays, none is tried for this many radians, about the shortest panel, since trying costs evaluations.
const PANEL_PAUSE: f64 = 60.0;
/// The pause also takes this share of the phase left, over which the orbit changes enough to matter.
const PANEL_PAUSE_SHARE: f64 = 0.05;
/// But that share is at most this many radians, since steps cost in proportion to the phase.
const LONGEST_PANEL_PAUSE: f64 = 3000.0;

/// Near the separatrix panel after panel fails, and each failure costs as much as hundreds of orbits. So the pause
/// doubles with each.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct PanelFailures {
    /// The |phi| at which the last one's pause ends.
    until: f64,
    extra_pause: f64,
}

pub(crate) struct Integrator<'a> {
    model: &'a Model,
    precision: Precision,
    forward: bool,
    /// How far the orbit has come.
    pub point: Point,
    /// The signed size to try next: in phi, or in time for the reference stepper.
    step_size: f64,
    guide: Guide,
    /// The |phi| before which no panel is tried.
    next_panel: f64,
    pub failures: PanelFailures,
}

impl<'a> Integrator<'a> {
    pub fn new(model: &'a Model, precision: Precision, point: Point, forward: bool) -> Self {
        let size = if precision.reference { FIRST_REFERENCE_STEP / point.state.u } else { FIRST_STEP };
        let next_panel = if precision.reference { f64::INFINITY } else { 0.0 };
        Self {
            model,
            precision,
            forward,
            point,
            step_size: if forward { size } else { -size },
            guide: Guide::default(),
            next_panel,
            failures: PanelFailures::default(),
        }
    }

    /// The next interpolant, with x = -1 at the old point.
    pub fn step<V: Lanes>(&mut self) -> Result<Interpolant> {
        let interpolant = if self.precision.reference {
            reference_step(self.model, &self.point, &mut self.step_size, &self.precision)
        } else {
            collocation_step::<V>(self.model, &self.point, &mut self.step_size, &mut self.guide, &self.precision)
        };
        let interpolant = interpolant.ok_or_else(|| self.failure())?;
        self.point = interpolant.last();
        Ok(interpolant)
    }

    pub fn failure(&self) -> Error {
        let remedy = if self.forward { "raise the angular momentum or start farther out" } else { "go back less far" };
        Refusal::EquationsFail.because(format!(
            "the equations fail at t = {:.6e} M, r = {:.4e} M, L = {:.4e}: Omega and L must stay positive and every \
             value finite until the orbit ends; {remedy}",
            self.point.t,
            1.0 / self.point.state.u,
            self.point.state.l
        ))
    }

    /// Pushes a panel if one pays and converges, and says whether it did.
    ///
    /// `wanted_cycles` gets an estimate of the radial phase left before the merger.
    pub fn try_panel<V: Lanes>(
        &mut self,
        trajectory: &mut Trajectory,
        scratch: &mut Scratch,
        final_radius: f64,
        wanted_cycles: impl Fn(f64) -> f64,
        monitor: &mut Monitor,
    ) -> Result<bool> {
        let progress = self.point.state.phi.abs();
        if progress < self.next_panel.max(self.failures.until) {
            return Ok(false);
        }
        let ellipse = Ellipse::through::<V>(self.model, &self.point.state);
        let (anchor, kind) = (self.point, if self.forward { PanelKind::Forward } else { PanelKind::Backward });
        let problem = ellipse.as_ref().and_then(|ellipse| {
            let wanted = wanted_cycles(ellipse.phase_left);
            PanelProblem::longest((self.model, &self.precision), (&anchor, ellipse), kind, final_radius, wanted)
        });
        let attempted = problem.is_some();
        if let Some(problem) = problem
            && let Some(panel) =
                solve_panel::<V>(problem, scratch, &mut trajectory.harmonics, &mut || monitor.report(0.0))?
        {
            let far_end = panel.end::<V>(&trajectory.harmonics, self.forward);
            let span = if self.forward { (anchor.t, far_end.t) } else { (far_end.t, anchor.t) };
            trajectory.push(OrbitInterval::Panel(panel), span)?;
            (self.point, self.guide, self.failures) = (far_end, Guide::default(), PanelFailures::default());
            return Ok(true);
        }
        let share = match ellipse {
            Some(ellipse) if self.forward && ellipse.is_past_panels() => f64::INFINITY,
            _ => ellipse.map_or(0.0, |ellipse| PANEL_PAUSE_SHARE * ellipse.phase_left),
        };
        self.next_panel = progress + PANEL_PAUSE + share.min(LONGEST_PANEL_PAUSE);
        if attempted {
            let pause = self.failures.extra_pause;
            let extra_pause = (2.0 * pause + PANEL_PAUSE).min(LONGEST_PANEL_PAUSE);
            self.failures = PanelFailures { until: self.next_panel + pause, extra_pause };
        }
        Ok(false)
    }
}
