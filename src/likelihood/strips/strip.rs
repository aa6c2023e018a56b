//! A strip of the data's bins, and the lattice of chirps on it.

use crate::numerics::{Grid, Lanes, Series};
use std::f64::consts::PI;
use std::ops::{Range, Sub};

/// In radians: the lattice's steps in the first three Chebyshev terms of a phase. Half of each is left to the nodes.
const STEPS: [f64; 3] = [1.0, 0.8, 0.4];

/// Its width is a power of two, and its first bin a multiple of that, so that different signals meet the same strips.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Strip {
    pub first: usize,
    pub width: usize,
}

impl Strip {
    pub fn bins(&self) -> Range<usize> {
        self.first..self.first + self.width
    }

    /// The bin at which its variable x is zero.
    pub fn middle(&self) -> f64 {
        self.first as f64 + 0.5 * (self.width - 1) as f64
    }

    /// The places at which x is -1 and 1.
    pub fn ends(&self) -> (f64, f64) {
        (self.first as f64 - 0.5, (self.first + self.width) as f64 - 0.5)
    }

    /// Its Gauss nodes, in bins.
    #[inline(always)]
    pub fn nodes<V: Lanes>(&self) -> V {
        Grid::gauss().between(self.ends().0, self.ends().1)
    }

    /// No other strip has it.
    pub fn number(&self) -> u32 {
        (2 * self.first + self.width) as u32
    }
}

/// A phase on a strip, in steps of the lattice.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Chirp(pub [i32; 3]);

impl Chirp {
    /// The nearest to a phase.
    #[inline(always)]
    pub fn near(phase: &Series) -> Self {
        Self(std::array::from_fn(|n| (phase.0[n + 1] * STEPS[n].recip()).round_ties_even() as i32))
    }

    /// The nearest to a phase that changes by this from the strip's middle to its end.
    pub fn linear(slope: f64) -> Self {
        Self([(slope / STEPS[0]).round_ties_even() as i32, 0, 0])
    }

    #[inline(always)]
    pub fn at<V: Lanes>(&self, x: V) -> V {
        let [first, second, third] = [0, 1, 2].map(|n| f64::from(self.0[n]) * STEPS[n]);
        x.mul_add(4.0 * third, 2.0 * second).mul_add(x, first - 3.0 * third).mul_add(x, -second)
    }

    /// The least slope of its phase in x, apart from whole turns between the bins of a strip. Those stand for the data's
    /// duration, by which the start of a signal comes to lie just after its end.
    #[inline(always)]
    pub fn least_slope(&self, strip: Strip) -> f64 {
        let ([first, second, third], turn) =
            ([0, 1, 2].map(|n| f64::from(self.0[n]) * STEPS[n]), PI * strip.width as f64);
        ((first - turn * (first * turn.recip()).round_ties_even()).abs() - 4.0 * second.abs() - 9.0 * third.abs())
            .max(0.0)
    }
}

impl Sub for Chirp {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(std::array::from_fn(|n| self.0[n].saturating_sub(other.0[n])))
    }
}
