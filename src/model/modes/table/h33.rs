//! The (3,3) mode.

use crate::model::binary::Binary;
use crate::model::dynamics::{Motion, Polynomial};
use crate::model::modes::parts::{MergerFit, ModeCorrection};
use crate::numerics::{Cx, Real};

/// Gamboa et al. 2026, Eq. (69):
/// hhat = Omega (1 + 2/9 r^2 prdot - 2/3 r rdot^2) + i rdot (10/(9r) + 2/3 r prdot - 2/9 rdot^2).
#[inline(always)]
pub(super) fn newtonian_shape<R: Real>(&Motion { r, u, rdot, omega, prdot, .. }: &Motion<R>, _: R) -> Cx<R> {
    let (r_prdot, rdot2) = (r * prdot, rdot.square());
    Cx::new(
        omega * (r * (r_prdot * (2.0 / 9.0) - rdot2 * (2.0 / 3.0)) + 1.0),
        rdot * (u * (10.0 / 9.0) + r_prdot * (2.0 / 3.0) - rdot2 * (2.0 / 9.0)),
    )
}

/// The eccentricity correction: Gamboa et al. 2026, Eq. (A22c).
#[rustfmt::skip]
pub(super) const fn correction(nu: f64) -> ModeCorrection {
    ModeCorrection {
        numerator_re: Polynomial::new(&[
            (-2.0*(50.0*nu - 91.0), 1, 0),
            (36.0*(4.0*nu - 7.0), 1, 1),
            (270.0*(nu - 1.0), 1, 3),
            (54.0*(4.0*nu - 7.0), 1, 4),
            (-18.0*(5.0*nu - 1.0), 1, 6),
            (-6.0*(11.0*nu - 37.0), 3, 0),
            (-18.0*(4.0*nu - 7.0), 3, 1),
            (-6.0*(7.0*nu - 5.0), 3, 3),
            (12.0*(4.0*nu + 1.0), 5, 0),
        ]),
        numerator_im: Polynomial::new(&[
            (12.0*(14.0*nu - 43.0), 0, 0),
            (-63.0*(4.0*nu - 7.0), 0, 1),
            (9.0*(14.0*nu - 5.0), 0, 3),
            (-18.0*(4.0*nu - 7.0), 0, 4),
            (6.0*(5.0*nu - 1.0), 0, 6),
            (54.0*(6.0*nu - 7.0), 2, 0),
            (54.0*(4.0*nu - 7.0), 2, 1),
            (-6.0*(19.0*nu + 7.0), 2, 3),
            (-36.0*(4.0*nu + 1.0), 4, 0),
        ]),
        denominator_re: Polynomial::new(&[
            (-72.0, 1, 0),
            (-108.0, 1, 3),
            (36.0, 3, 0),
        ]),
        denominator_im: Polynomial::new(&[
            (126.0, 0, 0),
            (36.0, 0, 3),
            (-108.0, 2, 0),
        ]),
    }
}

/// The fits to numerical relativity: Pompili et al. 2023 (arXiv:2303.18039), Appendices C and D.
#[rustfmt::skip]
pub(super) fn merger_fit(&Binary { nu, delta, chi_s, chi_a, .. }: &Binary) -> MergerFit {
    let chi = chi_s + chi_a*delta/(1.0 - 2.0*nu);
    let chi33 = chi_s*delta + chi_a;
    MergerFit {
        amp:
            - 0.08837148267661*chi33.powi(2)*delta*nu + 0.03625826927684*chi33.powi(2)*delta
            + 1.05773112765*chi33*nu.powi(2) - 0.466708882516*chi33*nu + 0.09954339652694*chi33
            + 1.962670085689*delta*nu.powi(2) + 0.02783297472863*delta*nu + 0.5588076974614*delta,
        ampdot:
              0.004941495533146*chi33.powi(2)*delta*nu - 0.002094284130247*chi33.powi(2)*delta
            + 0.001781202048327*f64::sqrt(f64::abs(
                  chi33.powi(2)
                + 39.24753775748*chi33*delta*nu - 2.986889474203*chi33*delta
                + 85.17330624005*delta.powi(2)*nu + 4.637905683265*delta.powi(2)
            )),
        ampddot:
              0.0005517266548686*chi33*delta*nu + 0.001029355028425*chi33*delta
            - 0.000218375843605*f64::abs(
                  chi33
                - 2188.340922862*delta*nu.powi(4) + 1331.981345413*delta*nu.powi(3) - 289.7723566231*delta*nu.powi(2)
                + 32.21277486926*delta*nu + 3.396167901167*delta
            ),
        omega:
            - 0.04514088822513*chi.powi(3)
            + 0.3466748232941*chi.powi(2)*nu - 0.1194186197231*chi.powi(2)
            - 0.7459237822975*chi*nu.powi(2) + 0.4789145868045*chi*nu - 0.1746702788004*chi
            + 8.887162880874*nu.powi(3) - 4.226831341595*nu.powi(2) - 0.4271665984185,
        omegadot:
              0.001696637120213*chi.powi(3)
            - 0.01623076677817*chi.powi(2)*nu + 0.003985068119598*chi.powi(2)
            + 0.1543776301643*chi*nu.powi(2) - 0.05061758919543*chi*nu + 0.002721376454495*chi
            + 0.2554015440025*nu.powi(3) - 0.08662954633336*nu.powi(2) - 0.02740501185261*nu - 0.009736360292275,
        c1f:
            - 0.009559738292895*chi.powi(3)
            + 0.02945901056991*chi.powi(2)*nu - 0.02026440669176*chi.powi(2)
            - 0.494523982111*chi*nu.powi(2) + 0.1694628236927*chi*nu - 0.02628548755716*chi
            - 5.847417307736*nu.powi(3) + 1.957462168747*nu.powi(2) - 0.1716818793224*nu + 0.09353927839792,
        c2f:
            - 0.05734634823329*chi.powi(3)
            + 0.2371074961414*chi.powi(2)*nu - 0.09428487098034*chi.powi(2)
            - 4.250608579934*chi*nu.powi(2) + 1.76310485138*chi*nu - 0.3158256737241*chi
            + 14.80191571837*nu.powi(3) - 7.060581448626*nu.powi(2) + 1.158627159424*nu - 0.6468878607792,
        d1f:
            - 0.01652448770503*chi.powi(3)
            + 0.2214662427141*chi.powi(2)*nu - 0.06632282156738*chi.powi(2)
            + 0.6784422940059*chi*nu.powi(2) - 0.2612644106136*chi*nu + 0.006664490688799*chi
            + 2.316434181921*nu.powi(3) - 2.192226954897*nu.powi(2) + 0.4245821405226*nu + 0.1615769314705,
        d2f: 1.508107189366*f64::exp(
              0.2759988134833*chi.powi(3)
            - 1.830694761956*chi.powi(2)*nu + 0.5127340270515*chi.powi(2)
            + 29.07251486043*chi*nu.powi(2) - 10.58131925489*chi*nu + 1.31064330152*chi
            + 324.3102229406*nu.powi(3) - 124.6818812929*nu.powi(2) + 13.20042565939*nu
        ),
    }
}
