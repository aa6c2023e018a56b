//! Units and physical constants; the values are LALSuite's.

use crate::error::{Result, exceeds, require};

/// The solar mass in kilograms.
pub const MSUN_SI: f64 = 1.988_409_870_698_050_7e30;
/// The solar mass in seconds.
pub const MTSUN_SI: f64 = 4.925_490_947_641_267e-6;
/// The solar mass in metres.
pub const MRSUN_SI: f64 = 1_476.625_038_050_124_7;
/// The parsec in metres.
pub const PC_SI: f64 = 3.085_677_581_491_367e16;

/// The units of masses, times, frequencies and distances.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Units {
    /// Kilograms, seconds, hertz and metres.
    #[default]
    Si,
    /// G = c = M = 1: the masses fix only their ratio.
    Geometric,
}

/// The total mass M, expressed in the caller's units.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scale {
    pub mass: f64,
    pub time: f64,
    pub length: f64,
}

impl Scale {
    pub fn new(units: Units, total_mass: f64) -> Result<Self> {
        if units == Units::Geometric {
            return Ok(Self { mass: 1.0, time: 1.0, length: 1.0 });
        }
        let suns = total_mass / MSUN_SI;
        require(
            !exceeds(1e-3, suns) && !exceeds(suns, 1e12),
            "the total mass m1 + m2",
            total_mass,
            "be 1e-3 to 1e12 solar masses, and kilograms are expected in SI units: multiply solar masses by \
             SEOB6_MSUN_SI, or choose geometric units",
        )?;
        Ok(Self { mass: total_mass, time: suns * MTSUN_SI, length: suns * MRSUN_SI })
    }
}
