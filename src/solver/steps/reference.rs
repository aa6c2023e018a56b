//! The stepper of the reference accuracy: `ode_solvers`' Dop853 in time, on the scalar formulas.
//!
//! That integrator has no interpolant, so it is restarted from each node of an interpolant to reach the next.

use super::collocation::SHORTEST_STEP;
use crate::model::dynamics::{Point, State};
use crate::model::modes::Model;
use crate::numerics::{Grid, LANES, Row, Series, StepControl};
use crate::solver::control::Precision;
use crate::solver::interpolant::Interpolant;
use ode_solvers::{Dop853, OutputType, System, Vector4};

/// A time in units of the separation, which is well under a radian at any speed.
pub(crate) const FIRST_REFERENCE_STEP: f64 = 0.3;
/// The last two terms of a series grow as the 14th power of its width. Speed matters little here, hence the caution.
const CONTROL: StepControl = StepControl { order: 14.0, safety: 0.85, least: 0.3, most: 1.5 };
/// Dop853's relative and absolute tolerances: as tight as rounding allows.
const TOLERANCES: (f64, f64) = (1e-14, 1e-16);
/// From one node to the next it takes a few steps; this many mean a singularity.
const MAX_STEPS: u32 = 100;

/// The equations for (r, phi, prstar, L).
struct Equations<'a>(&'a Model);

fn state_of(y: &Vector4<f64>) -> State<f64> {
    State { u: 1.0 / y[0], phi: y[1], prstar: y[2], l: y[3] }
}

impl System<f64, Vector4<f64>> for Equations<'_> {
    fn system(&self, _time: f64, y: &Vector4<f64>, dy: &mut Vector4<f64>) {
        let flow = self.0.flow_at(&state_of(y));
        *dy = Vector4::new(flow.motion.rdot, flow.motion.omega, flow.prstar_dot, flow.l_dot);
    }
}

fn advance(model: &Model, y: Vector4<f64>, time: f64) -> Option<Vector4<f64>> {
    // The crate's defaults for its control of the step.
    let (safety, beta, least, most) = (0.9, 0.0, 0.333, 6.0);
    #[rustfmt::skip]
    let mut solver = Dop853::from_param(
        Equations(model), 0.0, time, time, y, TOLERANCES.0, TOLERANCES.1, safety, beta, least, most, time.abs(), time,
        MAX_STEPS, u32::MAX, OutputType::Sparse,
    );
    solver.integrate().ok()?;
    let end = *solver.y_out().last()?;
    (end.sum().is_finite() && end[3] > 0.0 && model.motion_at(&state_of(&end)).omega > 0.0).then_some(end)
}

/// One step of exactly `duration`.
pub(super) fn reference_interpolant(model: &Model, start: &Point, duration: f64) -> Option<Interpolant> {
    let (grid, origin) = (Grid::lobatto(), start.state);
    let mut y = Vector4::new(1.0 / origin.u, 0.0, origin.prstar, origin.l);
    let mut states = [state_of(&y); LANES];
    for (state, nodes) in states[1..].iter_mut().zip(grid.nodes.windows(2)) {
        y = advance(model, y, 0.5 * duration * (nodes[1] - nodes[0]))?;
        *state = state_of(&y);
    }
    // Fitting the change since the start keeps the rounding of the fit from piling up.
    let fit = |field: fn(&State<f64>) -> f64| {
        grid.series_of_row(&Row::from_fn(|i| field(&states[i]) - field(&states[0]))).plus(field(&origin))
    };
    let state = State { u: fit(|s| s.u), phi: fit(|s| s.phi), prstar: fit(|s| s.prstar), l: fit(|s| s.l) };
    Some(Interpolant { t: Series::line(0.0, duration).plus(start.t), state })
}

/// One step of at most `*duration`, which is signed and becomes the size to try next. `None` if the equations fail.
pub(crate) fn reference_step(
    model: &Model,
    start: &Point,
    duration: &mut f64,
    precision: &Precision,
) -> Option<Interpolant> {
    while duration.abs() > SHORTEST_STEP {
        let Some(interpolant) = reference_interpolant(model, start, *duration) else {
            *duration *= 0.5;
            continue;
        };
        let State { u, phi, prstar, l } = &interpolant.state;
        let tails = u.tail() / u.0[0] + phi.tail() + prstar.tail() / u.0[0].sqrt() + l.tail();
        let error = tails / precision.interpolation;
        *duration *= CONTROL.factor(error);
        if error <= 1.0 {
            return Some(interpolant);
        }
    }
    None
}
