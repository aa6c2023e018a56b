//! The least-damped quasinormal frequencies of a Kerr black hole, from a table of Chebyshev series.

use super::quasinormal_table::TABLE;
use super::remnant::Remnant;
use crate::model::modes::PerMode;
use crate::numerics::{Basis, Row, Series};
use num_complex::Complex64;

/// A larger final spin counts as this.
pub(crate) const MAX_FINAL_SPIN: f64 = 0.9995;
/// Below the final spin of any accepted binary.
const MIN_FINAL_SPIN: f64 = -0.999;
pub(super) const INTERVALS: usize = 4;

/// The table's variable. Near a = 1 the frequencies are series in sqrt(1 - a), and so smooth in this.
fn variable(spin: f64) -> f64 {
    (1.0 - spin).sqrt().sqrt()
}

/// The place of a spin in the table, from 0 at the lowest spin to `INTERVALS` at the highest.
pub(super) fn place(spin: f64) -> f64 {
    let (first, last) = (variable(MIN_FINAL_SPIN), variable(MAX_FINAL_SPIN));
    INTERVALS as f64 * (variable(spin.clamp(MIN_FINAL_SPIN, MAX_FINAL_SPIN)) - first) / (last - first)
}

/// The frequencies in 1/M, for h ~ exp(-i w t).
pub(crate) fn ringdown_frequencies(remnant: &Remnant) -> PerMode<Complex64> {
    let place = place(remnant.spin);
    let interval = (place as usize).min(INTERVALS - 1);
    let basis = Basis::new(2.0 * (place - interval as f64) - 1.0);
    std::array::from_fn(|mode| {
        let [re, im] = TABLE[mode][interval].map(|coefficients| basis.sum(&Series(Row(coefficients))));
        Complex64::new(re, im) / remnant.mass
    })
}
