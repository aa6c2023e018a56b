//! The noise-weighted inner product (Finn 1992, arXiv:gr-qc/9209010; Gamboa et al. 2026, Eq. (80)):
//!
//! ```text
//! <a|b> = 4 Re integral_(f_min..f_max) a(f) conj(b(f))/S(f) df
//! ```

use crate::error::{Error, Result, finite, not_negative, positive, require, same_length};
use crate::numerics::{TryGrow, fft_size, reserve_for_plan, try_filled};
use crate::waveform::planck_ramp;
use num_complex::Complex64;
use rustfft::{Fft, FftPlanner};
use std::ops::Range;
use std::sync::Arc;

/// How two signals are compared: noise curve, frequency band and taper. The default is flat, unbounded and untapered.
#[derive(Clone, Debug)]
pub struct Metric {
    /// Pairs of frequency and power spectral density; empty for flat noise.
    noise: Vec<(f64, f64)>,
    band: (f64, f64),
    taper: (f64, f64),
    length: usize,
}

impl Default for Metric {
    fn default() -> Self {
        Self { noise: Vec::new(), band: (0.0, f64::INFINITY), taper: (0.0, 0.0), length: 0 }
    }
}

impl Metric {
    /// Flat noise, all frequencies, no taper.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the power spectral density at ascending frequencies; empty slices mean flat noise.
    ///
    /// It is interpolated linearly. Frequencies outside the curve, or next to a zero or an infinity in it, are left out.
    pub fn set_noise(&mut self, frequencies: &[f64], psd: &[f64]) -> Result<&mut Self> {
        same_length("psd", psd.len(), "frequencies", frequencies.len())?;
        require(psd.len() != 1, "the length of psd", 1.0, "be at least 2, or 0 for flat noise")?;
        let mut noise: Vec<(f64, f64)> = Vec::new();
        for (&frequency, &density) in frequencies.iter().zip(psd) {
            not_negative("an element of frequencies", frequency)?;
            require(density >= 0.0, "an element of psd", density, "not be negative or NaN")?;
            // Frameworks write either for a frequency that has no weight.
            let density = if density.is_finite() { density } else { 0.0 };
            let ascends = noise.last().is_none_or(|last| frequency > last.0);
            require(ascends, "an element of frequencies", frequency, "exceed the one before; sort the curve")?;
            noise.try_push((frequency, density))?;
        }
        self.noise = noise;
        Ok(self)
    }

    /// Keeps frequencies with `f_min` <= |f| < `f_max`; `f_max` may be infinite.
    pub fn set_band(&mut self, f_min: f64, f_max: f64) -> Result<&mut Self> {
        not_negative("f_min", f_min)?;
        require(f_max > f_min, "f_max", f_max, "exceed f_min")?;
        self.band = (f_min, f_max);
        Ok(self)
    }

    /// Applies Planck ramps of these durations to the start and the end of each signal.
    pub fn set_taper(&mut self, rise: f64, fall: f64) -> Result<&mut Self> {
        not_negative("rise", rise)?;
        not_negative("fall", fall)?;
        self.taper = (rise, fall);
        Ok(self)
    }

    /// Pads the signals with zeros to this many samples. The default, 0, pads enough that no time shift wraps around.
    pub fn set_length(&mut self, samples: usize) -> Result<&mut Self> {
        require(samples <= 1 << 30, "samples", samples as f64, "be at most 2^30")?;
        self.length = samples;
        Ok(self)
    }

    /// The weight 1/S at a frequency, up to a constant; zero where the frequency is left out.
    fn weight(&self, frequency: f64, scale: f64) -> f64 {
        if self.noise.is_empty() {
            return 1.0;
        }
        let above = self.noise.partition_point(|point| point.0 < frequency);
        let density = match (above.checked_sub(1).map(|below| self.noise[below]), self.noise.get(above)) {
            (_, Some(&(f1, s1))) if f1 == frequency => s1,
            (Some((f0, s0)), Some(&(f1, s1))) if s0 > 0.0 && s1 > 0.0 => {
                s0 + (s1 - s0) * ((frequency - f0) / (f1 - f0))
            }
            _ => 0.0,
        };
        if density > 0.0 { scale / density } else { 0.0 }
    }

    /// The transform for signals of two lengths with step `dt`. The curve and the band are in units of 1/`unit` of that
    /// step's time, and frequencies below `floor`, in its own units, are left out as well.
    pub(super) fn whitening(&self, lengths: [usize; 2], dt: f64, unit: f64, floor: f64) -> Result<Whitening> {
        positive("dt", dt)?;
        let (shortest, longest) = (lengths[0].min(lengths[1]), lengths[0].max(lengths[1]));
        require(shortest >= 2, "the length of a signal", shortest as f64, "be at least 2")?;
        let size = if self.length == 0 { fft_size((shortest + longest) as f64)? } else { self.length };
        require(size >= longest, "the padded length", size as f64, "be 0 or at least that of the longer signal")?;
        let (bins, weights) = self.weights(size, dt, unit, floor)?;
        Ok(Whitening { transform: Transform::new(size)?, bins, weights, dt, taper: self.taper })
    }

    /// Gives `whitening` the weights for another `unit` and `floor`; its transform stays.
    pub(super) fn reweigh(&self, whitening: &mut Whitening, unit: f64, floor: f64) -> Result<()> {
        (whitening.bins, whitening.weights) = self.weights(whitening.transform.size(), whitening.dt, unit, floor)?;
        Ok(())
    }

    /// The bins in the band, and 1/sqrt(S) for every bin of positive frequency.
    fn weights(&self, size: usize, dt: f64, unit: f64, floor: f64) -> Result<(Range<usize>, Vec<f64>)> {
        let duration = size as f64 * dt * unit;
        positive("the padded duration, n dt,", duration)?;
        // An edge that misses a bin by a rounding is on it.
        let bin = |frequency: f64| ((frequency * duration * (1.0 - 1e-14)).ceil() as usize).clamp(1, size.div_ceil(2));
        let bins = bin(self.band.0.max(floor / unit))..bin(self.band.1);
        let scale = self.noise.iter().map(|point| point.1).filter(|&s| s > 0.0).fold(f64::MAX, f64::min);
        let mut weights = try_filled(size / 2 + 1, 0.0)?;
        for k in bins.clone() {
            weights[k] = self.weight(k as f64 / duration, scale).sqrt();
        }
        Ok((bins, weights))
    }
}

/// A forward FFT with its scratch space.
pub(super) struct Transform(Arc<dyn Fft<f64>>, Vec<Complex64>);

impl Transform {
    pub fn new(size: usize) -> Result<Self> {
        // Sizes with large prime factors are done through longer transforms.
        reserve_for_plan(if size.is_multiple_of(3) && (size / 3).is_power_of_two() || size.is_power_of_two() {
            size
        } else {
            6 * size
        })?;
        let plan = FftPlanner::new().plan_fft_forward(size);
        let scratch = try_filled(plan.get_inplace_scratch_len(), Complex64::ZERO)?;
        Ok(Self(plan, scratch))
    }

    pub fn size(&self) -> usize {
        self.0.len()
    }

    pub fn apply(&mut self, values: &mut [Complex64]) {
        self.0.process_with_scratch(values, &mut self.1);
    }
}

/// Takes signals to spectra whose plain dot product is the inner product.
pub(super) struct Whitening {
    pub transform: Transform,
    /// The bins of positive frequency in the band.
    pub bins: Range<usize>,
    weights: Vec<f64>,
    pub dt: f64,
    taper: (f64, f64),
}

impl Whitening {
    /// The transform of `samples / scale` under the taper.
    pub fn transformed(
        &mut self,
        samples: impl ExactSizeIterator<Item = Complex64>,
        scale: f64,
    ) -> Result<Vec<Complex64>> {
        let last = samples.len() - 1;
        let ramp = |steps: usize, duration: f64| {
            if duration > 0.0 { planck_ramp(steps as f64 * self.dt / duration) } else { 1.0 }
        };
        let mut spectrum = try_filled(self.transform.size(), Complex64::ZERO)?;
        for (i, (value, sample)) in spectrum.iter_mut().zip(samples).enumerate() {
            *value = sample / scale * (ramp(i, self.taper.0) * ramp(last - i, self.taper.1));
        }
        self.transform.apply(&mut spectrum);
        Ok(spectrum)
    }

    /// The transform of the signal called `name`, at a scale that cannot overflow.
    pub fn spectrum<T: Copy + Into<Complex64>>(&mut self, name: &str, signal: &[T]) -> Result<Vec<Complex64>> {
        let samples = signal.iter().map(|&sample| sample.into());
        self.transformed(samples.clone(), largest_part(name, samples)?)
    }

    /// Weighs a transform. A real signal keeps only its positive frequencies.
    pub fn whiten(&self, spectrum: &mut [Complex64], real: bool) {
        let size = spectrum.len();
        for (k, value) in spectrum.iter_mut().enumerate() {
            *value *= if real && 2 * k > size { 0.0 } else { self.weights[k.min(size - k)] };
        }
    }

    /// Whitens the transform of the signal called `name`, and scales it to norm 1.
    pub fn normalize(&self, name: &str, spectrum: &mut [Complex64], real: bool) -> Result<()> {
        self.whiten(spectrum, real);
        let norm = spectrum.iter().map(Complex64::norm_sqr).sum::<f64>().sqrt();
        if norm < 1e-140 {
            return Err(silent(name));
        }
        spectrum.iter_mut().for_each(|value| *value /= norm);
        Ok(())
    }

    /// The whitened spectrum of the signal called `name`, with norm 1.
    pub fn unit_spectrum<T: Copy + Into<Complex64>>(
        &mut self,
        name: &str,
        signal: &[T],
        real: bool,
    ) -> Result<Vec<Complex64>> {
        let mut spectrum = self.spectrum(name, signal)?;
        self.normalize(name, &mut spectrum, real).map(|()| spectrum)
    }
}

pub(super) fn silent(name: &str) -> Error {
    Error::Argument(format!(
        "{name} has no power in the band: it needs some; check the step, the band and the noise curve"
    ))
}

/// The scale of a signal, which must be finite and not all zero.
pub(super) fn largest_part(name: &str, samples: impl Iterator<Item = Complex64>) -> Result<f64> {
    let mut largest: f64 = 0.0;
    for part in samples.flat_map(|sample| [sample.re, sample.im]) {
        if !part.is_finite() {
            finite(&format!("a sample of {name}"), part)?;
        }
        largest = largest.max(part.abs());
    }
    if largest > 0.0 { Ok(largest) } else { Err(silent(name)) }
}
