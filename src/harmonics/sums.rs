//! The transforms of the modes at a chunk of frequencies, summed over tracks and edges.

use super::edge::Edge;
use super::track::Track;
use crate::error::Result;
use crate::model::modes::MODES;
use crate::numerics::{Cx, LANES, Lanes, Row, TryGrow, vectorized};
use num_complex::Complex64;
use std::ops::Range;

/// This many frequencies and their sums stay in the cache.
const CHUNK: usize = 2048;
/// With room for a last vector.
const ROOM: usize = CHUNK + LANES;

#[derive(Default)]
pub(super) struct Sums {
    /// Magnitudes of angular frequencies in 1/M, with their places in the request. They rise.
    sorted: Vec<(f64, usize)>,
    /// Those again, and their logarithms.
    omegas: Vec<f64>,
    logarithms: Vec<f64>,
    /// For each mode and each sign of w, the two parts of the integral of h_lm exp(i w t).
    parts: Vec<f64>,
}

impl Sums {
    pub fn reserve(&mut self) -> Result<()> {
        self.sorted.try_reserve_exact(CHUNK.saturating_sub(self.sorted.len()))?;
        self.omegas.try_lengthen(ROOM, 1.0)?;
        self.logarithms.try_lengthen(ROOM, 0.0)?;
        Ok(self.parts.try_lengthen(4 * MODES.len() * ROOM, 0.0)?)
    }

    /// Takes up to a chunk of frequencies in any order, and says whether there were any.
    pub fn fill(&mut self, frequencies: impl Iterator<Item = (f64, usize)>) -> bool {
        self.sorted.clear();
        self.sorted.extend(frequencies.take(CHUNK));
        self.sorted.sort_unstable_by_key(|pair| pair.0.to_bits());
        self.omegas.iter_mut().zip(&self.sorted).for_each(|(omega, pair)| *omega = pair.0);
        !self.sorted.is_empty()
    }

    /// Each place in the request, and for a mode there the transforms of its real and its imaginary part.
    pub fn transforms(&self, mode: usize) -> impl Iterator<Item = (usize, [Complex64; 2])> {
        let part = move |index: usize| &self.parts[(4 * mode + index) * ROOM..][..self.sorted.len()];
        let (above, below) = (part(0).iter().zip(part(1)), part(2).iter().zip(part(3)));
        self.sorted.iter().zip(above.zip(below)).map(|(pair, ((&re, &im), (&other_re, &other_im)))| {
            let (sum, difference) =
                (Complex64::new(other_re + re, other_im - im), Complex64::new(other_im + im, re - other_re));
            (pair.1, [0.5 * sum, 0.5 * difference])
        })
    }

    #[inline(never)]
    pub fn sum<V: Lanes>(&mut self, tracks: &[Track], edges: &[Edge]) {
        vectorized!(V, {
            let count = self.sorted.len();
            self.parts.chunks_mut(ROOM).for_each(|part| part[..count].fill(0.0));
            for first in (0..count).step_by(LANES) {
                V::load_from(&self.omegas[first..]).ln().store_to(&mut self.logarithms[first..]);
            }
            for track in tracks {
                let indices = self.within(&track.band);
                for first in indices.clone().step_by(LANES) {
                    let point = track.at(V::load_from(&self.omegas[first..]), V::load_from(&self.logarithms[first..]));
                    let value = point.factor * Cx::from_polar(V::splat(1.0), point.phase);
                    self.add(track.mode, track.sign, first..indices.end, value);
                }
            }
            for edge in edges {
                for (side, sign, band) in edge.bands() {
                    let indices = self.within(&band);
                    for first in indices.clone().step_by(LANES) {
                        let value = edge.at(side, V::load_from(&self.omegas[first..]) * sign);
                        self.add(edge.mode, sign, first..indices.end, value);
                    }
                }
            }
        })
    }

    #[inline(always)]
    fn within(&self, band: &Range<f64>) -> Range<usize> {
        let omegas = &self.omegas[..self.sorted.len()];
        if band.end <= omegas[0] || band.start > omegas[omegas.len() - 1] {
            return 0..0;
        }
        omegas.partition_point(|&omega| omega < band.start)..omegas.partition_point(|&omega| omega < band.end)
    }

    /// Adds the lanes that lie within the indices.
    #[inline(always)]
    fn add<V: Lanes>(&mut self, mode: usize, sign: f64, indices: Range<usize>, value: Cx<V>) {
        let (lanes, count) = (V::load(&Row::INDICES), V::splat(indices.len() as f64));
        for (part, value) in [value.re, value.im].into_iter().enumerate() {
            let sums = &mut self.parts[(4 * mode + 2 * usize::from(sign < 0.0) + part) * ROOM + indices.start..];
            let before = V::load_from(sums);
            lanes.if_below(count, before + value, before).store_to(sums);
        }
    }

    pub fn heap_bytes(&self) -> usize {
        let numbers = self.omegas.capacity() + self.logarithms.capacity() + self.parts.capacity();
        numbers * size_of::<f64>() + self.sorted.capacity() * size_of::<(f64, usize)>()
    }
}
