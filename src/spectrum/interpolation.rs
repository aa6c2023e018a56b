//! A block's spectrum at any frequency of its band.

use super::blocks::Block;
use super::request::Output;
use super::transforms::{MARGIN, Transforms};
use crate::error::Result;
use crate::numerics::{Cx, Gridding, KERNEL_BINS, KERNEL_TERMS, LANES, Lanes, Row, polynomial, vectorized};
use num_complex::Complex64;
use std::ops::Range;

/// From this many frequencies between two bins, it pays to sum the kernel into one polynomial for them all.
const DENSE: f64 = 4.0;
/// A dense grid is evaluated this many frequencies at a time, which stay in the fastest cache.
const CHUNK: usize = 16 * LANES;

/// The real and the imaginary parts of both spectra.
type Parts = [[[f64; CHUNK + LANES]; 2]; 2];

pub(super) struct Interpolation<'a> {
    gridding: &'static Gridding,
    spectra: &'a [Vec<Complex64>; 2],
    /// The inverse of the bins' spacing.
    period: f64,
    /// The time from which the spectra's phases count.
    centre: f64,
}

impl<'a> Interpolation<'a> {
    /// Transforms the block's series, whose step is `dt`.
    #[inline(never)]
    pub fn new<V: Lanes>(transforms: &'a mut Transforms, block: &Block, dt: f64, series: [&[f64]; 2]) -> Result<Self> {
        let (gridding, size, half) = (Gridding::get(), block.fft_size()?, block.len() / 2);
        vectorized!(V, {
            // The early half wraps around to the end.
            for (source, target, first) in [(half, 0, 0.0), (0, size - half, -(half as f64))] {
                for offset in (0..half).step_by(LANES) {
                    // The last lanes are drawn back, so that all are whole.
                    let offset = offset.min(half - LANES);
                    let places = (V::load(&Row::INDICES) + (first + offset as f64)) * (1.0 / size as f64);
                    let factors = gridding.correction(places) * dt;
                    for (to, from) in transforms.series.iter_mut().zip(series) {
                        (V::load_from(&from[source + offset..]) * factors).store_to(&mut to[target + offset..]);
                    }
                }
            }
        });
        transforms.series.iter_mut().for_each(|series| series[half..size - half].fill(0.0));
        transforms.run(size)?;
        let (period, centre) = (size as f64 * dt, (block.first() + half as i64) as f64 * dt);
        Ok(Self { gridding, spectra: &transforms.spectra, period, centre })
    }

    /// The bins of a spectrum that the kernel covers between `bin` and the next.
    #[inline(always)]
    fn bins(spectrum: &[Complex64], bin: usize) -> &[Complex64] {
        &spectrum[MARGIN + 1 - KERNEL_BINS / 2 + bin..][..KERNEL_BINS]
    }

    /// exp(-2 pi i f t) for the centre's time.
    #[inline(always)]
    fn shift<V: Lanes>(&self, frequencies: V) -> Cx<V> {
        Cx::turned(frequencies * -self.centre)
    }

    /// Adds the spectra at the first frequencies, to those places of the output.
    #[inline(never)]
    pub fn add_scattered<V: Lanes>(&self, frequencies: &Row, places: &[usize], output: &mut Output) {
        vectorized!(V, {
            let (bins, weights) = self.gridding.around(V::load(frequencies) * self.period);
            let shift = self.shift(V::load(frequencies));
            let (re, im) = (shift.re.row(), shift.im.row());
            let spectra = self.spectra.each_ref().map(Vec::as_slice);
            for (lane, &place) in places.iter().enumerate().take(LANES) {
                let mut sums = [Complex64::ZERO; 2];
                for (sum, spectrum) in sums.iter_mut().zip(spectra) {
                    let near = Self::bins(spectrum, bins[lane] as usize);
                    let term = |k: usize| near[k] * weights[k][lane];
                    let (low, high) =
                        ((term(0) + term(1)) + (term(2) + term(3)), (term(4) + term(5)) + (term(6) + term(7)));
                    *sum = (low + high) * Complex64::new(re[lane], im[lane]);
                }
                // LAL's inverse FFT, for one, refuses even the kernel's error here.
                if frequencies[lane] == 0.0 {
                    sums.iter_mut().for_each(|sum| sum.im = 0.0);
                }
                output.add(place, sums);
            }
        })
    }

    /// Adds the spectra at k `step`, for k in `indices`.
    #[inline(never)]
    pub fn add_grid<V: Lanes>(&self, step: f64, mut indices: Range<usize>, output: &mut Output) {
        let per_bin = 1.0 / (step * self.period);
        if per_bin < DENSE {
            for first in indices.clone().step_by(LANES) {
                let places: [usize; LANES] = std::array::from_fn(|lane| first + lane);
                let frequencies = Row::from_fn(|lane| (first as f64 + Row::INDICES[lane]) * step);
                self.add_scattered::<V>(&frequencies, &places[..LANES.min(indices.end - first)], output);
            }
            return;
        }
        if indices.start == 0 {
            self.add_scattered::<V>(&Row::default(), &[0], output);
            indices.start = 1;
        }
        let mut parts = [[[0.0; CHUNK + LANES]; 2]; 2];
        for first in indices.clone().step_by(CHUNK) {
            let chunk = first..indices.end.min(first + CHUNK);
            self.between_bins::<V>(per_bin, chunk.clone(), &mut parts);
            self.add_shifted::<V>(step, chunk, &parts, output);
        }
    }

    /// The unshifted spectra on a part of a grid that has `per_bin` frequencies between two bins.
    #[inline(never)]
    fn between_bins<V: Lanes>(&self, per_bin: f64, indices: Range<usize>, parts: &mut Parts) {
        vectorized!(V, {
            let (mut bin, mut first, slope) = ((indices.start as f64 / per_bin) as usize, indices.start, 1.0 / per_bin);
            while first < indices.end {
                let end = (((bin + 1) as f64 * per_bin) as usize).min(indices.end - 1) + 1;
                for ([re, im], spectrum) in parts.iter_mut().zip(self.spectra) {
                    let (mut re_terms, mut im_terms) = ([0.0; KERNEL_TERMS], [0.0; KERNEL_TERMS]);
                    for (value, terms) in Self::bins(spectrum, bin).iter().zip(&self.gridding.weights) {
                        for n in 0..KERNEL_TERMS {
                            re_terms[n] += value.re * terms[n];
                            im_terms[n] += value.im * terms[n];
                        }
                    }
                    // The next bin overwrites the surplus lanes.
                    for index in (first..end).step_by(LANES) {
                        let x = (V::load(&Row::INDICES) + index as f64).mul_add(slope, -0.5 - bin as f64);
                        polynomial(x, &re_terms).store_to(&mut re[index - indices.start..]);
                        polynomial(x, &im_terms).store_to(&mut im[index - indices.start..]);
                    }
                }
                (bin, first) = (bin + 1, end.max(first));
            }
        })
    }

    #[inline(never)]
    fn add_shifted<V: Lanes>(&self, step: f64, indices: Range<usize>, parts: &Parts, output: &mut Output) {
        vectorized!(V, {
            let mut shift = self.shift((V::load(&Row::INDICES) + indices.start as f64) * step);
            let turn = self.shift(V::splat(LANES as f64 * step));
            for first in indices.clone().step_by(LANES) {
                let mut rows = [[Row::default(); 2]; 2];
                for (rows, [re, im]) in rows.iter_mut().zip(parts) {
                    let offset = first - indices.start;
                    let values = Cx::new(V::load_from(&re[offset..]), V::load_from(&im[offset..])) * shift;
                    *rows = [values.re.row(), values.im.row()];
                }
                output.add_rows(first..indices.end.min(first + LANES), &rows);
                shift = shift * turn;
            }
        })
    }
}
