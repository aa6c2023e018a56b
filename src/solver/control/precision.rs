//! The accuracy levels, and the tolerances that keep their promises.

use crate::solver::peters::{E_POWER_OF_L, circular_radians};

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
    /// What the way back in time demands besides; `None` on the way forward.
    pub past: Option<PastError>,
}

/// The relative error that the state may take on, for the sake of the earliest point of a backward integration.
///
/// Going back, an error in the eccentricity grows with it, as L^(19/6), and the phase grows as L^5. So a late step must
/// be finer than an early one, which is the reverse of the way forward.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PastError {
    /// At the earliest point, which has this L.
    pub error: f64,
    pub l: f64,
}

impl PastError {
    fn at(&self, l: f64) -> f64 {
        self.error * (l / self.l).powf(E_POWER_OF_L)
    }

    /// Whether a past that was integrated to this error is as good as `needed` asks, or as rounding allows.
    pub fn meets(&self, needed: &Self) -> bool {
        self.at(needed.l) <= needed.error.max(FINEST_STEP_ERROR)
    }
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
    /// promise. The tests hold each level to its promise.
    pub fn of(accuracy: Accuracy) -> Self {
        let high = Self {
            phase: 1e-8,
            interpolation: 1e-9,
            modes: 1e-7,
            adiabaticity: 4e-3,
            sampled_cycles: 12,
            reference: false,
            past: None,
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
    pub fn state_error(&self, nu: f64, heff: f64, l: f64, per_orbit: bool) -> f64 {
        let errors = if per_orbit { 1.0 + radians_left(nu, l) / RADIANS_PER_ERROR } else { 1.0 };
        let for_the_past = self.past.map_or(f64::INFINITY, |past| past.at(l));
        (self.single_error(nu, heff, l).min(for_the_past) / errors).max(FINEST_STEP_ERROR)
    }

    /// The relative error of a state that shifts the phase between there and the merger by `phase`.
    ///
    /// The shift is in proportion to those radians. A very eccentric orbit is more sensitive still, since its period
    /// hangs on a small binding energy.
    pub fn single_error(&self, nu: f64, heff: f64, l: f64) -> f64 {
        let one_minus_e2 = (2.0 * (1.0 - heff) * l * l).clamp(0.0, 1.0);
        let one_minus_e = 1.0 - (1.0 - one_minus_e2).sqrt();
        self.phase * one_minus_e * one_minus_e * one_minus_e2.sqrt() / radians_left(nu, l)
    }
}

fn radians_left(nu: f64, l: f64) -> f64 {
    MERGER_RADIANS + circular_radians(nu, l)
}
