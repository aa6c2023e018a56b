//! The modes on their way into a noncircular merger. This goes beyond the paper.
//!
//! The NQC corrections are factors that follow the background, whose last orbits are far slower than a plunge. On
//! another orbit they magnify earlier passages, and they grow without bound where a mode is faint at the matching time.
//! So here the orbit's modes fade into the merger's own shape instead, which keeps them between the two.

use super::fits::MergerFit;
use super::noncircular::Noncircular;
use super::ringdown::MatchingValues;
use super::zero_crossing::KEPT_FROM_ZERO;
use crate::model::binary::Binary;
use crate::model::dynamics::State;
use crate::model::modes::{Factorized, Factors, MODES, Model, VelocityPowers, has_odd_parity};
use crate::numerics::{Cx, Elementary, early_step, polynomial};
use num_complex::Complex64;

/// In M: the length of the fade. Some 15 M before the peak, the modes of a plunge and the merger's shape are alike.
const LONGEST_FADE: f64 = 24.0;
/// The share of the fade that is left when it is half done.
const HALFWAY: f64 = 0.6;

/// For tau = t - t_match <= 0, with the circular fits' values at the matching time, scaled:
///
/// ```text
/// h_merger = (A + A' tau + (A'' + kappa A) tau^2/2) exp(-kappa tau^2/2) exp(i phase - i omega (exp(k tau) - 1)/k)
/// kappa    = -A''/A of (2,2)      k = omega'/omega of (2,2)
/// h        = h_orbit + I_x(4, 6) (h_merger - h_orbit)      x = 1 + tau/duration
/// ```
#[derive(Clone, Debug)]
pub(crate) struct Approach {
    pub duration: f64,
    kappa: f64,
    k: f64,
    amplitudes: [[f64; 3]; 6],
    phases: [f64; 6],
    frequencies: [f64; 6],
}

impl Approach {
    /// How long before the matching time the merger takes its phases from the orbit.
    pub fn handover(onset: f64) -> f64 {
        HALFWAY * LONGEST_FADE * onset
    }

    /// The fade shrinks to nothing with the `onset`. The modes have these `phases` at the handover, and each amplitude
    /// is multiplied by its `weight`.
    pub fn new(
        (binary, fits): (&Binary, &[MergerFit; 6]),
        (merger, onset): (&Noncircular, f64),
        weights: [f64; 6],
        phases: [f64; 6],
    ) -> Self {
        let (kappa, k) = (-fits[0].ampddot / fits[0].amp, fits[0].omegadot / fits[0].omega);
        let amplitudes = std::array::from_fn(|i| {
            let parity = if has_odd_parity(MODES[i]) { merger.odd_parity } else { 1.0 };
            let (MergerFit { amp, ampdot, ampddot, .. }, scale) = (fits[i], binary.nu * merger.amplitude * parity);
            [amp.abs(), ampdot, 0.5 * (ampddot + kappa * amp.abs())].map(|term| weights[i] * scale * term)
        });
        let frequencies = fits.map(|fit| -merger.frequency * fit.omega.abs());
        let until_matching = -(-k * Self::handover(onset)).exp_m1() / k;
        let phases = std::array::from_fn(|i| phases[i] + frequencies[i] * until_matching);
        Self { duration: LONGEST_FADE * onset, kappa, k, amplitudes, phases, frequencies }
    }

    /// Fades the orbit's `modes`, whose orbital phase is measured from `origin`.
    #[inline(always)]
    pub fn apply<R: Elementary>(&self, tau: R, origin: R, modes: &mut [Cx<R>; 6]) {
        let tau = tau.max(R::splat(-self.duration));
        let share = early_step(tau.mul_add(1.0 / self.duration, 1.0));
        let (bell, swept) = ((tau.square() * (-0.5 * self.kappa)).exp(), (tau * self.k).exp_m1() * (1.0 / self.k));
        for (i, mode) in modes.iter_mut().enumerate() {
            let phase = swept.mul_add(self.frequencies[i], origin.mul_add(MODES[i].1 as f64, self.phases[i]));
            let merger = Cx::from_polar(polynomial(tau, &self.amplitudes[i]) * bell * share, phase);
            *mode = mode.scaled(-share + 1.0) + merger;
        }
    }

    /// `None` for a mode that the `binary` lacks.
    pub fn matching_values(&self, binary: &Binary) -> [Option<MatchingValues>; 6] {
        std::array::from_fn(|i| {
            let ([amplitude, amplitude_rate, _], phase) = (self.amplitudes[i], self.phases[i]);
            let values = MatchingValues { amplitude, amplitude_rate, phase, frequency: self.frequencies[i] };
            (!binary.cancels_order(MODES[i].1)).then_some(values)
        })
    }
}

/// The phases that the merger takes over from the orbit's `state`, without the NQC corrections.
///
/// The factor f_lm can change its sign on the way, so its phase is the one at the circular merger: from the `signs` for
/// (2,1) and (4,3), and else from the `background` at its matching time. The paper's `share` keeps the orbit's.
pub(crate) fn handover_phases(
    model: &Model,
    modes: &Factorized,
    (state, background): (&State<f64>, &State<f64>),
    signs: [f64; 6],
    share: f64,
) -> [f64; 6] {
    let h = modes.at_point(model, state, &Factors::one());
    let [own, circular] = [state, background].map(|state| {
        let motion = model.motion_at(state);
        let v = VelocityPowers::new(motion.omega, motion.energy);
        modes.amplitudes.each_ref().map(|amplitude| Complex64::from(amplitude.at(&v)))
    });
    std::array::from_fn(|i| {
        let factor = if KEPT_FROM_ZERO.contains(&i) {
            Complex64::from(signs[i].signum())
        } else {
            own[i] * share + circular[i] * (1.0 - share)
        };
        h[i].arg() - own[i].arg() + factor.arg()
    })
}
