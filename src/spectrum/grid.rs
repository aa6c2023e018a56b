//! Uniform grids of frequencies.

use crate::error::{Result, not_negative, positive, require};
use crate::waveform::Waveform;

/// The number of bins from 0 to `f_max` inclusive.
pub fn frequency_bins(delta_f: f64, f_max: f64) -> Result<usize> {
    positive("delta_f", delta_f)?;
    not_negative("f_max", f_max)?;
    // A bin that `f_max` misses by a rounding still counts.
    let last = (f_max / delta_f * (1.0 + 4.0 * f64::EPSILON)).floor();
    require(last < (isize::MAX / 16) as f64, "f_max/delta_f", last, "be fewer bins than memory can address")?;
    Ok(last as usize + 1)
}

/// The frequencies k `delta_f` from 0 to `f_max`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct FrequencyGrid {
    /// The step.
    pub delta_f: f64,
    /// The end of the band.
    pub f_max: f64,
}

impl FrequencyGrid {
    /// The smallest grid of powers of two whose segment, 1/`delta_f`, holds the signal, and whose band holds the
    /// ringdown or the closest approach of the selected modes.
    pub fn holding(waveform: &Waveform) -> Result<Self> {
        let (summary, power_of_two) = (waveform.summary()?, |x: f64| x.log2().ceil().exp2());
        let segment = power_of_two(summary.end_time - summary.start_time);
        Ok(Self { delta_f: 1.0 / segment, f_max: power_of_two(0.5 / summary.max_step) })
    }
}
