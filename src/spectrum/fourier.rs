//! The polarizations and the modes in the frequency domain.

use super::composite::Composite;
use super::plain::{plain_serves, plain_transform};
use super::request::{Frequencies, Output, check_not_negative};
use super::series::{band_limited, series_length};
use super::transforms::Transforms;
use crate::error::{Error, Result, finite_list, positive, require, same_length};
use crate::harmonics::{HarmonicPoint, Harmonics};
use crate::numerics::try_filled;
use crate::waveform::{Response, SHORTEST_SEGMENT, Tapered, View, Waveform};
use num_complex::Complex64;

/// A workspace never keeps more than this between calls.
const MOST_KEPT_BYTES: usize = 32 << 20;
/// It keeps up to this much whatever the last call needed, so that a sampler's changing signals make no new plans.
const ALWAYS_KEPT_BYTES: usize = 4 << 20;
/// In between, it keeps this much for each sample of the last call's longest series: some five times its need.
const KEPT_BYTES_PER_SAMPLE: usize = 1024;

/// FFT plans and buffers that are reused from call to call. Use one for each thread.
///
/// Every spectrum is the integral of h(t) exp(-2 pi i f t) dt over the tapered signal, whose peak is at t = 0.
#[derive(Default)]
pub struct Fourier {
    transforms: Transforms,
    composite: Composite,
}

impl Fourier {
    /// An empty workspace.
    pub fn new() -> Self {
        Self::default()
    }

    /// The spectra of the polarizations at f = k `delta_f` from k = 0.
    ///
    /// An inverse FFT has the peak at index 0 and the inspiral at the end. Returns whether the signal is longer than
    /// `1/delta_f`; then it wraps around in that FFT.
    pub fn polarizations(
        &mut self,
        waveform: &Waveform,
        view: &View,
        delta_f: f64,
        hplus: &mut [Complex64],
        hcross: &mut [Complex64],
    ) -> Result<bool> {
        let source = Tapered::polarizations(waveform, view)?;
        same_length("hcross", hcross.len(), "hplus", hplus.len())?;
        self.on_grid(source, delta_f, hplus.len(), Output::Polarizations([hplus, hcross]))
    }

    /// The spectra of the polarizations at any frequencies that are not negative, in any order.
    pub fn polarizations_at(
        &mut self,
        waveform: &Waveform,
        view: &View,
        frequencies: &[f64],
        hplus: &mut [Complex64],
        hcross: &mut [Complex64],
    ) -> Result<()> {
        let source = Tapered::polarizations(waveform, view)?;
        same_length("hplus", hplus.len(), "frequencies", frequencies.len())?;
        same_length("hcross", hcross.len(), "frequencies", frequencies.len())?;
        check_not_negative(frequencies)?;
        self.transform(&source, Frequencies::List(frequencies), Output::Polarizations([hplus, hcross]))
    }

    /// The spectrum of one mode, any that [`Waveform::mode`] gives, on a grid of step `delta_f` with
    /// f = 0 in its middle. It returns what [`Fourier::polarizations`] does.
    pub fn mode(
        &mut self,
        waveform: &Waveform,
        l: i32,
        m: i32,
        distance: f64,
        delta_f: f64,
        mode: &mut [Complex64],
    ) -> Result<bool> {
        let source = Tapered::mode(waveform, l, m, distance)?;
        let rule = "be odd: n frequencies of each sign, and zero";
        require(mode.len() % 2 == 1 || mode.is_empty(), "the length of mode", mode.len() as f64, rule)?;
        self.on_grid(source, delta_f, mode.len().div_ceil(2), Output::Mode(mode))
    }

    /// The same at any frequencies of either sign, in any order. A mode with m > 0 lies mostly at negative ones.
    pub fn mode_at(
        &mut self,
        waveform: &Waveform,
        l: i32,
        m: i32,
        distance: f64,
        frequencies: &[f64],
        mode: &mut [Complex64],
    ) -> Result<()> {
        let source = Tapered::mode(waveform, l, m, distance)?;
        same_length("mode", mode.len(), "frequencies", frequencies.len())?;
        finite_list("frequencies", frequencies)?;
        self.transform(&source, Frequencies::List(frequencies), Output::ModeAt(frequencies, mode))
    }

    /// What the harmonics of a mode with m > 0 leave of the conjugate of its spectrum at -f: the merger, and the
    /// ripples of the start and the end. See [`Harmonics::in_frequency`].
    pub fn remainder_at(
        &mut self,
        waveform: &Waveform,
        harmonics: &Harmonics,
        (l, m): (i32, i32),
        distance: f64,
        frequencies: &[f64],
        remainder: &mut [Complex64],
    ) -> Result<()> {
        harmonics.check_source(waveform)?;
        require(m > 0, "m", m.into(), "be positive, as for the harmonics")?;
        let mut points = try_filled(frequencies.len(), HarmonicPoint::default())?;
        // The spectrum of (l,-m) is (-1)^l times that conjugate.
        self.mode_at(waveform, l, -m, distance, frequencies, remainder)?;
        remainder.iter_mut().for_each(|value| *value *= (-1.0f64).powi(l));
        for &index in harmonics.indices().iter().filter(|index| (index.0, index.1) == (l, m)) {
            harmonics.in_frequency(index, distance, frequencies, &mut points)?;
            remainder.iter_mut().zip(&points).for_each(|(value, point)| *value -= point.strain);
        }
        Ok(())
    }

    /// The spectrum of what a detector records while it moves, at any frequencies that are not negative.
    pub fn detector_at(
        &mut self,
        waveform: &Waveform,
        view: &View,
        response: &Response,
        frequencies: &[f64],
        strain: &mut [Complex64],
    ) -> Result<()> {
        let source = Tapered::detected(waveform, view, response)?;
        same_length("strain", strain.len(), "frequencies", frequencies.len())?;
        check_not_negative(frequencies)?;
        // The second series is zero.
        self.transform(&source, Frequencies::List(frequencies), Output::ModeAt(frequencies, strain))
    }

    /// The number of samples of [`Fourier::series`] that hold the signal.
    pub fn series_length(waveform: &Waveform, dt: f64) -> Result<usize> {
        // A precessing signal has only the modes that are selected.
        let (l, m) = if waveform.summary()?.is_precessing { waveform.source_modes()?[0] } else { (2, 2) };
        series_length(&Tapered::mode(waveform, l, m, 1.0)?, dt)
    }

    /// The tapered polarizations without what lies above the Nyquist frequency, so that nothing is aliased.
    ///
    /// The samples are at [`Summary::taper_start_time`](crate::Summary) + i `dt`.
    pub fn series(
        &mut self,
        waveform: &Waveform,
        view: &View,
        dt: f64,
        hplus: &mut [f64],
        hcross: &mut [f64],
    ) -> Result<()> {
        let source = Tapered::polarizations(waveform, view)?;
        same_length("hcross", hcross.len(), "hplus", hplus.len())?;
        let longest = band_limited(&mut self.composite.cascades[0], &mut self.transforms, &source, dt, [hplus, hcross]);
        self.tidy(longest)
    }

    /// The same for one mode, any that [`Waveform::mode`] gives.
    pub fn mode_series(
        &mut self,
        waveform: &Waveform,
        l: i32,
        m: i32,
        distance: f64,
        dt: f64,
        mode: &mut [Complex64],
    ) -> Result<()> {
        let source = Tapered::mode(waveform, l, m, distance)?;
        let (mut re, mut im) = (try_filled(mode.len(), 0.0)?, try_filled(mode.len(), 0.0)?);
        let longest =
            band_limited(&mut self.composite.cascades[0], &mut self.transforms, &source, dt, [&mut re, &mut im]);
        self.tidy(longest)?;
        mode.iter_mut().zip(re.into_iter().zip(im)).for_each(|(h, (re, im))| *h = Complex64::new(re, im));
        Ok(())
    }

    /// The memory that the workspace holds, in bytes; that of its FFT plans is an estimate.
    pub fn memory_bytes(&self) -> usize {
        size_of::<Self>() + self.transforms.heap_bytes() + self.composite.heap_bytes()
    }

    fn on_grid(&mut self, source: Tapered, step: f64, count: usize, output: Output) -> Result<bool> {
        positive("delta_f", step)?;
        require(step <= 1.0 / SHORTEST_SEGMENT, "delta_f", step, "not be so large that the frequencies overflow")?;
        self.transform(&source, Frequencies::Uniform { step, count }, output).map(|()| source.outlasts(1.0 / step))
    }

    fn transform(&mut self, source: &Tapered, frequencies: Frequencies, mut output: Output) -> Result<()> {
        let longest = match frequencies {
            Frequencies::Uniform { count: 0, .. } | Frequencies::List([]) => return Ok(()),
            Frequencies::Uniform { step, count } if source.is_reference() && plain_serves(source, step) => {
                plain_transform(&mut self.transforms, source, (step, count), &mut output)
            }
            _ => self.composite.transform(&mut self.transforms, source, frequencies, &mut output),
        };
        self.tidy(longest)
    }

    /// Gives back the memory, unless a call with this longest series has use for it.
    fn tidy(&mut self, longest: Result<usize>) -> Result<()> {
        let kept = match longest {
            Ok(samples) => samples.saturating_mul(KEPT_BYTES_PER_SAMPLE).clamp(ALWAYS_KEPT_BYTES, MOST_KEPT_BYTES),
            Err(Error::Memory) => 0,
            Err(_) => ALWAYS_KEPT_BYTES,
        };
        if self.memory_bytes() > kept {
            *self = Self::default();
        }
        longest.map(drop)
    }
}
