//! The reference accuracy's method: one FFT of the whole segment, at the ringdown's rate.

use super::request::Output;
use super::transforms::{MARGIN, Transforms};
use crate::error::Result;
use crate::numerics::fft_size;
use crate::waveform::{Tapered, Times};

/// With two samples in each of this many cycles, under 1e-6 of a ramp's spectrum aliases.
const CYCLES_PER_RAMP: f64 = 8.0;

/// Whether the signal fits into the grid's period, and this method's rate suffices. A rate for a shorter ramp, over the
/// whole period, could take any memory.
pub(super) fn plain_serves(source: &Tapered, delta_f: f64) -> bool {
    !source.outlasts(1.0 / delta_f) && source.shortest_ramp() * source.top_frequency() >= CYCLES_PER_RAMP
}

/// For `count` bins, at least one, of a signal that fits into 1/`delta_f`. Returns the size of the FFT.
pub(super) fn plain_transform(
    transforms: &mut Transforms,
    source: &Tapered,
    (delta_f, count): (f64, usize),
    output: &mut Output,
) -> Result<usize> {
    // What aliases into the band comes from at least twice the highest ringdown frequency, where little is left.
    let (last_bin, top_bin) = ((count - 1) as f64, source.top_frequency() / delta_f);
    let size = fft_size((2.0 * last_bin).max(last_bin + 2.0 * top_bin))?;
    let dt = 1.0 / (delta_f * size as f64);
    transforms.reserve(size)?;

    // Negative times wrap around to the end of the buffers.
    let before = ((-source.span().0 / dt).max(0.0) as usize).min(size - 1);
    let [(late_a, early_a), (late_b, early_b)] =
        transforms.series.each_mut().map(|series| series[..size].split_at_mut(size - before));
    source.sample(Times::Uniform { t0: -(before as f64) * dt, dt }, [early_a, early_b]);
    source.sample(Times::Uniform { t0: 0.0, dt }, [late_a, late_b]);

    transforms.run(size)?;
    output.clear();
    for bin in 0..count {
        output.add(bin, transforms.spectra.each_ref().map(|spectrum| spectrum[MARGIN + bin] * dt));
    }
    Ok(size)
}
