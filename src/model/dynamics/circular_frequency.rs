//! The resummed frequency of a circular orbit of given radius.

use super::in_plane::circular_frequency_terms;
use crate::model::binary::{Binary, Calibration};
use crate::numerics::{EULER_GAMMA, Elementary, polynomial};
use std::f64::consts::{LN_2, PI};

/// The (0,5) Pade form `P^0_5[Omega_c]` of Gamboa et al. 2026, Eq. (13) and below, as docs/model.md reads it:
///
/// ```text
/// Omega_c = r^(-3/2)/D,   D = the Taylor series of 1/(1 + sum_k oc_k r^(-k/2)) through r^(-5), at constant log(r)
/// ```
#[derive(Clone, Debug)]
pub(crate) struct CircularFrequency {
    denominator: [f64; 11],
    /// The coefficients of log(r), from r^(-4) on.
    denominator_log: [f64; 3],
}

impl CircularFrequency {
    pub fn new(binary: &Binary, calibration: &Calibration) -> Self {
        let (mut oc, oc_log) = post_newtonian_series(binary, calibration);
        if binary.is_precessing() {
            oc.iter_mut().zip(circular_frequency_terms(binary)).for_each(|(term, in_plane)| *term += in_plane);
        }
        let (mut d, mut d_log) = ([0.0; 11], [0.0; 11]);
        d[0] = 1.0;
        for n in 2..=10 {
            for k in 2..=n {
                d[n] -= oc[k] * d[n - k];
                d_log[n] -= oc[k] * d_log[n - k] + oc_log[k] * d[n - k];
            }
        }
        Self { denominator: d, denominator_log: [d_log[8], d_log[9], d_log[10]] }
    }

    /// Omega_c^(2/3), which is 1/r in Newtonian gravity.
    #[inline(always)]
    pub fn two_thirds_power<R: Elementary>(&self, u: R, sqrt_u: R, ln_u: R) -> R {
        let logarithms = polynomial(sqrt_u, &self.denominator_log) * (u.square().square() * ln_u);
        u * (polynomial(sqrt_u, &self.denominator) - logarithms).inverse_cbrt().square()
    }
}

/// Gamboa et al. 2026, Eq. (A24), by power of r: Omega_c r^(3/2) = 1 + sum_k (oc_k + oc_log_k log r) r^(-k/2).
#[rustfmt::skip]
fn post_newtonian_series(binary: &Binary, calibration: &Calibration) -> ([f64; 11], [f64; 11]) {
    let &Binary { nu, delta, chi_s, chi_a, .. } = binary;
    let &Calibration { a6, d_so, .. } = calibration;
    let (mut oc, mut oc_log) = ([0.0; 11], [0.0; 11]);
    oc[2] = nu/2.0;
    oc[3] = -delta*chi_a + (nu/2.0 - 1.0)*chi_s;
    oc[4] = 3.0*nu.powi(2)/8.0 - 15.0*nu/8.0;
    oc[5] = -45.0*delta*nu/32.0*chi_a + (27.0*nu.powi(2)/16.0 - 63.0*nu/32.0)*chi_s;
    oc[6] =
          5.0*nu.powi(3)/16.0
        - 13.0*nu.powi(2)/16.0
        + nu*(-1585.0/48.0 + 41.0*PI*PI/32.0)
        + (2.0*nu.powi(2) - 11.0*nu/2.0 + 1.0)*chi_a.powi(2)
        + (-23.0*delta*nu/2.0 + 2.0*delta)*chi_a*chi_s
        + (25.0*nu.powi(2)/8.0 - 10.0*nu + 1.0)*chi_s.powi(2);
    oc[7] =
          (-63.0*delta*nu.powi(2)/128.0 + 1413.0*delta*nu/128.0)*chi_a
        + (279.0*nu.powi(3)/128.0 - 357.0*nu.powi(2)/128.0 + 357.0*nu/32.0)*chi_s
        + (-6.0*nu.powi(2) + 3.0*nu/2.0)*chi_a.powi(2)*chi_s
        + 3.0*delta*nu*chi_a*chi_s.powi(2)
        + 3.0*nu/2.0*chi_s.powi(3);
    oc[8] =
          35.0*nu.powi(4)/128.0
        - 33.0*nu.powi(3)/64.0
        + nu.powi(2)*(17821.0/384.0 - 205.0*PI*PI/128.0)
        + nu*(-11375.0*PI*PI/2048.0 - 64.0*LN_2 - 32.0*EULER_GAMMA + 153211.0/1920.0)
        + (3.0*nu.powi(3) - 131.0*nu.powi(2)/8.0 + 185.0*nu/32.0)*chi_a.powi(2)
        + (-1139.0*delta*nu.powi(2)/64.0 + 71.0*delta*nu/4.0)*chi_a*chi_s
        + (247.0*nu.powi(3)/32.0 - 1049.0*nu.powi(2)/64.0 + 383.0*nu/32.0)*chi_s.powi(2);
    oc[9] =
        - 2.0*d_so*nu
        + (-359.0*delta*nu.powi(3)/384.0 - 75.0*delta*nu.powi(2)/128.0 + 837.0*delta*nu/64.0)*chi_a
        + (-51.0*delta*nu.powi(2)/4.0 + 115.0*delta*nu/16.0 - delta)*chi_a.powi(3)
        + (1061.0*nu.powi(4)/768.0 - 1333.0*nu.powi(3)/192.0 - 575.0*nu.powi(2)/256.0 + 621.0*nu/32.0)*chi_s
        + (21.0*nu.powi(3)/2.0 - 403.0*nu.powi(2)/8.0 + 383.0*nu/16.0 - 3.0)*chi_a.powi(2)*chi_s
        + (-21.0*delta*nu.powi(2)/4.0 + 229.0*delta*nu/16.0 - 3.0*delta)*chi_a*chi_s.powi(2)
        + (-21.0*nu.powi(2)/8.0 + 89.0*nu/16.0 - 1.0)*chi_s.powi(3);
    oc[10] =
          63.0*nu.powi(5)/256.0
        - 45.0*nu.powi(4)/128.0
        + nu.powi(3)*(6415.0/768.0 - 41.0*PI*PI/128.0)
        + nu.powi(2)*(-3629.0*PI*PI/4096.0 + 16.0*EULER_GAMMA/5.0 + 32.0*LN_2/5.0 + 171571.0/3840.0)
        + nu*(31511.0/26880.0 - 3.0*a6/2.0)
        + (
              15.0*nu.powi(4)/4.0
            + 28235.0*nu.powi(3)/512.0
            + nu.powi(2)*(123.0*PI*PI/16.0 + 415701.0/2048.0)
            + nu*(-6911.0/128.0 - 123.0*PI*PI/64.0)
        )*chi_a.powi(2)
        + (-6.0*nu.powi(2) + 3.0*nu/2.0)*chi_a.powi(4)
        + (
              11267.0*delta*nu.powi(3)/512.0
            + 79843.0*delta*nu.powi(2)/1024.0
            + nu*(-17155.0*delta/128.0 - 123.0*PI*PI*delta/32.0)
        )*chi_a*chi_s
        + (-30.0*delta*nu.powi(2) + 21.0*delta*nu/2.0)*chi_a.powi(3)*chi_s
        + (
            - 3761.0*nu.powi(4)/512.0
            + 497.0*nu.powi(3)/512.0
            + 222349.0*nu.powi(2)/2048.0
            + nu*(-2561.0/32.0 - 123.0*PI*PI/64.0)
        )*chi_s.powi(2)
        + (3.0*nu.powi(3) - 339.0*nu.powi(2)/4.0 + 45.0*nu/2.0)*chi_a.powi(2)*chi_s.powi(2)
        + (-3.0*delta*nu.powi(2)/2.0 + 39.0*delta*nu/2.0)*chi_a*chi_s.powi(3)
        + (-3.0*nu.powi(2)/4.0 + 6.0*nu)*chi_s.powi(4);
    oc_log[8] = 16.0*nu;
    oc_log[10] = -224.0*nu.powi(2)/5.0 - 3502.0*nu/35.0;
    (oc, oc_log)
}
