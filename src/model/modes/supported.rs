//! Which modes the model has (Gamboa et al. 2026, Eq. (59)).

use crate::error::{Error, Result};

/// The (l, m) of the model's modes with m > 0, in the order that every array of six uses.
pub const MODES: [(usize, usize); 6] = [(2, 2), (2, 1), (3, 3), (3, 2), (4, 4), (4, 3)];

/// The place of (l, |m|) in [`MODES`].
pub(crate) fn mode_index(l: i32, m: i32) -> Result<usize> {
    MODES.iter().position(|&mode| l > 0 && mode == (l as usize, m.unsigned_abs() as usize)).ok_or_else(|| {
        Error::Argument(format!(
            "mode (l, m) = ({l},{m}): the model lacks it; choose from (2,2), (2,1), (3,3), (3,2), (4,4) and (4,3), \
             with either sign of m"
        ))
    })
}
