//! The polarizations in the frequency domain.

use crate::error::{Error, Result, positive, require};
use crate::numerics::{TryGrow, fft_size, reserve_for_plan};
use crate::waveform::{Times, View, Waveform};
use num_complex::Complex64;
use realfft::{RealFftPlanner, RealToComplex};
use std::sync::Arc;

/// Sizes whose plans are kept; the internal rate follows the total mass, so a sampler moves among a few.
const KEPT_PLANS: usize = 8;

/// FFT plans and buffers that are reused from call to call. Use one for each thread.
#[derive(Default)]
pub struct Fourier {
    /// The most recently used comes first.
    plans: Vec<Arc<dyn RealToComplex<f64>>>,
    series: [Vec<f64>; 2],
    spectrum: Vec<Complex64>,
    scratch: Vec<Complex64>,
}

impl Fourier {
    /// An empty workspace.
    pub fn new() -> Self {
        Self::default()
    }

    /// The transforms, integral of h(t) exp(-2 pi i f t) dt, of the tapered polarizations
    /// at f = k `delta_f` from k = 0.
    ///
    /// The peak is at t = 0, so an inverse FFT has it at index 0 and the inspiral at the end. Returns whether the
    /// signal is longer than `1/delta_f`; then its beginning is cut off under a new taper.
    pub fn polarizations(
        &mut self,
        waveform: &Waveform,
        view: &View,
        delta_f: f64,
        hplus: &mut [Complex64],
        hcross: &mut [Complex64],
    ) -> Result<bool> {
        let solution = waveform.solution()?;
        positive("delta_f", delta_f)?;
        require(hcross.len() == hplus.len(), "the length of hcross", hcross.len() as f64, "equal that of hplus")?;
        waveform.polarizations(view, Times::List(&[]), &mut [], &mut [])?;
        let (taper, cut) = solution.taper.within(1.0 / delta_f);
        if hplus.is_empty() {
            return Ok(cut);
        }
        // What aliases into the band comes from at least twice the highest ringdown frequency, where little is left.
        let (last_bin, top_bin) = ((hplus.len() - 1) as f64, 0.5 / (solution.summary.max_step * delta_f));
        let plan = self.prepare(fft_size((2.0 * last_bin).max(last_bin + 2.0 * top_bin))?)?;
        let (size, dt) = (plan.len(), 1.0 / (delta_f * plan.len() as f64));
        require(dt > 0.0, "delta_f", delta_f, "not be so large that the frequencies overflow")?;

        // Negative times wrap around to the end of the buffers.
        let before = ((-taper.start / dt).max(0.0) as usize).min(size - 1);
        let [plus, cross] = &mut self.series;
        let ((late_plus, early_plus), (late_cross, early_cross)) =
            (plus.split_at_mut(size - before), cross.split_at_mut(size - before));
        let early = Times::Uniform { t0: -(before as f64) * dt, dt };
        waveform.windowed_polarizations(&taper, view, early, early_plus, early_cross)?;
        waveform.windowed_polarizations(&taper, view, Times::Uniform { t0: 0.0, dt }, late_plus, late_cross)?;

        for (series, output) in self.series.iter_mut().zip([hplus, hcross]) {
            plan.process_with_scratch(series, &mut self.spectrum, &mut self.scratch)
                .map_err(|error| Error::Internal(error.to_string()))?;
            for (bin, value) in output.iter_mut().zip(&self.spectrum) {
                *bin = value * dt;
            }
        }
        Ok(cut)
    }

    fn prepare(&mut self, size: usize) -> Result<Arc<dyn RealToComplex<f64>>> {
        let prepared = self.allocate(size);
        if prepared.is_err() {
            *self = Self::default();
        }
        prepared
    }

    fn allocate(&mut self, size: usize) -> Result<Arc<dyn RealToComplex<f64>>> {
        match self.plans.iter().position(|plan| plan.len() == size) {
            Some(index) => self.plans[..=index].rotate_right(1),
            None => {
                self.plans.truncate(KEPT_PLANS - 1);
                reserve_for_plan(size)?;
                self.plans.insert(0, RealFftPlanner::new().plan_fft_forward(size));
            }
        }
        let plan = self.plans[0].clone();
        for series in &mut self.series {
            series.try_resize(size, 0.0)?;
        }
        self.spectrum.try_resize(size / 2 + 1, Complex64::ZERO)?;
        self.scratch.try_resize(plan.get_scratch_len(), Complex64::ZERO)?;
        Ok(plan)
    }
}
