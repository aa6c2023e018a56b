//! The orbit-averaged frequency of the conservative orbit through a state.

use crate::model::dynamics::{Point, State};
use crate::model::modes::Model;
use crate::numerics::{Lanes, first_root};
use crate::solver::control::Precision;
use crate::solver::integrator::Integrator;
use std::f64::consts::TAU;

/// The least eccentricity: it gives a circular orbit turning points, and changes its frequency only by its square.
const NUDGE: f64 = 1e-6;
/// An orbit that has not turned twice after this many orbits, or that passes this u, counts as a plunge.
const MAX_ORBITS: f64 = 20.0;
const MAX_U: f64 = 0.7;

#[derive(Clone, Copy, Debug)]
pub(super) struct Average {
    /// The advance of phi over one radial period, divided by that period; zero for an unbound orbit.
    pub omega: f64,
    pub period: f64,
}

/// Follows the orbit, with the force off, from one turning point to the next. `None` if it plunges instead.
pub(super) fn orbit_average<V: Lanes>(model: &Model, precision: &Precision, state: &State<f64>) -> Option<Average> {
    let motion = model.motion_at(state);
    if motion.heff >= 1.0 {
        return Some(Average { omega: 0.0, period: 0.0 });
    }
    let prstar = state.prstar.abs().max(NUDGE / state.l);
    let conservative = Model::conservative(&model.binary, &model.calibration);
    let start = Point { t: 0.0, state: State { phi: 0.0, prstar, ..*state } };
    let mut integrator = Integrator::new(&conservative, *precision, start, true);
    let mut apastron: Option<(f64, f64)> = None;
    while integrator.point.state.phi < MAX_ORBITS * TAU && integrator.point.state.u < MAX_U {
        let mut interpolant = integrator.step::<V>().ok()?;
        let sign = if apastron.is_none() { 1.0 } else { -1.0 };
        let Some(x) = first_root::<V>(&interpolant.state.prstar, sign) else { continue };
        interpolant = interpolant.until::<V>(x);
        integrator.point = interpolant.last();
        let Point { t, state: State { phi, .. } } = integrator.point;
        if let Some((first_t, first_phi)) = apastron {
            return Some(Average { omega: (phi - first_phi) / (t - first_t), period: 2.0 * (t - first_t) });
        }
        apastron = Some((t, phi));
    }
    None
}
