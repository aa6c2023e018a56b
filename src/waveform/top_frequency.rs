//! How high a signal reaches, for those who plan a grid before they have it.

use super::handle::Waveform;
use super::params::Params;
use crate::error::{Error, Result, not_negative, require};
use crate::model::dynamics::Start;
use crate::model::merger::ringdown_frequencies;
use crate::model::modes::place_of;
use crate::model::precession::{highest_ringing, widening};
use crate::solver::ellipse_before_merger;
use std::f64::consts::TAU;

/// In units of the highest ringdown frequency; under 1e-4 of the power lies beyond it.
const END: f64 = 1.5;
/// A burst reaches this many harmonics of the periastron's angular frequency; benches/likelihoods.py measures the error.
const BURST_HARMONICS: f64 = 5.0;

impl Params {
    /// The highest frequency that matters in the selected modes, `time_left` before a bound orbit merges. That is a
    /// Newtonian estimate, and needs no solve.
    ///
    /// With 0 it is that of the whole signal, 1.5 times its highest ringdown frequency; a generic orbit is solved for it.
    pub fn top_frequency(&self, time_left: f64) -> Result<f64> {
        not_negative("time_left", time_left)?;
        let request = self.request()?;
        let omega = match request.start {
            Start::Bound { omega_avg, e, .. } if time_left > 0.0 => {
                let (omega, e) = ellipse_before_merger(request.binary.nu, omega_avg, e, time_left / request.scale.time);
                let top_order = self.modes().fold(0, |top, (_, m)| m.max(top));
                let top = omega * (top_order as f64 + BURST_HARMONICS * ((1.0 + e).sqrt() / (1.0 - e).powf(1.5) - 1.0));
                if request.binary.is_precessing() { top * widening(top) } else { top }
            }
            Start::Bound { .. } => {
                let ringdown = ringdown_frequencies(&highest_ringing(&request.binary));
                END * self.modes().map(|(l, m)| ringdown[place_of(l, m)].re).fold(0.0, f64::max)
            }
            Start::Generic { .. } if time_left == 0.0 => {
                let mut waveform = Waveform::new();
                waveform.solve(self)?;
                return Ok(END * 0.5 / waveform.summary()?.max_step);
            }
            Start::Generic { .. } => {
                let fault = "the bursts of a generic orbit come at times that no estimate gives; pass 0";
                return Err(Error::Argument(format!("time_left = {time_left:e}: {fault}")));
            }
        };
        let frequency = omega / (TAU * request.scale.time);
        require(frequency.is_finite(), "time_left", time_left, "be 0, or not so short that the frequency overflows")?;
        Ok(frequency)
    }
}
