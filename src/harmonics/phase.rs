//! The phase of a harmonic's slow amplitude, without jumps of 2 pi and whatever times are asked for.

use super::stretch::{Stretch, Term};
use crate::numerics::{Grid, LANES, Row};
use num_complex::Complex64;
use std::f64::consts::{PI, TAU};

/// Far out an amplitude is real or imaginary. The first phase is taken near this, so that its cut is far from both.
const FIRST: f64 = 0.25 * PI;

/// The phase of `z` that is nearest to `near`.
fn phase_near(z: Complex64, near: f64) -> f64 {
    z.arg() + TAU * ((near - z.arg()) / TAU).round()
}

/// The phases at the nodes of one stretch.
pub(super) struct Branches(Row);

impl Branches {
    pub const FIRST: Self = Self(Row([FIRST; LANES]));

    /// Those of the next stretch, for the amplitude times `sign`.
    pub fn continued(&self, term: &Term, sign: f64) -> Self {
        let ([re, im], mut last) = (&term.amplitude, self.0[LANES - 1]);
        Self(Row(Grid::lobatto().nodes.map(|x| {
            last = phase_near(Complex64::new(re.at(x), im.at(x)) * sign, last);
            last
        })))
    }

    /// The phase of `z`, which is close to that of the amplitude at the place `x`.
    pub fn phase(&self, z: Complex64, x: f64) -> f64 {
        let nodes = &Grid::lobatto().nodes;
        let next = nodes[1..LANES - 1].partition_point(|&node| node < x) + 1;
        let share = (x - nodes[next - 1]) / (nodes[next] - nodes[next - 1]);
        phase_near(z, self.0[next - 1] + share * (self.0[next] - self.0[next - 1]))
    }
}

/// Shifts the mean anomaly of all stretches by whole turns, so that it is nearest to `wanted` at the place `x` of one.
pub(super) fn anchor_anomaly(stretches: &mut [Stretch], (index, x): (usize, f64), wanted: f64) {
    let shift = TAU * ((wanted - stretches[index].angles[1].at(x)) / TAU).round();
    stretches.iter_mut().for_each(|stretch| stretch.angles[1] = stretch.angles[1].plus(shift));
}
