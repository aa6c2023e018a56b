//! FFTs of two real series, with their plans and buffers.

use crate::error::{Error, Result};
use crate::numerics::{TryGrow, reserve_for_plan};
use num_complex::Complex64;
use realfft::{RealFftPlanner, RealToComplex};
use std::sync::Arc;

/// A plan's tables take about this many bytes for each sample.
const PLAN_BYTES: usize = 12;
/// Each spectrum has room for this many bins before its first.
pub(super) const MARGIN: usize = 4;

/// Sizes are 2^k or 3 * 2^k, so all plans together take under four times the memory of the largest.
#[derive(Default)]
pub(super) struct Transforms {
    plans: Vec<Arc<dyn RealToComplex<f64>>>,
    pub series: [Vec<f64>; 2],
    pub spectra: [Vec<Complex64>; 2],
    scratch: Vec<Complex64>,
}

impl Transforms {
    /// Allocates all that a transform of this size needs.
    pub fn reserve(&mut self, size: usize) -> Result<()> {
        if self.plans.iter().any(|plan| plan.len() == size) {
            return Ok(());
        }
        for (series, spectrum) in self.series.iter_mut().zip(&mut self.spectra) {
            series.try_lengthen(size, 0.0)?;
            spectrum.try_lengthen(MARGIN + size / 2 + 1, Complex64::ZERO)?;
        }
        reserve_for_plan(size)?;
        let plan = RealFftPlanner::new().plan_fft_forward(size);
        self.scratch.try_lengthen(plan.get_scratch_len(), Complex64::ZERO)?;
        Ok(self.plans.try_push(plan)?)
    }

    /// Transforms the first `size` samples of the series, and spoils them.
    pub fn run(&mut self, size: usize) -> Result<()> {
        let plan = self.plans.iter().find(|plan| plan.len() == size);
        let plan = plan.ok_or_else(|| Error::Internal(format!("there is no plan for {size} samples")))?;
        for (series, spectrum) in self.series.iter_mut().zip(&mut self.spectra) {
            plan.process_with_scratch(
                &mut series[..size],
                &mut spectrum[MARGIN..=MARGIN + size / 2],
                &mut self.scratch,
            )
            .map_err(|error| Error::Internal(error.to_string()))?;
            for bin in 1..=MARGIN {
                spectrum[MARGIN - bin] = spectrum[MARGIN + bin].conj();
            }
        }
        Ok(())
    }

    pub fn heap_bytes(&self) -> usize {
        let complex = self.spectra.iter().chain([&self.scratch]).map(Vec::capacity).sum::<usize>();
        self.plans.iter().map(|plan| PLAN_BYTES * plan.len()).sum::<usize>()
            + self.series.iter().map(Vec::capacity).sum::<usize>() * size_of::<f64>()
            + complex * size_of::<Complex64>()
    }
}
