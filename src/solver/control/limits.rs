//! The limits on the length of a signal.

use crate::error::{Error, Result};

/// In M. A shorter interval would overflow the rates that are its inverse, or their squares, in some units.
pub(crate) const SHORTEST_TIME: f64 = 1e-100;
/// In orbits and in M: the defaults for an orbit that may have to be stepped through,
const STEPPED: (f64, f64) = (2e6, 1e11);
/// and for one that panels cover. Neutron stars from 1 mHz have 4e10 orbits, and last 4e18 M.
const IN_PANELS: (f64, f64) = (2e11, 1e20);
/// Above this e, panels are costly or fail.
const MOST_ECCENTRIC: f64 = 0.99;

/// The longest signal that is attempted.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Limits {
    /// What the caller chose.
    pub orbits: Option<f64>,
    /// In M.
    pub duration: Option<f64>,
    /// Whether the orbit is of a kind that panels cover.
    pub in_panels: bool,
}

impl Limits {
    /// For an orbit that reaches this squared eccentricity.
    pub fn at_eccentricity(self, e2: f64) -> Self {
        Self { in_panels: self.in_panels && e2 <= MOST_ECCENTRIC * MOST_ECCENTRIC, ..self }
    }

    /// Whether only panels make a signal of this length affordable.
    pub fn need_panels(self, orbits: f64, duration: f64) -> bool {
        orbits > self.orbits.unwrap_or(STEPPED.0) || duration > self.duration.unwrap_or(STEPPED.1)
    }

    /// Refuses a signal that has, or is expected to have, more orbits or a longer duration than the limits.
    pub fn check(&self, orbits: f64, duration: f64) -> Result<()> {
        let usual = if self.in_panels { IN_PANELS } else { STEPPED };
        let limits =
            [(orbits, self.orbits.unwrap_or(usual.0), "orbits"), (duration, self.duration.unwrap_or(usual.1), "M")];
        match limits.into_iter().find(|(size, limit, _)| size > limit) {
            Some((size, limit, unit)) => Err(Error::Limit(format!(
                "the signal would last {size:.2e} {unit} or more, over the limit of {limit:e}; start at a higher \
                 frequency or on a more tightly bound orbit, ask for less extra time, or raise the limit"
            ))),
            None => Ok(()),
        }
    }
}
