//! The amplitude factor f_lm, which the flux and the output modes share.

use super::series::ModeSeries;
use crate::model::binary::Binary;
use crate::numerics::{Cx, EULER_GAMMA, Elementary, Real, powers, unrolled};

/// The terms that the series have, as the power of v and whether log(v) multiplies it. They are summed in groups.
const TERMS: [[(usize, bool); GROUP]; GROUPS] = [
    [(1, false), (2, false), (3, false), (4, false)],
    [(5, false), (6, false), (6, true), (7, false)],
    [(8, false), (8, true), (10, false), (10, true)],
];
const GROUP: usize = 4;
const GROUPS: usize = 3;
const POWERS: usize = 11;

/// What the amplitude series are made of, for v = Omega^(1/3).
pub(crate) struct VelocityPowers<R> {
    terms: [[R; GROUP]; GROUPS],
    pub ln_v: R,
    pub e_omega: R,
}

impl<R: Elementary> VelocityPowers<R> {
    #[inline(always)]
    pub fn new(omega: R, energy: R) -> Self {
        let ln_v = omega.ln() * (1.0 / 3.0);
        let powers: [R; POWERS] = powers(omega * omega.inverse_cbrt().square());
        let mut terms = [[ln_v; GROUP]; GROUPS];
        for (term, &(power, is_logarithmic)) in terms.as_flattened_mut().iter_mut().zip(TERMS.as_flattened()) {
            *term = if is_logarithmic { powers[power] * ln_v } else { powers[power] };
        }
        Self { terms, ln_v, e_omega: energy * omega }
    }
}

impl<R: Real> VelocityPowers<R> {
    /// v^N, for N from 1 to 8.
    #[inline(always)]
    pub fn power<const N: usize>(&self) -> R {
        self.terms.as_flattened()[place_of(N)]
    }
}

/// Of a power from 1 to 8 in [`TERMS`].
const fn place_of(power: usize) -> usize {
    if power <= 6 { power - 1 } else { power }
}

/// The coefficients of [`TERMS`].
#[derive(Clone, Copy, Debug, Default)]
struct VelocitySeries {
    /// The groups after these many are zero.
    groups: usize,
    coefficients: [[f64; GROUP]; GROUPS],
}

impl VelocitySeries {
    fn new(coefficient: impl Fn(usize, bool) -> f64) -> Self {
        let coefficients = TERMS.map(|group| group.map(|(power, is_logarithmic)| coefficient(power, is_logarithmic)));
        let groups = coefficients.iter().rposition(|group| *group != [0.0; GROUP]).map_or(0, |last| last + 1);
        Self { groups, coefficients }
    }

    #[inline(always)]
    fn added_to<R: Real>(&self, mut sum: R, v: &VelocityPowers<R>) -> R {
        unrolled!(G in [0 1 2] {
            if G == self.groups {
                return sum;
            }
            for (term, &coefficient) in v.terms[G].iter().zip(&self.coefficients[G]) {
                sum = term.mul_add(coefficient, sum);
            }
        });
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
    rho: VelocitySeries,
    spin: VelocitySeries,
    pub spin_imaginary: f64,
}

impl Amplitude {
    /// With `for_flux`, includes the terms that only the radiation reaction has (Eqs. (44) and (89)).
    pub fn new(binary: &Binary, series: &ModeSeries, l: usize, m: usize, for_flux: bool) -> Self {
        let (flux, log_constant) = (f64::from(for_flux), EULER_GAMMA + (2.0 * m as f64).ln());
        let rho = VelocitySeries::new(|k, is_logarithmic| match is_logarithmic {
            true => series.rho_log[k],
            false => series.rho[k] + flux * series.flux_rho[k] + series.rho_log[k] * log_constant,
        });
        let spin = VelocitySeries::new(|k, is_logarithmic| match series.spin.get(k) {
            Some(spin) if !is_logarithmic => spin + flux * series.flux_spin[k],
            _ => 0.0,
        });
        Self { l, odd: (m % 2 == 1).then_some(binary.delta), rho, spin, spin_imaginary: series.spin_imaginary }
    }

    /// Adds `coefficient v^7` to an odd-m amplitude.
    pub fn add_v7(&mut self, coefficient: f64) {
        self.spin.coefficients.as_flattened_mut()[place_of(7)] += coefficient;
        self.spin.groups = self.spin.groups.max(place_of(7) / GROUP + 1);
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
