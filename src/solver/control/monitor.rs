//! Progress reports during a solve, and its cancellation.

use super::limits::Limits;
use super::precision::MERGER_RADIANS;
use crate::error::{Error, Result};
use std::f64::consts::TAU;

/// Intervals of work between two reports; an interval takes microseconds.
const REPORT_INTERVAL: u32 = 32;
/// A signal that is admitted only for its panels may take this many steps, or about a tenth of a second.
const MOST_STEPS: u32 = 20_000;

pub(crate) struct Monitor<'a> {
    pub limits: Limits,
    /// Gets the fraction done, and returns whether to go on.
    callback: &'a mut dyn FnMut(f64) -> bool,
    ticks: u32,
    fraction: f64,
    expected_radians: f64,
    /// Counted once the signal is known to need panels.
    steps: Option<u32>,
}

impl<'a> Monitor<'a> {
    pub fn new(limits: Limits, callback: &'a mut dyn FnMut(f64) -> bool) -> Self {
        Self { limits, callback, ticks: 0, fraction: 0.0, expected_radians: MERGER_RADIANS, steps: None }
    }

    /// Checks an estimate of the whole signal, and measures the progress against it.
    pub fn expect(&mut self, orbits: f64, duration: f64) -> Result<()> {
        self.expected_radians = MERGER_RADIANS + TAU * orbits;
        self.check_length(orbits, duration)
    }

    pub fn check_length(&mut self, orbits: f64, duration: f64) -> Result<()> {
        if self.limits.need_panels(orbits, duration) {
            self.steps.get_or_insert(0);
        }
        self.limits.check(orbits, duration)
    }

    /// Whether the signal was found to be so long that only its panels make it affordable.
    pub fn needs_panels(&self) -> bool {
        self.steps.is_some()
    }

    /// Counts a step of the orbit, which is taken where no panel serves.
    pub fn count_step(&mut self) -> Result<()> {
        self.steps = self.steps.map(|steps| steps + 1);
        if self.steps > Some(MOST_STEPS) {
            return Err(Error::Limit(format!(
                "the orbit takes over {MOST_STEPS} single steps, the limit for a signal this long; start at a higher \
                 frequency or a lower eccentricity, or set the limits on orbits and duration yourself"
            )));
        }
        Ok(())
    }

    /// Counts an interval of the orbit, which is the first half of the work.
    pub fn tick_orbit(&mut self, phi: f64) -> Result<()> {
        self.tick(0.5 * (phi / self.expected_radians).min(1.0))
    }

    /// Counts an arc of the signal, of which this fraction is built; that is the second half of the work.
    pub fn tick_signal(&mut self, fraction: f64) -> Result<()> {
        self.tick(0.5 + 0.5 * fraction.min(1.0))
    }

    /// Counts an interval of work, and reports now and then.
    pub fn tick(&mut self, fraction: f64) -> Result<()> {
        self.ticks = (self.ticks + 1) % REPORT_INTERVAL;
        if self.ticks == 0 { self.report(fraction) } else { Ok(()) }
    }

    pub fn report(&mut self, fraction: f64) -> Result<()> {
        self.fraction = self.fraction.max(fraction);
        if (self.callback)(self.fraction) { Ok(()) } else { Err(Error::Cancelled) }
    }
}
