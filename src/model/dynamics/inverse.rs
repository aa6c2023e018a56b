//! The elements from which a bound orbit would start in a given state.

use super::equations::Dynamics;
use super::flux::FluxModes;
use super::initial::bound_map;
use super::state::State;
use crate::numerics::damped_newton;
use nalgebra::Vector3;

/// The Newtonian guess can be far too eccentric in the strong field.
const MOST_GUESSED_ECCENTRICITY: f64 = 0.9;

/// A bound orbit's averaged frequency, eccentricity and relativistic anomaly.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BoundElements {
    pub omega_avg: f64,
    pub e: f64,
    pub zeta: f64,
}

impl BoundElements {
    /// Solves `bound_map(elements) = state`. The model may still refuse to start there.
    ///
    /// The unknowns are w = <Omega>^(1/3)/sqrt(1 - e^2), e cos(zeta) and e sin(zeta). In them the map is smooth through
    /// e = 0, and at leading order nearly linear: L = 1/w, u = w^2 (1 + e cos(zeta)) and prstar = w e sin(zeta).
    pub fn of(model: &Dynamics<impl FluxModes>, state: &State<f64>) -> Option<Self> {
        let motion = model.motion_at(state);
        let w = state.u * state.u / motion.omega;
        let elements = |x: Vector3<f64>| {
            let e = x.y.hypot(x.z);
            Self { omega_avg: (w * x.x).powi(3) * ((1.0 - e) * (1.0 + e)).powf(1.5), e, zeta: x.z.atan2(x.y) }
        };
        let residual = |x: Vector3<f64>| {
            let Self { omega_avg, e, zeta } = Some(elements(x)).filter(|found| found.omega_avg > 0.0)?;
            let (mapped, _) = bound_map(model, omega_avg, e, zeta)?;
            let (l, u, prstar) = (mapped.l - state.l, mapped.u - state.u, mapped.prstar - state.prstar);
            Some(Vector3::new(l * w, u / (w * w), prstar / w))
        };
        let (e_cos, e_sin) = (state.u / (w * w) - 1.0, state.prstar / w);
        let shrink = (MOST_GUESSED_ECCENTRICITY / e_cos.hypot(e_sin)).min(1.0);
        damped_newton(residual, Vector3::new(1.0, shrink * e_cos, shrink * e_sin)).map(elements)
    }
}
