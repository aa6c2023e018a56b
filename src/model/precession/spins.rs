//! The orbit-averaged equations of the spins and of the co-precessing frame, per radian of the orbit.
//!
//! They are those of a circular orbit of frequency v^3, to next-to-next-to-leading order in the spin-orbit and spin-spin
//! couplings (Khalil et al. 2023, arXiv:2303.18143, Eqs. (65), (66) and (71)). An eccentric orbit takes the v of the
//! circular one with its L: at leading order every torque falls as 1/r^3, so its average per radian depends on L alone.

use crate::model::binary::Binary;
use crate::numerics::{Quaternion, Real, polynomial};

/// Both dimensionless spins in the co-precessing frame, whose z is the orbit's normal, and the rotation that takes that
/// frame's components to the source frame's.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Attitude<R> {
    pub chi: [[R; 3]; 2],
    pub frame: Quaternion<R>,
}

impl<R: Real> Attitude<R> {
    /// The frame's four come first.
    #[inline(always)]
    pub fn new([x, y, z, w, x1, y1, z1, x2, y2, z2]: [R; 10]) -> Self {
        Self { chi: [[x1, y1, z1], [x2, y2, z2]], frame: Quaternion { x, y, z, w } }
    }

    #[inline(always)]
    pub fn parts(self) -> [R; 10] {
        let Self { chi: [[x1, y1, z1], [x2, y2, z2]], frame: Quaternion { x, y, z, w } } = self;
        [x, y, z, w, x1, y1, z1, x2, y2, z2]
    }
}

impl Attitude<f64> {
    pub fn initial(binary: &Binary) -> Self {
        Self { chi: binary.spin_vectors(), frame: Quaternion::ONE }
    }
}

/// Three polynomials in v^2, which give P_0 + v (s_own P_1 + s_other P_2) for the z components s of the two S.
#[derive(Clone, Copy, Debug)]
struct Coupling([[f64; 3]; 3]);

impl Coupling {
    /// The three terms, times `scale`.
    #[inline(always)]
    fn at<R: Real>(&self, v: R, scale: R) -> [R; 3] {
        let (v2, [plain, own, other]) = (v.square(), &self.0);
        [polynomial(v2, plain) * scale, polynomial(v2, own) * (scale * v), polynomial(v2, other) * (scale * v)]
    }
}

#[inline(always)]
fn with_spins<R: Real>([plain, of_own, of_other]: &[R; 3], own: R, other: R) -> R {
    of_own.mul_add(own, of_other.mul_add(other, *plain))
}

/// One body's w/v^2, nu k/v^3 and nu c/v^2.
#[derive(Clone, Copy, Debug)]
struct Body {
    w: Coupling,
    k: Coupling,
    c: Coupling,
}

impl Body {
    /// For the body with the mass fraction `x1`.
    #[rustfmt::skip]
    fn new(x1: f64, x2: f64) -> Self {
        let (nu, q) = (x1*x2, x2/x1);
        let (nu2, nu3) = (nu*nu, nu*nu*nu);
        Self {
            w: Coupling([
                [
                    (3.0*x2 + nu)/2.0,
                    (9.0/8.0 - 5.0*nu/4.0)*x2 + 15.0*nu/8.0 - nu2/24.0,
                    (27.0/16.0 - 39.0*nu/4.0 + 5.0*nu2/16.0)*x2 + 81.0*nu/16.0 - 55.0*nu2/16.0 - nu3/48.0,
                ],
                [
                    -3.0*q/2.0,
                    9.0*q/4.0 - 15.0*x2/4.0 - 17.0*nu/12.0,
                    27.0*q/16.0 + (385.0*nu/48.0 - 97.0/16.0)*x2 - 91.0*nu/16.0 + 121.0*nu2/144.0,
                ],
                [-3.0/2.0, nu/12.0 - 1.0/2.0, -9.0/4.0 + 139.0*nu/48.0 + 103.0*nu2/144.0],
            ]),
            k: Coupling([
                [
                    -(3.0*x2 + nu)/2.0,
                    9.0*(1.0 + nu)*x2/4.0 - 9.0*nu/4.0 + nu2/4.0,
                    (27.0/16.0 + 63.0*nu/16.0 - 21.0*nu2/16.0)*x2 - 27.0*nu/16.0 + 81.0*nu2/16.0 - nu3/48.0,
                ],
                [
                    3.0*q/2.0,
                    -9.0*q + 3.0*x2 + 2.0*nu,
                    93.0*q/16.0 + (4.0 - 439.0*nu/48.0)*x2 - 157.0*nu/16.0 - 23.0*nu2/16.0,
                ],
                [
                    3.0/2.0,
                    -(21.0/4.0 + 15.0*x2/8.0 + 5.0*nu/4.0),
                    15.0/16.0 + (9.0 + 71.0*nu)*x2/32.0 + 25.0*nu/4.0 - nu2/6.0,
                ],
            ]),
            c: Coupling([
                [
                    -(3.0*x2 + nu)/4.0,
                    (5.0*nu/8.0 - 9.0/16.0)*x2 - 15.0*nu/16.0 + nu2/48.0,
                    (-27.0/32.0 + 39.0*nu/8.0 - 5.0*nu2/32.0)*x2 - 81.0*nu/32.0 + 55.0*nu2/32.0 + nu3/96.0,
                ],
                [
                    q/2.0,
                    11.0*q/8.0 - x2/2.0 + 5.0*nu/24.0,
                    21.0*q/32.0 - (7.0/3.0 + 113.0*nu/32.0)*x2 + 563.0*nu/96.0 - 235.0*nu2/288.0,
                ],
                [1.0/2.0, 5.0/4.0 - 7.0*nu/24.0, 15.0/8.0 - 349.0*nu/64.0 - 223.0*nu2/288.0],
            ]),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct SpinEquations {
    nu: f64,
    /// X_i^2, with S_i = X_i^2 chi_i.
    areas: [f64; 2],
    bodies: [Body; 2],
    /// w_12/v^3 and nu k_12/v^6, in powers of v^2.
    w12: [f64; 3],
    k12: [f64; 2],
}

/// The couplings at one v.
pub(crate) struct Rates<R> {
    areas: [f64; 2],
    w: [[R; 3]; 2],
    k: [[R; 3]; 2],
    w12: R,
    k12: R,
}

impl SpinEquations {
    pub fn new(&Binary { x1, x2, nu, delta, .. }: &Binary) -> Self {
        Self {
            nu,
            areas: [x1 * x1, x2 * x2],
            bodies: [Body::new(x1, x2), Body::new(x2, x1)],
            w12: [1.0 / 2.0, -nu / 4.0, 3.0 / 8.0 + 49.0 * nu / 16.0 + nu * nu / 48.0],
            k12: [3.0 * delta / 8.0, -9.0 * delta * (1.0 + 2.0 * nu) / 32.0],
        }
    }

    /// Per this many `radians` of the orbit.
    #[inline(always)]
    pub fn rates<R: Real>(&self, v: R, radians: f64) -> Rates<R> {
        let ([first, second], v2) = (&self.bodies, v.square());
        let of_w = v2 * radians;
        let of_k = of_w * v * self.nu.recip();
        Rates {
            areas: self.areas,
            w: [first.w.at(v, of_w), second.w.at(v, of_w)],
            k: [first.k.at(v, of_k), second.k.at(v, of_k)],
            w12: of_w * v * polynomial(v2, &self.w12),
            k12: of_k * v2 * v * polynomial(v2, &self.k12),
        }
    }

    /// The total angular momentum in the co-precessing frame, in M^2, for the orbit's L:
    ///
    /// ```text
    /// J = nu L z + S_1 + S_2 + nu (the in-plane part of c_1 S_1 + c_2 S_2)
    /// ```
    pub fn total_angular_momentum(&self, chi: &[[f64; 3]; 2], l: f64, v: f64) -> [f64; 3] {
        let s = [0, 1].map(|i| chi[i].map(|component| self.areas[i] * component));
        let [c1, c2] = [0, 1].map(|i| 1.0 + with_spins(&self.bodies[i].c.at(v, v * v), s[i][2], s[1 - i][2]));
        [c1 * s[0][0] + c2 * s[1][0], c1 * s[0][1] + c2 * s[1][1], self.nu * l + s[0][2] + s[1][2]]
    }
}

impl<R: Real> Rates<R> {
    /// The angular velocities of both spins in the co-precessing frame, and the x and y of that frame's own:
    ///
    /// ```text
    /// w_1 z + w_12 S_2 - W      w_2 z + w_12 S_1 - W      W = z x (z x (k_1 S_1 + k_2 S_2) + k_12 S_1 x S_2)
    /// ```
    ///
    /// W has no z component, so this is the frame of minimal rotation, and the orbit's phase needs no correction.
    #[inline(always)]
    pub fn angular_velocities(&self, [chi1, chi2]: &[[R; 3]; 2]) -> ([[R; 3]; 2], [R; 2]) {
        let [first, second] = self.areas;
        let s1 = [chi1[0] * first, chi1[1] * first, chi1[2] * first];
        let s2 = [chi2[0] * second, chi2[1] * second, chi2[2] * second];
        let k1 = self.k12.mul_add(s2[2], -with_spins(&self.k[0], s1[2], s2[2]));
        let k2 = -self.k12.mul_add(s1[2], with_spins(&self.k[1], s2[2], s1[2]));
        let own = [k1.mul_add(s1[0], k2 * s2[0]), k1.mul_add(s1[1], k2 * s2[1])];
        let (w12, w1, w2) = (self.w12, with_spins(&self.w[0], s1[2], s2[2]), with_spins(&self.w[1], s2[2], s1[2]));
        let of_first = [w12.mul_add(s2[0], -own[0]), w12.mul_add(s2[1], -own[1]), w12.mul_add(s2[2], w1)];
        let of_second = [w12.mul_add(s1[0], -own[0]), w12.mul_add(s1[1], -own[1]), w12.mul_add(s1[2], w2)];
        ([of_first, of_second], own)
    }

    /// Each spin turns with its angular velocity, and dQ/dphi = Q W/2.
    #[inline(always)]
    pub fn slopes(&self, Attitude { chi, frame }: &Attitude<R>) -> Attitude<R> {
        let (([first, second], [x, y]), zero) = (self.angular_velocities(chi), R::splat(0.0));
        let frame = *frame * Quaternion::new([x * 0.5, y * 0.5, zero, zero]);
        Attitude { chi: [cross(&first, &chi[0]), cross(&second, &chi[1])], frame }
    }
}

#[inline(always)]
fn cross<R: Real>(a: &[R; 3], b: &[R; 3]) -> [R; 3] {
    [a[1].mul_add(b[2], -(a[2] * b[1])), a[2].mul_add(b[0], -(a[0] * b[2])), a[0].mul_add(b[1], -(a[1] * b[0]))]
}
