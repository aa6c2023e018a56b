//! The spectra of the modes at any frequencies, for the short pieces before and after the harmonics.

use super::moments::Nodal;
use crate::error::Result;
use crate::likelihood::cascade::{Cascade, Stage, extent};
use crate::likelihood::detector::{COARSEST_SAMPLES, Group, level_of};
use crate::likelihood::plans::Plans;
use crate::model::modes::{MODES, PerMode};
use crate::numerics::{
    Gridding, KERNEL_BINS, Kernels, LANES, Lanes, OVERSAMPLING, PASSBAND, Pack, Singles, TryGrow, fft_size, vectorized,
};
use crate::spectrum::Ladder;
use crate::waveform::Tapered;

/// A piece with more samples than this would need too many strips.
const MOST_SAMPLES: i64 = 1 << 15;

/// One piece, at a single rate. Its frequencies are in the data's bins, and its times in the data's duration.
#[derive(Default)]
pub(super) struct End {
    /// From the peak: the time from which its spectra's phases count, and how far it reaches either way.
    pub centre: f64,
    pub reach: f64,
    /// It has nothing above these, at frequencies of its own sign and of the other.
    pub tops: [f64; 2],
    /// Its FFT's bins in one of the data's.
    density: f64,
    /// The FFT, with zero frequency in its middle, in M.
    spectra: Vec<Pack>,
}

impl End {
    /// Returns whether the piece is short enough. Its frequencies end where the sum of squares beyond is `faint`.
    #[inline(never)]
    pub fn transform<V: Lanes>(
        &mut self,
        cascade: &mut Cascade,
        plans: &mut Plans,
        group: &Group,
        source: &Tapered,
        faint: f64,
    ) -> Result<bool> {
        let (coarsest_step, (start, end)) = (group.duration / COARSEST_SAMPLES as f64, source.span());
        let mut ladder = Ladder { coarsest_step, lowest: 0, reach: 1.0, least_span: 0.0 };
        cascade.levels.lay_out_on(source, &ladder)?;
        ladder.lowest =
            (cascade.levels.used.end - 1).min(level_of(group.hull(|detector| detector.bins.clone()).end - 1));
        let step = cascade.levels.step(ladder.lowest);
        if (end - start) / step > MOST_SAMPLES as f64 {
            return Ok(false);
        }
        cascade.levels.lay_out_on(source, &Ladder { least_span: f64::INFINITY, ..ladder })?;
        let samples = extent(&cascade.levels, ladder.lowest);
        let (size, middle) =
            (fft_size(OVERSAMPLING * (samples.end - samples.start) as f64)?, samples.start.midpoint(samples.end));
        cascade.stages.clear();
        cascade.stages.try_push(Stage { level: ladder.lowest, series: 0..MODES.len() * size })?;
        cascade.sample::<V>(source)?;

        for series in cascade.series.chunks_mut(size) {
            series.rotate_left(middle.rem_euclid(size as i64) as usize);
        }
        plans.transform_for_kernel::<V>(size, step / source.time_unit(), &mut cascade.series, &mut self.spectra)?;
        (self.centre, self.density) = (middle as f64 * step / group.duration, size as f64 * step / group.duration);
        self.reach = (0.5 * (end - start) + step) / group.duration;
        self.tops = [1, -1].map(|sign| self.top::<V>(sign, faint));
        Ok(true)
    }

    #[inline(never)]
    fn top<V: Lanes>(&self, sign: isize, faint: f64) -> f64 {
        vectorized!(V, {
            let (zero, mut sum) = (self.spectra.len() / 2, V::Singles::zero());
            // The bins are larger than the spectrum by the kernel's correction.
            let limit = faint * self.density * Gridding::get().correction(0.0).powi(2);
            let is_faint = |bin: &usize| {
                let values = V::Singles::load(&self.spectra[zero.wrapping_add_signed(sign * *bin as isize)]);
                sum = values.times_plus(values, sum);
                f64::from(sum.sum()) < limit
            };
            let highest = (PASSBAND * self.spectra.len() as f64) as usize;
            let kept = highest + 1 - (0..=highest).rev().take_while(is_faint).count();
            if kept == 0 { 0.0 } else { ((kept + 1) as f64).min(PASSBAND * self.spectra.len() as f64) / self.density }
        })
    }

    /// At frequencies of one side, less the phase of the centre.
    #[inline(never)]
    pub fn at<V: Lanes>(&self, side: usize, frequencies: V) -> PerMode<Nodal> {
        vectorized!(V, {
            let places = frequencies
                .min(V::splat(PASSBAND * self.spectra.len() as f64 / self.density))
                .mul_add([1.0, -1.0][side] * self.density, 0.5 * self.spectra.len() as f64);
            let (Kernels { below, weights }, mut packs) =
                (Gridding::get().roughly_around(places), [Pack::default(); LANES]);
            for (lane, pack) in packs.iter_mut().enumerate() {
                let mut sum = V::Singles::zero();
                for (bin, weights) in
                    self.spectra[below[lane] as usize + 1 - KERNEL_BINS / 2..][..KERNEL_BINS].iter().zip(&weights)
                {
                    sum = V::Singles::load(bin).scaled_plus(weights[lane], sum);
                }
                *pack = sum.pack();
            }
            let mut modes = PerMode::<Nodal>::default();
            for (mode, Nodal(values)) in modes.iter_mut().enumerate() {
                for (lane, pack) in packs.iter().enumerate() {
                    (values.re[lane], values.im[lane]) = (pack[mode].re, pack[mode].im);
                }
            }
            modes
        })
    }

    pub fn heap_bytes(&self) -> usize {
        self.spectra.capacity() * size_of::<Pack>()
    }
}
