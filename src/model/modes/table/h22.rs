//! The (2,2) mode.

use crate::model::binary::Binary;
use crate::model::dynamics::{Motion, Polynomial};
use crate::model::modes::parts::{MergerFit, ModeCorrection};
use crate::numerics::{Cx, Real};

/// Gamboa et al. 2026, Eq. (69): hhat = x + r prdot/2 - rdot^2/2 + i rdot r Omega.
#[inline(always)]
pub(super) fn newtonian_shape<R: Real>(&Motion { r, rdot, omega, prdot, .. }: &Motion<R>, x: R) -> Cx<R> {
    Cx::new(x + (r * prdot - rdot.square()) * 0.5, rdot * r * omega)
}

/// The eccentricity correction: Gamboa et al. 2026, Eq. (A22a); the paper negates both numerator and denominator.
#[rustfmt::skip]
pub(super) const fn correction(nu: f64) -> ModeCorrection {
    ModeCorrection {
        numerator_re: Polynomial::new(&[
            (-56.0*(nu - 3.0), 0, 0),
            (55.0*nu - 86.0, 0, 1),
            (-30.0*nu - 11.0, 0, 3),
            (55.0*nu - 86.0, 0, 4),
            (-3.0*(8.0*nu - 5.0), 0, 6),
            (-3.0*(24.0*nu - 43.0), 2, 0),
            (86.0 - 55.0*nu, 2, 1),
            (21.0*(nu + 1.0), 2, 3),
            (3.0*(15.0*nu + 2.0), 4, 0),
        ]),
        numerator_im: Polynomial::new(&[
            (2.0*(96.0*nu - 25.0), 1, 0),
            (2.0*(55.0*nu - 86.0), 1, 1),
            (-6.0*(15.0*nu + 2.0), 1, 3),
            (-6.0*(15.0*nu + 2.0), 3, 0),
        ]),
        denominator_re: Polynomial::new(&[
            (-42.0, 0, 0),
            (-42.0, 0, 3),
            (42.0, 2, 0),
        ]),
        denominator_im: Polynomial::new(&[(-84.0, 1, 0)]),
    }
}

/// The fits to numerical relativity: Pompili et al. 2023 (arXiv:2303.18039), Appendices C and D.
#[rustfmt::skip]
pub(super) fn merger_fit(&Binary { nu, delta, chi_s, chi_a, .. }: &Binary) -> MergerFit {
    let chi = chi_s + chi_a*delta/(1.0 - 2.0*nu);
    MergerFit {
        amp:
              0.4301467306908*chi.powi(3)*nu - 0.08493901280736*chi.powi(3)
            + 0.6198894451783*chi.powi(2)*nu.powi(2) - 0.02082621429567*chi.powi(2)
            - 13.35761402231*chi*nu.powi(3) + 7.194264161892*chi*nu.powi(2) - 1.743135467834*chi*nu
            + 0.1869399114678*chi
            + 71.97969776037*nu.powi(4) - 46.87585958426*nu.powi(3) + 12.44040490932*nu.powi(2) - 0.8682893576324*nu
            + 1.467096634799,
        ampdot: 0.0,
        ampddot:
              0.0003861532846279*chi.powi(2)
            + 0.00358851415966*chi*nu + 0.001325642772496*chi
            - 0.003353002258828*nu.powi(2) - 0.005615209579019*nu - 0.002456979091152,
        omega:
            - 0.01525897668158*chi.powi(4)
            + 0.2419483723663*chi.powi(3)*nu - 0.06692658483514*chi.powi(3)
            - 0.9714093262519*chi.powi(2)*nu.powi(2) + 0.5180142701805*chi.powi(2)*nu - 0.08715176045685*chi.powi(2)
            + 3.75145580492*chi*nu.powi(3) - 1.697343023944*chi*nu.powi(2) + 0.2509645006495*chi*nu
            - 0.09133931944099*chi
            + 5.893523296177*nu.powi(4) - 3.349305362095*nu.powi(3) + 0.2853920485604*nu.powi(2) - 0.3170960235103*nu
            - 0.2685414392185,
        omegadot:
              0.0006139426737374*chi.powi(3)
            - 0.00839285104015*chi.powi(2)*nu + 0.001948132841723*chi.powi(2)
            + 0.07799016321986*chi*nu.powi(2) - 0.0287717564935*chi*nu + 0.001705141677212*chi
            - 0.2371261296327*nu.powi(3) + 0.09221479145463*nu.powi(2) - 0.0310397097303*nu - 0.005483952815837,
        c1f:
            - 0.00177674004113*chi.powi(4)
            + 0.06284152952186*chi.powi(3)*nu - 0.01890815113487*chi.powi(3)
            + 0.01316051994812*chi.powi(2)*nu.powi(2) + 0.0493879123973*chi.powi(2)*nu - 0.01931426101231*chi.powi(2)
            + 1.867977656306*chi*nu.powi(3) - 0.702488129988*chi*nu.powi(2) + 0.03388527758147*chi*nu
            - 0.01161150126773*chi
            - 4.238246400993*nu.powi(4) + 2.043711561818*nu.powi(3) - 0.4069922465325*nu.powi(2) + 0.05358902726317*nu
            + 0.08625435880606,
        c2f:
              1.021875184543*chi.powi(3)*nu - 0.2034803251433*chi.powi(3)
            - 3.556172939224*chi.powi(2)*nu.powi(2) + 1.970081881218*chi.powi(2)*nu - 0.2642970192733*chi.powi(2)
            + 2.002947253035*chi*nu.powi(3) - 5.585850576544*chi*nu.powi(2) + 1.83772448389*chi*nu - 0.2707603718756*chi
            - 63.2864589909*nu.powi(4) + 44.33138899436*nu.powi(3) - 9.529573272831*nu.powi(2) + 1.155695225252*nu
            - 0.5287627954831,
        d1f:
            - 0.01332056979452*chi.powi(4)
            + 0.04730524488222*chi.powi(3)*nu - 0.02420335561495*chi.powi(3)
            + 1.033352150307*chi.powi(2)*nu.powi(2) - 0.2543508609934*chi.powi(2)*nu - 0.007846822453463*chi.powi(2)
            + 4.113462898397*chi*nu.powi(3) - 1.652924303588*chi*nu.powi(2) + 0.09083410987717*chi*nu
            - 28.4237010114*nu.powi(4) + 20.71987362022*nu.powi(3) - 6.075678685114*nu.powi(2) + 0.7800925945393*nu
            + 0.1357578010278,
        d2f: 1.036354950851*f64::exp(
            - 0.1631129108825*chi.powi(4)
            - 3.398857664913*chi.powi(3)*nu + 0.7288163703576*chi.powi(3)
            + 23.97513225399*chi.powi(2)*nu.powi(2) - 10.06495407151*chi.powi(2)*nu + 1.211499908079*chi.powi(2)
            + 9.05730635731*chi*nu.powi(3) - 5.268296189081*chi*nu.powi(2) + 0.4645532269228*chi*nu
            + 0.5626903437273*chi
            - 352.249382969*nu.powi(4) + 275.8434992021*nu.powi(3) - 81.48331396357*nu.powi(2) + 11.18457585889*nu
        ),
    }
}
