//! Time series that hold only what lies below their Nyquist frequency.
//!
//! The signal is sampled as it is for as long as the step resolves it. From there on, each block is the inverse
//! transform of its spectrum.

use super::cascade::Cascade;
use super::request::{Frequencies, Output};
use super::transforms::{MARGIN, Transforms};
use crate::error::{Result, positive, require};
use crate::numerics::{fft_size, try_filled};
use crate::waveform::{Tapered, Times};
use num_complex::Complex64;
use std::f64::consts::{PI, TAU};

/// The spectrum falls to zero as a raised cosine, over this share of the band.
const ROLL_OFF: f64 = 1.0 / 128.0;
/// In samples. The filter's response to a sample has fallen to 1e-6 this far away,
const REACH: usize = 2048;
/// and holds next to no power beyond this many, which are added after the signal's end.
const TAIL: usize = 512;
/// A block is cut out of the signal under ramps of this many samples.
const RAMP: usize = 256;
/// With its surroundings, a block fills an FFT of 2^16 samples.
const BLOCK: usize = (1 << 16) - 4 * REACH - 2 * RAMP;
/// Under 1e-7 of the power lies above this multiple of the highest ringdown frequency.
const RESOLVED: f64 = 3.0;

fn is_resolved(source: &Tapered, dt: f64) -> bool {
    RESOLVED * source.top_frequency() * dt <= 0.5
}

pub(super) fn series_length(source: &Tapered, dt: f64) -> Result<usize> {
    positive("dt", dt)?;
    let (start, end, segment) = source.extent();
    let steps = ((end - start) / dt).floor();
    source.solution.check_samples(steps)?;
    require(steps < (isize::MAX / 32) as f64, "dt", dt, "give no more samples than memory can address; raise it")?;
    let tail = if is_resolved(source, dt) { 0 } else { TAIL };
    Ok((steps as usize + 1 + tail).min((segment / dt).round().max(1.0) as usize))
}

/// Fills the buffers from the taper's start on, and returns the size of the longest FFT.
pub(super) fn band_limited(
    cascade: &mut Cascade,
    transforms: &mut Transforms,
    source: &Tapered,
    dt: f64,
    outputs: [&mut [f64]; 2],
) -> Result<usize> {
    positive("dt", dt)?;
    let ((t0, ..), length) = (source.extent(), outputs[0].len());
    require((t0 - (length + 4 * REACH) as f64 * dt).is_finite(), "dt", dt, "not be so large that the times overflow")?;
    let plain = if is_resolved(source, dt) { length } else { resolved_samples(source, dt)?.min(length) };
    // The caller's buffers are written only when nothing can fail any more.
    let mut filtered = [try_filled(length - plain, 0.0)?, try_filled(length - plain, 0.0)?];
    let mut longest = 0;
    for first in (0..length - plain).step_by(BLOCK) {
        let block = filtered.each_mut().map(|series| &mut series[first..(first + BLOCK).min(length - plain)]);
        longest =
            longest.max(filter_block(cascade, transforms, source, (t0 + (plain + first) as f64 * dt, dt), block)?);
    }
    let [(early_a, late_a), (early_b, late_b)] = outputs.map(|output| output.split_at_mut(plain));
    source.sample(Times::Uniform { t0, dt }, [early_a, early_b]);
    late_a.copy_from_slice(&filtered[0]);
    late_b.copy_from_slice(&filtered[1]);
    Ok(longest)
}

/// The number of samples that the filter would leave as they are.
fn resolved_samples(source: &Tapered, dt: f64) -> Result<usize> {
    let mut first = f64::INFINITY;
    source.bandwidths(f64::INFINITY, &mut |(start, _), top| {
        first = if top * dt > PI * (1.0 - ROLL_OFF) { first.min(start) } else { first };
        Ok(())
    })?;
    Ok((((first - source.extent().0) / dt) as usize).saturating_sub(REACH))
}

/// The samples at t0 + i dt. Returns the size of the FFT.
fn filter_block(
    cascade: &mut Cascade,
    transforms: &mut Transforms,
    source: &Tapered,
    (t0, dt): (f64, f64),
    outputs: [&mut [f64]; 2],
) -> Result<usize> {
    let (reach, last) = (REACH as f64 * dt, t0 + outputs[0].len() as f64 * dt);
    let part = source.part((t0 - reach, last + reach), RAMP as f64 * dt);
    // Nothing may wrap around to within the filter's reach of the block.
    let size = fft_size(((part.span().1 - t0).max(last - part.span().0).max(last - t0) + reach) / dt)?;
    let (count, step) = (size / 2 + 1, 1.0 / (size as f64 * dt));
    let mut spectra = [try_filled(count, Complex64::ZERO)?, try_filled(count, Complex64::ZERO)?];
    let output = &mut Output::Polarizations(spectra.each_mut().map(Vec::as_mut_slice));
    cascade.transform(transforms, &part, Frequencies::Uniform { step, count }, output)?;

    // The Hartley transform, Re X - Im X, is its own inverse, so the forward plans serve.
    transforms.reserve(size)?;
    let turns = (t0 * step).fract();
    for bin in 0..count {
        let from_nyquist = (1.0 - 2.0 * bin as f64 / size as f64) / ROLL_OFF;
        let gain = if from_nyquist < 1.0 { 0.5 - 0.5 * (PI * from_nyquist).cos() } else { 1.0 };
        let factor = Complex64::from_polar(gain * step, TAU * (turns * bin as f64).fract());
        for (series, spectrum) in transforms.series.iter_mut().zip(&spectra) {
            let x = spectrum[bin] * factor;
            (series[bin], series[(size - bin) % size]) = (x.re - x.im, x.re + x.im);
        }
    }
    transforms.run(size)?;
    for (output, spectrum) in outputs.into_iter().zip(&transforms.spectra) {
        for (n, sample) in output.iter_mut().enumerate() {
            let y = if n < count { spectrum[MARGIN + n] } else { spectrum[MARGIN + size - n].conj() };
            *sample = y.re - y.im;
        }
    }
    Ok(size)
}
