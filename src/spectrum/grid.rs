//! Uniform grids of frequencies.

use crate::error::{Result, not_negative, positive, require};
use crate::waveform::{Summary, Waveform};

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
        Self::completed(waveform, 0.0, 0.0)
    }

    /// The grid with this step and this end, where a zero stands for that of [`FrequencyGrid::holding`].
    pub fn completed(waveform: &Waveform, delta_f: f64, f_max: f64) -> Result<Self> {
        let (solution, power_of_two) = (waveform.solution()?, |x: f64| x.log2().ceil().exp2());
        let Summary { start_time, end_time, max_step, .. } = solution.summary;
        let f_max = if f_max == 0.0 { power_of_two(0.5 / max_step) } else { f_max };
        if delta_f != 0.0 {
            return Ok(Self { delta_f, f_max });
        }
        let segment = power_of_two(end_time - start_time);
        solution.check_samples(segment * f_max).map(|()| Self { delta_f: 1.0 / segment, f_max })
    }
}
