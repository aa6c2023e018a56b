//! The (3,2) mode.

use crate::model::binary::Binary;
use crate::model::dynamics::{Motion, Polynomial};
use crate::model::modes::parts::{MergerFit, ModeCorrection};
use crate::numerics::{Cx, Real};

/// Gamboa et al. 2026, Eq. (69): hhat = x^2 + prdot + i/4 rdot Omega.
#[inline(always)]
pub(super) fn newtonian_shape<R: Real>(&Motion { rdot, omega, prdot, .. }: &Motion<R>, x: R) -> Cx<R> {
    Cx::new(x.square() + prdot, rdot * omega * 0.25)
}

/// The eccentricity correction: Gamboa et al. 2026, Eq. (A22d); the paper has i times both numerator and denominator.
#[rustfmt::skip]
pub(super) const fn correction(nu: f64) -> ModeCorrection {
    let nu2 = nu*nu;
    ModeCorrection {
        numerator_re: Polynomial::new(&[
            (-60.0*(nu - 1.0)*(3.0*nu - 1.0), 1, 0),
            (-10.0*(35.0*nu2 - 215.0*nu + 64.0), 1, 3),
            (-320.0*nu2 + 1115.0*nu - 328.0, 1, 4),
            (-15.0*(72.0*nu2 - 325.0*nu + 95.0), 1, 6),
            (30.0*(nu + 1.0)*(3.0*nu - 1.0), 3, 0),
            (-15.0*(4.0*nu2 + 43.0*nu - 14.0), 3, 3),
        ]),
        numerator_im: Polynomial::new(&[
            (120.0*(nu + 1.0)*(3.0*nu - 1.0), 0, 0),
            (-2.0*(895.0*nu2 - 1495.0*nu + 437.0), 0, 3),
            (4.0*(320.0*nu2 - 1115.0*nu + 328.0), 0, 4),
            (6.0*(25.0*nu2 + 205.0*nu - 53.0), 0, 6),
            (60.0*(nu + 1.0)*(3.0*nu - 1.0), 2, 0),
            (12.0*(90.0*nu2 + 250.0*nu - 89.0), 2, 3),
        ]),
        denominator_re: Polynomial::new(&[(90.0*(3.0*nu - 1.0), 1, 5)]),
        denominator_im: Polynomial::new(&[(-360.0*(3.0*nu - 1.0), 0, 5)]),
    }
}

/// The fits to numerical relativity: Pompili et al. 2023 (arXiv:2303.18039), Appendices C and D.
#[rustfmt::skip]
pub(super) fn merger_fit(&Binary { nu, delta, chi_s, chi_a, .. }: &Binary) -> MergerFit {
    let chi = chi_s + chi_a*delta/(1.0 - 2.0*nu);
    MergerFit {
        amp:
              0.0225975728359*chi.powi(2)
            + 0.307802891956*chi*nu - 0.02077104373158*chi
            + 8.917771132714*nu.powi(3) - 2.194505909703*nu.powi(2) - 0.3879114027856*nu + 0.1554460870707,
        ampdot:
            - 0.0008056890294201*chi.powi(3)
            - 0.0110271567091*chi.powi(2)*nu + 0.002999321731695*chi.powi(2)
            - 0.1408699848655*chi*nu.powi(2) + 0.06321099954187*chi*nu - 0.006782917327766*chi
            + 1.693422786653*nu.powi(3) - 0.5109992732092*nu.powi(2) + 0.02060709840137*nu + 0.003673602514423,
        ampddot:
            - 0.002882354786948*chi.powi(2)*nu + 0.0007071493395384*chi.powi(2)
            - 0.02746063216748*chi*nu.powi(2) + 0.008480869443912*chi*nu - 0.000690579319475*chi
            + 0.2083602805148*nu.powi(3) - 0.05319145260702*nu.powi(2) + 0.001604024726554*nu - 5.641060229727e-05,
        omega:
            - 0.04564745621235*chi.powi(2)
            - 2.758634542069*chi*nu.powi(2) + 0.8113531474774*chi*nu - 0.1124767429788*chi
            - 2.346023943813*nu.powi(3) + 1.579859930223*nu.powi(2) - 0.3177559147904*nu - 0.3311412882589,
        omegadot:
            - 0.0367106488643*chi.powi(2)*nu + 0.005532050702347*chi.powi(2)
            + 0.09192003793052*chi*nu.powi(2) - 0.03071335466753*chi*nu + 0.005926596788056*chi
            - 2.494787847439*nu.powi(3) + 0.995115955426*nu.powi(2) - 0.1016299170946*nu - 0.01076287288735,
        c1f:
            - 0.1330353146064*chi.powi(3)
            + 0.6416810328361*chi.powi(2)*nu - 0.1118653866849*chi.powi(2)
            + 8.98776310542*chi*nu.powi(2) - 1.582258815756*chi*nu + 0.09560378719809*chi
            - 26.9918057932*nu.powi(3) + 13.71680055048*nu.powi(2) - 1.630829585791*nu + 0.1575429834376,
        c2f:
              0.1216077452188*chi.powi(3)
            - 1.590622970592*chi.powi(2)*nu + 0.1672308163595*chi.powi(2)
            - 25.54493144533*chi*nu.powi(2) + 10.12796791115*chi*nu - 0.9990620528398*chi
            - 51.46977309099*nu.powi(3) + 46.20983330954*nu.powi(2) - 6.484570688807*nu - 0.7168833336938,
        d1f: 0.1526732900409*f64::exp(
            - 0.764014969885*chi.powi(3)
            - 8.684722467896*chi.powi(2)*nu + 0.6919458591588*chi.powi(2)
            - 0.5182913861758*chi*nu.powi(2) - 1.407934056892*chi*nu + 0.2364272441002*chi
            + 81.22217466619*nu.powi(3) - 18.04052917141*nu.powi(2) + 2.216406258167*nu
        ),
        d2f: 4.320993582955*f64::exp(
            - 1.819821667962*chi.powi(3)
            - 24.50150326853*chi.powi(2)*nu + 3.287882326676*chi.powi(2)
            - 39.3245785888*chi*nu.powi(2) + 14.37990077613*chi*nu
            - 215.3723988325*nu.powi(3) + 136.2093599792*nu.powi(2) - 16.84281601682*nu
        ),
    }
}
