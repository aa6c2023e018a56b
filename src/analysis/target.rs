//! A given (2,2) mode, and the model's own on the same grid with the same time to the merger.

use super::metric::largest_part;
use crate::error::{Error, Result, positive, require};
use crate::numerics::try_filled;
use crate::waveform::{Params, Times, Waveform};
use num_complex::Complex64;

pub(super) struct Target {
    /// From the first sample to the peak.
    pub peak_time: f64,
    dt: f64,
    pub waveform: Waveform,
    /// The model's mode, with its t = 0 at the target's peak.
    pub template: Vec<Complex64>,
}

/// The place, in samples, of the amplitude's last local maximum above half its largest value; the last sample if the
/// amplitude ends above that. A parabola through the neighbours refines it.
pub(super) fn peak_place(mode: &[Complex64]) -> f64 {
    let size = |i: usize| mode[i].norm();
    let threshold = 0.5 * (0..mode.len()).map(size).fold(0.0, f64::max);
    let top = (1..mode.len()).rev().find(|&i| size(i) >= threshold && size(i) > size(i - 1)).unwrap_or(0);
    if top == 0 || top + 1 == mode.len() {
        return top as f64;
    }
    top as f64 + 0.5 * (size(top + 1) - size(top - 1)) / (2.0 * size(top) - size(top + 1) - size(top - 1))
}

impl Target {
    pub fn new(mode: &[Complex64], dt: f64) -> Result<Self> {
        positive("dt", dt)?;
        require(mode.len() >= 16, "the length of the target", mode.len() as f64, "be at least 16")?;
        largest_part("the target", mode.iter().copied())?;
        let template = try_filled(mode.len(), Complex64::ZERO)?;
        Ok(Self { peak_time: peak_place(mode) * dt, dt, waveform: Waveform::new(), template })
    }

    /// Solves the model for `share` times the target's time to its peak, and samples it.
    pub fn solve_template(&mut self, params: &Params, share: f64) -> Result<()> {
        if params.is_precessing() {
            let message =
                "params has in-plane spins, and a fit to the (2,2) mode alone needs aligned ones; set them to 0";
            return Err(Error::Argument(message.into()));
        }
        self.waveform.solve(params.clone().set_time_before_peak(share * self.peak_time + self.dt)?)?;
        self.resample(0.0)
    }

    /// Samples the solved model with its t = 0 this much before the target's peak.
    pub fn resample(&mut self, lead: f64) -> Result<()> {
        self.waveform.mode(2, 2, 1.0, Times::Uniform { t0: lead - self.peak_time, dt: self.dt }, &mut self.template)
    }
}
