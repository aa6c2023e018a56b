//! The window that brings a signal smoothly from and to zero. It depends on time alone, never on the signal's extrema,
//! which a periastron burst would mislead.

use super::beginning::Segment;
use super::params::{Request, TaperPlacement};
use super::times::Times;
use crate::model::dynamics::Motion;
use std::f64::consts::TAU;

/// A ramp of this many orbits, or four cycles of (2,2), keeps the leakage far below the start frequency small.
const ORBITS_PER_RAMP: f64 = 2.0;
/// An orbit counts as periodic if its period is at most this many times its lead, as it is from apastron to a plunge,
const PERIOD_PER_LEAD: f64 = 2.0;
/// or at most this many crossing times; a circle has 8.9.
const PERIOD_PER_CROSSING: f64 = 10.0;
/// The advance at the last stable orbit, by the same formula. An orbit with less L plunges.
const LARGEST_ADVANCE: f64 = 0.25;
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

/// The ramp that suits the orbit where a signal starts, in M.
#[derive(Clone, Copy, Debug)]
pub(super) struct NaturalRamp {
    pub duration: f64,
    /// Half the time in which the separation changes by itself.
    pub shortest: f64,
}

impl NaturalRamp {
    /// Two mean orbits of frequency `omega_avg`. An orbit whose period dwarfs the `lead` to its end is one passage, which
    /// gets the shortest ramp; between the two the duration is continuous, so that a likelihood is too.
    pub fn new(motion: &Motion<f64>, omega_avg: f64, lead: f64) -> Self {
        let crossing = motion.r / (motion.prstar * motion.prstar + 2.0 * motion.u).sqrt();
        let (period, longest) = (TAU / omega_avg, (PERIOD_PER_LEAD * lead).max(PERIOD_PER_CROSSING * crossing));
        let shortest = 0.5 * crossing;
        Self { duration: (ORBITS_PER_RAMP * period.min(longest * longest / period)).max(shortest), shortest }
    }
}

/// In M: the ramp at the end of an observation. It suits the orbit there, so that a late merger stays whole.
pub(super) fn closing_ramp(motion: &Motion<f64>) -> f64 {
    NaturalRamp::new(motion, mean_frequency(motion), 0.0).duration
}

/// The orbit-averaged frequency: Kepler's, with the leading advance of the periastron, 3/L^2 (Damour and Schäfer 1988).
pub(super) fn mean_frequency(motion: &Motion<f64>) -> f64 {
    motion.kepler_frequency() * (1.0 + (3.0 / (motion.l * motion.l)).min(LARGEST_ADVANCE))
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
    /// `duration` is in M. So is `cut`, the ramp at the end of an observation that the signal outlasts.
    pub fn new(request: &Request, (start, end): (f64, f64), duration: f64, merges: bool, cut: Option<f64>) -> Self {
        let chosen = request.taper_duration > 0.0 || request.taper_placement == TaperPlacement::Before;
        // A signal that only fades has its peak at the start.
        let room = if start < 0.0 { end.min(0.0) } else { end } - start;
        let rise = (duration * request.scale.time).min(if chosen { end - start } else { room / ROOM_PER_RAMP });
        let fall = match cut {
            Some(ramp) => (ramp * request.scale.time).min((end - start) / ROOM_PER_RAMP),
            None if merges => 0.0,
            None => end / ROOM_PER_RAMP,
        };
        Self { start, rise, end, fall }.within(&request.segment)
    }

    /// Whether the signal is longer than this.
    pub fn outlasts(&self, duration: f64) -> bool {
        self.end - self.start > duration * (1.0 + ROUNDING)
    }

    /// The taper of what lies in a segment.
    fn within(self, &Segment { duration, start }: &Segment) -> Self {
        let first = match start {
            Some(start) => start,
            None if !self.outlasts(duration) => return self,
            // The end is kept unless that leaves less than half of the segment before the peak.
            None => (self.end - duration).min(-0.5 * duration).max(self.start),
        };
        let (start, end) = (first.max(self.start), (first + duration).min(self.end));
        let rise = if start > self.start { self.rise.min((end.min(0.0) - start) / ROOM_PER_RAMP) } else { self.rise };
        let is_cut = end > 0.0 && end < self.end * (1.0 - 1e-9);
        let fall = if is_cut { end / ROOM_PER_RAMP } else { self.fall.min(end - start) };
        Self { start, rise, end, fall }
    }

    pub fn at(&self, time: f64) -> f64 {
        let fall = if self.fall > 0.0 { planck_ramp((self.end - time) / self.fall) } else { 1.0 };
        fall * planck_ramp((time - self.start) / self.rise)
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
            let window = self.at(time);
            hplus[index] *= window;
            hcross[index] *= window;
            index += 1;
        }
    }
}
