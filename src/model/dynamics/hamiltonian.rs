//! The effective-one-body Hamiltonian.

use super::in_plane::{InPlane, InPlaneProducts};
use super::potentials::{PotentialA, PotentialD, PotentialQ, SpinOrbit, SpinSpin};
use crate::model::binary::{Binary, Calibration};
use crate::numerics::Real;

/// The potentials of one binary.
#[derive(Clone, Debug)]
pub(crate) struct Hamiltonian {
    nu: f64,
    /// a_+^2, of the whole vector.
    pub(super) ap2: f64,
    pub(super) a_no_spin: PotentialA,
    pub(super) d_no_spin: PotentialD,
    pub(super) q_no_spin: PotentialQ,
    pub(super) spin_spin: SpinSpin,
    pub(super) spin_orbit: SpinOrbit,
    pub(super) in_plane: Option<InPlane>,
}

impl Hamiltonian {
    pub fn new(binary: &Binary, calibration: &Calibration) -> Self {
        Self {
            nu: binary.nu,
            ap2: binary.ap * binary.ap + InPlaneProducts::of(binary).ipp,
            a_no_spin: PotentialA::new(binary.nu, calibration.a6),
            d_no_spin: PotentialD::new(binary.nu),
            q_no_spin: PotentialQ::new(binary.nu),
            spin_spin: SpinSpin::new(binary),
            spin_orbit: SpinOrbit::new(binary, calibration.d_so),
            in_plane: InPlane::new(binary),
        }
    }

    /// The effective Hamiltonian (Khalil et al. 2023, arXiv:2303.18143, Sec. II, with xi in Eq. (44); Pompili et al.
    /// 2023, arXiv:2303.18039, Eq. (12)):
    ///
    /// ```text
    /// H_eff = L G / (r^3 + a_+^2 (r + 2)) + sqrt(A [1 + L^2 u^2 (1 + B_a a_+^2) + B_r pr^2 + Q_noS + Q_SS pr^4])
    ///
    /// A   = (A_noS + a_+^2 u^2 + A_SS) / (1 + a_+^2 u^2 (1 + 2u))
    /// B_r = A_noS D_noS + a_+^2 u^2 + B_SS
    /// B_a = -(1 + 2u) / (r^2 + a_+^2 (1 + 2u))
    /// pr  = prstar/xi,   xi = sqrt(D_noS) (A_noS + a_+^2 u^2) / (1 + a_+^2 u^2)
    /// ```
    ///
    /// With in-plane spins, B_a multiplies the square of the z component alone. [`InPlane`] adds A_in to A_SS, B_in to
    /// that product, and G_lean to G.
    #[cfg_attr(not(test), expect(dead_code, reason = "solving needs the gradient, which a test holds to this"))]
    #[rustfmt::skip]
    pub fn effective<R: Real>(&self, r: R, prstar: R, l: R) -> R {
        let (u, ap2) = (r.recip(), self.ap2);
        let (a_no_s, d_no_s) = (self.a_no_spin.at(u, u.ln()), self.d_no_spin.at(u, u.ln()));
        let [q4, q6, q8] = self.q_no_spin.at(u, u.sqrt(), u.ln());
        let ([a_ss, b_ss, q_ss], [g0, g2, g4]) = (self.spin_spin.at(u), self.spin_orbit.at(u));
        let ([a_in, b_in, lean], ipp) = self.in_plane.as_ref().map_or(([R::splat(0.0); 3], 0.0), |it| (it.at(u), it.ipp));

        let xi = d_no_s.sqrt()*(a_no_s + u*u*ap2)/(u*u*ap2 + 1.0);
        let pr = prstar/xi;
        let a = (a_no_s + u*u*ap2 + a_ss + a_in)/(u*u*ap2*(u*2.0 + 1.0) + 1.0);
        let b_r = a_no_s*d_no_s + u*u*ap2 + b_ss;
        let b_a = -(u*2.0 + 1.0)/(r*r + (u*2.0 + 1.0)*ap2);
        let q = q4*prstar.powi(4) + q6*prstar.powi(6) + q8*prstar.powi(8) + q_ss*pr.powi(4);
        let g = g0 + g2*(l*u).powi(2) + g4*(l*u).powi(4) + lean*l;
        l*g/(r.powi(3) + (r + 2.0)*ap2) + (a*(l*l*u*u*(b_a*(ap2 - ipp) + b_in + 1.0) + b_r*pr*pr + q + 1.0)).sqrt()
    }

    /// The energy map (Gamboa et al. 2026, Eq. (10)): E = H_EOB = sqrt(1 + 2 nu (H_eff - 1)).
    #[inline(always)]
    pub fn energy<R: Real>(&self, heff: R) -> R {
        (heff - 1.0).mul_add(2.0 * self.nu, 1.0).sqrt()
    }
}
