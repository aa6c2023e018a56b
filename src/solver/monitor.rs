//! Limits and progress reports during a solve.

use super::precision::{peters_duration, peters_orbits};
use crate::error::{Error, Result};
use crate::numerics::bracketed_root;
use std::f64::consts::TAU;

/// The longest signal that is attempted.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Limits {
    pub orbits: f64,
    /// In M.
    pub duration: f64,
}

impl Default for Limits {
    fn default() -> Self {
        Self { orbits: 2e6, duration: 1e11 }
    }
}

/// Intervals of work between two reports; an interval takes microseconds.
const REPORT_INTERVAL: u32 = 32;

pub(crate) struct Monitor<'a> {
    limits: Limits,
    /// Gets the fraction done, and returns whether to go on.
    callback: &'a mut dyn FnMut(f64) -> bool,
    ticks: u32,
    fraction: f64,
    expected_radians: f64,
}

impl<'a> Monitor<'a> {
    pub fn new(limits: Limits, callback: &'a mut dyn FnMut(f64) -> bool) -> Self {
        Self { limits, callback, ticks: 0, fraction: 0.0, expected_radians: 30.0 }
    }

    /// Refuses a signal that has, or is expected to have, more orbits or a longer duration than the limits.
    pub fn check(&self, orbits: f64, duration: f64) -> Result<()> {
        let refuse = |size: f64, limit: f64, unit: &str| {
            Err(Error::Limit(format!(
                "the signal would last {size:.2e} {unit} or more, over the limit of {limit:e}; start at a higher \
                 frequency or on a more tightly bound orbit, ask for less extra time, or raise the limit"
            )))
        };
        if orbits > self.limits.orbits {
            return refuse(orbits, self.limits.orbits, "orbits");
        }
        if duration > self.limits.duration { refuse(duration, self.limits.duration, "M") } else { Ok(()) }
    }

    /// Checks a bound orbit before any work is done, with its extension back to a frequency or by a time.
    pub fn check_expected_length(
        &mut self,
        nu: f64,
        omega_avg: f64,
        e: f64,
        omega_start: Option<f64>,
        extra: f64,
    ) -> Result<()> {
        let a = omega_avg.powf(-2.0 / 3.0);
        let (p, e2) = (a * (1.0 - e * e), e * e);
        self.expect(peters_orbits(nu, p, e2), peters_duration(nu, a, e2) + extra)?;
        let Some(omega) = omega_start else { return Ok(()) };
        // Going back, e grows along p ~ e^(12/19) (Peters 1964), until the semimajor axis is the wanted one.
        let wide = omega.powf(-2.0 / 3.0);
        let axis = |e2_back: f64| p * (e2_back / e2).powf(6.0 / 19.0) / (1.0 - e2_back);
        let e2_back = if e2 < 1e-12 { e2 } else { bracketed_root(|x| (axis(x) / wide).ln(), e2, 1.0 - 1e-15, 1e-14) };
        self.check(
            peters_orbits(nu, wide * (1.0 - e2_back), e2_back),
            peters_duration(nu, wide, e2_back).max(TAU / omega),
        )
    }

    /// Checks an estimate of the whole signal, and measures the progress against it.
    pub fn expect(&mut self, orbits: f64, duration: f64) -> Result<()> {
        self.expected_radians = 30.0 + TAU * orbits;
        self.check(orbits, duration)
    }

    /// Counts an interval of the orbit, which is the first half of the work.
    pub fn tick_orbit(&mut self, phi: f64) -> Result<()> {
        self.tick(0.5 * (phi / self.expected_radians).min(1.0))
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
