//! Orbits that get away: where a scattering ends, and the refusal of a bound orbit that escapes.

use crate::error::{Error, Number, Refusal, Result};
use crate::model::dynamics::{Point, Start, State};
use crate::numerics::{Lanes, Series, bracketed_root, first_failure, vectorized};
use crate::solver::control::{Limits, OrbitProblem, SHORTEST_TIME};
use crate::solver::endings::Ending;
use crate::solver::interpolant::Interpolant;
use std::f64::consts::PI;

/// A bound orbit must stay within this multiple of its nominal apastron.
const FARTHEST: f64 = 10.0;
/// In x; the search for the return to the starting separation keeps this far from the start, which is a root too.
const CLEARANCE: f64 = 1e-6;
/// In x; the end of a scattering is found to the rounding.
const ROOT_TOLERANCE: f64 = 1e-15;

/// The ending that the initial state promises: an unbound orbit on its way out scatters, and any other may merge.
pub(super) fn initial_ending(problem: &OrbitProblem, initial: &State<f64>, limits: &Limits) -> Result<Ending> {
    let Start::Generic { energy, outward, .. } = *problem.start else { return Ok(Ending::Merger) };
    let at_periastron = initial.prstar == 0.0 && problem.model.motion_at(initial).prdot > 0.0;
    if energy < 1.0 || !(outward || at_periastron) {
        return Ok(Ending::Merger);
    }
    if problem.scattering_end == 0.0 {
        return Err(Error::Argument(format!(
            "an outward start with energy = {energy} >= 1 has no natural end: set the end of the scattering, or start \
             inward"
        )));
    }
    if problem.scattering_end < SHORTEST_TIME {
        return Err(Error::Argument(format!(
            "scattering_end = {} M is too short to represent: it must be at least {SHORTEST_TIME:e} M; raise it",
            Number(problem.scattering_end)
        )));
    }
    limits.check(0.0, problem.scattering_end)?;
    Ok(Ending::Scattering { angle: None })
}

/// The point at which a scattering ends, if it does so within the interpolant. Keeps `ending` up to date.
pub(super) fn escape_within<V: Lanes>(
    problem: &OrbitProblem,
    initial: &State<f64>,
    interpolant: &Interpolant,
    is_first: bool,
    ending: &mut Ending,
) -> Result<Option<Point>> {
    let u = &interpolant.state.u;
    if let Start::Bound { omega_avg, e, .. } = *problem.start {
        return check_bound::<V>(u, farthest_radius(omega_avg, e)).map(|()| None);
    }
    let mut end_time = problem.scattering_end;
    if *ending == Ending::Merger && u.last() < initial.u && (is_first || u.first() >= initial.u) {
        // Dividing out the root at the start leaves the return.
        let excess = |x: f64| (u.at(x) - initial.u) / if is_first { x + 1.0 } else { 1.0 };
        let x = bracketed_root(excess, if is_first { -1.0 + CLEARANCE } else { -1.0 }, 1.0, ROOT_TOLERANCE);
        let state = interpolant.at(x);
        if problem.model.motion_at(&state).energy >= 1.0 && initial.prstar < 0.0 {
            *ending = Ending::Scattering { angle: Some(state.phi - PI) };
            end_time = end_time.max(interpolant.t.at(x));
        }
    }
    if *ending == (Ending::Scattering { angle: None }) && problem.model.motion_at(&interpolant.at(1.0)).energy < 1.0 {
        // An outward start that radiates its way to a bound orbit is a capture.
        *ending = Ending::Merger;
    }
    if *ending == Ending::Merger || interpolant.t.last() < problem.scattering_end {
        return Ok(None);
    }
    // The time itself is kept, since the step's polynomial rounds away one that is much shorter than the step.
    let x = bracketed_root(|x| interpolant.t.at(x) - end_time, -1.0, 1.0, ROOT_TOLERANCE);
    Ok(Some(Point { t: end_time, state: interpolant.at(x) }))
}

pub(crate) fn farthest_radius(omega_avg: f64, e: f64) -> f64 {
    FARTHEST * (1.0 + e) / omega_avg.cbrt().powi(2)
}

/// The apastron may lie anywhere within a step.
#[inline(never)]
fn check_bound<V: Lanes>(u: &Series, farthest: f64) -> Result<()> {
    if u.bounds().0 > 1.0 / farthest {
        return Ok(());
    }
    let passes = vectorized!(
        V,
        first_failure(
            #[inline(always)]
            |x: V| [u.at(x) - 1.0 / farthest],
            #[inline(always)]
            |[margin]| margin
        )
    );
    if passes.is_some() {
        return Err(Refusal::Escapes.because(format!(
            "the orbit passes r = {farthest:.4e} M: a bound orbit must stay within ten times its nominal apastron; \
             lower the eccentricity or the start frequency, or start nearer apastron"
        )));
    }
    Ok(())
}
