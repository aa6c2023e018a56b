//! The factorized modes of a generic planar orbit.

use super::amplitude::{Amplitude, VelocityPowers};
use super::newtonian::newtonian_prefactor;
use super::parts::ModeCorrection;
use super::quasi_circular::Model;
use super::series::mode_series;
use super::source::{effective_sources, has_odd_parity};
use super::table::{MODES, PerMode, eccentric_factors, mode_corrections, newtonian_shapes};
use super::tail::tail_logarithm;
use super::tail_table::reduced_tails;
use crate::model::dynamics::{EccentricVariables, State};
use crate::numerics::{Cx, Elementary, Real, polynomial, vectorized};
use num_complex::Complex64;

/// A factor `modulus * exp(i phase)` for each mode, and the c of a term c v^7 in its f_lm.
#[derive(Clone, Copy)]
pub(crate) struct Factors<R> {
    pub modulus: PerMode<R>,
    pub phase: PerMode<R>,
    pub v7: PerMode<f64>,
}

impl<R: Real> Factors<R> {
    #[inline(always)]
    pub fn one() -> Self {
        Self { modulus: [R::splat(1.0); MODES.len()], phase: [R::splat(0.0); MODES.len()], v7: [0.0; MODES.len()] }
    }
}

/// What the modes need of the binary, in the order of [`MODES`].
pub(crate) struct Factorized {
    prefactors: PerMode<Complex64>,
    pub amplitudes: PerMode<Amplitude>,
    /// delta_lm: three powers of E Omega, then v^5.
    phases: PerMode<([f64; 3], f64)>,
    corrections: PerMode<ModeCorrection>,
    /// How often the modes were evaluated, for one state or a vector of them.
    #[cfg(test)]
    pub evaluations: std::cell::Cell<usize>,
}

impl Factorized {
    pub fn new(model: &Model) -> Self {
        let binary = &model.binary;
        let series = MODES.map(|(l, m)| mode_series(binary, &model.calibration, l, m));
        let prefactor =
            |(l, m)| if binary.cancels_order(m) { Complex64::ZERO } else { newtonian_prefactor(binary, l, m) };
        Self {
            prefactors: MODES.map(prefactor),
            amplitudes: std::array::from_fn(|i| Amplitude::new(binary, &series[i], MODES[i].0, MODES[i].1, false)),
            phases: series.map(|series| (series.phase, series.phase_v5)),
            corrections: mode_corrections(binary.nu),
            #[cfg(test)]
            evaluations: Default::default(),
        }
    }

    /// The modes times `extra` (Gamboa et al. 2026, Eqs. (61), (62) and (66)):
    ///
    /// ```text
    /// h_lm^F = P_lm hhat_lm exp(-i m phi) S_eff T_lm f_lm exp(i delta_lm) h_lm^ecc
    /// ```
    #[inline(never)]
    pub fn at<R: Elementary>(&self, model: &Model, state: &State<R>, extra: &Factors<R>) -> PerMode<Cx<R>> {
        #[cfg(test)]
        self.evaluations.set(self.evaluations.get() + 1);
        vectorized!(R, {
            let motion = model.motion(state.u, state.prstar, state.l);
            let v = VelocityPowers::new(motion.omega, motion.energy);
            let (variables, sources) = (EccentricVariables::new(&motion), effective_sources(motion.heff, motion.l, &v));
            let mut modes = newtonian_shapes(&motion, model.omega_c_23(&motion));
            let tails = reduced_tails(v.e_omega);
            let eccentric = eccentric_factors(&self.corrections, &variables);
            for (i, (mode, (l, m))) in modes.iter_mut().zip(MODES).enumerate() {
                let source = sources[usize::from(has_odd_parity((l, m)))];
                let (tail_modulus, tail_phase) = (tails[i][0], tails[i][1] + tail_logarithm(m, &v));
                let delta = v.powers[5].mul_add(self.phases[i].1, v.e_omega * polynomial(v.e_omega, &self.phases[i].0));
                let phase = state.phi.mul_add(-(m as f64), tail_phase + delta + extra.phase[i]);
                let factor = Cx::from_polar(source * tail_modulus * extra.modulus[i], phase);
                let f = self.amplitudes[i].at(&v);
                let corrected = Cx::new(v.powers[7].mul_add(extra.v7[i], f.re), f.im) * eccentric[i];
                *mode = *mode * Cx::splat(self.prefactors[i]) * (factor * corrected);
            }
            modes
        })
    }

    pub fn at_point(&self, model: &Model, state: &State<f64>, extra: &Factors<f64>) -> PerMode<Complex64> {
        self.at(model, state, extra).map(Complex64::from)
    }
}
