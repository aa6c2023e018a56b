//! The accuracy levels, and the tolerances that keep their promises.

use super::peters::circular_radians;

/// How closely the equations are solved.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Accuracy {
    /// A flat-spectrum mismatch below 1e-6 for h+.
    #[default]
    Default,
    /// Each mode within 1e-4 of its peak, sample by sample.
    High,
    /// As `High`, by a step-by-step integrator and scalar formulas. Slow; it exists to check the other two.
    Reference,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Precision {
    /// The error in orbital phase, in radians, that the whole orbit may gather.
    pub phase: f64,
    /// The relative error of the state between the ends of steps, which does not accumulate.
    pub interpolation: f64,
    /// The error of the stored modes, relative to the local amplitude.
    pub modes: f64,
    /// The adiabatic parameter at which the background passes to the full equations.
    pub adiabaticity: f64,
    /// The number of radial cycles between which the modes of a long run of cycles are interpolated.
    pub sampled_cycles: usize,
    /// Whether to use the step-by-step integrator and scalar formulas.
    pub reference: bool,
}

/// Rounding leaves no more than this.
const FINEST_STEP_ERROR: f64 = 1e-14;
/// The last few orbits and the plunge, which a Newtonian count of the phase leaves out.
pub(super) const MERGER_RADIANS: f64 = 30.0;
/// The errors of successive steps partly cancel, so they add up as if there were one in this many radians.
const RADIANS_PER_ERROR: f64 = 30.0;

impl Precision {
    /// A mismatch is half a squared error, so the default's 1e-6 allows an error of 1.4e-3:
    ///
    /// - `phase` enters (2,2) twice, and `modes` once; together they take about a third of that.
    /// - `interpolation` keeps the state well within `modes`, whose formulas take high powers of it.
    /// - At `adiabaticity` the background's rounds still reach about `interpolation`.
    /// - `sampled_cycles` terms reach `modes` over a whole panel.
    ///
    /// The high accuracy must also time the peak, which is the root of a derivative, so it is far tighter than its
    /// promise. `tests/accuracy.rs` and the reference waveforms hold each level to its promise.
    pub fn of(accuracy: Accuracy) -> Self {
        let high = Self {
            phase: 1e-8,
            interpolation: 1e-9,
            modes: 1e-7,
            adiabaticity: 4e-3,
            sampled_cycles: 12,
            reference: false,
        };
        match accuracy {
            Accuracy::Default => {
                Self { phase: 2e-4, interpolation: 3e-6, modes: 1e-4, adiabaticity: 2e-2, sampled_cycles: 7, ..high }
            }
            Accuracy::High => high,
            Accuracy::Reference => Self { interpolation: 1e-10, adiabaticity: 2e-3, reference: true, ..high },
        }
    }

    /// The relative error that the state may take on once, or with `per_orbit` on every orbit.
    ///
    /// An error in the state shifts the phase in proportion to the radians still to come. A very eccentric orbit is
    /// more sensitive still, since its period hangs on a small binding energy.
    pub fn state_error(&self, nu: f64, heff: f64, l: f64, per_orbit: bool) -> f64 {
        let radians = MERGER_RADIANS + circular_radians(nu, l);
        let one_minus_e2 = (2.0 * (1.0 - heff) * l * l).clamp(0.0, 1.0);
        let errors = if per_orbit { 1.0 + radians / RADIANS_PER_ERROR } else { 1.0 };
        let one_minus_e = 1.0 - (1.0 - one_minus_e2).sqrt();
        (self.phase * one_minus_e * one_minus_e * one_minus_e2.sqrt() / (radians * errors)).max(FINEST_STEP_ERROR)
    }
}
