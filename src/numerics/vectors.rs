//! What the lanes in double and in single precision share.

use fearless_simd::Simd;

/// An instruction set that is known to be present.
pub(super) trait Present: Copy {
    type Simd: Simd;
    fn token() -> Self::Simd;
}

/// Implements the operators that take a constant, from those between vectors.
macro_rules! with_constants {
    ($name:ident) => {
        operator!(<P: Present> Add::add(a: $name<P>, b: f64) { a + $name::splat(b) });
        operator!(<P: Present> Sub::sub(a: $name<P>, b: f64) { a - $name::splat(b) });
        operator!(<P: Present> Mul::mul(a: $name<P>, b: f64) { a * $name::splat(b) });
        operator!(<P: Present> mul_add(a: $name<P>, b: $name<P>, c: f64) { a.mul_add(b, $name::splat(c)) });
        operator!(<P: Present> mul_add(a: $name<P>, b: f64, c: $name<P>) { a.mul_add($name::splat(b), c) });
        operator!(<P: Present> mul_add(a: $name<P>, b: f64, c: f64) { a.mul_add($name::splat(b), $name::splat(c)) });
    };
}
pub(super) use with_constants;
