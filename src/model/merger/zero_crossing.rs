//! The term that keeps (2,1) and (4,3) from crossing zero before the merger, where the NQC corrections would diverge.

use super::fits::MergerFit;
use crate::model::binary::Binary;
use crate::model::dynamics::State;
use crate::model::modes::{Factorized, Factors, Model, VelocityPowers};
use num_complex::Complex64;

/// Over this asymmetry the term fades in, so that the odd modes pass continuously through equal masses.
const RAMP: f64 = 0.01;

/// Adds c v^7 to f_lm, as in Pompili et al. 2023 (arXiv:2303.18039), Sec. III; docs/model.md says what is ours.
///
/// At the matching `state`, with f_lm and h_lm^F for c = 0:
///
/// ```text
/// c      = (nu wanted |f_lm/h_lm^F| - Re f_lm)/v^7
/// wanted = max(|amp_lm|, floor min(1, (delta + |chi_A|)/0.01)),  negative only if amp_lm <= -1e-4 g
/// floor  = amp_22/300 for (2,1),  amp_22/(200 nu (1 - 0.8 g chi_A)) for (4,3)      g = min(1, delta/0.01)
/// ```
pub(crate) fn keep_from_zero(model: &Model, fits: &[MergerFit; 6], state: &State<f64>, modes: &mut Factorized) {
    let Binary { nu, delta, chi_a, .. } = model.binary;
    if model.binary.cancels_order(1) {
        return;
    }
    let motion = model.motion_at(state);
    let v = VelocityPowers::new(motion.omega, motion.energy);
    let h = modes.at_point(model, state, &Factors::one());
    let (mass_ramp, asymmetry_ramp) = ((delta / RAMP).min(1.0), ((delta + chi_a.abs()) / RAMP).min(1.0));
    for (i, divisor) in [(1, 300.0), (5, 200.0 * nu * (1.0 - 0.8 * mass_ramp * chi_a))] {
        let size = fits[i].amp.abs().max(fits[0].amp / divisor * asymmetry_ramp);
        let wanted = if fits[i].amp <= -1e-4 * mass_ramp { -size } else { size };
        let f = Complex64::from(modes.amplitudes[i].at(&v));
        modes.amplitudes[i].add_v7((nu * wanted * f.norm() / h[i].norm() - f.re) / v.powers[7]);
    }
}
