//! The refusal of an eccentric orbit that outlasts the circular one.

use super::background::Background;
use super::monitor::Monitor;
use super::orbit::Orbit;
use super::problem::OrbitProblem;
use crate::error::{Error, Refusal, Result};
use crate::model::dynamics::Start;
use crate::numerics::Lanes;

/// Near the merger the anomaly alone can lengthen an orbit by a few percent.
const ALLOWANCE: f64 = 1.05;

/// Refuses a bound orbit that outlasts the quasi-circular inspiral from the same frequency: eccentricity speeds the
/// decay, so its initial state cannot be the one that was asked for.
pub(crate) fn check_duration<V: Lanes>(
    problem: &OrbitProblem,
    orbit: &mut Orbit,
    background: &mut Background,
    monitor: &mut Monitor,
) -> Result<()> {
    let (&Start::Bound { omega_avg, e, zeta }, model) = (problem.start, problem.model) else { return Ok(()) };
    let passing = background.time_when::<V>(model, problem.precision, |s| model.motion_at(s).omega, omega_avg)?;
    let (initial, duration) = (orbit.initial, orbit.end.t);
    if duration <= ALLOWANCE * (background.end.t - passing) || e == 0.0 {
        return Ok(());
    }
    // Solving the circular orbit in this orbit's memory, and then this one again, allocates nothing.
    let (start, radius) = (Start::Bound { omega_avg, e: 0.0, zeta }, background.final_radius());
    let circular = OrbitProblem { start: &start, ..*problem };
    match start.state(model).and_then(|state| orbit.solve::<V>(&circular, state, radius, monitor)) {
        Ok(()) if duration <= ALLOWANCE * orbit.end.t => orbit.solve::<V>(problem, initial, radius, monitor),
        Ok(()) | Err(Error::Domain(..)) => Err(Refusal::TooLong.because(format!(
            "the orbit with eccentricity = {e} lasts {duration:.1} M: it must not outlast the circular one from the \
             same frequency by over 5%; lower the start frequency or the eccentricity"
        ))),
        Err(other) => Err(other),
    }
}
