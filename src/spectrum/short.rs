//! The spectra of all modes at once, for a piece of a signal that has few cycles of the highest frequency that is wanted.
//!
//! This is the non-uniform FFT of the third type (Lee and Greengard 2005, J. Comput. Phys. 206, 1). A quadrature smooths
//! the modes with the kernel onto a coarse grid, however high they reach, and the kernel's transform is divided out after.

use super::transforms::{MARGIN, Transforms};
use crate::error::Result;
use crate::model::modes::{MODES, PerMode};
use crate::numerics::{
    Cx, Grid, Gridding, KERNEL_BINS, Kernel, LANES, Lanes, OVERSAMPLING, Row, TryGrow, fft_size, hidden, vectorized,
};
use crate::waveform::Tapered;
use std::f64::consts::TAU;

/// A part of the quadrature spans this many steps, so that with the kernel it reaches no more samples than there are
/// lanes. Its nodes then integrate the kernel times an arc to 1e-7.
const PART: f64 = (LANES - KERNEL_BINS - 1) as f64;
/// It also spans at most this share of a ramp.
const PART_PER_RAMP: f64 = 0.125;
/// With more samples than this, one view by the cascade costs far less.
const MOST_SAMPLES: f64 = 2048.0;
/// Room on both sides of the grid, for the kernel.
const PADDING: usize = KERNEL_BINS;

/// At one frequency: the transforms of the real and the imaginary part of each stored mode, by turns in the lanes.
pub(super) type Spectra = Cx<Row>;

/// The grid of one piece, in the caller's units.
#[derive(Clone, Copy)]
pub(super) struct Piece {
    /// It has nothing above this frequency, or nothing is wanted there.
    top: f64,
    step: f64,
    /// The number of samples, which is even, and the time of the middle one.
    count: usize,
    centre: f64,
    size: usize,
}

impl Piece {
    /// For frequencies up to `highest`; `None` if the source is too long for that.
    pub fn of(source: &Tapered, highest: f64) -> Result<Option<Self>> {
        let ((start, end), mut top) = (source.span(), 0.0f64);
        source.bandwidths(f64::INFINITY, &mut |_, omega| {
            top = top.max(omega / TAU);
            Ok(())
        })?;
        let (top, duration) = (top.min(highest), end - start);
        let step = (0.5 / (OVERSAMPLING * top)).min(duration);
        if duration > MOST_SAMPLES * step.min(PART_PER_RAMP * source.shortest_ramp()) {
            return Ok(None);
        }
        let count = 2 * ((0.5 * duration / step).ceil() as usize + PADDING);
        Ok(Some(Self { top, step, count, centre: start.midpoint(end), size: fft_size(OVERSAMPLING * count as f64)? }))
    }
}

/// The memory of the method.
#[derive(Default)]
pub(super) struct Short {
    /// For each part of each mode in turn, its smoothed samples.
    samples: Vec<f64>,
    /// The inverse of the kernel's transform at each sample.
    corrections: Vec<f64>,
    bins: Vec<Spectra>,
}

impl Short {
    /// Adds the piece's spectra at frequencies that are not negative.
    pub fn add(
        &mut self,
        transforms: &mut Transforms,
        (source, piece): (&Tapered, Piece),
        frequencies: &[f64],
        spectra: &mut [Spectra],
    ) -> Result<()> {
        transforms.reserve(piece.size)?;
        self.samples.try_refill(2 * MODES.len() * (piece.count + LANES), 0.0)?;
        self.corrections.try_lengthen(piece.count + LANES, 0.0)?;
        let reached = MARGIN + (0.5 / OVERSAMPLING * piece.size as f64) as usize + KERNEL_BINS / 2 + 1;
        self.bins.try_resize(reached, Spectra::default())?;
        let pass = Pass { memory: self, transforms, source, piece, frequencies, spectra };
        source.instruction_set().run(pass)
    }

    pub fn heap_bytes(&self) -> usize {
        (self.samples.capacity() + self.corrections.capacity()) * size_of::<f64>()
            + self.bins.capacity() * size_of::<Spectra>()
    }
}

struct Pass<'a> {
    memory: &'a mut Short,
    transforms: &'a mut Transforms,
    source: &'a Tapered<'a>,
    piece: Piece,
    frequencies: &'a [f64],
    spectra: &'a mut [Spectra],
}

impl Kernel for Pass<'_> {
    type Output = Result<()>;

    fn run<V: Lanes>(mut self) -> Result<()> {
        const { assert!(2 * MODES.len() <= LANES) };
        let (source, longest) =
            (self.source, (PART * self.piece.step).min(PART_PER_RAMP * self.source.shortest_ramp()));
        source.parts::<V>(longest, &mut |part, modes| self.smooth(part, modes));
        self.transform::<V>()?;
        self.interpolate::<V>();
        Ok(())
    }
}

impl Pass<'_> {
    /// Adds a part of the integral of the modes against the kernel about each sample.
    #[inline(never)]
    fn smooth<V: Lanes>(&mut self, (start, end): (f64, f64), modes: &PerMode<Cx<V>>) {
        vectorized!(V, {
            let (grid, Piece { step, count, centre, .. }) = (Grid::gauss(), self.piece);
            let [from, to] = [start, end].map(|time| (time - centre) / step + 0.5 * count as f64);
            let first = from as usize + 1 - KERNEL_BINS / 2;
            let weights =
                V::load(&grid.weights) * self.source.window(grid.between::<V>(start, end)) * (0.5 * (end - start));
            let (places, mut values) =
                (grid.between::<V>(from - first as f64, to - first as f64).row(), [[Row::default(); 2]; MODES.len()]);
            for (values, mode) in values.iter_mut().zip(modes) {
                *values = [(mode.re * weights).row(), (mode.im * weights).row()];
            }
            let mut kernels = [weights; LANES];
            for (kernels, places) in kernels.as_chunks_mut::<2>().0.iter_mut().zip(places.as_chunks::<2>().0) {
                *kernels =
                    Gridding::get().kernel([V::load(&Row::INDICES) - places[0], V::load(&Row::INDICES) - places[1]]);
            }
            for (samples, [re, im]) in self.memory.samples.chunks_mut(2 * (count + LANES)).zip(&values) {
                let (of_re, of_im) = samples.split_at_mut(count + LANES);
                let mut sums = [V::load_from(&of_re[first..]), V::load_from(&of_im[first..])];
                for (node, kernel) in kernels.iter().enumerate().take(hidden(LANES)) {
                    sums = [kernel.mul_add(re[node], sums[0]), kernel.mul_add(im[node], sums[1])];
                }
                sums[0].store_to(&mut of_re[first..]);
                sums[1].store_to(&mut of_im[first..]);
            }
        })
    }

    #[inline(never)]
    fn transform<V: Lanes>(&mut self) -> Result<()> {
        vectorized!(V, {
            let (Short { samples, corrections, bins }, Piece { count, size, .. }) = (&mut *self.memory, self.piece);
            let half = count / 2;
            for first in (0..count).step_by(LANES) {
                let places = (V::load(&Row::INDICES) + (first as f64 - half as f64)) * (1.0 / size as f64);
                Gridding::get().correction(places).store_to(&mut corrections[first..]);
            }
            for (mode, samples) in
                samples.chunks(2 * (count + LANES)).enumerate().filter(|(mode, _)| self.source.modes[*mode])
            {
                for (series, samples) in self.transforms.series.iter_mut().zip(samples.chunks(count + LANES)) {
                    // The early half wraps around to the end.
                    for (from, to) in [(half, 0), (0, size - half)] {
                        let corrected = samples[from..][..half].iter().zip(&corrections[from..]);
                        series[to..].iter_mut().zip(corrected).for_each(|(to, (sample, factor))| *to = sample * factor);
                    }
                    series[half..size - half].fill(0.0);
                }
                self.transforms.run(size)?;
                let [of_re, of_im] = &self.transforms.spectra;
                for (bin, (a, b)) in bins.iter_mut().zip(of_re.iter().zip(of_im)) {
                    bin.re[2 * mode..][..2].copy_from_slice(&[a.re, b.re]);
                    bin.im[2 * mode..][..2].copy_from_slice(&[a.im, b.im]);
                }
            }
            Ok(())
        })
    }

    #[inline(never)]
    fn interpolate<V: Lanes>(&mut self) {
        vectorized!(V, {
            let (gridding, Piece { top, step, centre, size, .. }) = (Gridding::get(), self.piece);
            for (given, spectra) in self.frequencies.chunks(LANES).zip(self.spectra.chunks_mut(LANES)) {
                if given.iter().all(|&frequency| frequency > top) {
                    continue;
                }
                let frequencies = V::load(&Row::from_fn(|lane| given[lane.min(given.len() - 1)])).min(V::splat(top));
                let (bins, weights) = gridding.around(frequencies * (size as f64 * step));
                let factor = Cx::turned(frequencies * -centre).scaled(gridding.correction(frequencies * step));
                let (re, im) = (factor.re.row(), factor.im.row());
                for (lane, spectra) in spectra.iter_mut().enumerate().filter(|(lane, _)| given[*lane] <= top) {
                    let mut sum = Cx::<V>::zero();
                    for (bin, weight) in
                        self.memory.bins[MARGIN + 1 - KERNEL_BINS / 2 + bins[lane] as usize..].iter().zip(&weights)
                    {
                        sum = Cx::new(
                            V::load(&bin.re).mul_add(weight[lane], sum.re),
                            V::load(&bin.im).mul_add(weight[lane], sum.im),
                        );
                    }
                    let sum = sum * Cx::new(V::splat(re[lane]), V::splat(im[lane]));
                    *spectra =
                        Cx { re: (V::load(&spectra.re) + sum.re).row(), im: (V::load(&spectra.im) + sum.im).row() };
                }
            }
        })
    }
}
