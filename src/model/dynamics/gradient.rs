//! The gradient of the Hamiltonian, arranged for speed. A test holds it to the derivative of `Hamiltonian::effective`.
//!
//! The potentials depend on u = 1/r alone and carry their derivative as dual numbers. The Hamiltonian is a polynomial
//! in the momenta under a root, so those derivatives are written out.

use super::hamiltonian::Hamiltonian;
use super::in_plane::InPlane;
use super::state::Motion;
use crate::numerics::{Dual, Fixed, MulAdd, Real, vectorized};

impl Hamiltonian {
    /// Hamilton's equations without the force (Gamboa et al. 2026, Eqs. (12), (15a) and (15b)), with H = E/nu:
    ///
    /// ```text
    /// rdot = xi dH/dprstar      Omega = dH/dL      prdot = -xi dH/dr      dH = dH_eff/E
    /// ```
    #[inline(always)]
    pub fn motion<R: Real>(&self, u: R, prstar: R, l: R) -> Motion<R> {
        if self.in_plane.is_some() { self.apart::<R, true>(u, prstar, l) } else { self.apart::<R, false>(u, prstar, l) }
    }

    /// Aligned spins have a function of their own, so that they pay nothing for the others.
    #[inline(never)]
    fn apart<R: Real, const IN_PLANE: bool>(&self, u: R, prstar: R, l: R) -> Motion<R> {
        vectorized!(R, self.gradient(self.in_plane.as_ref().filter(|_| IN_PLANE), u, prstar, l))
    }

    #[inline(always)]
    fn gradient<R: Real>(&self, in_plane: Option<&InPlane>, inverse_r: R, prstar: R, l: R) -> Motion<R> {
        let r = inverse_r.recip();
        let u = Dual::new(inverse_r, R::splat(1.0));
        let ln_u = Dual::new(inverse_r.ln(), r);
        let root = inverse_r.sqrt();
        let sqrt_u = Dual::new(root, root * r * 0.5);
        let u2 = u.square();

        let (a_no_spin, d_no_spin) = (self.a_no_spin.at(u, ln_u), self.d_no_spin.at(u, ln_u));
        let [a_ss, b_ss, q_ss] = self.spin_spin.at(u);
        let kerr = u2 * self.ap2;
        // This is also 1 + B_a a_+^2, and r^3/(r^3 + a_+^2 (r + 2)).
        let frame = kerr.mul_add(u.mul_add(2.0, 1.0), 1.0).recip();
        let mut a = (a_no_spin + kerr + a_ss) * frame;
        let tortoise = (a_no_spin + kerr) / (kerr + 1.0);
        let xi = d_no_spin.value.sqrt() * tortoise.value;
        let inverse_xi2 = (d_no_spin * tortoise * tortoise).recip();

        // The coefficients of prstar^2, ^4, ^6 and ^8, and of L^2, under the root.
        let b = (a_no_spin.mul_add(d_no_spin, kerr) + b_ss) * inverse_xi2;
        let [q4, q6, q8] = self.q_no_spin.at(u, sqrt_u, ln_u);
        let q4 = q_ss.mul_add(inverse_xi2.square(), q4);
        let mut centrifugal = u2 * frame;
        let (dragging, mut lean) = (centrifugal * u, None);
        if let Some(in_plane) = in_plane {
            let [a_in, b_in, g_lean] = in_plane.at(u);
            let oblate = (centrifugal * u.mul_add(2.0, 1.0)).mul_add(in_plane.ipp, b_in);
            (a, centrifugal) = (a_in.mul_add(frame, a), u2.mul_add(oblate, centrifugal));
            lean = Some(dragging * g_lean * Fixed(l));
        }

        // Even in the spins.
        let (p2, l2) = (prstar.square(), l.square());
        let radial = q8.mul_add(Fixed(p2), q6).mul_add(Fixed(p2), q4).mul_add(Fixed(p2), b);
        let even_squared = a * radial.mul_add(Fixed(p2), centrifugal * Fixed(l2) + 1.0);
        let even = even_squared.value.sqrt();
        let inverse_even = even.recip();
        let radial_slope =
            (q8.value * 4.0).mul_add(p2, q6.value * 3.0).mul_add(p2, q4.value * 2.0).mul_add(p2, b.value);

        // Odd in the spins.
        let lu2 = u2 * Fixed(l2);
        let [g0, g2, g4] = self.spin_orbit.at(u);
        let mut odd_per_l = dragging * lu2.mul_add(Fixed(g4.value), g2).mul_add(lu2, g0);
        let mut odd_by_l =
            dragging.value * lu2.value.mul_add(g4.value * 5.0, g2.value * 3.0).mul_add(lu2.value, g0.value);
        if let Some(lean) = lean {
            (odd_per_l, odd_by_l) = (odd_per_l + lean, lean.value.mul_add(2.0, odd_by_l));
        }

        let heff = odd_per_l.value.mul_add(l, even);
        let energy = self.energy(heff);
        let per_energy = energy.recip();
        let heff_by_u = odd_per_l.slope.mul_add(l, even_squared.slope * inverse_even * 0.5);
        let a_per_even = a.value * inverse_even;
        Motion {
            u: inverse_r,
            r,
            sqrt_u: root,
            ln_u: ln_u.value,
            prstar,
            l,
            heff,
            energy,
            xi,
            rdot: xi * per_energy * a_per_even * prstar * radial_slope,
            omega: (a_per_even * centrifugal.value).mul_add(l, odd_by_l) * per_energy,
            prdot: xi * per_energy * u2.value * heff_by_u,
        }
    }
}
