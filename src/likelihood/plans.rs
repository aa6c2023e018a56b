//! Complex FFTs in single precision, whose rounding is far below the stored modes' error.

use crate::error::Result;
use crate::numerics::{TryGrow, reserve_for_plan};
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

    pub fn heap_bytes(&self) -> usize {
        (self.scratch.capacity() + self.plans.iter().map(|plan| plan.len()).sum::<usize>()) * size_of::<Complex32>()
    }
}
