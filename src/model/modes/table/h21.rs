//! The (2,1) mode.

use crate::model::binary::Binary;
use crate::model::dynamics::{Motion, Polynomial};
use crate::model::modes::parts::{MergerFit, ModeCorrection};
use crate::numerics::{Cx, Real};

/// Gamboa et al. 2026, Eq. (69): hhat = Omega.
#[inline(always)]
pub(super) fn newtonian_shape<R: Real>(&Motion { omega, .. }: &Motion<R>, _: R) -> Cx<R> {
    Cx::new(omega, R::splat(0.0))
}

/// The eccentricity correction: Gamboa et al. 2026, Eq. (A22b).
#[rustfmt::skip]
pub(super) const fn correction(nu: f64) -> ModeCorrection {
    ModeCorrection {
        numerator_re: Polynomial::new(&[
            (-56.0*(nu - 1.0), 0, 0),
            (4.0*(26.0*nu - 69.0), 0, 3),
            (177.0 - 46.0*nu, 0, 4),
            (43.0 - 2.0*nu, 0, 6),
            (28.0*(nu + 1.0), 2, 0),
            (-2.0*(19.0*nu + 106.0), 2, 3),
        ]),
        numerator_im: Polynomial::new(&[(-6.0*(12.0*nu - 83.0), 1, 3)]),
        denominator_re: Polynomial::new(&[(84.0, 0, 5)]),
        denominator_im: Polynomial::new(&[]),
    }
}

/// The fits to numerical relativity: Pompili et al. 2023 (arXiv:2303.18039), Appendices C and D.
#[rustfmt::skip]
pub(super) fn merger_fit(&Binary { nu, delta, chi_s, chi_a, .. }: &Binary) -> MergerFit {
    let chi = chi_s + chi_a*delta/(1.0 - 2.0*nu);
    let chi21_a = chi_s*delta/(1.0 - 1.3*nu) + chi_a;
    let chi21_d = chi_s*delta/(1.0 - 2.0*nu) + chi_a;
    MergerFit {
        amp:
            - 0.03317471960171*chi21_a.powi(3)*delta
            + 0.0863556974775*chi21_a.powi(2)*delta*nu - 0.04989651325466*chi21_a.powi(2)*delta
            + 0.01270559210124*chi21_a*delta + 0.1686678501889*chi21_a*nu - 0.2855966295571*chi21_a
            + 1.067920670871*delta*nu.powi(2) - 0.1893464148348*delta*nu + 0.4314262421862*delta,
        ampdot:
              0.02353402920822*chi21_d*delta*nu - 0.00806371942465*chi21_d*delta
            - 0.02970011103824*delta*nu + 0.006742551578105*delta
            + 0.008255672129874*f64::abs(
                  chi21_d
                - 5.47101136868*delta*nu.powi(2) - 1.235588577337*delta*nu - 0.8154821332504*delta
            ),
        ampddot:
              0.00015025785884*delta
            - f64::abs(
                  0.0003157923064415*chi21_d.powi(3)
                + 0.04329097371066*chi21_d.powi(2)*delta*nu.powi(2) - 0.005681626755444*chi21_d.powi(2)*delta*nu
                - 0.0005018530553997*chi21_d.powi(2)*delta
                + 0.0003722398103435*chi21_d*delta
                - 0.003642584739217*delta*nu - 2.774297036233e-05*delta
            ),
        omega:
            - 0.01009016749505*chi.powi(3)
            + 0.0773428111127*chi.powi(2)*nu - 0.02410957086018*chi.powi(2)
            - 0.1688536155483*chi*nu.powi(2) + 0.1593818306771*chi*nu - 0.04763491663091*chi
            - 1.965157455999*nu.powi(3) + 0.5308504174696*nu.powi(2) - 0.2379037879768*nu - 0.1765260875068,
        omegadot:
              0.001490104397838*chi.powi(3)
            - 0.008965296094878*chi.powi(2)*nu + 0.002739449576488*chi.powi(2)
            + 0.03383058374774*chi*nu.powi(2) - 0.005752167823797*chi*nu + 0.002002774698304*chi
            - 0.2043680601656*nu.powi(3) + 0.1207047222407*nu.powi(2) - 0.03514372134291*nu - 0.00657904072988,
        c1f:
              0.1734618474837*chi.powi(2)*nu - 0.02887336883448*chi.powi(2)
            + 0.1974668864922*chi*nu.powi(2) - 0.02613896776382*chi
            - 2.934735146402*nu.powi(3) + 1.009106128823*nu.powi(2) - 0.1127211954117*nu + 0.09988905108471,
        c2f:
              0.1834894053138*chi.powi(3)
            + 0.1057296798081*chi.powi(2)
            - 20.79282498762*chi*nu.powi(2) + 6.867745607267*chi*nu - 0.4849479136829*chi
            - 54.91758465161*nu.powi(3) + 16.46631184406*nu.powi(2) + 0.4263159552334*nu - 0.9220803867797,
        d1f:
              0.0184669799279*chi.powi(4)
            + 0.3986214709129*chi.powi(3)*nu - 0.05049883412734*chi.powi(3)
            - 0.877200797402*chi.powi(2)*nu.powi(2) + 0.4145528504178*chi.powi(2)*nu - 0.06827724811632*chi.powi(2)
            - 10.64852642435*chi*nu.powi(3) + 4.104918010138*chi*nu.powi(2) - 0.7235761457204*chi*nu
            + 0.03922673016778*chi
            + 42.71553360276*nu.powi(4) - 18.28060258075*nu.powi(3) + 2.23659207909*nu.powi(2) - 0.04809402092839*nu
            + 0.1633504174696,
        d2f: 2.831371668452*f64::exp(
              0.8140850522102*chi.powi(3)
            - 1.197362834485*chi.powi(2)*nu + 0.5606223745756*chi.powi(2)
            + 6.44667034904*chi*nu.powi(2) - 5.630562768658*chi*nu + 0.9495856884429*chi
            + 91.26918293912*nu.powi(3) - 27.32975068389*nu.powi(2) + 1.101262338224*nu
        ),
    }
}
