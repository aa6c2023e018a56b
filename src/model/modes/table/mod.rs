//! The modes that the model has (Gamboa et al. 2026, Eq. (59)). Each is one row here, with the file of its formulas.

use super::parts::{MergerFit, ModeCorrection};
use super::source::has_odd_parity;
use crate::error::{Error, Result};
use crate::model::binary::Binary;
use crate::model::dynamics::{EccentricVariables, Motion};
use crate::numerics::{Cx, Elementary, Real};
use std::ops::Mul;

// Not an array of functions, since those over vector lanes must be inlined.
macro_rules! table {
    ($($mode:ident: $l_m:expr,)*) => {
        $(mod $mode;)*

        /// The (l, m) of the model's modes with m > 0, in the order of every array that has an entry for each.
        pub const MODES: [(usize, usize); [$($l_m),*].len()] = [$($l_m),*];

        /// hhat_lm of a generic orbit, given x = Omega_c^(2/3).
        #[inline(always)]
        pub(super) fn newtonian_shapes<R: Real>(motion: &Motion<R>, x: R) -> PerMode<Cx<R>> {
            [$($mode::newtonian_shape(motion, x)),*]
        }

        pub(super) fn mode_corrections(nu: f64) -> PerMode<ModeCorrection> {
            [$($mode::correction(nu)),*]
        }

        /// h_lm^ecc, from those corrections.
        #[inline(always)]
        pub(super) fn eccentric_factors<R: Elementary>(
            [$($mode),*]: &PerMode<ModeCorrection>,
            variables: &EccentricVariables<R>,
        ) -> PerMode<Cx<R>> {
            let y = variables.y();
            [$($mode.factor(&const { $mode::correction(0.0) }, variables, y, has_odd_parity($l_m))),*]
        }

        pub(crate) fn merger_fits(binary: &Binary) -> PerMode<MergerFit> {
            [$($mode::merger_fit(binary)),*]
        }
    };
}

// (2,2) must be the first. After adding a row, run `make quasinormal-table`.
table! {
    h22: (2, 2),
    h21: (2, 1),
    h33: (3, 3),
    h32: (3, 2),
    h44: (4, 4),
    h43: (4, 3),
}

pub(crate) type PerMode<T> = [T; MODES.len()];

const TOP_ORDER: usize = {
    let (mut top, mut i) = (0, 0);
    while i < MODES.len() {
        (top, i) = (if MODES[i].1 > top { MODES[i].1 } else { top }, i + 1);
    }
    top
};

/// `turn` to the power m, at the index m - 1.
#[inline(always)]
pub(crate) fn carriers<T: Copy + Mul<Output = T>>(turn: T) -> [T; TOP_ORDER] {
    let mut powers = [turn; TOP_ORDER];
    for i in 1..TOP_ORDER {
        powers[i] = powers[i / 2] * powers[(i - 1) / 2];
    }
    powers
}

/// The place of a mode that the code names.
pub(crate) const fn place_of(l: usize, m: usize) -> usize {
    let mut i = 0;
    while MODES[i].0 != l || MODES[i].1 != m {
        i += 1;
    }
    i
}

/// The place of a caller's (l, |m|).
pub(crate) fn mode_index(l: i32, m: i32) -> Result<usize> {
    MODES.iter().position(|&mode| l > 0 && mode == (l as usize, m.unsigned_abs() as usize)).ok_or_else(|| {
        let [others @ .., last] = MODES.map(|(l, m)| format!("({l},{m})"));
        let choice = format!("choose from {} and {last}, with either sign of m", others.join(", "));
        Error::Argument(format!("mode (l, m) = ({l},{m}): the model lacks it; {choice}"))
    })
}
