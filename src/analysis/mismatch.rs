//! The overlap of two signals, and its maximum over time and phase (Gamboa et al. 2026, Eqs. (81) and (82)):
//!
//! ```text
//! overlap = <a|b>/sqrt(<a|a> <b|b>)        mismatch = 1 - max_(time, phase) overlap
//! ```

use super::metric::{Metric, Whitening};
use crate::error::Result;
use crate::numerics::{bracketed_root, try_filled};
use num_complex::Complex64;
use std::f64::consts::TAU;

/// How well two signals agree. Both start at time zero.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Match {
    /// 1 minus the largest overlap over time and phase.
    pub mismatch: f64,
    /// The overlap of the signals as they are, from -1 to 1.
    pub overlap: f64,
    /// a(t) is closest to b(t - `time_shift`) exp(i `phase_shift`); for strains the phase turns positive frequencies.
    pub time_shift: f64,
    /// In radians.
    pub phase_shift: f64,
}

impl Metric {
    /// Compares two real strains with step `dt`.
    pub fn match_strains(&self, a: &[f64], b: &[f64], dt: f64) -> Result<Match> {
        self.whitening([a.len(), b.len()], dt, 1.0, 0.0)?.compare(a, b, true)
    }

    /// Compares two complex modes with step `dt`, over both signs of the frequency.
    pub fn match_modes(&self, a: &[Complex64], b: &[Complex64], dt: f64) -> Result<Match> {
        self.whitening([a.len(), b.len()], dt, 1.0, 0.0)?.compare(a, b, false)
    }
}

/// The tops of the correlation that are refined; one between two samples may beat the highest sample's.
const CANDIDATES: usize = 3;

impl Whitening {
    pub(super) fn compare<T: Copy + Into<Complex64>>(&mut self, a: &[T], b: &[T], real: bool) -> Result<Match> {
        let (first, mut second) = (self.unit_spectrum("a", a, real)?, self.unit_spectrum("b", b, real)?);
        self.compare_spectra(&first, &mut second, [a.len(), b.len()])
    }

    /// For the unit spectra of two signals of these lengths; `b` is overwritten.
    pub(super) fn compare_spectra(
        &mut self,
        a: &[Complex64],
        b: &mut [Complex64],
        lengths: [usize; 2],
    ) -> Result<Match> {
        b.iter_mut().zip(a).for_each(|(b, a)| *b *= a.conj());
        let (size, product) = (b.len(), &*b);
        // Element j is the conjugate of the correlation at a shift of j samples.
        let mut sampled = try_filled(size, Complex64::ZERO)?;
        sampled.copy_from_slice(product);
        self.transform.apply(&mut sampled);

        let height = |j: usize| sampled[j % size].norm_sqr();
        let mut tops = [(0.0, 0); CANDIDATES];
        for j in 0..size {
            if height(j) > tops[0].0 && height(j) >= height(j + 1) && height(j) >= height(j + size - 1) {
                tops[0] = (height(j), j);
                tops.sort_by(|a, b| a.0.total_cmp(&b.0));
            }
        }
        let (mut shift, mut best) = (0.0, Complex64::ZERO);
        for &(_, j) in tops.iter().filter(|top| top.0 >= 0.5 * tops[CANDIDATES - 1].0) {
            // A shift is taken as negative if that gives the longer overlap.
            let centre = if 2 * j + lengths[1] > size + lengths[0] { j as f64 - size as f64 } else { j as f64 };
            let slope = |shift: f64| {
                let (z, derivative) = self.correlation(product, shift);
                (z.conj() * derivative).re
            };
            let top = bracketed_root(slope, centre, centre + 1.0f64.copysign(slope(centre)), 1e-7);
            let z = self.correlation(product, top).0;
            if z.norm() > best.norm() {
                (shift, best) = (top, z);
            }
        }
        let (mismatch, overlap) = ((1.0 - best.norm()).max(0.0), sampled[0].re.clamp(-1.0, 1.0));
        Ok(Match { mismatch, overlap, time_shift: shift * self.dt, phase_shift: -best.arg() })
    }

    /// The transform of `product` at any shift, in samples, and a positive multiple of its derivative.
    fn correlation(&self, product: &[Complex64], shift: f64) -> (Complex64, Complex64) {
        let (size, angle) = (product.len(), -TAU * shift / product.len() as f64);
        let (step, mut turn) = (Complex64::cis(angle), Complex64::ONE);
        let (mut z, mut moment) = (Complex64::ZERO, Complex64::ZERO);
        for (count, k) in self.bins.clone().enumerate() {
            // Starting afresh now and then keeps the recurrence's rounding small.
            turn = if count % 256 == 0 { Complex64::cis(angle * k as f64) } else { turn * step };
            let (positive, negative) = (product[k] * turn, product[size - k] * turn.conj());
            z += positive + negative;
            moment += (positive - negative) * k as f64;
        }
        (z, moment * -Complex64::I)
    }
}
