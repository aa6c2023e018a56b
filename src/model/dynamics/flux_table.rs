//! The sums over the 35 modes, interpolated where a solver can bear the error.
//!
//! They are smooth functions of log(Omega), and nearly constant in the energy, which enters through the tails alone.
//! A piece is fitted when it is first needed, at the cost of three evaluations.

use super::flux::FluxModes;
use crate::numerics::{Grid, Lanes, Powers, Real, vectorized};
use std::cell::OnceCell;
use std::ops::Range;

/// The Omega at which the pieces meet. The series of the highest modes grow steeply towards the first, which only the
/// last moments of a plunge with large spins exceed.
const EDGES: [f64; PIECES + 1] = [0.34, 0.26, 0.19, 0.115, 0.035, 4e-3, 4e-4, 4e-5, 4e-6, 4e-7];
const PIECES: usize = 9;
/// States that span more pieces than this are as quick without them.
const MOST_AT_ONCE: usize = 3;
/// The middle and half the width of the range of (E - 1)/nu, which holds every bound orbit and its plunge.
const ENERGIES: (f64, f64) = (-0.085, 0.1);
/// Where the parabola in the energy is fitted, in those half widths: the roots of T_3 are 0 and plus or minus this.
const ENERGY_NODE: f64 = 0.866_025_403_784_438_6;
/// The parabola's relative error is below this times (Omega dE)^3, for half the width dE of the energies.
const CUBIC_TERM: f64 = 100.0;
/// The relative rounding of the polynomials.
const ROUNDING: f64 = 1e-14;

#[derive(Clone, Debug)]
struct Piece {
    /// For each power of the energy, the two sums.
    terms: [[Powers; 2]; 3],
    /// The argument is (log(Omega) - `top`) `scale` - 1.
    top: f64,
    scale: f64,
    /// Relative; that of the series in log(Omega).
    error: f64,
}

#[derive(Clone, Debug)]
pub(super) struct FluxTable {
    nu: f64,
    pieces: [OnceCell<Piece>; PIECES],
}

impl FluxTable {
    pub fn new(nu: f64) -> Self {
        Self { nu, pieces: Default::default() }
    }

    /// [`FluxModes::sums`]; `None` if the table does not hold these states to the relative `error`.
    #[inline(never)]
    pub fn sums<V: Lanes>(&self, modes: &impl FluxModes, omega: V, energy: V, error: f64) -> Option<[V; 2]> {
        vectorized!(V, Some(self.interpolate(self.pieces_for(modes, omega, energy, error)?, omega, energy)))
    }

    #[inline(always)]
    fn pieces_for<V: Lanes>(&self, modes: &impl FluxModes, omega: V, energy: V, error: f64) -> Option<Range<usize>> {
        let (lowest, highest) = (omega.smallest(), omega.largest());
        // T_3, which is the shape of the parabola's error.
        let place = self.energy_place(energy).largest_abs().max(1.0);
        let cubic = CUBIC_TERM * (highest * self.nu * ENERGIES.1).powi(3) * place * (4.0 * place * place - 3.0);
        if !(lowest >= EDGES[PIECES] && highest <= EDGES[0] && cubic + ROUNDING < error) {
            return None;
        }
        let index = |omega: f64| EDGES[1..PIECES].iter().filter(|&&edge| omega < edge).count();
        let (first, last) = (index(highest), index(lowest));
        if last >= first + MOST_AT_ONCE {
            return None;
        }
        let is_good = |index: usize| self.pieces[index].get_or_init(|| self.fit::<V>(modes, index)).error <= error;
        (first..last + 1).all(is_good).then_some(first..last + 1)
    }

    #[inline(always)]
    fn energy_place<R: Real>(&self, energy: R) -> R {
        (energy - 1.0).mul_add(1.0 / (self.nu * ENERGIES.1), -ENERGIES.0 / ENERGIES.1)
    }

    #[inline(never)]
    fn fit<V: Lanes>(&self, modes: &impl FluxModes, index: usize) -> Piece {
        vectorized!(V, {
            let (grid, top, bottom) = (Grid::lobatto(), EDGES[index].ln(), EDGES[index + 1].ln());
            let omega = grid.between::<V>(top, bottom).exp();
            let mut sums = [[omega; 2]; 3];
            for (sum, place) in sums.iter_mut().zip([-ENERGY_NODE, 0.0, ENERGY_NODE]) {
                *sum = modes.sums(omega, V::splat(1.0 + self.nu * (ENERGIES.0 + place * ENERGIES.1)));
            }
            let mut piece = Piece { terms: Default::default(), top, scale: 2.0 / (bottom - top), error: 0.0 };
            for parity in 0..2 {
                let [below, middle, above] = [sums[0][parity], sums[1][parity], sums[2][parity]];
                let slope = (above - below) * (0.5 / ENERGY_NODE);
                let curvature = (above + below - middle * 2.0) * (0.5 / (ENERGY_NODE * ENERGY_NODE));
                for (terms, values) in piece.terms.iter_mut().zip([middle, slope, curvature]) {
                    let series = grid.series(values);
                    terms[parity] = Powers::new::<V>(&series);
                    piece.error += series.tail() / sums[1][0].smallest();
                }
            }
            piece
        })
    }

    #[inline(always)]
    fn interpolate<V: Lanes>(&self, pieces: Range<usize>, omega: V, energy: V) -> [V; 2] {
        let (place, y) = (omega.ln(), self.energy_place(energy));
        let mut sums = [y; 2];
        for index in pieces.clone() {
            let Some(piece) = self.pieces[index].get() else { continue };
            let (x, mut found) = ((place - piece.top).mul_add(piece.scale, -1.0), [V::splat(0.0); 2]);
            for terms in piece.terms.iter().rev() {
                let values = Powers::each_at(terms, x);
                found = [found[0].mul_add(y, values[0]), found[1].mul_add(y, values[1])];
            }
            let start = V::splat(if index == pieces.start { f64::NEG_INFINITY } else { -1.0 });
            sums = [x.if_below(start, sums[0], found[0]), x.if_below(start, sums[1], found[1])];
        }
        sums
    }
}
