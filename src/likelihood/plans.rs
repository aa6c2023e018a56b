//! Complex FFTs in single precision, whose rounding is far below the stored modes' error.

use crate::error::Result;
use crate::numerics::{
    Gridding, LANES, Lanes, OVERSAMPLING, PACKED, Pack, Row, Singles, TryGrow, reserve_for_plan, vectorized,
};
use num_complex::Complex32;
use rustfft::{Fft, FftPlanner};
use std::sync::Arc;

#[derive(Default)]
pub(super) struct Plans {
    plans: Vec<Arc<dyn Fft<f32>>>,
    scratch: Vec<Complex32>,
}

impl Plans {
    /// Replaces each series of this size by its sums against exp(+2 pi i k n/size).
    pub fn transform(&mut self, size: usize, series: &mut [Complex32]) -> Result<()> {
        let index = self.plans.iter().position(|plan| plan.len() == size).unwrap_or(self.plans.len());
        if index == self.plans.len() {
            reserve_for_plan(size)?;
            let plan = FftPlanner::new().plan_fft_inverse(size);
            self.scratch.try_lengthen(plan.get_inplace_scratch_len(), Complex32::ZERO)?;
            self.plans.try_push(plan)?;
        }
        self.plans[index].process_with_scratch(series, &mut self.scratch);
        Ok(())
    }

    /// The same times a factor, such that the kernel gives the sums between the bins. Each series lies about its first
    /// sample, and fills no more than the kernel allows. `packs` gets them side by side, with zero in their middle.
    #[inline(never)]
    pub fn transform_for_kernel<V: Lanes>(
        &mut self,
        size: usize,
        factor: f64,
        series: &mut [Complex32],
        packs: &mut Vec<Pack>,
    ) -> Result<()> {
        packs.try_refill(size, Pack::default())?;
        vectorized!(V, {
            for first in (0..size).step_by(LANES) {
                let (places, limit) =
                    ((V::load(&Row::INDICES) + first as f64) * (1.0 / size as f64), 0.5 / OVERSAMPLING);
                let factors = Gridding::get().correction((places - places.rounded()).clamped(-limit, limit)) * factor;
                let factors = factors.singles().reals();
                for series in series.chunks_mut(size) {
                    series[first..].iter_mut().zip(factors).for_each(|(value, factor)| *value *= factor);
                }
            }
        });
        self.transform(size, series)?;
        for (place, series) in series.chunks(size).enumerate().take(PACKED) {
            let ((late, early), (before, after)) = (series.split_at(size / 2), packs.split_at_mut(size / 2));
            for (packs, values) in [(before, early), (after, late)] {
                packs.iter_mut().zip(values).for_each(|(pack, &value)| pack[place] = value);
            }
        }
        Ok(())
    }

    pub fn heap_bytes(&self) -> usize {
        (self.scratch.capacity() + self.plans.iter().map(|plan| plan.len()).sum::<usize>()) * size_of::<Complex32>()
    }
}
