//! One detector's data, weighted by its noise, in frequency and octave by octave in time.

use crate::error::{Error, Number, Result, finite, not_negative, positive, require, same_length};
use crate::numerics::{PASSBAND, TryGrow, reserve_for_plan, try_filled};
use num_complex::{Complex32, Complex64};
use realfft::RealFftPlanner;
use std::ops::Range;

/// Level 0 has this many samples in the data's duration.
pub(super) const COARSEST_SAMPLES: usize = 64;
/// Nine hours up to 2048 Hz, which take 4 GB for each detector.
const MOST_BINS: usize = 1 << 26;
/// The weighted data are kept in single precision.
const LOUDEST: f64 = 1e20;
/// Of a step. A frequency that differs from a band's edge by rounding is within the band.
const ROUNDING: f64 = 1e-6;

/// What a detector recorded in one segment, whose duration is 1/`delta_f`.
#[derive(Clone, Copy, Debug)]
pub struct Recording<'a> {
    /// The segment's first instant, by any clock that all detectors share.
    pub start_time: f64,
    /// The step of the frequencies, which begin at zero.
    pub delta_f: f64,
    /// The integral of d(t) exp(-2 pi i f (t - `start_time`)) over the segment.
    pub strain: &'a [Complex64],
    /// The one-sided power spectral density of the noise. Where it is infinite, the strain has no weight.
    pub psd: &'a [f64],
    /// The lowest frequency that counts. Zero itself never does.
    pub f_min: f64,
    /// The highest; it may be infinite.
    pub f_max: f64,
}

/// The strain times the weights, and the weights, in some bins of frequency or at some times.
#[derive(Clone, Default)]
pub(super) struct Weighted<T> {
    pub strain: Vec<T>,
    pub weights: Vec<f32>,
}

pub(super) struct Detector {
    pub start_time: f64,
    /// A strain is measured in this, the root of the lowest noise, and a weight in its inverse square.
    pub unit: f64,
    /// From the first with any weight to the last.
    pub bins: Range<usize>,
    /// From bin 0 on.
    pub spectra: Weighted<Complex32>,
    /// For each level, the inverse FFT of its octave at its rate. Of the weights, which are even, there is one half.
    pub octaves: Vec<Weighted<f32>>,
}

/// Some neighbours among the detectors of a network.
#[derive(Clone, Copy)]
pub(super) struct Group<'a> {
    pub first: usize,
    pub detectors: &'a [Detector],
    pub duration: f64,
}

impl<'a> Group<'a> {
    /// With their places in the network.
    pub fn each(&self) -> impl Iterator<Item = (usize, &'a Detector)> {
        (self.first..).zip(self.detectors)
    }

    /// The smallest range that holds each one's.
    pub fn hull(&self, of: impl Fn(&Detector) -> Range<usize>) -> Range<usize> {
        let ranges = self.detectors.iter().map(of).filter(|range| !range.is_empty());
        ranges.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end)).unwrap_or(0..0)
    }
}

/// The bins that a level serves.
pub(super) fn octave(level: usize) -> Range<usize> {
    let top = |level: usize| (PASSBAND * (COARSEST_SAMPLES << level) as f64) as usize;
    level.checked_sub(1).map_or(0, top)..top(level)
}

pub(super) fn level_of(bin: usize) -> usize {
    (0..).take_while(|&level| octave(level).end <= bin).count()
}

pub(super) fn common(a: &Range<usize>, b: &Range<usize>) -> Range<usize> {
    let start = a.start.max(b.start);
    start..a.end.min(b.end).max(start)
}

impl Recording<'_> {
    /// The bins from the first with any weight to the last.
    fn weighted_bins(&self) -> Result<Range<usize>> {
        let &Self { start_time, delta_f, strain, psd, f_min, f_max } = self;
        finite("start_time", start_time)?;
        positive("delta_f", delta_f)?;
        require((1e-30..1e30).contains(&delta_f), "delta_f", delta_f, "lie between 1e-30 and 1e30")?;
        same_length("psd", psd.len(), "strain", strain.len())?;
        not_negative("f_min", f_min)?;
        require(f_max >= 0.0, "f_max", f_max, "be a frequency, or infinity for all that there are")?;
        let first = ((f_min / delta_f - ROUNDING).ceil() as usize).max(1);
        let band = common(&(first..((f_max / delta_f + ROUNDING) as usize).saturating_add(1)), &(0..psd.len()));
        let mut weighted = band.filter(|&bin| psd[bin] != f64::INFINITY);
        let Some(first) = weighted.next() else {
            let [f_min, f_max, last] = [f_min, f_max, psd.len().saturating_sub(1) as f64 * delta_f].map(Number);
            return Err(Error::Argument(format!(
                "f_min = {f_min}, f_max = {f_max}: the band is empty; it must hold a frequency of the data, which end \
                 at {last}, at which the noise is finite"
            )));
        };
        let end = weighted.next_back().unwrap_or(first) + 1;
        if end > MOST_BINS {
            return Err(Error::Limit(format!(
                "the band ends at bin {end}, over the limit of 2^26; lower f_max, or shorten the segment"
            )));
        }
        Ok(first..end)
    }

    fn refusal(&self, name: &str, bin: usize, value: f64, rule: &str) -> Error {
        let [frequency, value] = [bin as f64 * self.delta_f, value].map(Number);
        Error::Argument(format!("{name}[{bin}] = {value}, at the frequency {frequency}: it must {rule}"))
    }
}

impl Detector {
    pub fn new(recording: &Recording) -> Result<Self> {
        let (bins, &Recording { start_time, strain, psd, .. }) = (recording.weighted_bins()?, recording);
        if let Some(bin) = bins.clone().find(|&bin| psd[bin].is_nan() || psd[bin] < f64::MIN_POSITIVE) {
            let rule = "be positive; raise f_min or lower f_max, or set it to infinity for no weight";
            return Err(recording.refusal("psd", bin, psd[bin], rule));
        }
        let lowest = psd[bins.clone()].iter().copied().fold(f64::INFINITY, f64::min);
        let unit = lowest.sqrt();
        let mut spectra =
            Weighted { strain: try_filled(bins.end, Complex32::ZERO)?, weights: try_filled(bins.end, 0.0)? };
        for bin in bins.clone().filter(|&bin| psd[bin].is_finite()) {
            let weight = lowest / psd[bin];
            let value = strain[bin] * (weight / unit);
            if !strain[bin].is_finite() {
                let rule = "be finite; fill or gate the gaps in the data before the transform";
                return Err(recording.refusal("strain", bin, strain[bin].re + strain[bin].im, rule));
            }
            if value.l1_norm() > LOUDEST {
                let rule = "be under 1e20 times the noise; check the units of both";
                return Err(recording.refusal("strain", bin, strain[bin].norm(), rule));
            }
            (spectra.strain[bin], spectra.weights[bin]) =
                (Complex32::new(value.re as f32, value.im as f32), weight as f32);
        }
        let mut octaves = Vec::new();
        for level in 0..=level_of(bins.end - 1) {
            octaves.try_push(in_time(&spectra, level, common(&octave(level), &bins))?)?;
        }
        Ok(Self { start_time, unit, bins, spectra, octaves })
    }

    pub fn heap_bytes(&self) -> usize {
        let of_octaves = self.octaves.iter().map(|octave| octave.strain.len() + octave.weights.len());
        (3 * self.spectra.weights.len() + of_octaves.sum::<usize>()) * size_of::<f32>()
    }
}

fn in_time(spectra: &Weighted<Complex32>, level: usize, bins: Range<usize>) -> Result<Weighted<f32>> {
    if bins.is_empty() {
        return Ok(Weighted::default());
    }
    let size = COARSEST_SAMPLES << level;
    reserve_for_plan(size)?;
    let plan = RealFftPlanner::<f64>::new().plan_fft_inverse(size);
    let (mut spectrum, mut series) = (try_filled(size / 2 + 1, Complex64::ZERO)?, try_filled(size, 0.0)?);
    let mut scratch = try_filled(plan.get_scratch_len(), Complex64::ZERO)?;
    let mut transform = |value: &dyn Fn(usize) -> Complex32, length: usize| {
        spectrum.fill(Complex64::ZERO);
        for bin in bins.clone() {
            spectrum[bin] = Complex64::new(value(bin).re.into(), value(bin).im.into()) / size as f64;
        }
        plan.process_with_scratch(&mut spectrum, &mut series, &mut scratch)
            .map_err(|error| Error::Internal(error.to_string()))?;
        let mut kept = try_filled(length, 0.0)?;
        kept.iter_mut().zip(&series).for_each(|(kept, &value)| *kept = value as f32);
        Ok::<_, Error>(kept)
    };
    Ok(Weighted {
        strain: transform(&|bin| spectra.strain[bin], size)?,
        weights: transform(&|bin| spectra.weights[bin].into(), size / 2 + 1)?,
    })
}
