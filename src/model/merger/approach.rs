//! The modes on their way into a noncircular merger. This goes beyond the paper.
//!
//! The NQC corrections are factors that follow the background, whose last orbits are far slower than a plunge. On
//! another orbit they magnify earlier passages, and they grow without bound where a mode is faint at the matching time.
//! So here the orbit's modes fade into the merger's own shape instead, which keeps them between the two.

use super::handover::Handover;
use super::noncircular::Noncircular;
use super::ringdown::MatchingValues;
use crate::model::binary::Binary;
use crate::model::modes::{MODES, MergerFit, PerMode, has_odd_parity};
use crate::numerics::{Cx, Elementary, early_step, polynomial};

/// In M: the length of the fade. Some 10 M before the peak the modes of a plunge begin to overshoot it.
const LONGEST_FADE: f64 = 16.0;
/// The share of the fade that is left at the handover, when it is half done.
const HALFWAY: f64 = 0.6;
/// In 1/M^2 and 1/M: the steepest rise of an amplitude and of the frequency.
const MOST_CURVATURE: f64 = 0.03;
const MOST_CHIRP: f64 = 0.15;

/// For tau = t - t_match <= 0, with the circular fits' A, A' and omega at the matching time, scaled:
///
/// ```text
/// h_merger = (A + A' tau) exp(-kappa tau^2/2) exp(i phase - i omega (exp(k tau) - 1)/k)
/// h        = h_orbit + I_x(4, 6) (h_merger - h_orbit)      x = 1 + tau/duration
/// ```
///
/// Each mode's kappa and phase, and the common k, make the two meet at the handover. The rise is never slower than that
/// of the circular (2,2) mode.
#[derive(Clone, Debug)]
pub(crate) struct Approach {
    pub duration: f64,
    k: f64,
    kappas: PerMode<f64>,
    amplitudes: PerMode<[f64; 2]>,
    phases: PerMode<f64>,
    frequencies: PerMode<f64>,
}

impl Approach {
    /// How long before the matching time the handover comes.
    pub fn lead(merger: &Noncircular) -> f64 {
        HALFWAY * LONGEST_FADE * merger.onset
    }

    /// The fade shrinks to nothing with the merger's onset. Each amplitude is multiplied by its `weight`.
    pub fn new(
        (binary, fits): (&Binary, &PerMode<MergerFit>),
        merger: &Noncircular,
        weights: PerMode<f64>,
        handover: &Handover,
    ) -> Self {
        let (lead, least_kappa, least_k) =
            (Self::lead(merger), -fits[0].ampddot / fits[0].amp, fits[0].omegadot / fits[0].omega);
        let amplitudes: PerMode<_> = std::array::from_fn(|i| {
            let parity = if has_odd_parity(MODES[i]) { merger.odd_parity } else { 1.0 };
            [fits[i].amp.abs(), fits[i].ampdot].map(|term| weights[i] * binary.nu * merger.amplitude * parity * term)
        });
        // For a mode that vanishes the ratio is NaN, which `max` drops.
        let kappas: PerMode<_> = std::array::from_fn(|i| {
            let ratio = polynomial(-lead, &amplitudes[i]).abs() / handover.moduli[i];
            (2.0 * ratio.ln() / lead.powi(2)).max(least_kappa).min(MOST_CURVATURE)
        });
        let frequencies = fits.map(|fit| -merger.frequency * fit.omega.abs());
        let k = ((-0.5 * frequencies[0] / handover.omega).ln() / lead).max(least_k).min(MOST_CHIRP);
        let phases = std::array::from_fn(|i| handover.phases[i] - frequencies[i] * (-k * lead).exp_m1() / k);
        Self { duration: LONGEST_FADE * merger.onset, k, kappas, amplitudes, phases, frequencies }
    }

    /// Fades the orbit's `modes`, whose orbital phase is measured from `origin`.
    #[inline(always)]
    pub fn apply<R: Elementary>(&self, tau: R, origin: R, modes: &mut PerMode<Cx<R>>) {
        let tau = tau.max(R::splat(-self.duration));
        let share = early_step(tau.mul_add(1.0 / self.duration, 1.0));
        let swept = (tau * self.k).exp_m1() * (1.0 / self.k);
        for (i, mode) in modes.iter_mut().enumerate() {
            let phase = swept.mul_add(self.frequencies[i], origin.mul_add(MODES[i].1 as f64, self.phases[i]));
            let bell = (tau.square() * (-0.5 * self.kappas[i])).exp();
            let merger = Cx::from_polar(polynomial(tau, &self.amplitudes[i]) * bell * share, phase);
            *mode = mode.scaled(-share + 1.0) + merger;
        }
    }

    /// `None` for a mode that the `binary` lacks.
    pub fn matching_values(&self, binary: &Binary) -> PerMode<Option<MatchingValues>> {
        std::array::from_fn(|i| {
            let ([amplitude, amplitude_rate], phase) = (self.amplitudes[i], self.phases[i]);
            let values = MatchingValues { amplitude, amplitude_rate, phase, frequency: self.frequencies[i] };
            (!binary.cancels_order(MODES[i].1)).then_some(values)
        })
    }
}
