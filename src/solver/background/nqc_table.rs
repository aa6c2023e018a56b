//! What the NQC corrections read off the background, as polynomials in time.
//!
//! It is smooth, so a few polynomials spare every arc an inversion of the background's time and its Hamiltonian.

use crate::error::Result;
use crate::model::merger::NqcVariables;
use crate::numerics::{Grid, Lanes, Powers, StepControl, TryGrow};
use crate::solver::control::Precision;

/// In M. The pieces are polynomials in the logarithm of the time until this long after the table's end, since the
/// background goes as powers of that.
const HORIZON: f64 = 30.0;
/// In that logarithm: the first piece, the narrowest, which stands whatever its error, and the widest.
const FIRST_PIECE: f64 = 2.0;
const WIDTHS: (f64, f64) = (0.02, 3.0);
/// The relative tail of a piece, as a share of the error that the modes may have; the corrections are of order one.
const TAIL_PER_MODES: f64 = 0.03;
const CONTROL: StepControl = StepControl { order: 12.0, safety: 0.9, least: 0.3, most: 2.0 };

#[derive(Clone, Debug)]
struct Piece {
    /// Of the logarithm.
    span: (f64, f64),
    variables: [Powers; 3],
}

#[derive(Debug, Default)]
pub(crate) struct NqcTable {
    /// In the background's time.
    horizon: f64,
    /// Going back in time.
    pieces: Vec<Piece>,
    next_width: f64,
}

impl NqcTable {
    pub(super) fn restart(&mut self) {
        self.pieces.clear();
        self.next_width = FIRST_PIECE;
    }

    /// The times of the next piece to try, going back from `end`; `None` once the pieces reach `time`. They do not
    /// depend on that.
    #[inline(always)]
    pub(super) fn next_times<V: Lanes>(&mut self, (time, end): (f64, f64)) -> Option<V> {
        self.horizon = end + HORIZON;
        let (start, stop) = self.next_span();
        if !self.pieces.is_empty() && start >= (self.horizon - time).ln() {
            return None;
        }
        Some(-Grid::lobatto().between::<V>(start, stop).exp() + self.horizon)
    }

    fn next_span(&self) -> (f64, f64) {
        let start = self.pieces.last().map_or(HORIZON.ln(), |piece| piece.span.1);
        (start, start + self.next_width)
    }

    /// Adds the piece through the values at those times if it is good enough, and chooses the next width.
    #[inline(always)]
    pub(super) fn try_piece<V: Lanes>(&mut self, found: &NqcVariables<V>, precision: &Precision) -> Result<()> {
        let (mut variables, mut error) = ([Powers::default(); 3], 0.0f64);
        for (powers, values) in variables.iter_mut().zip([found.ratio, found.prstar, found.sqrt_u]) {
            let series = Grid::lobatto().series(values);
            *powers = Powers::new::<V>(&series);
            error = error.max(series.tail() / (TAIL_PER_MODES * precision.modes * values.largest_abs()));
        }
        if error <= 1.0 || self.next_width <= WIDTHS.0 {
            self.pieces.try_push(Piece { span: self.next_span(), variables })?;
        }
        self.next_width = (self.next_width * CONTROL.factor(error)).clamp(WIDTHS.0, WIDTHS.1);
        Ok(())
    }

    /// At times that the pieces cover.
    #[inline(always)]
    pub fn at<V: Lanes>(&self, times: V) -> NqcVariables<V> {
        let places = (-times + self.horizon).ln();
        let (lowest, highest) = (places.smallest(), places.largest());
        let first = self.pieces[..self.pieces.len() - 1].partition_point(|piece| piece.span.1 < lowest);
        let (mut values, mut start) = ([places; 3], f64::MIN);
        for Piece { span, variables } in &self.pieces[first..] {
            let found = Powers::each_at(variables, (places - span.0).mul_add(2.0 / (span.1 - span.0), -1.0));
            for (value, found) in values.iter_mut().zip(found) {
                *value = places.if_below(V::splat(start), *value, found);
            }
            if highest <= span.1 {
                break;
            }
            start = span.1;
        }
        NqcVariables { ratio: values[0], prstar: values[1], sqrt_u: values[2] }
    }

    pub(super) fn heap_bytes(&self) -> usize {
        self.pieces.capacity() * size_of::<Piece>()
    }
}
