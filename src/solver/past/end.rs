//! Where an orbit's past ends: at merged bodies, or where the equations run away.

use crate::model::dynamics::{Motion, State};
use crate::model::modes::Model;
use crate::numerics::{Lanes, first_failure, vectorized};
use crate::solver::endings::{corrections_margin, strong_field_crossing};
use crate::solver::interpolant::Interpolant;

/// Omega r^2/L is 1 far out, and above 0.3 at any periastron. It passes zero near the horizon, where the modes end.
const LEAST_TURNING: f64 = 0.1;
/// The share of L that is radiated while light crosses the orbit is about 0.02 in a merger. From this value it diverges
/// within a fraction of M, and the modes with it.
const RUNAWAY_LOSS: f64 = 0.3;

/// The x at which a step into the past reaches merged bodies, if it does.
#[inline(never)]
pub(super) fn merged_within<V: Lanes>(model: &Model, step: &Interpolant, final_radius: f64) -> Option<f64> {
    strong_field_crossing(
        step,
        final_radius,
        #[inline(always)]
        |state: State<V>| {
            let motion @ Motion { r, omega, .. } = model.motion(state.u, state.prstar, state.l);
            [r, corrections_margin(&motion), omega * r.square() - state.l * LEAST_TURNING]
        },
    )
}

/// The x at which the radiation reaction runs away, if it does. Going back it feeds the orbit, and so itself.
#[inline(never)]
pub(super) fn runaway_within<V: Lanes>(step: &Interpolant) -> Option<f64> {
    let (State { u, l, .. }, dl, dt) = (&step.state, step.state.l.derivative(), step.t.derivative());
    vectorized!(
        V,
        first_failure(
            #[inline(always)]
            |x: V| [(u.at(x) * l.at(x) * dt.at(x)).abs() * RUNAWAY_LOSS - dl.at(x).abs()],
            #[inline(always)]
            |[margin]| margin
        )
    )
}
