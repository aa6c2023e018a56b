//! The aligned-spin effective-one-body Hamiltonian (Khalil et al. 2023, arXiv:2305.18143) and its gradient.
//!
//! The potentials depend on u = 1/r alone and carry their derivative as dual numbers. The Hamiltonian is a polynomial
//! in the momenta under a root, so those derivatives are written out.

use crate::model::binary::{Binary, Calibration};
use crate::numerics::{Dual, EULER_GAMMA, Fixed, MulAdd, Real, polynomial};
use std::f64::consts::{LN_2, PI};

/// A state with what the conservative dynamics makes of it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Motion<R> {
    pub u: R,
    pub r: R,
    pub sqrt_u: R,
    pub ln_u: R,
    pub prstar: R,
    pub l: R,
    /// The effective Hamiltonian per reduced mass.
    pub heff: R,
    /// The total energy per total mass.
    pub energy: R,
    /// prstar / pr.
    pub xi: R,
    pub rdot: R,
    pub omega: R,
    /// The conservative part of d(prstar)/dt.
    pub prdot: R,
}

impl<R: Real> Motion<R> {
    /// 1 + r^2 prdot: 1 on a circle, and r^3 Omega^2 in Newtonian gravity.
    #[inline(always)]
    pub fn centrifugal_ratio(&self) -> R {
        self.r.square().mul_add(self.prdot, 1.0)
    }
}

/// A coefficient `c[0] + c[1] log(u)`.
type Logarithmic = [f64; 2];

/// The Hamiltonian's coefficients for one binary; each array is a polynomial in u, from its lowest power on.
#[derive(Clone, Debug)]
pub(crate) struct Hamiltonian {
    nu: f64,
    ap2: f64,
    /// Taylor coefficients of 1/A and 1/D without spin.
    inverse_a: [f64; 5],
    inverse_a5: Logarithmic,
    inverse_a6: Logarithmic,
    inverse_d2: f64,
    inverse_d3: f64,
    inverse_d4: Logarithmic,
    inverse_d5: Logarithmic,
    q4: [f64; 3],
    q4_log: f64,
    q6: [f64; 2],
    q8: [f64; 2],
    /// The terms in u^(9/2), u^(7/2) and u^(5/2) of the three.
    q_tails: [f64; 3],
    a_spin: [f64; 2],
    b_spin: [f64; 2],
    q_spin: f64,
    /// The spin-orbit coupling, by power of (L u)^2.
    g0: [f64; 4],
    g2: [f64; 2],
    g4: f64,
}

impl Hamiltonian {
    #[rustfmt::skip]
    pub fn new(&Binary { nu, delta, ap, am, .. }: &Binary, &Calibration { a6, d_so, .. }: &Calibration) -> Self {
        let (nu2, nu3, nu4, pi2, ln3) = (nu*nu, nu.powi(3), nu.powi(4), PI*PI, f64::ln(3.0));

        // Taylor coefficients of A and D; log(u) counts as a constant when they are resummed.
        let a3 = 2.0*nu;
        let a4 = nu*(94.0/3.0 - 41.0*pi2/32.0);
        let a5 = [nu*(2275.0*pi2/512.0 - 4237.0/60.0 + 128.0*EULER_GAMMA/5.0 + 256.0*LN_2/5.0)
            + nu2*(41.0*pi2/32.0 - 221.0/6.0), 64.0*nu/5.0];
        let a6 = [nu*a6, -(144.0*nu2/5.0 + 7004.0*nu/105.0)];
        let d2 = 6.0*nu;
        let d3 = 52.0*nu - 6.0*nu2;
        let d4 = [nu*(-533.0/45.0 - 23761.0*pi2/1536.0 + 1184.0*EULER_GAMMA/15.0 - 6496.0*LN_2/15.0 + 2916.0*ln3/5.0)
            + nu2*(123.0*pi2/16.0 - 260.0), 592.0*nu/15.0];
        let d5 = [nu*(294464.0/175.0 - 2840.0*EULER_GAMMA/7.0 - 63707.0*pi2/512.0 + 120648.0*LN_2/35.0 - 19683.0*ln3/7.0)
            + nu2*(67736.0/105.0 - 6784.0*EULER_GAMMA/15.0 - 326656.0*LN_2/21.0 + 58320.0*ln3/7.0)
            + nu3*(1069.0/3.0 - 205.0*pi2/16.0), -1420.0*nu/7.0 - 3392.0*nu2/15.0];

        // The reciprocal of A = 1 - 2u + a3 u^3 + ...
        let c3 = 8.0 - a3;
        let c4 = 2.0*c3 - 2.0*a3 - a4;
        let c5 = [2.0*c4 - 4.0*a3 - 2.0*a4 - a5[0], -a5[1]];
        let c6 = [2.0*c5[0] - a3*c3 - 4.0*a4 - 2.0*a5[0] - a6[0], 2.0*c5[1] - 2.0*a5[1] - a6[1]];

        let (ap2, pm, am2) = (ap*ap, delta*ap*am, am*am);
        let coupling = |g_plus: f64, g_minus: f64| g_plus*ap + g_minus*delta*am;
        Self {
            nu,
            ap2,
            inverse_a: [1.0, 2.0, 4.0, c3, c4],
            inverse_a5: c5,
            inverse_a6: c6,
            inverse_d2: -d2,
            inverse_d3: -d3,
            inverse_d4: [d2*d2 - d4[0], -d4[1]],
            inverse_d5: [2.0*d2*d3 - d5[0], -d5[1]],
            q4: [8.0*nu - 6.0*nu2, 92.7110442849544*nu - 131.0*nu2 + 10.0*nu3,
                452.542166996693*nu - 1796.13660498019*nu2 + 602.318540416564*nu3],
            q4_log: 5428.0*nu/105.0 - 592.0*nu2/5.0,
            q6: [-2.78300763695006*nu - 27.0*nu2/5.0 + 6.0*nu3,
                -33.9782122170436*nu - 89.5298327361234*nu2 + 188.0*nu3 - 14.0*nu4],
            q8: [0.121954868780449*nu, 1.38977750996128*nu + 3.33842023648322*nu2 + 24.0*nu3/7.0 - 6.0*nu4],
            q_tails: [147.443752990146*nu, -11.3175085791863*nu, 1.48275342024365*nu],
            a_spin: [9.0*ap2/8.0 - 5.0*pm/4.0 + (4.0*nu + 1.0)*am2/8.0,
                -25.0*(7.0*nu + 9.0)*ap2/64.0 + 39.0*(3.0 - 2.0*nu)*pm/32.0 + 3.0*(28.0*nu2 - 27.0*nu - 3.0)*am2/64.0],
            b_spin: [(3.0*nu + 45.0/16.0)*ap2 - 21.0*pm/8.0 + 3.0*(4.0*nu - 1.0)*am2/16.0,
                -(1171.0*nu + 861.0)*ap2/64.0 + (26.0*nu + 449.0)*pm/32.0 + (4.0*nu2 + 115.0*nu - 37.0)*am2/64.0],
            q_spin: 5.0*(5.0 + 33.0*nu - 32.0*nu2)*ap2/32.0 + 5.0*(18.0*nu - 1.0)*pm/16.0
                - 15.0*(4.0*nu2 - 5.0*nu + 1.0)*am2/32.0,
            g0: [coupling(7.0/4.0, 1.0/4.0), coupling((23.0*nu - 3.0)/32.0, (11.0*nu + 3.0)/32.0),
                coupling(109.0*nu2/192.0 - 177.0*nu/32.0 - 5.0/64.0, 103.0*nu2/192.0 - nu/32.0 + 5.0/64.0)
                    + ap2*(delta*am - ap)/4.0,
                nu*d_so],
            g2: [coupling(-(45.0*nu + 15.0)/32.0, (15.0 - 9.0*nu)/32.0),
                coupling(-1591.0*nu2/768.0 - 267.0*nu/128.0 + 59.0/256.0, -613.0*nu2/768.0 - 35.0*nu/128.0 - 59.0/256.0)],
            g4: coupling(345.0*nu2/256.0 + 75.0*nu/128.0 + 105.0/256.0, 75.0*nu2/256.0 - 45.0*nu/128.0 - 105.0/256.0),
        }
    }

    /// The (1,5) Pade form of A without spin, multiplied through by its Taylor coefficient of u^5.
    #[inline(always)]
    fn resummed_a<R: Real>(&self, u: R, u5: R, ln_u: R) -> R {
        let c5 = polynomial(ln_u, &self.inverse_a5);
        let numerator = c5 - u * polynomial(ln_u, &self.inverse_a6);
        numerator / numerator.mul_add(polynomial(u, &self.inverse_a), c5 * c5 * u5)
    }

    /// The (2,3) Pade form of D without spin, multiplied through by its determinant.
    #[inline(always)]
    fn resummed_d<R: Real>(&self, u: R, u2: R, ln_u: R) -> R {
        let (d2, d3) = (self.inverse_d2, self.inverse_d3);
        let (d4, d5) = (polynomial(ln_u, &self.inverse_d4), polynomial(ln_u, &self.inverse_d5));
        let determinant = d4.mul_add(-d2, d3 * d3);
        let n1 = d5.mul_add(d2, d4 * -d3);
        let n2 = d5.mul_add(-d3, d4 * d4);
        let numerator = n2.mul_add(u, n1).mul_add(u, determinant);
        numerator / u2.mul_add(determinant.mul_add(d3, n1 * d2).mul_add(u, determinant * d2), numerator)
    }

    /// Hamilton's equations for H = E/nu, in the tortoise momentum.
    #[inline(always)]
    pub fn motion<R: Real>(&self, inverse_r: R, prstar: R, l: R) -> Motion<R> {
        let r = inverse_r.recip();
        let u = Dual::new(inverse_r, R::splat(1.0));
        let ln_u = Dual::new(inverse_r.ln(), r);
        let root = inverse_r.sqrt();
        let sqrt_u = Dual::new(root, root * r * 0.5);
        let u2 = u * u;
        let (u3, u4) = (u2 * u, u2 * u2);

        let a_no_spin = self.resummed_a(u, u4 * u, ln_u);
        let d_no_spin = self.resummed_d(u, u2, ln_u);
        let kerr = u2 * self.ap2;
        let frame = kerr.mul_add(u.mul_add(2.0, 1.0), 1.0).recip();
        let a = u4.mul_add(polynomial(u, &self.a_spin), a_no_spin + kerr) * frame;
        let tortoise = (a_no_spin + kerr) / (kerr + 1.0);
        let xi = d_no_spin.value.sqrt() * tortoise.value;
        let inverse_xi2 = (d_no_spin * tortoise * tortoise).recip();

        // The coefficients of prstar^2, ^4, ^6 and ^8, and of L^2, under the root.
        let b = u3.mul_add(polynomial(u, &self.b_spin), a_no_spin.mul_add(d_no_spin, kerr)) * inverse_xi2;
        let q4_high = sqrt_u.mul_add(self.q_tails[0], ln_u * self.q4_log);
        let q4_spin = (u * self.q_spin).mul_add(inverse_xi2 * inverse_xi2, polynomial(u, &self.q4));
        let q4 = u2 * u2.mul_add(q4_high, q4_spin);
        let q6 = u2 * (u * sqrt_u).mul_add(self.q_tails[1], polynomial(u, &self.q6));
        let q8 = u * (u * sqrt_u).mul_add(self.q_tails[2], polynomial(u, &self.q8));
        let centrifugal = u2 * frame;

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
        let (g0, g2) = (polynomial(u, &self.g0), polynomial(u, &self.g2));
        let dragging = u3 * frame;
        let odd_per_l = dragging * lu2.mul_add(self.g4, g2).mul_add(lu2, g0);
        let odd_by_l = dragging.value * lu2.value.mul_add(5.0 * self.g4, g2.value * 3.0).mul_add(lu2.value, g0.value);

        let heff = odd_per_l.value.mul_add(l, even);
        let energy = (heff - 1.0).mul_add(2.0 * self.nu, 1.0).sqrt();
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
