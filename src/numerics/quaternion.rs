//! Rotations over vector lanes, which nalgebra's quaternions do not take.

use super::real::{Elementary, Real, operator};

/// w + x i + y j + z k. A unit one is a rotation.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Quaternion<R> {
    pub x: R,
    pub y: R,
    pub z: R,
    pub w: R,
}

impl<R: Real> Quaternion<R> {
    /// With the scalar last.
    #[inline(always)]
    pub fn new([x, y, z, w]: [R; 4]) -> Self {
        Self { x, y, z, w }
    }

    #[inline(always)]
    pub fn splat(Quaternion { x, y, z, w }: Quaternion<f64>) -> Self {
        Self::new([R::splat(x), R::splat(y), R::splat(z), R::splat(w)])
    }

    #[inline(always)]
    pub fn parts(self) -> [R; 4] {
        [self.x, self.y, self.z, self.w]
    }

    /// The inverse rotation.
    #[inline(always)]
    pub fn conj(self) -> Self {
        Self::new([-self.x, -self.y, -self.z, self.w])
    }

    /// One step of Newton's method, for a size that is near 1.
    #[inline(always)]
    pub fn normalized(self) -> Self {
        let Self { x, y, z, w } = self;
        let factor = x.mul_add(x, y.mul_add(y, z.mul_add(z, w.square()))).mul_add(-0.5, 1.5);
        Self::new([x * factor, y * factor, z * factor, w * factor])
    }

    #[inline(always)]
    pub fn rotate(self, [x, y, z]: [R; 3]) -> [R; 3] {
        let turned = self * Self::new([x, y, z, R::splat(0.0)]) * self.conj();
        [turned.x, turned.y, turned.z]
    }
}

impl<R: Elementary> Quaternion<R> {
    /// The right-handed turn about a unit vector.
    #[inline(always)]
    pub fn about([x, y, z]: [f64; 3], angle: R) -> Self {
        let (sin, cos) = (angle * 0.5).sin_cos();
        Self::new([sin * x, sin * y, sin * z, cos])
    }
}

impl Quaternion<f64> {
    pub const ONE: Self = Self { x: 0.0, y: 0.0, z: 0.0, w: 1.0 };
}

pub(crate) const Y_AXIS: [f64; 3] = [0.0, 1.0, 0.0];
pub(crate) const Z_AXIS: [f64; 3] = [0.0, 0.0, 1.0];

// Hamilton's product: the turn by b, and then that by a.
operator!(<R: Real> Mul::mul(a: Quaternion<R>, b: Quaternion<R>) {
    Quaternion::new([
        a.w.mul_add(b.x, a.x * b.w) + a.y.mul_add(b.z, -(a.z * b.y)),
        a.w.mul_add(b.y, a.y * b.w) + a.z.mul_add(b.x, -(a.x * b.z)),
        a.w.mul_add(b.z, a.z * b.w) + a.x.mul_add(b.y, -(a.y * b.x)),
        a.w.mul_add(b.w, -(a.x * b.x)) - a.y.mul_add(b.y, a.z * b.z),
    ])
});
