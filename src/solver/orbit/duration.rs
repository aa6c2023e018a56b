//! The refusal of an eccentric orbit that outlasts the circular one.

use super::forward::Orbit;
use crate::error::{Error, Refusal, Result};
use crate::model::dynamics::Start;
use crate::numerics::Lanes;
use crate::solver::background::Background;
use crate::solver::control::{Monitor, OrbitProblem};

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
    let (initial, duration) = (orbit.initial.state, orbit.duration());
    if outlasts_background::<V>(problem, duration, background)? {
        // Solving the circular orbit in this orbit's memory, and then this one again, allocates nothing.
        check_against_circular::<V>(problem, duration, orbit, background.final_radius(), monitor)?;
        orbit.solve::<V>(problem, initial, background.final_radius(), monitor)?;
    }
    Ok(())
}

/// The cheap half of the test, which nearly every orbit passes.
pub(crate) fn outlasts_background<V: Lanes>(
    problem: &OrbitProblem,
    duration: f64,
    background: &mut Background,
) -> Result<bool> {
    let (&Start::Bound { omega_avg, e, .. }, model) = (problem.start, problem.model) else { return Ok(false) };
    let passing = background.time_when::<V>(model, problem.precision, |s| model.motion_at(s).omega, omega_avg)?;
    Ok(duration > ALLOWANCE * (background.end.t - passing) && e != 0.0)
}

/// The other half, which solves the same input with e = 0 into `circular`.
pub(crate) fn check_against_circular<V: Lanes>(
    problem: &OrbitProblem,
    duration: f64,
    circular: &mut Orbit,
    final_radius: f64,
    monitor: &mut Monitor,
) -> Result<()> {
    let &Start::Bound { omega_avg, e, zeta } = problem.start else { return Ok(()) };
    let start = &Start::Bound { omega_avg, e: 0.0, zeta };
    let problem = OrbitProblem { start, ..*problem };
    match start.state(problem.model).and_then(|state| circular.solve::<V>(&problem, state, final_radius, monitor)) {
        Ok(()) if duration <= ALLOWANCE * circular.duration() => Ok(()),
        Ok(()) | Err(Error::Domain(..)) => Err(Refusal::TooLong.because(format!(
            "the orbit with eccentricity = {e} lasts {duration:.1} M: it must not outlast the circular one from the \
             same frequency by over 5%; lower the start frequency or the eccentricity"
        ))),
        Err(other) => Err(other),
    }
}
