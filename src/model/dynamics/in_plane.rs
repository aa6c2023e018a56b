//! What the in-plane spins add to the planar orbit. This goes beyond the paper; see docs/precession.md.
//!
//! They enter through three scalar products, which keep their values at the initial state. So the orbit's equations
//! keep constant coefficients.

use crate::model::binary::Binary;
use crate::numerics::{Real, polynomial};
use std::f64::consts::PI;

/// a_+ . a_+, a_+ . a_- and a_- . a_-, of the x and y components alone.
#[derive(Clone, Copy)]
pub(super) struct InPlaneProducts {
    pub ipp: f64,
    pub ipm: f64,
    pub imm: f64,
}

impl InPlaneProducts {
    pub fn of(&Binary { x1, x2, in_plane: [chi1, chi2], .. }: &Binary) -> Self {
        let [plus, minus] = [x2, -x2].map(|second| [0, 1].map(|i| x1 * chi1[i] + second * chi2[i]));
        let dot = |a: [f64; 2], b: [f64; 2]| a[0] * b[0] + a[1] * b[1];
        Self { ipp: dot(plus, plus), ipm: dot(plus, minus), imm: dot(minus, minus) }
    }

    /// The square of the in-plane spin that tilts the orbital angular momentum: |7 a_+ + delta a_-|^2/32.
    fn lean(&self, delta: f64) -> f64 {
        (49.0 * self.ipp + 14.0 * delta * self.ipm + delta * delta * self.imm) / 32.0
    }
}

/// The terms of the partially precessing Hamiltonian that have no aligned counterpart, averaged over a circular orbit
/// (Khalil et al. 2023, arXiv:2303.18143, Sec. III):
///
/// ```text
/// A_in = a_3 u^3 + a_4 u^4 + a_5 u^5      B_in = b_2 u^2 + b_3 u^3 + b_4 u^4
/// ```
///
/// G_lean is this library's. That paper projects the spins on the whole orbital angular momentum, which leans away from
/// the orbit's normal; G_lean has the same effect on L(Omega) of circular orbits. 5/8 is derived, and 4/3 is fitted.
///
/// ```text
/// G_lean = -L u^2 (5/8 - 4u/3) |7 a_+ + delta a_-|^2/32
/// ```
#[derive(Clone, Debug)]
pub(super) struct InPlane {
    pub ipp: f64,
    a: [f64; 3],
    b: [f64; 3],
    lean: [f64; 2],
}

impl InPlane {
    /// `None` for aligned spins.
    #[rustfmt::skip]
    pub fn new(binary: &Binary) -> Option<Self> {
        let (&Binary { nu, delta, .. }, products) = (binary, InPlaneProducts::of(binary));
        let (nu2, npp, npm, nmm) = (nu*nu, products.ipp/2.0, delta*products.ipm/2.0, products.imm/2.0);
        let a = [
            2.0*npp,
            (7.0*nu - 31.0)*npp/4.0 + 33.0*npm/8.0 - (4.0*nu + 3.0)*nmm/8.0,
              (-11.0*nu2/8.0 + 1435.0*nu/96.0 + 187.0/64.0)*npp
            + (17.0*nu - 1.0/4.0)*npm
            + (-41.0*nu2/8.0 + 583.0*nu/32.0 - 171.0/64.0)*nmm,
        ];
        let b = [
            -npp,
            -(28.0*nu + 15.0)*npp/16.0 + 3.0*npm/4.0 + 3.0*(1.0 - 4.0*nu)*nmm/16.0,
              (11.0*nu2/8.0 - 805.0*nu/96.0 + 125.0/64.0)*npp
            - (98.0*nu + 43.0)*npm/8.0
            + (19.0*nu2/8.0 - 545.0*nu/32.0 + 219.0/64.0)*nmm,
        ];
        let lean = [-5.0/8.0, 4.0/3.0].map(|term| term*products.lean(delta));
        binary.is_precessing().then_some(Self { ipp: products.ipp, a, b, lean })
    }

    /// A_in, B_in and G_lean/L.
    #[inline(always)]
    pub fn at<R: Real>(&self, u: R) -> [R; 3] {
        let u2 = u.square();
        [u2 * u * polynomial(u, &self.a), u2 * polynomial(u, &self.b), u2 * polynomial(u, &self.lean)]
    }
}

/// What they add to the coupling that is cubic in the spins: the coefficients of u^2 and of L^2 u^3 (the same source).
#[rustfmt::skip]
pub(super) fn cubic_terms(binary: &Binary) -> [f64; 2] {
    let (&Binary { delta, ap, am, .. }, InPlaneProducts { ipp, ipm, .. }) = (binary, InPlaneProducts::of(binary));
    let (npp, npm) = (ipp/2.0, delta*ipm/2.0);
    [
        ap*(5.0*delta*ipm/24.0 - ipp/4.0 - 3.0*npp/4.0 - 5.0*npm/3.0) + delta*am*(ipp/24.0 + 5.0*npp/12.0),
        ap*(2.0*npm - npp)/4.0 - delta*am*npp/4.0,
    ]
}

/// What they add to each oc_k of the circular frequency: the expansion in r^(-1/2) of this Hamiltonian's own Omega.
#[rustfmt::skip]
pub(super) fn circular_frequency_terms(binary: &Binary) -> [f64; 11] {
    let (&Binary { nu, delta, ap, am, .. }, products) = (binary, InPlaneProducts::of(binary));
    let (InPlaneProducts { ipp, ipm, imm }, lean) = (products, products.lean(delta));
    let (nu2, ap2, dm, dpm, ddmm) = (nu*nu, ap*ap, delta*am, delta*ipm, delta*delta*imm);
    let mut oc = [0.0; 11];
    oc[4] = -3.0*ipp/4.0;
    oc[6] = -(132.0*nu + 145.0)*ipp/128.0 - 29.0*dpm/32.0 + 5.0*ddmm/128.0 + 5.0*lean/16.0;
    oc[7] = (9.0*ap/4.0 - 3.0*dm/16.0)*ipp + 15.0*ap*dpm/16.0;
    oc[8] =
          (35.0*ipp/32.0 + 5.0*ap2/4.0 - 5.0*(32.0*nu2 + 150.0*nu - 213.0)/512.0)*ipp
        - (548.0*nu + 393.0)*dpm/128.0
        + (376.0*nu2 - 2810.0*nu + 507.0)*imm/512.0
        - (75.0*nu + 83.0)*lean/96.0;
    oc[9] =
          ((2831.0 - 1828.0*nu)*ap + (185.0 - 76.0*nu)*dm)*ipp/512.0
        + ((4.0*nu + 189.0)*ap + 27.0*dm)*dpm/128.0
        + 27.0*(7.0*ap + dm)*ddmm/512.0
        - 45.0*(7.0*ap + dm)*lean/64.0;
    oc[10] =
          (
              (548.0*nu + 2151.0)*ipp + 204.0*dpm - 51.0*ddmm
            + (1856.0*nu - 1533.0)*ap2 - 1314.0*ap*dm + 3.0*(76.0*nu + 13.0)*am*am
          )*ipp/512.0
        + nu*(110742.0 - 2952.0*PI*PI - 6601.0*nu - 1164.0*nu2)*ipp/3072.0
        - (378.0*ap2 + 78.0*ap*dm + 7.0*nu*(115.0*nu - 8.0))*dpm/256.0
        - 15.0*ap2*ddmm/64.0
        + nu*(452.0*nu2 - 6073.0*nu + 1278.0)*imm/1024.0
        + (120.0*ap2 - 30.0*ipp - 165.0*nu2 - 349.0*nu - 121.0)*lean/128.0;
    oc
}
