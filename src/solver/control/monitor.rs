//! Progress reports during a solve, and its cancellation.

use super::limits::Limits;
use super::precision::MERGER_RADIANS;
use crate::error::{Error, Result};
use std::f64::consts::TAU;

/// Intervals of work between two reports; an interval takes microseconds.
const REPORT_INTERVAL: u32 = 32;

pub(crate) struct Monitor<'a> {
    pub limits: Limits,
    /// Gets the fraction done, and returns whether to go on.
    callback: &'a mut dyn FnMut(f64) -> bool,
    ticks: u32,
    fraction: f64,
    expected_radians: f64,
}

impl<'a> Monitor<'a> {
    pub fn new(limits: Limits, callback: &'a mut dyn FnMut(f64) -> bool) -> Self {
        Self { limits, callback, ticks: 0, fraction: 0.0, expected_radians: MERGER_RADIANS }
    }

    /// Checks an estimate of the whole signal, and measures the progress against it.
    pub fn expect(&mut self, orbits: f64, duration: f64) -> Result<()> {
        self.expected_radians = MERGER_RADIANS + TAU * orbits;
        self.limits.check(orbits, duration)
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
