//! The radiation-reaction force (Gamboa et al. 2026): the quasi-circular flux of 35 modes, corrected for eccentricity.

use super::eccentric::{EccentricVariables, SigmoidArgument};
use super::hamiltonian::Motion;
use crate::model::binary::{Binary, Calibration};
use crate::model::modes::{Amplitude, VelocityPowers, mode_series, newtonian_prefactor, sigmoid_arguments};
use crate::numerics::{Elementary, powers};
use std::f64::consts::PI;

const MAX_DEGREE: usize = 8;
const INVERSE_SQUARES: [f64; MAX_DEGREE + 1] =
    [0.0, 1.0, 1.0 / 4.0, 1.0 / 9.0, 1.0 / 16.0, 1.0 / 25.0, 1.0 / 36.0, 1.0 / 49.0, 1.0 / 64.0];

#[derive(Clone, Debug)]
pub(crate) struct Force {
    /// m^2 |P_lm|^2 / (8 pi nu) and f_lm, ordered by m and then l.
    modes: [(f64, Amplitude); 35],
    sigmoids: [SigmoidArgument; 2],
}

impl Force {
    pub fn new(binary: &Binary, calibration: &Calibration) -> Self {
        let mut indices = (1..=MAX_DEGREE).flat_map(|m| (m.max(2)..=MAX_DEGREE).map(move |l| (l, m)));
        let modes = std::array::from_fn(|_| {
            let (l, m) = indices.next().expect("there are 35 modes");
            let weight = (m * m) as f64 * newtonian_prefactor(binary, l, m).norm_sqr() / (8.0 * PI * binary.nu);
            (weight, Amplitude::new(binary, &mode_series(binary, calibration, l, m), l, m, true))
        });
        Self { modes, sigmoids: sigmoid_arguments(binary.nu) }
    }

    /// W = sum m^2 |P_lm v^(l+eps) S_lm T_lm f_lm|^2 / (8 pi nu v).
    #[inline(always)]
    fn mode_sum<R: Elementary>(&self, motion: &Motion<R>) -> R {
        let v = VelocityPowers::new(motion.omega, motion.energy);
        // v^(2l - 1) from l = 2 on, and v^(2 eps) S^2 by parity.
        let falloff: [R; MAX_DEGREE - 1] = powers(v.terms[2]);
        let sources = [motion.heff.square(), motion.l.square() * v.terms[4]];

        // |T_lm|^2 = 4 pi k / (1 - exp(-4 pi k)) prod_(j <= l) (1 + 4 k^2 / j^2), with k = m E Omega.
        let x = v.e_omega * (4.0 * PI);
        let first_gap = -(-x).exp_m1();
        let mut gap = R::splat(0.0);
        let mut modes = self.modes.iter();
        let mut total = R::splat(0.0);
        for m in 1..=MAX_DEGREE {
            gap = gap + first_gap - gap * first_gap;
            let four_k2 = (v.e_omega * (2 * m) as f64).square();
            let mut tail = four_k2 + 1.0;
            let mut sum = R::splat(0.0);
            for l in 2..=MAX_DEGREE {
                tail = tail * four_k2.mul_add(INVERSE_SQUARES[l], 1.0);
                if l >= m
                    && let Some((weight, amplitude)) = modes.next()
                {
                    let f = amplitude.at(&v);
                    let f2 = if amplitude.spin_imaginary == 0.0 { f.re.square() } else { f.norm_sqr() };
                    sum = (falloff[l - 2] * sources[(l + m) % 2] * *weight * tail).mul_add(f2, sum);
                }
            }
            total = (sum / gap).mul_add(m as f64, total);
        }
        total * x * motion.omega
    }

    /// F_phi and xi F_r, given Omega_c^(2/3).
    #[inline(always)]
    pub fn force<R: Elementary>(&self, motion: &Motion<R>, omega_c_23: R) -> (R, R) {
        let w = self.mode_sum(motion);
        let variables = EccentricVariables::new(motion);
        let (circular, radial) = (omega_c_23.square(), motion.rdot.square() * motion.u);
        let azimuthal_force = -w * radial.mul_add(0.75, circular) * self.sigmoids[0].sigmoid(&variables);
        let radial_force = w * radial.mul_add(0.5, circular * (2.0 / 3.0)) * self.sigmoids[1].sigmoid(&variables);
        (azimuthal_force, motion.prstar / motion.l * radial_force)
    }
}
