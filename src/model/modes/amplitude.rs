//! The amplitude factor f_lm, which the flux and the output modes share.

use super::series::ModeSeries;
use crate::model::binary::Binary;
use crate::numerics::{Cx, EULER_GAMMA, Elementary, Real, powers};

/// The highest power of v, and the powers that log(v) multiplies.
const ORDER: usize = 10;
const LOGARITHMIC: [usize; 3] = [6, 8, 10];
/// Most of the flux's modes are known only up to this power.
const SHORT: usize = 4;

/// What the amplitude series are made of, for v = Omega^(1/3).
pub(crate) struct VelocityPowers<R> {
    pub powers: [R; ORDER + 1],
    /// The [`LOGARITHMIC`] powers times log(v).
    logarithms: [R; 3],
    pub ln_v: R,
    pub e_omega: R,
}

impl<R: Elementary> VelocityPowers<R> {
    #[inline(always)]
    pub fn new(omega: R, energy: R) -> Self {
        let (ln_v, powers) = (omega.ln() * (1.0 / 3.0), powers(omega * omega.inverse_cbrt().square()));
        let mut logarithms = [ln_v; 3];
        for (term, power) in logarithms.iter_mut().zip(LOGARITHMIC) {
            *term = powers[power] * ln_v;
        }
        Self { powers, logarithms, ln_v, e_omega: energy * omega }
    }
}

#[inline(always)]
fn add_terms<R: Real>(mut sum: R, terms: &[R], coefficients: &[f64]) -> R {
    for (term, &coefficient) in terms.iter().zip(coefficients) {
        sum = term.mul_add(coefficient, sum);
    }
    sum
}

/// Gamboa et al. 2026, Eq. (65), times the factor delta that c_(l+eps) has for odd m. That keeps equal masses regular.
///
/// ```text
/// f_lm = rho_lm^l  (even m)      f_lm = delta (rho_lm^l + f_lm^S)  (odd m)
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Amplitude {
    l: usize,
    /// Whether rho ends at the power [`SHORT`], and there is no spin part.
    is_short: bool,
    /// delta for odd m.
    odd: Option<f64>,
    /// By the power of v.
    rho: [f64; ORDER + 1],
    rho_log: [f64; 3],
    spin: [f64; 8],
    pub spin_imaginary: f64,
}

impl Amplitude {
    /// With `for_flux`, includes the terms that only the radiation reaction has (Eqs. (44) and (89)).
    pub fn new(binary: &Binary, series: &ModeSeries, l: usize, m: usize, for_flux: bool) -> Self {
        let (flux, log_constant) = (f64::from(for_flux), EULER_GAMMA + (2.0 * m as f64).ln());
        let all = Self {
            l,
            is_short: false,
            odd: (m % 2 == 1).then_some(binary.delta),
            rho: std::array::from_fn(|k| series.rho[k] + flux * series.flux_rho[k] + series.rho_log[k] * log_constant),
            rho_log: LOGARITHMIC.map(|k| series.rho_log[k]),
            spin: std::array::from_fn(|k| series.spin[k] + flux * series.flux_spin[k]),
            spin_imaginary: series.spin_imaginary,
        };
        let mut rest = all.rho[SHORT + 1..].iter().chain(&all.rho_log).chain(&all.spin);
        Self { is_short: rest.all(|&coefficient| coefficient == 0.0), ..all }
    }

    #[inline(always)]
    pub fn at<R: Real>(&self, v: &VelocityPowers<R>) -> Cx<R> {
        let mut rho = add_terms(R::splat(1.0), &v.powers[1..=SHORT], &self.rho[1..]);
        if !self.is_short {
            rho =
                add_terms(add_terms(rho, &v.logarithms, &self.rho_log), &v.powers[SHORT + 1..], &self.rho[SHORT + 1..]);
        }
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
            Some(delta) if self.is_short => power * delta,
            Some(delta) => add_terms(power * delta, &v.powers[1..], &self.spin[1..]),
            None => power,
        };
        Cx::new(re, v.e_omega.square() * self.spin_imaginary)
    }
}
