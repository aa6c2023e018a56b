//! The (4,4) mode.

use crate::model::binary::Binary;
use crate::model::dynamics::{Motion, Polynomial};
use crate::model::modes::parts::{MergerFit, ModeCorrection};
use crate::numerics::{Cx, Real};

/// Gamboa et al. 2026, Eq. (69): hhat = x^2 + 63/64 prdot + 3/32 r^2 prdot^2 - rdot^2 (27/(32r) + 9/16 r prdot) +
/// 3/32 rdot^4 + 3i/8 rdot Omega (13/4 - r rdot^2 + r^2 prdot).
#[inline(always)]
pub(super) fn newtonian_shape<R: Real>(&Motion { r, u, rdot, omega, prdot, .. }: &Motion<R>, x: R) -> Cx<R> {
    let (r_prdot, rdot2) = (r * prdot, rdot.square());
    let re = x.square() + prdot * (63.0 / 64.0) + (r_prdot.square() + rdot2.square()) * (3.0 / 32.0)
        - rdot2 * (u * (27.0 / 32.0) + r_prdot * (9.0 / 16.0));
    Cx::new(re, rdot * omega * (3.0 / 8.0) * (r * (r_prdot - rdot2) + 13.0 / 4.0))
}

/// The eccentricity correction: Gamboa et al. 2026, Eq. (A22e).
#[rustfmt::skip]
pub(super) const fn correction(nu: f64) -> ModeCorrection {
    let nu2 = nu*nu;
    ModeCorrection {
        numerator_re: Polynomial::new(&[
            (40.0*(1344.0*nu2 - 4699.0*nu + 1437.0), 0, 0),
            (-14.0*(2625.0*nu2 - 5870.0*nu + 1614.0), 0, 1),
            (9.0*(21160.0*nu2 - 46020.0*nu + 13241.0), 0, 3),
            (-102.0*(2625.0*nu2 - 5870.0*nu + 1614.0), 0, 4),
            (9.0*(9420.0*nu2 - 15580.0*nu + 3127.0), 0, 6),
            (-12.0*(2625.0*nu2 - 5870.0*nu + 1614.0), 0, 7),
            (180.0*(39.0*nu2 - 50.0*nu + 10.0), 0, 9),
            (-120.0*(819.0*nu2 + 61.0*nu - 87.0), 2, 0),
            (36.0*(2625.0*nu2 - 5870.0*nu + 1614.0), 2, 1),
            (18.0*(10740.0*nu2 - 30320.0*nu + 8561.0), 2, 3),
            (72.0*(2625.0*nu2 - 5870.0*nu + 1614.0), 2, 4),
            (-180.0*(393.0*nu2 - 118.0*nu - 16.0), 2, 6),
            (-540.0*(43.0*nu2 - 230.0*nu + 68.0), 4, 0),
            (-12.0*(2625.0*nu2 - 5870.0*nu + 1614.0), 4, 1),
            (-540.0*(109.0*nu2 - 54.0*nu + 2.0), 4, 3),
            (540.0*(35.0*nu2 - 2.0*nu - 4.0), 6, 0),
        ]),
        numerator_im: Polynomial::new(&[
            (-24.0*(345.0*nu2 + 5320.0*nu - 2076.0), 1, 0),
            (-108.0*(2625.0*nu2 - 5870.0*nu + 1614.0), 1, 1),
            (-36.0*(3765.0*nu2 - 4700.0*nu + 1237.0), 1, 3),
            (-48.0*(2625.0*nu2 - 5870.0*nu + 1614.0), 1, 4),
            (720.0*(72.0*nu2 - 28.0*nu - 1.0), 1, 6),
            (36.0*(5415.0*nu2 - 10090.0*nu + 2568.0), 3, 0),
            (48.0*(2625.0*nu2 - 5870.0*nu + 1614.0), 3, 1),
            (-7920.0*(nu + 1.0)*(3.0*nu - 1.0), 3, 3),
            (-2160.0*(35.0*nu2 - 2.0*nu - 4.0), 5, 0),
        ]),
        denominator_re: Polynomial::new(&[
            (4620.0*(3.0*nu - 1.0), 0, 0),
            (33660.0*(3.0*nu - 1.0), 0, 3),
            (3960.0*(3.0*nu - 1.0), 0, 6),
            (-11880.0*(3.0*nu - 1.0), 2, 0),
            (-23760.0*(3.0*nu - 1.0), 2, 3),
            (3960.0*(3.0*nu - 1.0), 4, 0),
        ]),
        denominator_im: Polynomial::new(&[
            (35640.0*(3.0*nu - 1.0), 1, 0),
            (15840.0*(3.0*nu - 1.0), 1, 3),
            (-15840.0*(3.0*nu - 1.0), 3, 0),
        ]),
    }
}

/// The fits to numerical relativity: Pompili et al. 2023 (arXiv:2303.18039), Appendices C and D.
#[rustfmt::skip]
pub(super) fn merger_fit(&Binary { nu, delta, chi_s, chi_a, .. }: &Binary) -> MergerFit {
    let chi = chi_s + chi_a*delta/(1.0 - 2.0*nu);
    let chi44_a = (1.0 - 5.0*nu)*chi_s + chi_a*delta;
    let chi44_d = (1.0 - 7.0*nu)*chi_s + chi_a*delta;
    MergerFit {
        amp:
              0.03148314926386*chi44_a.powi(2)
            - 0.1801651749465*chi44_a*nu + 0.06393079490814*chi44_a
            + 6.239418168307*nu.powi(3) - 1.947472896407*nu.powi(2) - 0.6153074342232*nu + 0.262533242775,
        ampdot:
            - 0.001250902251668*chi44_d.powi(3)
            + 0.006387418697003*chi44_d.powi(2)*nu - 0.00122253007368*chi44_d.powi(2)
            - 0.03430787888412*chi44_d*nu.powi(2) + 0.01437277008123*chi44_d*nu - 0.0006814467652173*chi44_d
            + 1.134679159232*nu.powi(3) - 0.4170564677435*nu.powi(2) + 0.02400412959637*nu + 0.003498114019564,
        ampddot:
            - 0.0005908884695263*chi.powi(2)*nu + 0.0001744399818268*chi.powi(2)
            - 0.0005010768867921*chi*nu + 0.0003181095138445*chi
            + 0.1384958607626*nu.powi(3) - 0.04700831726608*nu.powi(2) + 0.003899485028886*nu - 0.0004506504435154,
        omega:
            - 0.04252924146785*chi.powi(3)
            + 0.4158639192987*chi.powi(2)*nu - 0.1552216774032*chi.powi(2)
            - 0.7687118403826*chi*nu.powi(2) + 0.5925675710398*chi*nu - 0.2445081472856*chi
            + 13.65133489177*nu.powi(3) - 5.490329339041*nu.powi(2) - 0.5740410059306,
        omegadot:
              0.001812129315419*chi.powi(3)
            - 0.02468745449256*chi.powi(2)*nu + 0.005680154315355*chi.powi(2)
            + 0.1626925833751*chi*nu.powi(2) - 0.06120499833132*chi*nu + 0.003622812469626*chi
            + 0.5366642760387*nu.powi(3) - 0.09479659696815*nu.powi(2) - 0.04540599000644*nu - 0.0130375223499,
        c1f:
              4.519503622646*chi*nu.powi(2) - 1.489036280964*chi*nu + 0.06840293918557*chi
            - 1656.065438753*nu.powi(4) + 817.8357264462*nu.powi(3) - 127.0553790266*nu.powi(2) + 6.921967658407*nu
            + 0.009386479855476,
        c2f:
              0.9648614387443*chi.powi(3)*nu - 0.1852258551838*chi.powi(3)
            - 12.6478142082*chi.powi(2)*nu.powi(2) + 5.264969043373*chi.powi(2)*nu - 0.5397209063094*chi.powi(2)
            - 254.719551949*chi*nu.powi(3) + 105.6987913709*chi*nu.powi(2) - 12.10728120729*chi*nu + 0.2243995208134*chi
            - 393.7277017712*nu.powi(4) + 145.3278799665*nu.powi(3) - 15.55622197262*nu.powi(2) + 1.592449005342*nu
            - 0.67766429746,
        d1f:
            - 0.02064420496101*chi.powi(3)
            + 0.4942207900324*chi.powi(2)*nu - 0.1270739837697*chi.powi(2)
            + 4.297985281368*chi*nu.powi(2) - 1.284385571193*chi*nu + 0.0626839926977*chi
            - 44.2808149959*nu.powi(3) + 11.02148212847*nu.powi(2) - 0.1629434299214*nu + 0.1660179266911,
        d2f: 2.198391974048*f64::exp(
              37.73511579834*chi*nu.powi(2) - 12.51666897674*chi*nu + 1.309868032861*chi
            - 528.3689153778*nu.powi(3) + 155.1151957546*nu.powi(2) - 6.612448485347*nu
        ),
    }
}
