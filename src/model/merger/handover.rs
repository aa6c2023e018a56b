//! What a noncircular merger takes over from the orbit's modes. This goes beyond the paper.

use super::corrections::Corrections;
use super::nqc::NqcVariables;
use super::zero_crossing::KEPT_FROM_ZERO;
use crate::model::dynamics::State;
use crate::model::modes::{Factorized, Factors, MODES, Model, PerMode, VelocityPowers};
use num_complex::Complex64;

pub(crate) struct Handover {
    pub moduli: PerMode<f64>,
    pub phases: PerMode<f64>,
    /// The orbit's Omega.
    pub omega: f64,
}

impl Handover {
    /// At the orbit's `state`, with what is left of the paper's corrections and the background's state for them.
    ///
    /// The factor f_lm can change its sign on the way, so its phase is the one at the circular merger: from the `signs`
    /// for (2,1) and (4,3), and else from the background where it is `matched`. The paper's share keeps the orbit's.
    pub fn new(
        (model, modes): (&Model, &Factorized),
        (state, matched): (&State<f64>, &State<f64>),
        signs: PerMode<f64>,
        paper: Option<(&Corrections, &State<f64>)>,
    ) -> Self {
        let plain = modes.at(model, state, &Factors::one());
        let ((h, turns), share) = paper.map_or(((plain, [0.0; MODES.len()]), 0.0), |(corrections, background)| {
            (corrections.modes((model, modes), state, &NqcVariables::new(model, background)), corrections.share)
        });
        let [own, circular] = [state, matched].map(|state| {
            let motion = model.motion_at(state);
            let v = VelocityPowers::new(motion.omega, motion.energy);
            modes.amplitudes.each_ref().map(|amplitude| Complex64::from(amplitude.at(&v)))
        });
        let phases = std::array::from_fn(|i| {
            let blend = own[i] * share + circular[i] * (1.0 - share);
            let factor = if KEPT_FROM_ZERO.contains(&i) { signs[i].signum().into() } else { blend };
            Complex64::from(plain[i]).arg() - own[i].arg() + factor.arg() + turns[i]
        });
        Self { moduli: h.map(|h| h.norm_sqr().sqrt()), phases, omega: model.motion_at(state).omega }
    }
}
