//! The (4,3) mode.

use crate::model::binary::Binary;
use crate::model::dynamics::{Motion, Polynomial};
use crate::model::modes::parts::{MergerFit, ModeCorrection};
use crate::numerics::{Cx, Real};

/// Gamboa et al. 2026, Eq. (69): hhat = Omega x + Omega (23 r prdot - 2 rdot^2)/27 + 10i/27 rdot (prdot + 1/r^2).
#[inline(always)]
pub(super) fn newtonian_shape<R: Real>(&Motion { r, u, rdot, omega, prdot, .. }: &Motion<R>, x: R) -> Cx<R> {
    let re = omega * (x + r * prdot * (23.0 / 27.0) - rdot.square() * (2.0 / 27.0));
    Cx::new(re, rdot * (10.0 / 27.0) * (prdot + u.square()))
}

/// The eccentricity correction: Gamboa et al. 2026, Eq. (A22f); the paper negates both numerator and denominator.
#[rustfmt::skip]
pub(super) const fn correction(nu: f64) -> ModeCorrection {
    let nu2 = nu*nu;
    ModeCorrection {
        numerator_re: Polynomial::new(&[
            (352.0*(nu - 1.0)*(2.0*nu - 1.0), 0, 0),
            (-2.0*(1310.0*nu2 - 3789.0*nu + 1742.0), 0, 3),
            (12.0*(160.0*nu2 - 547.0*nu + 222.0), 0, 4),
            (-2.0*(4990.0*nu2 - 12542.0*nu + 5627.0), 0, 6),
            (69.0*(160.0*nu2 - 547.0*nu + 222.0), 0, 7),
            (-1064.0*nu2 + 12701.0*nu - 3596.0, 0, 9),
            (-352.0*nu*(2.0*nu - 1.0), 2, 0),
            (2.0*(566.0*nu2 + 5035.0*nu - 2433.0), 2, 3),
            (-6.0*(160.0*nu2 - 547.0*nu + 222.0), 2, 4),
            (18.0*(348.0*nu2 + 900.0*nu - 467.0), 2, 6),
            (88.0*(nu + 1.0)*(2.0*nu - 1.0), 4, 0),
            (4.0*(2.0*nu2 - 329.0*nu + 140.0), 4, 3),
        ]),
        numerator_im: Polynomial::new(&[
            (-440.0*(nu - 1.0)*(2.0*nu - 1.0), 1, 0),
            (2.0*(2438.0*nu2 - 17569.0*nu + 7398.0), 1, 3),
            (30.0*(160.0*nu2 - 547.0*nu + 222.0), 1, 4),
            (4.0*(2093.0*nu2 - 5999.0*nu + 2168.0), 1, 6),
            (220.0*(nu + 1.0)*(2.0*nu - 1.0), 3, 0),
            (4.0*(458.0*nu2 + 1846.0*nu - 907.0), 3, 3),
        ]),
        denominator_re: Polynomial::new(&[
            (-528.0*(2.0*nu - 1.0), 0, 5),
            (-3036.0*(2.0*nu - 1.0), 0, 8),
            (264.0*(2.0*nu - 1.0), 2, 5),
        ]),
        denominator_im: Polynomial::new(&[(-1320.0*(2.0*nu - 1.0), 1, 5)]),
    }
}

/// The fits to numerical relativity: Pompili et al. 2023 (arXiv:2303.18039), Appendices C and D.
#[rustfmt::skip]
pub(super) fn merger_fit(&Binary { nu, delta, chi_s, chi_a, .. }: &Binary) -> MergerFit {
    let chi = chi_s + chi_a*delta/(1.0 - 2.0*nu);
    let chi33 = chi_s*delta + chi_a;
    MergerFit {
        amp:
            - 0.07155397153631*chi33.powi(2)*delta*nu + 0.02193153060709*chi33.powi(2)*delta
            - 1.738078630829*chi33*nu.powi(2) + 0.436575858695*chi33*nu - 0.02008083115201*chi33
            + 0.8096153462932*delta*nu.powi(2) - 0.2733643780831*delta*nu + 0.07442005213499*delta,
        ampdot:
            - 0.01215857841714*chi33.powi(2)*delta*nu + 0.001773346779054*chi33.powi(2)*delta
            + 0.02224853600148*chi33*delta*nu - 0.004294799496844*chi33*delta
            + 0.01204336174421*delta*nu - 0.001067273308642*delta
            + 0.000820111371495*f64::abs(
                  chi33
                - 20.01543577259*delta*nu + 3.880171117982*delta
            ),
        ampddot:
              0.002909513338564*chi33*delta*nu - 0.0003483706603563*chi33*delta
            - 4.886585508152e-06*f64::abs(
                  chi33
                - 25646.35874213*delta*nu.powi(4) + 12647.80578683*delta*nu.powi(3) + 291.7510533819*delta*nu.powi(2)
                - 531.9652630324*delta*nu + 23.84935677357*delta
            ),
        omega:
            - 0.03791925178977*chi.powi(3)
            + 0.226903049776*chi.powi(2)*nu - 0.08728803069835*chi.powi(2)
            - 0.9059191293589*chi*nu.powi(2) + 0.29109174621*chi*nu - 0.1197997130017*chi
            - 55.53410548229*nu.powi(3) + 23.91327719774*nu.powi(2) - 3.487985898486*nu - 0.3430602590276,
        omegadot:
              0.0005365308606562*chi.powi(3)
            - 0.009875909574808*chi.powi(2)*nu + 0.003278663420696*chi.powi(2)
            + 0.1329597836037*chi*nu.powi(2) - 0.06088357656881*chi*nu + 0.008513220393202*chi
            - 5.16061307106*nu.powi(3) + 2.1807805542*nu.powi(2) - 0.2926067535389*nu - 0.005308160717049,
        c1f:
              0.04158474875437*chi.powi(3)
            + 4.188907906147*chi*nu.powi(2) - 1.36573150895*chi*nu + 0.05890807806784*chi
            + 44.31194766852*nu.powi(3) - 22.11417740301*nu.powi(2) + 3.386081985401*nu - 0.035314507651,
        c2f:
              0.1257636997811*chi.powi(3)
            + 0.3372353554944*chi.powi(2)*nu + 0.1462017594614*chi.powi(2)
            - 9.803186681222*chi*nu.powi(2) + 3.995198579943*chi*nu - 0.2409763136954*chi
            - 57.96882060761*nu.powi(3) + 7.820929067621*nu.powi(2) + 3.364740641937*nu - 1.121715784155,
        d1f: 0.1006828230092*f64::exp(
            - 0.8882858673046*chi.powi(3)
            + 3.978689781682*chi.powi(2)*nu - 1.04718112449*chi.powi(2)
            - 14.82339076177*chi*nu.powi(2) + 6.940856046913*chi*nu - 0.3678012395314*chi
            + 366.6456452616*nu.powi(3) - 161.7325132798*nu.powi(2) + 19.5646987886*nu
        ),
        d2f: 0.939982896726*f64::exp(
            - 0.9506762235294*chi.powi(3)
            - 0.3142804032634*chi.powi(2)
            + 39.21795990563*chi*nu.powi(2) - 10.65116680773*chi*nu + 1.339732120654*chi
            + 730.4229595272*nu.powi(3) - 312.9605981304*nu.powi(2) + 37.40256671811*nu
        ),
    }
}
