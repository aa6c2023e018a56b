//! The final black hole.

use crate::model::binary::Binary;
use crate::numerics::smooth_step;
use num_complex::Complex64;

/// The least loss, as a multiple of the ringdown's energy, up to the first mass ratio and from the second on. The first
/// is a bound that the fit of the mass seldom meets. The second is what that fit gives where it is good.
const LEAST_LOSS: [(f64, f64); 2] = [(10.0, 0.8), (14.0, 1.25)];
/// In M: about the largest error of the fits of the mass. A larger excess is the modes' fault.
const MOST_EXCESS: f64 = 0.002;

/// The black hole that the merger leaves.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Remnant {
    /// Mass, as a fraction of the binary's total mass.
    pub mass: f64,
    /// Dimensionless spin, negative if it opposes the orbit.
    pub spin: f64,
}

/// Overlaps mu of spherical and spheroidal harmonics, indexed by order, spherical and spheroidal degree; l = m + 1.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Mixing {
    pub mmm: Complex64,
    pub mlm: Complex64,
    pub mll: Complex64,
}

impl Remnant {
    /// The remnant of a quasi-circular merger, which the paper uses for every orbit.
    pub fn of(binary: &Binary) -> Self {
        Self { mass: final_mass(binary), spin: final_spin(binary) }
    }

    /// Beyond the paper: no heavier than the orbit's last `energy` allows, given what the `ringdown` carries.
    ///
    /// The fit of the mass errs by about nu/100, and from a mass ratio of 15 on that can exceed what the merger radiates.
    pub(crate) fn within_budget(self, binary: &Binary, energy: f64, ringdown: f64) -> Self {
        let [(from, low), (to, high)] = LEAST_LOSS;
        let share = low + (high - low) * smooth_step((binary.mass_ratio() - from) / (to - from));
        let excess = self.mass - (energy - share * ringdown);
        Self { mass: self.mass - excess.clamp(0.0, MOST_EXCESS), ..self }
    }

    /// The radius that times the merger (Gamboa et al. 2026, Eq. (77)); it is not scaled by the final mass.
    pub(crate) fn isco_radius(&self) -> f64 {
        isco_radius(self.spin)
    }

    /// Berti and Klein 2014 (arXiv:1408.1860), Eq. (11) and Table I, for m = 2 and m = 3:
    ///
    /// ```text
    /// Re mu_mll' = delta_ll' + p_1 j^p_2 + p_3 j^p_4      Im mu_mll' = q_1 j^q_2 + q_3 j^q_4      j = |final spin|
    /// ```
    #[rustfmt::skip]
    pub(crate) fn mixing(&self) -> [Mixing; 2] {
        let j = self.spin.abs();
        [
            Mixing {
                mmm: Complex64::new(
                    1.0 - 0.00739789*j.powf(2.88933) - 0.00661369*j.powf(17.1287),
                    0.0153046*j.powf(1.21928) - 0.00934293*j.powf(24.9915),
                ),
                mlm: Complex64::new(
                    0.103512*j.powf(1.22285) + 0.0574989*j.powf(8.70536),
                    0.016004*j.powf(0.953385) - 0.0100344*j.powf(14.755),
                ),
                mll: Complex64::new(
                    1.0 - 0.0251626*j.powf(2.43323) - 0.0130029*j.powf(10.9648),
                    -0.0323812*j.powf(0.921248) + 0.0188165*j.powf(10.6988),
                ),
            },
            Mixing {
                mmm: Complex64::new(
                    1.0 - 0.0120858*j.powf(2.94266) - 0.0112402*j.powf(17.2866),
                    -0.0172988*j.powf(0.85108) + 0.0143925*j.powf(5.98677),
                ),
                mlm: Complex64::new(
                    0.132724*j.powf(1.24145) + 0.0734932*j.powf(8.5167),
                    0.0115656*j.powf(0.901101) - 0.00732291*j.powf(11.7007),
                ),
                mll: Complex64::new(
                    1.0 - 0.0342425*j.powf(2.59986) - 0.0212509*j.powf(12.5368),
                    -0.0454823*j.powf(0.925823) + 0.0284355*j.powf(11.4204),
                ),
            },
        ]
    }
}

/// The innermost stable circular orbit of Kerr (Bardeen, Press and Teukolsky 1972, ApJ 178, 347, Eq. (2.21)):
///
/// ```text
/// r_ISCO = 3 + Z_2 - sign(a) sqrt((3 - Z_1)(3 + Z_1 + 2 Z_2))
/// Z_1    = 1 + (1 - a^2)^(1/3) ((1 + a)^(1/3) + (1 - a)^(1/3))      Z_2 = sqrt(3 a^2 + Z_1^2)
/// ```
fn isco_radius(spin: f64) -> f64 {
    let a = spin.clamp(-1.0, 1.0);
    let z1 = 1.0 + (1.0 - a * a).cbrt() * ((1.0 + a).cbrt() + (1.0 - a).cbrt());
    let z2 = (3.0 * a * a + z1 * z1).sqrt();
    // Rounding can lift z1 above 3 for a tiny spin.
    3.0 + z2 - ((3.0 - z1).max(0.0) * (3.0 + z1 + 2.0 * z2)).sqrt().copysign(a)
}

/// Hofmann, Barausse and Rezzolla 2016 (arXiv:1605.01938), Sec. 2 and Table 1, the fit with n_M = 3 and n_J = 4:
///
/// ```text
/// a_final = a_tot + nu |L_ISCO(a) - 2 a_tot (E_ISCO(a) - 1) + sum_ij k_ij nu^(1+i) a^j|
/// a       = a_tot + 0.474046 nu (chi_1 + chi_2)      a_tot = X_1^2 chi_1 + X_2^2 chi_2
/// ```
#[rustfmt::skip]
fn final_spin(binary: &Binary) -> f64 {
    let &Binary { nu, chi1, chi2, .. } = binary;
    let a_tot = binary.total_spin();
    let a = a_tot + 0.474046*nu*(chi1 + chi2);
    let k_sum =
        - 5.97723
        + 3.39221*a
        + 4.48865*a.powi(2)
        - 5.77101*a.powi(3)
        - 13.0459*a.powi(4)
        + nu*(
              35.1278
            - 72.9336*a
            - 86.0036*a.powi(2)
            + 93.7371*a.powi(3)
            + 200.975*a.powi(4)
        )
        + nu.powi(2)*(
            - 146.822
            + 387.184*a
            + 447.009*a.powi(2)
            - 467.383*a.powi(3)
            - 884.339*a.powi(4)
        )
        + nu.powi(3)*(
              223.911
            - 648.502*a
            - 697.177*a.powi(2)
            + 753.738*a.powi(3)
            + 1166.89*a.powi(4)
        );
    let r_isco = isco_radius(a);
    let e_isco = f64::sqrt(1.0 - 2.0/(3.0*r_isco));
    let l_isco = 2.0*(1.0 + 2.0*f64::sqrt(3.0*r_isco - 2.0))/(3.0*f64::sqrt(3.0));
    a_tot + nu*f64::abs(l_isco - 2.0*a_tot*(e_isco - 1.0) + nu*k_sum)
}

/// Jimenez-Forteza et al. 2017 (arXiv:1611.00332v2), Sec. IV:
///
/// ```text
/// M_final = 1 - E_rad(nu, S_hat, chi_1 - chi_2)      S_hat = (X_1^2 chi_1 + X_2^2 chi_2)/(X_1^2 + X_2^2)
/// ```
#[rustfmt::skip]
fn final_mass(binary: &Binary) -> f64 {
    let &Binary { nu, delta, x1, x2, chi1, chi2, .. } = binary;
    let a_tot = binary.total_spin();
    let s_hat = a_tot/(x1.powi(2) + x2.powi(2));
    let dchi = chi1 - chi2;
    let f1 =
          1.8083565298668276
        + 15.738082204419655*nu
        + (16.0 - 16.0*1.8083565298668276 - 4.0*15.738082204419655)*nu.powi(2);
    let f2 =
          4.271313308472851
        + (16.0 - 16.0*4.271313308472851)*nu.powi(2);
    let f3 =
          31.08987570280556
        - 243.6299258830685*nu
        + (16.0 - 16.0*31.08987570280556 + 4.0*243.6299258830685)*nu.powi(2);
    let f5 =
          1.5673498395263061
        - 0.5808669012986468*nu
        + (16.0 - 16.0*1.5673498395263061 + 4.0*0.5808669012986468)*nu.powi(2);
    let e_rad =
          (
              (1.0 - 2.0*f64::sqrt(2.0)/3.0)*nu
            + 0.5609904135313374*nu.powi(2)
            - 0.84667563764404*nu.powi(3)
            + 3.145145224278187*nu.powi(4)
        )*(
              1.0
            - 0.346*0.2091189048177395*s_hat*f1
            - 0.211*0.19709136361080587*s_hat.powi(2)*f2
            - 0.128*0.1588185739358418*s_hat.powi(3)*f3
        )/(1.0 - 0.212*2.9852925538232014*s_hat*f5)
        - 0.09803730445895877*delta*nu.powi(2)*(1.0 - 3.2283713377939134*nu)*dchi
        - 0.01978238971523653*delta*nu*(1.0 - 4.91667749015812*nu)*s_hat*dchi
        + 0.01118530335431078*nu.powi(3)*dchi.powi(2);
    1.0 - e_rad
}
