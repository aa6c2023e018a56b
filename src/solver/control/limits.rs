//! The limits on the length of a signal.

use crate::error::{Error, Result};

/// In M. A shorter interval would overflow the rates that are its inverse, or their squares, in some units.
pub(crate) const SHORTEST_TIME: f64 = 1e-100;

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

impl Limits {
    /// Refuses a signal that has, or is expected to have, more orbits or a longer duration than the limits.
    pub fn check(&self, orbits: f64, duration: f64) -> Result<()> {
        let refuse = |size: f64, limit: f64, unit: &str| {
            Err(Error::Limit(format!(
                "the signal would last {size:.2e} {unit} or more, over the limit of {limit:e}; start at a higher \
                 frequency or on a more tightly bound orbit, ask for less extra time, or raise the limit"
            )))
        };
        if orbits > self.orbits {
            return refuse(orbits, self.orbits, "orbits");
        }
        if duration > self.duration { refuse(duration, self.duration, "M") } else { Ok(()) }
    }
}
