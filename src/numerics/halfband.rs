//! Halving the rate of a sampled series, by a half-band filter.

use super::kaiser::kaiser;
use super::lanes::{LANES, Lanes, Row, hidden, vectorized};
use super::memory::TryGrow;
use once_cell::race::OnceBox;
use std::collections::TryReserveError;
use std::f64::consts::PI;

/// In cycles a sample at the lower rate: frequencies up to this pass, and nothing aliases into them, both to 3e-7.
pub(crate) const PASSBAND: f64 = 0.4;
/// The filter has this many taps on each side, at odd distances; Kaiser's rule gives their number and the window.
const TAPS: usize = 22;
const BETA: f64 = 13.6;
/// How far the filter spreads a series, in samples of the higher rate.
pub(crate) const SPREAD: usize = 2 * TAPS;

/// sin(pi d/2)/(pi d) at the distances d = 1, 3, 5, ..., under a Kaiser window.
fn taps() -> &'static [f64; TAPS] {
    static TAPS_BY_DISTANCE: OnceBox<[f64; TAPS]> = OnceBox::new();
    let tap = |d: f64| (0.5 * PI * d).sin() / (PI * d) * kaiser(BETA, d / SPREAD as f64) / kaiser(BETA, 0.0);
    TAPS_BY_DISTANCE.get_or_init(|| Box::new(std::array::from_fn(|j| tap((2 * j + 1) as f64))))
}

#[derive(Default)]
pub(crate) struct Halfband {
    /// The odd samples, with zeros on both sides.
    odd: Vec<f64>,
}

impl Halfband {
    /// Makes room for series of up to this length.
    pub fn reserve(&mut self, length: usize) -> Result<(), TryReserveError> {
        self.odd.try_lengthen(length / 2 + 2 * SPREAD + LANES, 0.0)
    }

    pub fn heap_bytes(&self) -> usize {
        self.odd.capacity() * size_of::<f64>()
    }

    /// Adds the low half of the band of `fine`, whose length is even, to `coarse`.
    ///
    /// That has `SPREAD / 2` more samples on each side than `fine` has even ones.
    #[inline(never)]
    pub fn add_decimated<V: Lanes>(&mut self, fine: &[f64], coarse: &mut [f64]) {
        vectorized!(V, {
            let (pairs, taps) = (fine.as_chunks::<2>().0, taps());
            let odd = &mut self.odd[..pairs.len() + 2 * SPREAD + LANES];
            odd[..SPREAD].fill(0.0);
            odd[SPREAD + pairs.len()..].fill(0.0);
            for ((pair, odd), sum) in pairs.iter().zip(&mut odd[SPREAD..]).zip(&mut coarse[TAPS..]) {
                (*sum, *odd) = (*sum + 0.5 * pair[0], pair[1]);
            }
            for (sums, near) in coarse.chunks_mut(LANES).zip(odd.windows(SPREAD + LANES).step_by(LANES)) {
                let mut filtered = V::splat(0.0);
                for (j, &tap) in taps.iter().enumerate() {
                    filtered =
                        (V::load_from(&near[TAPS - 1 - j..]) + V::load_from(&near[TAPS + j..])).mul_add(tap, filtered);
                }
                let filtered: Row = filtered.row();
                sums.iter_mut().zip(filtered.iter()).for_each(|(sum, value)| *sum += value);
            }
        })
    }
}

/// The same for a series in each lane. The first sample of `coarse` is at the sample `SPREAD` of `fine`.
#[inline(never)]
pub(crate) fn add_decimated_rows<V: Lanes>(fine: &[Row], coarse: &mut [Row]) {
    vectorized!(V, {
        let taps = taps();
        for (sum, near) in coarse.iter_mut().zip(fine.windows(2 * SPREAD).step_by(2)) {
            let (mut inner, mut outer) = (V::load(&near[SPREAD]).mul_add(0.5, V::load(sum)), V::splat(0.0));
            for j in 0..hidden(TAPS / 2) {
                let pair = |d: usize| vectorized!(V, V::load(&near[SPREAD - d]) + V::load(&near[SPREAD + d]));
                inner = pair(4 * j + 1).mul_add(taps[2 * j], inner);
                outer = pair(4 * j + 3).mul_add(taps[2 * j + 1], outer);
            }
            *sum = (inner + outer).row();
        }
    })
}
