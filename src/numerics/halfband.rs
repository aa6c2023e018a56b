//! Halving the rate of a sampled series, by a half-band filter.

use super::kaiser::kaiser;
use super::lanes::{LANES, Lanes, Row, vectorized};
use super::memory::TryGrow;
use super::singles::{Pack, Singles};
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

/// The same for a series in each place of the packs. The first sample of `coarse` is at the sample `SPREAD` of `fine`,
/// which must reach as far for one sample more than `coarse` has.
#[inline(never)]
pub(crate) fn add_decimated_packs<V: Lanes>(fine: &[Pack], coarse: &mut [Pack]) {
    vectorized!(V, {
        let taps = taps().map(|tap| tap as f32);
        // Two samples share their loads.
        for (sums, near) in coarse.chunks_mut(2).zip(fine.windows(2 * SPREAD + 2).step_by(4)) {
            let at = |index: usize| vectorized!(V, V::Singles::load(&near[index]));
            let mut filtered = [SPREAD, SPREAD + 2].map(|index| vectorized!(V, at(index) * V::Singles::splat(0.5)));
            let (mut below, mut above) = (at(SPREAD + 1), at(SPREAD + 1));
            for (j, &tap) in taps.iter().enumerate() {
                let (lower, higher) = (at(SPREAD - 2 * j - 1), at(SPREAD + 2 * j + 3));
                filtered =
                    [(lower + above).scaled_plus(tap, filtered[0]), (below + higher).scaled_plus(tap, filtered[1])];
                (below, above) = (lower, higher);
            }
            for (sum, value) in sums.iter_mut().zip(filtered) {
                *sum = (V::Singles::load(sum) + value).pack();
            }
        }
    })
}
