//! The sums over the bins of one level: the modes against the data, and against each other.

use super::excerpts::Spectra;
use crate::error::Result;
use crate::likelihood::cells::Cells;
use crate::likelihood::detector::common;
use crate::likelihood::products::Products;
use crate::model::modes::{MODES, PerMode};
use crate::numerics::{Cx, LANES, Lanes, PACKED, Pack, Reals, Row, Singles, TryGrow, vectorized};
use num_complex::Complex32;
use std::ops::Range;

/// This many bins stay in the fastest cache.
const CHUNK: usize = 256;
/// A mode lies mostly at frequencies of one sign. The others are left out for as long as all that was left out has less
/// than this share of the weighted power so far.
const FAINT: f64 = 1e-9;

/// One chunk of complex numbers.
type Chunk = [Pack; CHUNK / PACKED];

/// A detector's chunk: its weights, each twice, and its strain turned to the centre of its cells.
#[derive(Clone, Default)]
struct Loaded {
    weights: Chunk,
    strain: [Cx<Reals>; CHUNK / LANES],
}

/// The memory of the sums.
#[derive(Default)]
pub(super) struct Bins {
    detectors: Vec<Loaded>,
    /// The modes at the chunk's frequencies, and then at the opposite ones.
    sides: Vec<PerMode<Chunk>>,
    /// The weighted power that was left out, at most.
    left_out: f64,
}

/// The FFTs of a level's modes.
pub(super) struct Transformed<'a> {
    /// Each mode in turn.
    pub modes: &'a [Complex32],
    /// Those that a view weighs.
    pub selected: PerMode<bool>,
    pub step: f64,
    /// Those in which any detector has anything.
    pub bins: Range<usize>,
}

impl Bins {
    pub fn reset(&mut self, detectors: usize) -> Result<()> {
        self.left_out = 0.0;
        self.sides.try_lengthen(2, Default::default())?;
        Ok(self.detectors.try_resize(detectors, Loaded::default())?)
    }

    /// `spectra` gives those of each detector.
    #[inline(never)]
    pub fn add<'a, V: Lanes>(
        &mut self,
        level: &Transformed,
        spectra: &dyn Fn(usize) -> Spectra<'a>,
        cells: &mut [Cells],
        products: &mut [Products],
    ) {
        let size = level.modes.len() / MODES.len();
        let (delta_f, scale) = (1.0 / (size as f64 * level.step), level.step / size as f64);
        for first in level.bins.clone().step_by(CHUNK) {
            let bins = &(first..level.bins.end.min(first + CHUNK));
            let (packs, mut heaviest) = (bins.len().div_ceil(PACKED), 0.0);
            for (index, (loaded, cells)) in self.detectors.iter_mut().zip(&*cells).enumerate() {
                heaviest += loaded.load::<V>(&spectra(index), bins, 2.0 / size as f64, cells.centre * delta_f);
            }
            let squares = std::array::from_fn::<_, { CHUNK / PACKED }, _>(|pack| {
                ((first + pack * PACKED + PACKED / 2) as f32).powi(2)
            });
            for side in 0..2 {
                if side == 1 {
                    let selected = || (0..MODES.len()).filter(|&k| level.selected[k]);
                    let total: f64 = products.iter().flat_map(|it| selected().map(|k| it.hermitian[k][k].re)).sum();
                    let left_out = self.left_out + scale * heaviest * opposite_power::<V>(level.modes, bins);
                    if first > 0 && left_out < FAINT * total {
                        self.left_out = left_out;
                        break;
                    }
                }
                gather::<V>(level.modes, bins, side == 1, &mut self.sides[side]);
                self.spread::<V>(side, bins, delta_f, cells);
                let modes = self.sides[side].each_ref().map(|chunk| &chunk[..packs]);
                for (products, loaded) in products.iter_mut().zip(&self.detectors) {
                    products.add::<V>((modes, &loaded.weights), (&squares, delta_f * delta_f), scale);
                }
                if side == 1 {
                    self.sides[1].as_flattened_mut().iter_mut().for_each(|pack| *pack = Pack(pack.map(|z| z.conj())));
                    let [modes, conjugates] =
                        [0, 1].map(|side| self.sides[side].each_ref().map(|chunk| &chunk[..packs]));
                    for (products, loaded) in products.iter_mut().zip(&self.detectors) {
                        products.add_mirrored::<V>((modes, &loaded.weights), &conjugates, scale);
                    }
                }
            }
        }
    }

    #[inline(never)]
    fn spread<V: Lanes>(&self, side: usize, bins: &Range<usize>, delta_f: f64, cells: &mut [Cells]) {
        vectorized!(V, {
            let (mut rows, sign) = ([Pack::default(); CHUNK], [1.0, -1.0][side]);
            for (index, rows) in
                rows.as_chunks_mut::<PACKED>().0.iter_mut().enumerate().take(bins.len().div_ceil(PACKED))
            {
                for (lane, row) in rows.iter_mut().enumerate() {
                    for (mode, chunk) in self.sides[side].iter().enumerate() {
                        row[mode] = chunk[index][lane];
                    }
                }
            }
            for (set, rows) in rows[..bins.len()].chunks(LANES).enumerate() {
                let kernels =
                    cells[0].kernels((V::load(&Row::INDICES) + (bins.start + set * LANES) as f64) * (sign * delta_f));
                for (cells, Loaded { strain, .. }) in cells.iter_mut().zip(&self.detectors) {
                    let im = (V::Singles::of_reals(&strain[set].im) * V::Singles::splat(sign as f32)).reals();
                    cells.add::<V>(rows, &Cx { re: strain[set].re, im }, &kernels);
                }
            }
        })
    }

    pub fn heap_bytes(&self) -> usize {
        self.detectors.capacity() * size_of::<Loaded>() + self.sides.capacity() * size_of::<PerMode<Chunk>>()
    }
}

impl Loaded {
    /// The strain gets a factor, and turns by `turns` from bin to bin. Returns the largest weight.
    #[inline(never)]
    fn load<V: Lanes>(&mut self, spectra: &Spectra, bins: &Range<usize>, factor: f64, turns: f64) -> f64 {
        vectorized!(V, {
            let (held, mut parts) = (common(bins, &spectra.bins), [[0.0; CHUNK]; 3]);
            if !held.is_empty() {
                let (from, to) = (held.start - spectra.bins.start, held.start - bins.start);
                let [re, im, weights] = parts.each_mut().map(|part| &mut part[to..][..held.len()]);
                for ((re, im), value) in re.iter_mut().zip(im).zip(&spectra.strain[from..]) {
                    (*re, *im) = (value.re, value.im);
                }
                weights.copy_from_slice(&spectra.weights[from..][..held.len()]);
            }
            // Zero frequency stands on both sides.
            if bins.start == 0 {
                parts.iter_mut().for_each(|part| part[0] *= 0.5);
            }
            for (pack, weights) in self.weights.iter_mut().zip(parts[2].as_chunks::<PACKED>().0) {
                *pack = Pack(weights.map(|weight| Complex32::new(weight, weight)));
            }
            let mut phases = Cx::turned((V::load(&Row::INDICES) + bins.start as f64) * turns).scaled(V::splat(factor));
            let advance = Cx::turned(V::splat(LANES as f64 * turns));
            for ((strain, re), im) in self.strain.iter_mut().zip(parts[0].as_chunks().0).zip(parts[1].as_chunks().0) {
                let (re, im) = (V::Singles::of_reals(re), V::Singles::of_reals(im));
                let (cos, sin) = (phases.re.singles(), phases.im.singles());
                *strain = Cx { re: (re * cos - im * sin).reals(), im: re.times_plus(sin, im * cos).reals() };
                phases = phases * advance;
            }
            // The bits of magnitudes are in their order.
            f32::from_bits(parts[2].iter().map(|weight| weight.abs().to_bits()).max().unwrap_or(0)).into()
        })
    }
}

/// Of all modes, at the frequencies opposite to some bins.
#[inline(never)]
fn opposite_power<V: Lanes>(modes: &[Complex32], bins: &Range<usize>) -> f64 {
    vectorized!(V, {
        let (size, mut sum, mut of_rest) = (modes.len() / MODES.len(), V::Singles::zero(), 0.0);
        for series in modes.chunks(size) {
            let (packs, rest) = series[size + 1 - bins.end..=size - bins.start.max(1)].as_chunks();
            for pack in packs {
                sum = sum + V::Singles::load(pack) * V::Singles::load(pack);
            }
            of_rest += rest.iter().map(Complex32::norm_sqr).sum::<f32>();
        }
        (sum.sum() + of_rest).into()
    })
}

/// A chunk of the modes at some bins, or at the opposite frequencies.
#[inline(never)]
fn gather<V: Lanes>(modes: &[Complex32], bins: &Range<usize>, is_opposite: bool, chunks: &mut PerMode<Chunk>) {
    vectorized!(V, {
        let size = modes.len() / MODES.len();
        for (series, chunk) in modes.chunks(size).zip(chunks) {
            // The last pack runs on into bins that have no weight.
            for (pack, first) in chunk.iter_mut().zip(bins.clone().step_by(PACKED)) {
                if !is_opposite {
                    pack.copy_from_slice(&series[first..][..PACKED]);
                } else if first == 0 {
                    *pack = Pack(std::array::from_fn(|lane| series[(size - lane) % size]));
                } else {
                    pack.copy_from_slice(&series[size + 1 - PACKED - first..][..PACKED]);
                    pack.reverse();
                }
            }
        }
    })
}
