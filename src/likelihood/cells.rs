//! The overlaps of the modes with one detector's data, as functions of the time of arrival.
//!
//! They are sums of y(f) exp(2 pi i f t) over the bins of all levels, but are wanted only near one time. So each y is
//! spread over a few cells of a coarse grid of frequencies (Lee and Greengard 2005, J. Comput. Phys. 206, 1):
//!
//! ```text
//! sum_f y(f) exp(2 pi i f t) = sum_c Y_c exp(2 pi i c D t)/psi^(D t)      Y_c = sum_f psi(f/D - c) y(f)
//! ```

use super::plans::Plans;
use crate::error::Result;
use crate::model::modes::PerMode;
use crate::numerics::{
    Cx, Gridding, KERNEL_BINS, Kernels, LANES, Lanes, OVERSAMPLING, Pack, Reals, Row, Singles, TryGrow, fft_size,
    narrowed, unrolled, vectorized,
};
use num_complex::{Complex32, Complex64};
use std::ops::Range;

#[derive(Clone, Default)]
pub(super) struct Cells {
    /// From the data's start: the middle of the times that they serve, and how far those reach either way.
    pub centre: f64,
    pub play: f64,
    /// The place of zero frequency, and those that have anything.
    zero: usize,
    used: Range<usize>,
    rows: Vec<Pack>,
}

impl Cells {
    /// For frequencies up to `top` of either sign.
    pub fn reset(&mut self, centre: f64, play: f64, top: f64) -> Result<()> {
        self.rows[self.used.clone()].fill(Pack::default());
        (self.centre, self.play, self.used) = (centre, play, 0..0);
        self.zero = fft_size(top * self.per_frequency())? + KERNEL_BINS;
        Ok(self.rows.try_lengthen(2 * self.zero + 1, Pack::default())?)
    }

    /// 1/D.
    fn per_frequency(&self) -> f64 {
        2.0 * OVERSAMPLING * self.play
    }

    pub fn holds(&self, (earliest, latest): (f64, f64)) -> bool {
        (earliest - self.centre).abs().max((latest - self.centre).abs()) <= self.play
    }

    /// Those of 16 frequencies.
    #[inline(always)]
    pub fn kernels<V: Lanes>(&self, frequencies: V) -> Kernels {
        Gridding::get().roughly_around(frequencies.mul_add(self.per_frequency(), self.zero as f64))
    }

    /// Adds the products of the modes at up to 16 frequencies with a factor for each.
    #[inline(always)]
    pub fn add<V: Lanes>(&mut self, modes: &[Pack], factors: &Cx<Reals>, Kernels { below, weights }: &Kernels) {
        let (mut products, mut first) = ([Pack::default(); LANES], 0);
        for (lane, (product, modes)) in products.iter_mut().zip(modes).enumerate() {
            let (re, im) = (V::Singles::splat(factors.re[lane]), V::Singles::splat(factors.im[lane]));
            *product = V::Singles::load(modes).turned(re, im).pack();
        }
        for group in below[..modes.len()].chunk_by(|a, b| a == b) {
            let cells = &mut self.rows[group[0] as usize + 1 - KERNEL_BINS / 2..][..KERNEL_BINS];
            for (cells, weights) in cells.as_chunks_mut::<4>().0.iter_mut().zip(weights.as_chunks::<4>().0) {
                let mut sums = [V::Singles::zero(); 4];
                for lane in first..(first + group.len()).min(LANES) {
                    let product = V::Singles::load(&products[lane]);
                    unrolled!(N in [0 1 2 3] { sums[N] = product.scaled_plus(weights[N][lane], sums[N]); });
                }
                unrolled!(N in [0 1 2 3] { cells[N] = (V::Singles::load(&cells[N]) + sums[N]).pack(); });
            }
            first += group.len();
        }
        let (a, b) = (below[0] as usize, below[modes.len() - 1] as usize);
        let (start, end) = (a.min(b) + 1 - KERNEL_BINS / 2, a.max(b) + 1 + KERNEL_BINS / 2);
        self.used = if self.used.is_empty() { start..end } else { self.used.start.min(start)..self.used.end.max(end) };
    }

    /// At one time that they hold.
    #[inline(never)]
    pub fn at<V: Lanes>(&self, time: f64) -> PerMode<Complex64> {
        vectorized!(V, {
            let turns = (time - self.centre) / self.per_frequency();
            let mut phases = Cx::turned((V::load(&Row::INDICES) + (self.used.start as f64 - self.zero as f64)) * turns);
            let (advance, mut total) = (Cx::turned(V::splat(LANES as f64 * turns)), V::Singles::zero());
            for rows in self.rows[self.used.clone()].chunks(LANES) {
                let (cos, sin, mut sums) =
                    (phases.re.singles().reals(), phases.im.singles().reals(), [V::Singles::zero(); 2]);
                for ((row, cos), sin) in rows.iter().zip(cos).zip(sin) {
                    let row = V::Singles::load(row);
                    sums = [row.scaled_plus(cos, sums[0]), row.scaled_plus(sin, sums[1])];
                }
                (phases, total) = (phases * advance, total + (sums[0] + sums[1].times_i()));
            }
            let correction = Gridding::get().correction(turns);
            total.pack().first().map(|sum| sum * correction)
        })
    }

    /// Prepares some weighted sums of the modes for reading at many times.
    #[inline(never)]
    pub fn sample<V: Lanes>(&self, plans: &mut Plans, sums: &[PerMode<Complex64>], into: &mut Sampled) -> Result<()> {
        vectorized!(V, {
            // About their middle the cells turn least.
            let (count, middle) = (self.used.len(), self.used.start + self.used.len() / 2);
            let size = fft_size(OVERSAMPLING * (count + 1) as f64)?.max(8 * KERNEL_BINS);
            let Sampled { series, rows, .. } = into;
            series.try_refill(sums.len() * size, Complex32::ZERO)?;
            let largest =
                sums.as_flattened().iter().fold(f64::MIN_POSITIVE, |largest, weight| weight.l1_norm().max(largest));
            for (weights, series) in sums.iter().zip(series.chunks_mut(size)) {
                for (mode, weight) in weights.iter().enumerate().filter(|(_, weight)| **weight != Complex64::ZERO) {
                    let weight = narrowed(weight / largest);
                    let (below, above) = self.rows[self.used.clone()].split_at(count / 2);
                    for (first, rows) in [(size - count / 2, below), (0, above)] {
                        series[first..].iter_mut().zip(rows).for_each(|(sum, row)| *sum += weight * row[mode]);
                    }
                }
            }
            plans.transform_for_kernel::<V>(size, 1.0, series, rows)?;
            (into.centre, into.per_frequency) = (self.centre, self.per_frequency());
            (into.carrier, into.scale) = (middle as f64 - self.zero as f64, largest);
            Ok(())
        })
    }

    pub fn heap_bytes(&self) -> usize {
        self.rows.capacity() * size_of::<Pack>()
    }
}

/// Up to eight sums of one detector's overlaps, on a grid of times from which the kernel interpolates them.
#[derive(Clone, Default)]
pub(super) struct Sampled {
    centre: f64,
    per_frequency: f64,
    /// The frequency that was taken out, in cells.
    carrier: f64,
    /// The factor that was, since single precision has a small range.
    pub scale: f64,
    series: Vec<Complex32>,
    /// The centre is in their middle.
    rows: Vec<Pack>,
}

impl Sampled {
    /// Adds them at 16 times, in units of `unit`.
    #[inline(never)]
    pub fn add<V: Lanes>(&self, times: V, unit: f64, sums: &mut [Pack; LANES]) {
        vectorized!(V, {
            let (gridding, size) = (Gridding::get(), self.rows.len() as f64);
            let turns = (times - self.centre) * self.per_frequency.recip();
            let Kernels { below, weights } = gridding.roughly_around(turns.mul_add(size, 0.5 * size));
            let factors = Cx::turned(turns * self.carrier).scaled(gridding.correction(turns) * (self.scale / unit));
            let (re, im) = (factors.re.singles().reals(), factors.im.singles().reals());
            for (lane, sum) in sums.iter_mut().enumerate() {
                let mut value = V::Singles::zero();
                for (row, weight) in
                    self.rows[below[lane] as usize + 1 - KERNEL_BINS / 2..][..KERNEL_BINS].iter().zip(&weights)
                {
                    value = V::Singles::load(row).scaled_plus(weight[lane], value);
                }
                *sum = (V::Singles::load(sum) + value.turned(V::Singles::splat(re[lane]), V::Singles::splat(im[lane])))
                    .pack();
            }
        })
    }

    pub fn heap_bytes(&self) -> usize {
        self.rows.capacity() * size_of::<Pack>() + self.series.capacity() * size_of::<Complex32>()
    }
}
