//! Estimates of an orbit's length, which refuse early what would exceed the limits and give progress its measure.

use super::monitor::Monitor;
use crate::error::Result;
use crate::model::dynamics::{Motion, Point};
use crate::solver::peters::{earlier_e2, orbits_left, time_left};
use std::f64::consts::TAU;

/// With L above this a passage barely changes the orbit, so the osculating ellipse holds anywhere on it.
const WIDE_L: f64 = 8.0;

/// Checks a bound orbit before any work is done, with its extension back to `omega_start` or by the time `extra`.
pub(crate) fn expect_bound(
    nu: f64,
    (omega_avg, e): (f64, f64),
    omega_start: Option<f64>,
    extra: f64,
    monitor: &mut Monitor,
) -> Result<()> {
    let a = omega_avg.powf(-2.0 / 3.0);
    let (p, e2) = (a * (1.0 - e * e), e * e);
    monitor.limits = monitor.limits.at_eccentricity(e2);
    monitor.expect(orbits_left(nu, p, e2), time_left(nu, a, e2) + extra)?;
    let Some(omega) = omega_start else { return Ok(()) };
    let a = omega.powf(-2.0 / 3.0);
    let e2 = earlier_e2(p, e2, a);
    monitor.limits = monitor.limits.at_eccentricity(e2);
    monitor.check_length(orbits_left(nu, a * (1.0 - e2), e2), time_left(nu, a, e2).max(TAU / omega))
}

/// Whether a passage is over, so that the energy is the one which sets the next period.
pub(crate) fn is_leaving(motion: &Motion<f64>) -> bool {
    motion.prstar >= 0.0 && motion.r > motion.l * motion.l
}

/// The radial period of a bound orbit that is on its way out, or else zero.
pub(crate) fn coming_period(motion: &Motion<f64>) -> f64 {
    if motion.heff < 1.0 && is_leaving(motion) { TAU / motion.kepler_frequency() } else { 0.0 }
}

/// Checks a generic orbit once it is bound.
pub(crate) fn expect_generic(nu: f64, point: &Point, motion: &Motion<f64>, monitor: &mut Monitor) -> Result<()> {
    let (p, a) = (motion.l * motion.l, 0.5 / (1.0 - motion.heff));
    let leaving = is_leaving(motion);
    if !(motion.heff < 1.0 && (leaving || motion.l > WIDE_L)) {
        return Ok(());
    }
    let e2 = (1.0 - p / a).max(0.0);
    let time = if leaving { time_left(nu, a.max(p), e2) } else { 0.0 };
    monitor.expect(point.state.phi / TAU + orbits_left(nu, p, e2), point.t + time)
}
