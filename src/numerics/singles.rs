//! Sixteen numbers in single precision, which can also be read as eight complex ones. They are twice as fast as
//! [`Lanes`](super::Lanes), where an error of 1e-7 does no harm.

use super::real::unrolled;
use num_complex::{Complex32, Complex64};
use std::ops::{Add, Deref, DerefMut, Mul, Sub};

pub(crate) const PACKED: usize = 8;

/// Complex numbers at rest in memory, such as one for each mode.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C, align(64))]
pub(crate) struct Pack(pub [Complex32; PACKED]);

/// Real ones.
pub(crate) type Reals = [f32; 2 * PACKED];

impl Pack {
    #[inline(always)]
    pub fn of<const N: usize>(values: &[Complex64; N]) -> Self {
        const { assert!(N <= PACKED) };
        Self(std::array::from_fn(|lane| values.get(lane).copied().map_or(Complex32::ZERO, narrowed)))
    }

    #[inline(always)]
    pub fn first<const N: usize>(&self) -> [Complex64; N] {
        std::array::from_fn(|lane| widened(self.0[lane]))
    }
}

impl Deref for Pack {
    type Target = [Complex32; PACKED];

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl DerefMut for Pack {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

#[inline(always)]
pub(crate) fn narrowed(z: Complex64) -> Complex32 {
    Complex32::new(z.re as f32, z.im as f32)
}

#[inline(always)]
fn widened(z: Complex32) -> Complex64 {
    Complex64::new(z.re.into(), z.im.into())
}

/// They follow the rules of [`Lanes`](super::Lanes). The operators work lane by lane.
pub(crate) trait Singles: Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> {
    fn splat(value: f32) -> Self;
    fn of_reals(values: &Reals) -> Self;
    fn reals(self) -> Reals;
    /// `self * factor + addend`.
    fn times_plus(self, factor: Self, addend: Self) -> Self;
    fn times_i(self) -> Self;
    fn sum(self) -> f32;

    #[inline(always)]
    fn zero() -> Self {
        Self::splat(0.0)
    }

    #[inline(always)]
    fn load(values: &[Complex32; PACKED]) -> Self {
        let mut reals = Reals::default();
        reals.as_chunks_mut().0.iter_mut().zip(values).for_each(|(pair, z)| *pair = [z.re, z.im]);
        Self::of_reals(&reals)
    }

    #[inline(always)]
    fn pack(self) -> Pack {
        let (reals, mut pack) = (self.reals(), Pack::default());
        pack.iter_mut().zip(reals.as_chunks().0).for_each(|(z, &[re, im])| *z = Complex32::new(re, im));
        pack
    }

    /// `self * factor + addend`, for one real factor.
    #[inline(always)]
    fn scaled_plus(self, factor: f32, addend: Self) -> Self {
        self.times_plus(Self::splat(factor), addend)
    }

    /// Times complex factors, whose real and imaginary parts each stand twice.
    #[inline(always)]
    fn turned(self, re: Self, im: Self) -> Self {
        self.times_i().times_plus(im, self * re)
    }
}

/// The Chebyshev polynomials, by the recurrence of [`Basis`](super::Basis).
#[inline(always)]
pub(crate) fn chebyshev_singles<S: Singles>(x: S) -> [S; 2 * PACKED] {
    let mut basis = [x; 2 * PACKED];
    basis[0] = S::splat(1.0);
    unrolled!(N in [2 3 4 5 6 7 8 9 10 11 12 13 14 15] {
        basis[N] = (basis[N / 2] + basis[N / 2]) * basis[N - N / 2] - basis[N % 2];
    });
    basis
}
