//! The factorized modes of a generic planar orbit.

use super::amplitude::{Amplitude, VelocityPowers};
use super::eccentric_corrections::{ModeCorrection, mode_corrections};
use super::newtonian::{newtonian_prefactor, newtonian_shapes};
use super::quasi_circular::Model;
use super::series::mode_series;
use super::source::{effective_sources, has_odd_parity};
use super::supported::MODES;
use super::tail::tail_logarithm;
use super::tail_table::reduced_tails;
use crate::model::dynamics::{EccentricVariables, State};
use crate::numerics::{Cx, Elementary, Real, polynomial, unrolled, vectorized};
use num_complex::Complex64;

const SHAPES: [ModeCorrection; 6] = mode_corrections(0.0);

/// A factor `modulus * exp(i phase)` for each mode, and the c of a term c v^7 in its f_lm.
#[derive(Clone, Copy)]
pub(crate) struct Factors<R> {
    pub modulus: [R; 6],
    pub phase: [R; 6],
    pub v7: [f64; 6],
}

impl<R: Real> Factors<R> {
    #[inline(always)]
    pub fn one() -> Self {
        Self { modulus: [R::splat(1.0); 6], phase: [R::splat(0.0); 6], v7: [0.0; 6] }
    }
}

/// What the modes need of the binary, in the order of [`MODES`].
pub(crate) struct Factorized {
    prefactors: [Complex64; 6],
    pub amplitudes: [Amplitude; 6],
    /// delta_lm: three powers of E Omega, then v^5.
    phases: [([f64; 3], f64); 6],
    corrections: [ModeCorrection; 6],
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
    pub fn at<R: Elementary>(&self, model: &Model, state: &State<R>, extra: &Factors<R>) -> [Cx<R>; 6] {
        #[cfg(test)]
        self.evaluations.set(self.evaluations.get() + 1);
        vectorized!(R, {
            let motion = model.motion(state.u, state.prstar, state.l);
            let v = VelocityPowers::new(motion.omega, motion.energy);
            let variables = EccentricVariables::new(&motion);
            let (y, sources) = (variables.y(), effective_sources(motion.heff, motion.l, &v));
            let mut modes = newtonian_shapes(&motion, model.omega_c_23(&motion));
            let tails = reduced_tails(v.e_omega);
            let mut eccentric = [Cx::zero(); 6];
            unrolled!(I in [0 1 2 3 4 5] {
                eccentric[I] = self.corrections[I].factor(&SHAPES[I], &variables, y, has_odd_parity(MODES[I]));
            });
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

    pub fn at_point(&self, model: &Model, state: &State<f64>, extra: &Factors<f64>) -> [Complex64; 6] {
        self.at(model, state, extra).map(Complex64::from)
    }
}
