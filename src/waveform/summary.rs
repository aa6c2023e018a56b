//! What is known about a solved signal without sampling it.

use crate::model::modes::PerMode;
use num_complex::Complex64;

/// How an orbit ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// A bound orbit merges.
    Merger,
    /// An unbound orbit radiates enough to merge.
    Capture,
    /// The black holes part again.
    Scattering,
}

/// Reasons to trust a signal less.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Warnings {
    /// The mass ratio is above 100, far outside the calibration.
    pub mass_ratio: bool,
    /// Double precision cannot time the early passages to the accuracy promise: a radial period is above 1e7 M, or the
    /// signal goes back billions of M to a far more eccentric orbit. Their times, and that of an initial state before
    /// them, are uncertain; the signal that follows them keeps the promise.
    pub long_period: bool,
    /// The final spin is above 0.9995, and the ringdown uses that value.
    pub final_spin: bool,
    /// Only for the paper's formulas, as are the next two. The (2,2) mode before the merger is over 1.5 times that of a
    /// quasi-circular merger.
    pub merger_amplitude: bool,
    /// The higher modes together outweigh (2,2), as in a nearly head-on plunge, where they can be far too large.
    pub higher_modes: bool,
    /// The orbit falls in more steeply than the quasi-circular merger that the paper attaches to it. The merger's
    /// signal, the final mass and the final spin can be far off.
    pub direct_plunge: bool,
}

impl Warnings {
    /// Each warning with its name in the option `skip_warnings`.
    pub(crate) fn named(&mut self) -> [(&'static str, &mut bool); 6] {
        [
            ("mass_ratio", &mut self.mass_ratio),
            ("long_period", &mut self.long_period),
            ("final_spin", &mut self.final_spin),
            ("merger_amplitude", &mut self.merger_amplitude),
            ("higher_modes", &mut self.higher_modes),
            ("direct_plunge", &mut self.direct_plunge),
        ]
    }
}

/// Facts about a merger.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct MergerSummary {
    /// When the ringdown is attached.
    pub matching_time: f64,
    /// In kilograms, or as a fraction of the total mass in geometric units.
    pub final_mass: f64,
    /// Dimensionless; negative if it opposes the orbit.
    pub final_spin: f64,
    /// The same as a vector in the source frame.
    pub final_spin_vector: [f64; 3],
    /// The remnant's angular frequencies w with h ~ exp(-i w t), in the order of [`MODES`](crate::MODES).
    pub ringdown_frequencies: PerMode<Complex64>,
}

/// Facts about a signal. Times are in the units of the parameters, and zero at the peak.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Summary {
    /// How the orbit ends.
    pub outcome: Outcome,
    /// Whether a spin has a part in the orbit's plane.
    pub is_precessing: bool,
    /// Reasons to trust the signal less.
    pub warnings: Warnings,
    /// The signal's first instant.
    pub start_time: f64,
    /// The signal's last instant.
    pub end_time: f64,
    /// The time of the initial state, where the orbit is defined and its phase is zero.
    pub reference_time: f64,
    /// The orbit's last instant.
    pub orbit_end_time: f64,
    /// Tapered output begins here: with the signal, or where a segment cuts it.
    pub taper_start_time: f64,
    /// From this time on the start taper is 1.
    pub taper_end_time: f64,
    /// Until here the [`Harmonics`](crate::Harmonics) sum to the modes. It is the start if the signal has none.
    pub harmonics_end_time: f64,
    /// The number of orbits from the initial state to the orbit's end.
    pub orbits: f64,
    /// The largest step that resolves the chosen modes.
    pub max_step: f64,
    /// `None` for a scattering.
    pub merger: Option<MergerSummary>,
    /// In radians, at the starting separation; `None` unless the orbit comes in and scatters.
    pub scattering_angle: Option<f64>,
}
