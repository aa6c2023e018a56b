//! The stepper of the reference accuracy: `ode_solvers`' Dop853 in time, on the scalar formulas.
//!
//! That integrator has no interpolant, so it is restarted from each node of an interpolant to reach the next.

use super::collocation::SHORTEST_STEP;
use crate::model::dynamics::{Point, State};
use crate::model::modes::Model;
use crate::numerics::{Grid, LANES, Row, Series};
use crate::solver::interpolant::Interpolant;
use crate::solver::precision::Precision;
use ode_solvers::{Dop853, OutputType, System, Vector4};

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
    let (relative, absolute, max_steps) = (1e-14, 1e-16, 100);
    #[rustfmt::skip]
    let mut solver = Dop853::from_param(
        Equations(model), 0.0, time, time, y, relative, absolute, 0.9, 0.0, 0.333, 6.0, time.abs(), time, max_steps,
        u32::MAX, OutputType::Sparse,
    );
    solver.integrate().ok()?;
    let end = *solver.y_out().last()?;
    (end.sum().is_finite() && end[3] > 0.0 && model.motion_at(&state_of(&end)).omega > 0.0).then_some(end)
}

fn interpolant(model: &Model, start: &Point, duration: f64) -> Option<Interpolant> {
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
        let Some(interpolant) = interpolant(model, start, *duration) else {
            *duration *= 0.5;
            continue;
        };
        let State { u, phi, prstar, l } = &interpolant.state;
        let tails = u.tail() / u.0[0] + phi.tail() + prstar.tail() / u.0[0].sqrt() + l.tail();
        let error = tails / precision.interpolation;
        *duration *= (0.85 * error.powf(-1.0 / 14.0)).clamp(0.3, 1.5);
        if error <= 1.0 {
            return Some(interpolant);
        }
    }
    None
}
