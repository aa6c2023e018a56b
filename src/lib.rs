//! SEOBNRv6EHM: gravitational waves from black-hole binaries on circular, eccentric, capture and scattering orbits
//! (Gamboa et al. 2026), with an extension of our own to precessing spins. This is an independent implementation: it is
//! not the authors' code, and LIGO-Virgo-KAGRA has not reviewed it.
//!
//! Solve once, then sample on any grid and from any direction:
//!
//! ```
//! use seobnrv6ehm::{Anomaly, MSUN_SI, PC_SI, Params, Times, View, Waveform};
//!
//! let mut params = Params::new();
//! params.set_binary(30.0 * MSUN_SI, 20.0 * MSUN_SI, 0.3, -0.1)?.set_bound_orbit(15.0, 0.3, Anomaly::Relativistic(0.0))?;
//! let mut waveform = Waveform::new();
//! waveform.solve(&params)?;
//!
//! let (t0, dt) = (waveform.summary()?.start_time, 1.0 / 4096.0);
//! let mut hplus = vec![0.0; waveform.length(dt)?];
//! let mut hcross = hplus.clone();
//! waveform.polarizations(&View::new(100e6 * PC_SI, 0.4), Times::Uniform { t0, dt }, &mut hplus, &mut hcross)?;
//! assert!(hplus.iter().any(|h| h.abs() > 1e-21));
//! # Ok::<(), seobnrv6ehm::Error>(())
//! ```

pub mod analysis;
mod error;
mod ffi;
mod harmonics;
mod likelihood;
mod model;
mod numerics;
mod options;
mod signal;
mod solver;
mod spectrum;
#[cfg(test)]
mod test_data;
mod waveform;

pub use error::{Error, Refusal, Result};
pub use harmonics::{HarmonicPoint, Harmonics};
pub use likelihood::{Draw, Evaluation, Marginals, Network, Overlaps, Placement, Prior, Recording, Split};
pub use model::binary::{Binary, Calibration, MRSUN_SI, MSUN_SI, MTSUN_SI, PC_SI, Units};
pub use model::merger::{Remnant, StrongField};
pub use model::modes::MODES;
pub use num_complex::Complex64;
pub use numerics::InstructionSet;
pub use options::{Domain, Options};
pub use solver::{Accuracy, NoElements};
pub use spectrum::{Fourier, FrequencyGrid, frequency_bins};
pub use waveform::{
    Advances, Anomaly, CalibrationParameter, Direction, Elements, MergerSummary, OrbitVariable, Outcome, Params,
    Response, Spins, Summary, TaperPlacement, Times, View, Warnings, Waveform, solve_batch,
};
