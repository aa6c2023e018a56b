//! The spins and the frame over a few radians of their precession, by Picard's iteration on the Gauss nodes.

use crate::model::precession::{Attitude, SpinEquations};
use crate::numerics::{Grid, Lanes, Series, vectorized};

/// Round n changes a turn by a radians by a^n/n!, so these reach the rounding for any piece that is tried.
const MOST_ROUNDS: usize = 48;
/// Among an attitude's parts: the x and y components, which set the others' errors.
const IN_PLANE: [usize; 6] = [0, 1, 4, 5, 7, 8];

/// The parts of an [`Attitude`], as series in the orbital phase.
#[derive(Clone, Copy, Debug)]
pub(super) struct Piece {
    /// The phases at x = -1 and at x = 1.
    pub span: (f64, f64),
    pub series: [Series; 10],
}

impl Piece {
    /// From `start` at the first phase, with `v` at the nodes. `None` if the rounds do not come within `tolerance`.
    #[inline(never)]
    pub fn solve<V: Lanes>(
        (equations, start): (&SpinEquations, &Attitude<f64>),
        span: (f64, f64),
        v: V,
        tolerance: f64,
    ) -> Option<Self> {
        vectorized!(V, {
            let (grid, rates, first) = (Grid::gauss(), equations.rates(v, 0.5 * (span.1 - span.0)), start.parts());
            let mut parts = [v; 10];
            for (part, &first) in parts.iter_mut().zip(&first) {
                *part = V::splat(first);
            }
            for _ in 0..MOST_ROUNDS {
                let (slopes, before) = (rates.slopes(&Attitude::new(parts)).parts(), parts);
                for (pair, slopes) in slopes.as_chunks::<2>().0.iter().enumerate() {
                    let [a, b] = grid.integrals(*slopes);
                    (parts[2 * pair], parts[2 * pair + 1]) = (a + first[2 * pair], b + first[2 * pair + 1]);
                }
                let mut change = V::splat(0.0);
                for i in IN_PLANE {
                    change = change + (parts[i] - before[i]).abs();
                }
                if change.largest() <= tolerance {
                    let mut series = [Series::default(); 10];
                    for ((series, slope), first) in series.iter_mut().zip(slopes).zip(first) {
                        *series = grid.integral_series(slope).plus(first);
                    }
                    return Some(Self { span, series });
                }
            }
            None
        })
    }

    pub fn last(&self) -> Attitude<f64> {
        Attitude::new(self.series.each_ref().map(Series::last))
    }

    pub fn tail(&self) -> f64 {
        IN_PLANE.iter().map(|&i| self.series[i].tail()).fold(0.0, f64::max)
    }

    /// The same piece with x reversed.
    pub fn mirrored(&self) -> Self {
        Self { span: (self.span.1, self.span.0), series: self.series.each_ref().map(Series::mirrored) }
    }
}

/// What errors are measured against, so that small in-plane spins keep their digits.
pub(super) fn in_plane_size(attitude: &Attitude<f64>) -> f64 {
    IN_PLANE.iter().map(|&i| attitude.parts()[i].abs()).sum()
}
