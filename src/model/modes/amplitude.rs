//! The amplitude factor f_lm, which the flux and the output modes share.

use super::series::ModeSeries;
use crate::model::binary::Binary;
use crate::numerics::{Cx, EULER_GAMMA, Elementary, Real, powers};

/// The powers of v that also occur with a factor log(v).
const LOGARITHMIC_POWERS: [usize; 3] = [6, 8, 10];
const POWERS: usize = 11;

/// What the amplitude series are made of, for v = Omega^(1/3).
pub(crate) struct VelocityPowers<R> {
    /// v^0 to v^10, then the logarithmic terms.
    pub terms: [R; POWERS + 3],
    pub ln_v: R,
    pub e_omega: R,
}

impl<R: Elementary> VelocityPowers<R> {
    #[inline(always)]
    pub fn new(omega: R, energy: R) -> Self {
        let ln_v = omega.ln() * (1.0 / 3.0);
        let mut terms: [R; POWERS + 3] = powers(omega * omega.inverse_cbrt().square());
        for (i, power) in LOGARITHMIC_POWERS.into_iter().enumerate() {
            terms[POWERS + i] = terms[power] * ln_v;
        }
        Self { terms, ln_v, e_omega: energy * omega }
    }
}

/// The non-zero coefficients of a series, each with its index in [`VelocityPowers::terms`].
#[derive(Clone, Copy, Debug, Default)]
struct Sparse<const N: usize>
where
    [(f64, usize); N]: Default,
{
    length: usize,
    terms: [(f64, usize); N],
}

impl<const N: usize> Sparse<N>
where
    [(f64, usize); N]: Default,
{
    fn new(dense: &[f64]) -> Self {
        let mut sparse = Self::default();
        for (index, &coefficient) in dense.iter().enumerate().filter(|(_, c)| **c != 0.0) {
            sparse.terms[sparse.length] = (coefficient, index);
            sparse.length += 1;
        }
        sparse
    }

    #[inline(always)]
    fn added_to<R: Real>(&self, mut sum: R, v: &VelocityPowers<R>) -> R {
        for &(coefficient, index) in &self.terms[..self.length] {
            sum = v.terms[index].mul_add(coefficient, sum);
        }
        sum
    }
}

/// Gamboa et al. 2026, Eq. (65), times the factor delta that c_(l+eps) has for odd m. That keeps equal masses regular.
///
/// ```text
/// f_lm = rho_lm^l  (even m)      f_lm = delta (rho_lm^l + f_lm^S)  (odd m)
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Amplitude {
    l: usize,
    /// delta for odd m.
    odd: Option<f64>,
    rho: Sparse<12>,
    spin: Sparse<6>,
    pub spin_imaginary: f64,
}

impl Amplitude {
    /// With `for_flux`, includes the terms that only the radiation reaction has (Eqs. (44) and (89)).
    pub fn new(binary: &Binary, series: &ModeSeries, l: usize, m: usize, for_flux: bool) -> Self {
        let flux = f64::from(for_flux);
        let mut rho = [0.0; POWERS + 3];
        for (k, coefficient) in rho[..POWERS].iter_mut().enumerate() {
            *coefficient = series.rho[k] + flux * series.flux_rho[k];
        }
        for (i, power) in LOGARITHMIC_POWERS.into_iter().enumerate().filter(|&(_, k)| series.rho_log[k] != 0.0) {
            rho[power] += series.rho_log[power] * (EULER_GAMMA + (2.0 * m as f64).ln());
            rho[POWERS + i] = series.rho_log[power];
        }
        let spin: [f64; 7] = std::array::from_fn(|k| series.spin[k] + flux * series.flux_spin[k]);
        let odd = (m % 2 == 1).then_some(binary.delta);
        Self { l, odd, rho: Sparse::new(&rho), spin: Sparse::new(&spin), spin_imaginary: series.spin_imaginary }
    }

    /// Adds `coefficient v^7` to an odd-m amplitude.
    pub fn add_v7(&mut self, coefficient: f64) {
        self.spin.terms[self.spin.length] = (coefficient, 7);
        self.spin.length += 1;
    }

    #[inline(always)]
    pub fn at<R: Real>(&self, v: &VelocityPowers<R>) -> Cx<R> {
        let rho = self.rho.added_to(R::splat(1.0), v);
        let rho2 = rho.square();
        let power = match self.l {
            2 => rho2,
            3 => rho2 * rho,
            4 => rho2.square(),
            5 => rho2.square() * rho,
            6 => rho2.square() * rho2,
            7 => rho2.square() * (rho2 * rho),
            _ => rho2.square().square(),
        };
        let re = match self.odd {
            Some(delta) => self.spin.added_to(power * delta, v),
            None => power,
        };
        Cx::new(re, v.e_omega.square() * self.spin_imaginary)
    }
}
