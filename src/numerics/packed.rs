//! Up to eight complex numbers in one set of lanes: the real parts, and then the imaginary parts.

use super::lanes::{LANES, Lanes, Row};
use num_complex::Complex64;

pub(crate) const PACKED: usize = LANES / 2;

const MINUS_THEN_PLUS: Row = Row([-1., -1., -1., -1., -1., -1., -1., -1., 1., 1., 1., 1., 1., 1., 1., 1.]);

pub(crate) fn packed<const N: usize>(values: &[Complex64; N]) -> Row {
    const { assert!(N <= PACKED) };
    let mut row = Row::default();
    for (lane, value) in values.iter().enumerate() {
        (row[lane], row[PACKED + lane]) = (value.re, value.im);
    }
    row
}

pub(crate) fn unpacked<const N: usize>(row: &Row) -> [Complex64; N] {
    std::array::from_fn(|lane| Complex64::new(row[lane], row[PACKED + lane]))
}

/// Lanes read as such numbers.
pub(crate) trait Packed: Lanes {
    #[inline(always)]
    fn packed_times_i(self) -> Self {
        self.halves_swapped() * Self::load(&MINUS_THEN_PLUS)
    }

    /// Times factors whose real and imaginary parts each stand in both halves.
    #[inline(always)]
    fn packed_times(self, re: Self, im: Self) -> Self {
        self.packed_times_i().mul_add(im, self * re)
    }
}

impl<V: Lanes> Packed for V {}
