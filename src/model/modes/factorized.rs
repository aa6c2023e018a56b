//! The factorized modes of a generic planar orbit (Gamboa et al. 2026).

use super::amplitude::{Amplitude, VelocityPowers, newtonian_prefactor};
use super::eccentric_corrections::mode_corrections;
use super::series::mode_series;
use crate::model::binary::MODES;
use crate::model::dynamics::{EccentricVariables, ModeCorrection, Model, Motion, State};
use crate::numerics::{Cx, Elementary, Real, polynomial};
use num_complex::Complex64;
use std::f64::consts::{PI, TAU};

/// A factor `modulus * exp(i phase)` for each mode.
#[derive(Clone, Copy)]
pub(crate) struct Factors<R> {
    pub modulus: [R; 6],
    pub phase: [R; 6],
}

impl<R: Real> Factors<R> {
    #[inline(always)]
    pub fn one() -> Self {
        Self { modulus: [R::splat(1.0); 6], phase: [R::splat(0.0); 6] }
    }
}

/// What the modes need of the binary, in the order of [`MODES`].
pub(crate) struct Factorized {
    prefactors: [Complex64; 6],
    pub amplitudes: [Amplitude; 6],
    /// delta_lm: three powers of E Omega, then v^5.
    phases: [([f64; 3], f64); 6],
    corrections: [ModeCorrection; 6],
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
        }
    }

    /// hF_lm = P_lm hhat_lm S_lm T_lm f_lm exp(i delta_lm) ecc_lm exp(-i m phi), times `extra`.
    #[inline(always)]
    pub fn at<R: Elementary>(&self, model: &Model, state: &State<R>, extra: &Factors<R>) -> [Cx<R>; 6] {
        let motion = model.hamiltonian.motion(state.u, state.prstar, state.l);
        let v = VelocityPowers::new(motion.omega, motion.energy);
        let variables = EccentricVariables::new(&motion);
        let y = variables.y();
        let mut modes = newtonian_shapes(&motion, model.omega_c_23(&motion));
        let mut tails = [(y, y); 4];
        for (m, tail) in (1..).zip(&mut tails) {
            *tail = tail_of_degree_4(f64::from(m), &v);
        }
        for (i, (mode, (l, m))) in modes.iter_mut().zip(MODES).enumerate() {
            let odd_parity = (l + m) % 2 == 1;
            let source = if odd_parity { v.terms[1] * motion.l } else { motion.heff };
            let (tail_modulus, tail_phase) = tails[m - 1];
            let delta = v.terms[5].mul_add(self.phases[i].1, v.e_omega * polynomial(v.e_omega, &self.phases[i].0));
            let phase = state.phi.mul_add(-(m as f64), tail_phase + delta + extra.phase[i]);
            let mut factor = Cx::from_polar(source * tail_modulus * extra.modulus[i], phase);
            // Gamma(z + 1) = z Gamma(z) lowers the tail's degree.
            for j in l + 1..=4 {
                factor = factor / Cx::new(R::splat(1.0), v.e_omega * (-2.0 * m as f64 / j as f64));
            }
            let corrected = self.amplitudes[i].at(&v) * self.corrections[i].factor(&variables, y, odd_parity);
            *mode = *mode * Cx::splat(self.prefactors[i]) * (factor * corrected);
        }
        modes
    }

    pub fn at_point(&self, model: &Model, state: &State<f64>, extra: &Factors<f64>) -> [Complex64; 6] {
        self.at(model, state, extra).map(Complex64::from)
    }
}

/// Gamboa et al. 2026: the Newtonian modes hhat_lm of a generic orbit, given x = Omega_c^(2/3).
#[inline(always)]
fn newtonian_shapes<R: Real>(motion: &Motion<R>, x: R) -> [Cx<R>; 6] {
    let &Motion { r, u, rdot, omega, prdot, .. } = motion;
    let (r_prdot, rdot2, x2) = (r * prdot, rdot.square(), x.square());
    let h44_re = x2 + prdot * (63.0 / 64.0) + (r_prdot.square() + rdot2.square()) * (3.0 / 32.0)
        - rdot2 * (u * (27.0 / 32.0) + r_prdot * (9.0 / 16.0));
    [
        Cx::new(x + (r_prdot - rdot2) * 0.5, rdot * r * omega),
        Cx::new(omega, R::splat(0.0)),
        Cx::new(
            omega * (r * (r_prdot * (2.0 / 9.0) - rdot2 * (2.0 / 3.0)) + 1.0),
            rdot * (u * (10.0 / 9.0) + r_prdot * (2.0 / 3.0) - rdot2 * (2.0 / 9.0)),
        ),
        Cx::new(x2 + prdot, rdot * omega * 0.25),
        Cx::new(h44_re, rdot * omega * (3.0 / 8.0) * (r * (r_prdot - rdot2) + 13.0 / 4.0)),
        Cx::new(
            omega * (x + r_prdot * (23.0 / 27.0) - rdot2 * (2.0 / 27.0)),
            rdot * (10.0 / 27.0) * (prdot + u.square()),
        ),
    ]
}

/// Modulus and phase of T_4m = Gamma(5 - 2ik)/4! exp(pi k) exp(2ik log(4 m Omega/sqrt(e))), with k = m E Omega
/// (Damour, Iyer and Nagar 2009, arXiv:0811.2069). Five terms of Stirling's series are good to 4e-11 there.
#[inline(always)]
fn tail_of_degree_4<R: Elementary>(m: f64, v: &VelocityPowers<R>) -> (R, R) {
    let two_k = v.e_omega * (2.0 * m);
    let z = Cx::new(R::splat(5.0), -two_k);
    let ln_z = Cx::new(z.norm_sqr().ln() * 0.5, (z.im * 0.2).atan());
    let inverse = z.conj().scaled(z.norm_sqr().recip());
    let mut series = Cx::splat(Complex64::from(1.0 / 1188.0));
    for coefficient in [-1.0 / 1680.0, 1.0 / 1260.0, -1.0 / 360.0, 1.0 / 12.0] {
        series = series * (inverse * inverse);
        series.re = series.re + coefficient;
    }
    let ln_gamma = Cx::new(z.re - 0.5, z.im) * ln_z - z + series * inverse;
    let modulus = two_k.mul_add(0.5 * PI, ln_gamma.re).exp() * (TAU.sqrt() / 24.0);
    (modulus, two_k.mul_add(v.ln_v.mul_add(3.0, (4.0 * m).ln() - 0.5), ln_gamma.im))
}
