//! Covers a time with single arcs.

use super::envelope::Envelope;
use super::fitter::{Fitter, Source};
use super::stored::{Signal, SignalInterval};
use super::tiling::Tiling;
use crate::error::Result;
use crate::numerics::{Lanes, TryGrow};
use crate::solver::{OrbitInterval, Trajectory};

/// The first arc spans this many radians. A radial motion counts as a turn at `RADIAL_WEIGHT` times dlog(r)/dt, since
/// the modes go as powers of r up to the fourth.
const FIRST_ARC: f64 = 2.5;
const RADIAL_WEIGHT: f64 = 4.0;
/// The narrowest arc, in M and in roundings of its time; no feature of the modes is finer, so its error is noise.
const NARROWEST: f64 = 0.02;
const NARROWEST_IN_ROUNDINGS: f64 = 1e3;
/// The end of a step and the start of the next interval may differ by this many roundings.
const SEAM_IN_ROUNDINGS: f64 = 30.0;
/// The arcs from an envelope end with its step. If that would leave less than this share of a step, the envelope is not
/// used, since a narrow arc would make the signal's bandwidth seem large.
const SLIVER: f64 = 0.2;
/// In radians of phi. A shorter step has too few arcs to repay an envelope.
const SHORTEST_STEP: f64 = 2.5;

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
    let mut arc_radians = FIRST_ARC;
    for (interval, span @ (first, last)) in orbit.between(start, end) {
        let OrbitInterval::Interpolant(step) = interval else { continue };
        let (before, after, sliver) = (first - signal.end, end - last, SLIVER * (last - first));
        let seam = SEAM_IN_ROUNDINGS * f64::EPSILON * first.abs().max(last.abs());
        let leaves_sliver = [before, after].iter().any(|gap| (seam..sliver).contains(gap));
        let radians = 2.0 * step.state.phi.0[1];
        if radians < SHORTEST_STEP || leaves_sliver || last.min(end) - first.max(start) < sliver {
            continue;
        }
        let Some(envelope) = &Envelope::of::<V>(&mut fitter.inspiral, step) else { continue };
        if before > seam {
            tile_in_time::<V>(fitter, signal, orbit, first)?;
        }
        // An eccentric orbit's arcs vary far less in phase than in time.
        let (until, finest) = (if after > seam { last } else { end }, radians * narrowest(span) / (last - first));
        let (from, to) = (envelope.angle_at(signal.end), envelope.angle_at(until));
        let tiling = &mut Tiling::new(from, to, arc_radians, finest);
        let time = |angle: f64| if angle < to { envelope.time_at(angle) } else { until };
        tile::<V>(fitter, signal, &mut Source::Envelope(envelope), tiling, time)?;
        arc_radians = tiling.width;
    }
    tile_in_time::<V>(fitter, signal, orbit, end)
}

fn narrowest((start, end): (f64, f64)) -> f64 {
    NARROWEST + NARROWEST_IN_ROUNDINGS * f64::EPSILON * start.abs().max(end.abs())
}

/// Continues the signal up to `end`, with the model's modes at every node.
fn tile_in_time<V: Lanes>(fitter: &mut Fitter, signal: &mut Signal, orbit: &Trajectory, end: f64) -> Result<()> {
    let (start, mut cursor) = (signal.end, orbit.cursor());
    if end <= start {
        return Ok(());
    }
    let motion = fitter.inspiral.model.motion_at(&cursor.state::<V>(start));
    let width = FIRST_ARC / (motion.omega + RADIAL_WEIGHT * motion.rdot.abs() * motion.u);
    let tiling = &mut Tiling::new(start, end, width, narrowest((start, end)));
    tile::<V>(fitter, signal, &mut Source::Orbit(cursor), tiling, |time| time)
}

/// `time` is that of a place in the tiling.
fn tile<V: Lanes>(
    fitter: &mut Fitter,
    signal: &mut Signal,
    source: &mut Source,
    tiling: &mut Tiling,
    time: impl Fn(f64) -> f64,
) -> Result<()> {
    while let Some(places) = tiling.proposal() {
        fitter.tick(signal.end)?;
        let (span, index) = ((signal.end, time(places.1)), signal.arcs.len());
        let fitted = fitter.fit::<V>(source, span, 0.0, signal.arcs.try_push_default()?)?;
        if tiling.accepts(places, fitted.error) {
            signal.push(SignalInterval::Arc(index), span.1)?;
            signal.set_phase(index, &fitter.phase)?;
        } else {
            signal.arcs.truncate(index);
        }
    }
    Ok(())
}
