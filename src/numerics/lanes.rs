//! Sixteen numbers at a time: the nodes of one polynomial, or consecutive samples.

use super::real::Elementary;
use super::singles::Singles;
use std::ops::{Deref, DerefMut};

pub(crate) const LANES: usize = 16;

/// Lanes at rest in memory.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C, align(64))]
pub(crate) struct Row(pub [f64; LANES]);

impl Row {
    /// 0, 1, 2, ...
    pub const INDICES: Self = Self([0., 1., 2., 3., 4., 5., 6., 7., 8., 9., 10., 11., 12., 13., 14., 15.]);
    /// The Chebyshev polynomials at -1 and at 0.
    pub const SIGNS: Self = Self([1., -1., 1., -1., 1., -1., 1., -1., 1., -1., 1., -1., 1., -1., 1., -1.]);
    pub const COSINES: Self = Self([1., 0., -1., 0., 1., 0., -1., 0., 1., 0., -1., 0., 1., 0., -1., 0.]);

    #[inline(always)]
    pub fn from_fn(lane: impl FnMut(usize) -> f64) -> Self {
        Self(std::array::from_fn(lane))
    }
}

impl Deref for Row {
    type Target = [f64; LANES];

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl DerefMut for Row {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

/// Lanes in vector registers.
///
/// The instructions are enabled function by function. So a function over `Lanes` is either `#[inline(always)]` or
/// wraps its body in [`vectorized!`], and so is a closure that computes on lanes. Other code is right but slow.
pub(crate) trait Lanes: Elementary {
    type Singles: Singles;

    /// The first 16 of the values.
    fn load_from(values: &[f64]) -> Self;
    /// The first two of the values, by turns.
    fn by_turns(values: &[f64]) -> Self;
    fn row(self) -> Row;
    fn singles(self) -> Self::Singles;
    /// `then` in the lanes where `self < limit`, `otherwise` in the rest.
    fn if_below(self, limit: Self, then: Self, otherwise: Self) -> Self;
    fn sum(self) -> f64;
    /// The nearest integer, for magnitudes below 2^51.
    fn rounded(self) -> Self;

    #[inline(always)]
    fn load(row: &Row) -> Self {
        Self::load_from(&row.0)
    }

    /// Overwrites the first 16 of the values.
    #[inline(always)]
    fn store_to(self, values: &mut [f64]) {
        values[..LANES].copy_from_slice(&self.row().0);
    }

    #[inline(always)]
    fn smallest(self) -> f64 {
        -(-self).largest()
    }

    #[inline(always)]
    fn largest_abs(self) -> f64 {
        self.abs().largest()
    }

    #[inline(always)]
    fn all_finite(self) -> bool {
        self.sum().is_finite()
    }

    #[inline(always)]
    fn clamped(self, low: f64, high: f64) -> Self {
        self.max(Self::splat(low)).min(Self::splat(high))
    }

    #[inline(always)]
    fn dot(self, row: &Row) -> f64 {
        (self * Self::load(row)).sum()
    }
}

/// A loop's count, hidden from the compiler. If that unrolled the loop, it would finish one vector's chain of operations
/// before it begins the next, and each would wait for itself.
#[inline(always)]
pub(crate) fn hidden(count: usize) -> usize {
    std::hint::black_box(count).min(count)
}

/// Compiles a function body with the instructions of the lanes type enabled.
macro_rules! vectorized {
    ($lanes:ty, $body:expr) => {
        <$lanes>::enabled(
            #[inline(always)]
            || $body,
        )
    };
}
pub(crate) use vectorized;
