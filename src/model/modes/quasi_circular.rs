//! The quasi-circular factorized modes, which only the radiation reaction uses.

use super::amplitude::{Amplitude, VelocityPowers};
use super::newtonian::newtonian_prefactor;
use super::series::mode_series;
use super::source::effective_sources;
use super::tail::{squared_tail_ratio, squared_tails_of_degree_0};
use crate::model::binary::{Binary, Calibration};
use crate::model::dynamics::{Dynamics, FluxModes, MAX_DEGREE, Motion};
use crate::numerics::{Elementary, powers};

/// The equations of motion of SEOBNRv6EHM.
pub(crate) type Model = Dynamics<QuasiCircularModes>;

/// |P_lm|^2 and f_lm of the 35 modes, ordered by m and then l.
#[derive(Clone, Debug)]
pub(crate) struct QuasiCircularModes([(f64, Amplitude); 35]);

impl FluxModes for QuasiCircularModes {
    fn new(binary: &Binary, calibration: &Calibration) -> Self {
        let mut indices = (1..=MAX_DEGREE).flat_map(|m| (m.max(2)..=MAX_DEGREE).map(move |l| (l, m)));
        Self(std::array::from_fn(|_| {
            let (l, m) = indices.next().expect("there are 35 modes");
            let series = mode_series(binary, calibration, l, m);
            (newtonian_prefactor(binary, l, m).norm_sqr(), Amplitude::new(binary, &series, l, m, true))
        }))
    }

    /// Gamboa et al. 2026, Eq. (14), with hhat_lm = v^(l+eps) and v = Omega^(1/3):
    ///
    /// ```text
    /// |h_lm^(F,qc)| = |P_lm v^(l+eps) S_eff T_lm f_lm|
    /// ```
    #[inline(always)]
    fn power_by_order<R: Elementary>(&self, motion: &Motion<R>) -> [R; MAX_DEGREE] {
        let v = VelocityPowers::new(motion.omega, motion.energy);
        // v^(2l + 2 eps - 1) S_eff^2 is the product of v^(2l - 4), by degree, and v^(2 eps + 3) S_eff^2, by parity.
        let by_degree: [R; MAX_DEGREE - 1] = powers(v.terms[2]);
        let [even, odd] = effective_sources(motion, &v);
        let by_parity = [even.square() * v.terms[3], odd.square() * v.terms[5]];

        let mut power = squared_tails_of_degree_0(v.e_omega);
        let mut modes = self.0.iter();
        for m in 1..=MAX_DEGREE {
            let four_k2 = (v.e_omega * (2 * m) as f64).square();
            let mut tail = squared_tail_ratio(four_k2, 1);
            let mut sum = R::splat(0.0);
            for l in 2..=MAX_DEGREE {
                tail = tail * squared_tail_ratio(four_k2, l);
                if l >= m
                    && let Some((prefactor, amplitude)) = modes.next()
                {
                    let f = amplitude.at(&v);
                    let f2 = if amplitude.spin_imaginary == 0.0 { f.re.square() } else { f.norm_sqr() };
                    sum = (by_degree[l - 2] * by_parity[(l + m) % 2] * *prefactor * tail).mul_add(f2, sum);
                }
            }
            power[m - 1] = power[m - 1] * sum;
        }
        power
    }
}
