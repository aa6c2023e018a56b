//! The term that keeps (2,1) and (4,3) from crossing zero before the merger, where the NQC corrections would diverge.

use super::strong_field::StrongField;
use crate::model::binary::Binary;
use crate::model::dynamics::State;
use crate::model::modes::{Factorized, Factors, MODES, MergerFit, Model, PerMode, VelocityPowers, place_of};
use crate::numerics::smooth_step;
use num_complex::Complex64;

/// The indices of the two modes.
pub(super) const KEPT_FROM_ZERO: [usize; 2] = [place_of(2, 1), place_of(4, 3)];
/// Over this asymmetry the term fades in, so that the odd modes pass continuously through equal masses.
const RAMP: f64 = 0.01;
/// How far each fit goes on either side of its change of sign while the mode passes from one sign to the other. About
/// one binary in a thousand is that close.
const CROSSING: [f64; 2] = [5e-4, 3e-5];

fn ramps(&Binary { delta, chi_a, .. }: &Binary) -> (f64, f64) {
    ((delta / RAMP).min(1.0), ((delta + chi_a.abs()) / RAMP).min(1.0))
}

/// The sign that each mode has at the merger: negative only for (2,1) and (4,3), if amp_lm <= -1e-4 min(1, delta/0.01).
///
/// Beyond the paper, it passes smoothly from 1 to -1 there, and the mode is then the weighted mean of those of both signs.
pub(crate) fn merger_signs(binary: &Binary, fits: &PerMode<MergerFit>, strong_field: StrongField) -> PerMode<f64> {
    let ((mass_ramp, asymmetry_ramp), mut signs) = (ramps(binary), [1.0; MODES.len()]);
    for (i, crossing) in KEPT_FROM_ZERO.into_iter().zip(CROSSING).filter(|_| !binary.cancels_order(1)) {
        let excess = fits[i].amp + 1e-4 * mass_ramp;
        signs[i] = match strong_field {
            StrongField::Default => 2.0 * smooth_step(0.5 + 0.5 * excess / (crossing * asymmetry_ramp)) - 1.0,
            StrongField::Paper if excess > 0.0 => 1.0,
            StrongField::Paper => -1.0,
        };
    }
    signs
}

/// The c of the terms c v^7 in f_lm, as in Pompili et al. 2023 (arXiv:2303.18039), Sec. III; docs/model.md says what is
/// ours.
///
/// At the matching `state`, with f_lm and h_lm^F for c = 0:
///
/// ```text
/// c      = (nu wanted |f_lm/h_lm^F| - Re f_lm)/v^7
/// wanted = sign max(|amp_lm|, floor min(1, (delta + |chi_A|)/0.01))
/// floor  = amp_22/300 for (2,1),  amp_22/(200 nu (1 - 0.8 g chi_A)) for (4,3)      g = min(1, delta/0.01)
/// ```
pub(super) fn keep_from_zero(
    model: &Model,
    (fits, signs): (&PerMode<MergerFit>, PerMode<f64>),
    state: &State<f64>,
    modes: &Factorized,
) -> PerMode<f64> {
    let Binary { nu, chi_a, .. } = model.binary;
    if model.binary.cancels_order(1) {
        return [0.0; MODES.len()];
    }
    let motion = model.motion_at(state);
    let v = VelocityPowers::new(motion.omega, motion.energy);
    let h = modes.at_point(model, state, &Factors::one());
    let (mass_ramp, asymmetry_ramp) = ramps(&model.binary);
    let divisors = [300.0, 200.0 * nu * (1.0 - 0.8 * mass_ramp * chi_a)];
    let mut terms = [0.0; MODES.len()];
    for (i, divisor) in KEPT_FROM_ZERO.into_iter().zip(divisors) {
        let wanted = fits[i].amp.abs().max(fits[0].amp / divisor * asymmetry_ramp).copysign(signs[i]);
        let f = Complex64::from(modes.amplitudes[i].at(&v));
        terms[i] = (nu * wanted * f.norm() / h[i].norm() - f.re) / v.powers[7];
    }
    terms
}
