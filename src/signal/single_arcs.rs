//! Covers a time with single arcs.

use super::arc::Arc;
use super::fitter::Fitter;
use super::stored::{Signal, SignalInterval};
use super::tiling::Tiling;
use crate::error::Result;
use crate::numerics::{Lanes, TryGrow};
use crate::solver::Trajectory;

/// The first arc spans this many radians. A radial motion counts as a turn at `RADIAL_WEIGHT` times dlog(r)/dt, since
/// the modes go as powers of r up to the fourth.
const FIRST_ARC: f64 = 2.0;
const RADIAL_WEIGHT: f64 = 4.0;
/// The narrowest arc, in M and in roundings of its time; no feature of the modes is finer, so its error is noise.
const NARROWEST: f64 = 0.02;
const NARROWEST_IN_ROUNDINGS: f64 = 1e3;

/// Continues the signal up to `end`.
pub(super) fn add_arcs<V: Lanes>(fitter: &mut Fitter, signal: &mut Signal, orbit: &Trajectory, end: f64) -> Result<()> {
    let (start, end) = (signal.end, end.min(fitter.span.1));
    if end <= start {
        return Ok(());
    }
    // A cut at the initial state makes the rest independent of how far back the signal goes.
    if start < 0.0 && end > 0.0 {
        add_arcs::<V>(fitter, signal, orbit, 0.0)?;
        return add_arcs::<V>(fitter, signal, orbit, end);
    }
    let mut cursor = orbit.cursor();
    let motion = fitter.inspiral.model.motion_at(&cursor.state::<V>(start));
    let width = FIRST_ARC / (motion.omega + RADIAL_WEIGHT * motion.rdot.abs() * motion.u);
    let narrowest = NARROWEST + NARROWEST_IN_ROUNDINGS * f64::EPSILON * start.abs().max(end.abs());
    let mut tiling = Tiling::new(start, end, width, narrowest);
    let mut arc = Arc::default();
    while let Some(span) = tiling.proposal() {
        fitter.tick(signal.end)?;
        let fitted = fitter.fit::<V>(&mut cursor, span, 0.0, &mut arc)?;
        if tiling.accepts(span, fitted.error) {
            signal.push(SignalInterval::Arc(signal.arcs.len()), span.1)?;
            signal.arcs.try_push(arc)?;
        }
    }
    Ok(())
}
