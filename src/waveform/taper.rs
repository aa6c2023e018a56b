//! The window that brings a signal smoothly from and to zero. It depends on time alone, never on the signal's extrema,
//! which a periastron burst would mislead.

use super::params::{Request, TaperPlacement};
use super::times::Times;
use crate::model::dynamics::{Motion, Start, State};
use std::f64::consts::TAU;

/// A ramp that the library chooses takes at most a third of the time to or from the peak, which so stays whole.
const ROOM_PER_RAMP: f64 = 3.0;
/// What was cut to a segment fits into it again, whatever the rounding of its ends and of the grid's step.
const ROUNDING: f64 = 8.0 * f64::EPSILON;

/// McKechan, Robinson and Sathyaprakash 2010 (arXiv:1003.2939): the Planck ramp from 0 at x = 0 to 1 at x = 1.
pub(crate) fn planck_ramp(x: f64) -> f64 {
    if x >= 1.0 {
        1.0
    } else if x > 0.0 {
        1.0 / (1.0 + (1.0 / x - 1.0 / (1.0 - x)).exp())
    } else {
        0.0
    }
}

/// In M: two mean orbits of a bound orbit; for a generic one, half the time that the separation takes to change.
pub(super) fn natural_duration(request: &Request, initial: &State<f64>) -> f64 {
    match request.start {
        Start::Bound { omega_avg, .. } => 2.0 * TAU / request.omega_start.unwrap_or(omega_avg),
        Start::Generic { .. } => 0.5 / (initial.u * (initial.prstar * initial.prstar + 2.0 * initial.u).sqrt()),
    }
}

/// In M, for a signal that begins `time_before_peak` before its peak, with this motion: two Kepler periods, but no
/// more than fits.
pub(super) fn duration_at_start(motion: &Motion<f64>, time_before_peak: f64) -> f64 {
    (2.0 * TAU / motion.kepler_frequency()).min(time_before_peak / ROOM_PER_RAMP)
}

/// In the caller's time, which is zero at the peak.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Taper {
    pub start: f64,
    pub rise: f64,
    pub end: f64,
    /// Zero for a signal that rings down by itself.
    pub fall: f64,
}

impl Taper {
    /// `duration` is in M.
    pub fn new(request: &Request, (start, end): (f64, f64), duration: f64, merges: bool) -> Self {
        let chosen = request.taper_duration > 0.0 || request.taper_placement == TaperPlacement::Before;
        // A signal that only fades has its peak at the start.
        let room = if start < 0.0 { -start } else { end - start };
        let rise = (duration * request.scale.time).min(if chosen { end - start } else { room / ROOM_PER_RAMP });
        let fall = if merges { 0.0 } else { end / ROOM_PER_RAMP };
        Self { start, rise, end, fall }.within(request.segment_duration).0
    }

    /// The taper of what fits into a segment of this duration, and whether anything is cut off.
    pub fn within(&self, duration: f64) -> (Self, bool) {
        if self.end - self.start <= duration * (1.0 + ROUNDING) {
            return (*self, false);
        }
        // The end is kept unless that leaves less than half of the segment before the peak.
        let start = (self.end - duration).min(-0.5 * duration).max(self.start);
        let end = (start + duration).min(self.end);
        let rise = if start > self.start { self.rise.min(-start / ROOM_PER_RAMP) } else { self.rise };
        let fall = if end < self.end * (1.0 - 1e-9) { end / ROOM_PER_RAMP } else { self.fall };
        (Self { start, rise, end, fall }, true)
    }

    pub fn apply(&self, times: Times, hplus: &mut [f64], hcross: &mut [f64]) {
        let (risen, falling) = (self.start + self.rise, if self.fall > 0.0 { self.end - self.fall } else { f64::MAX });
        let mut index = 0;
        while index < hplus.len() {
            let time = times.at(index);
            if (risen..=falling).contains(&time) {
                index = times.range_end(index, hplus.len(), risen, falling);
                continue;
            }
            let fall = if time > falling { planck_ramp((self.end - time) / self.fall) } else { 1.0 };
            let window = fall * planck_ramp((time - self.start) / self.rise);
            hplus[index] *= window;
            hcross[index] *= window;
            index += 1;
        }
    }
}
