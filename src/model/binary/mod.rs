//! Masses, spins, units and calibration.

mod calibration;
mod masses_and_spins;
mod units;

pub use calibration::Calibration;
pub use masses_and_spins::Binary;
pub(crate) use masses_and_spins::has_in_plane_spins;
pub(crate) use units::Scale;
pub use units::{MRSUN_SI, MSUN_SI, MTSUN_SI, PC_SI, Units};
