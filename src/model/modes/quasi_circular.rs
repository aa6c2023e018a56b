//! The quasi-circular factorized modes, which only the radiation reaction uses.

use super::amplitude::{Amplitude, VelocityPowers};
use super::newtonian::newtonian_prefactor;
use super::series::mode_series;
use super::source::{effective_sources, has_odd_parity};
use super::tail::{squared_tail_ratio, squared_tails_of_degree_0};
use crate::model::binary::{Binary, Calibration};
use crate::model::dynamics::{Dynamics, FluxModes, MAX_DEGREE};
use crate::numerics::{Elementary, powers, vectorized};

/// The equations of motion of SEOBNRv6EHM.
pub(crate) type Model = Dynamics<QuasiCircularModes>;

/// m^2 |P_lm|^2 and f_lm of the 35 modes, ordered by m and then l.
#[derive(Clone, Debug)]
pub(crate) struct QuasiCircularModes([(f64, Amplitude); 35]);

impl FluxModes for QuasiCircularModes {
    fn new(binary: &Binary, calibration: &Calibration) -> Self {
        let mut indices = (1..=MAX_DEGREE).flat_map(|m| (m.max(2)..=MAX_DEGREE).map(move |l| (l, m)));
        Self(std::array::from_fn(|_| {
            let (l, m) = indices.next().expect("there are 35 modes");
            let (series, prefactor) = (mode_series(binary, calibration, l, m), newtonian_prefactor(binary, l, m));
            ((m * m) as f64 * prefactor.norm_sqr(), Amplitude::new(binary, &series, l, m, true))
        }))
    }

    /// Gamboa et al. 2026, Eq. (14), with hhat_lm = v^(l+eps) and v = Omega^(1/3):
    ///
    /// ```text
    /// |h_lm^(F,qc)| = |P_lm v^(l+eps) S_eff T_lm f_lm|
    /// ```
    #[inline(never)]
    fn sums<R: Elementary>(&self, omega: R, energy: R) -> [R; 2] {
        vectorized!(R, {
            let v = VelocityPowers::new(omega, energy);
            // v^(2l + 2 eps - 4) S_eff^2 is the product of v^(2l - 4), by degree, and v^(2 eps) S_eff^2, by parity.
            let by_degree: [R; MAX_DEGREE - 1] = powers(v.powers[2]);
            let (mut sums, mut modes) = ([R::splat(0.0); 2], self.0.iter());
            for (m, mut tail) in (1..).zip(squared_tails_of_degree_0(v.e_omega)) {
                let four_k2 = (v.e_omega * (2 * m) as f64).square();
                for l in 1..m.max(2) {
                    tail = tail * squared_tail_ratio(four_k2, l);
                }
                for (l, (prefactor, amplitude)) in (m.max(2)..MAX_DEGREE + 1).zip(&mut modes) {
                    tail = tail * squared_tail_ratio(four_k2, l);
                    let f = amplitude.at(&v);
                    let f2 = if amplitude.spin_imaginary == 0.0 { f.re.square() } else { f.norm_sqr() };
                    let sum = &mut sums[usize::from(has_odd_parity((l, m)))];
                    *sum = (by_degree[l - 2] * *prefactor * tail).mul_add(f2, *sum);
                }
            }
            let [even, odd] = effective_sources(R::splat(1.0), R::splat(1.0), &v);
            [sums[0] * even.square(), sums[1] * odd.square() * v.powers[2]]
        })
    }
}
