//! The spectra of the modes at a short list of frequencies, from which any view is a weighted sum.

use super::request::{Frequencies, Output};
use super::short::Spectra;
use crate::error::Result;
use crate::model::modes::{MODES, PerMode};
use crate::numerics::{Kernel, Lanes, Row, TryGrow, vectorized};
use crate::waveform::Tapered;
use num_complex::Complex64;

/// That many take 1 MB.
const MOST_FREQUENCIES: usize = 4096;

#[derive(Default)]
pub(super) struct ModeSpectra {
    /// The solve and the modes that it holds.
    known: Option<(u64, PerMode<bool>)>,
    pub frequencies: Vec<f64>,
    pub spectra: Vec<Spectra>,
}

impl ModeSpectra {
    /// Whether it could serve such a request.
    pub fn suits(source: &Tapered, frequencies: Frequencies) -> bool {
        frequencies.len() <= MOST_FREQUENCIES && source.response.is_none()
    }

    pub fn holds(&self, source: &Tapered, frequencies: Frequencies) -> bool {
        self.known == Some((source.solution.serial, source.modes))
            && Self::suits(source, frequencies)
            && frequencies.magnitudes().eq(self.frequencies.iter().copied())
    }

    /// Makes room for zeros at these frequencies.
    pub fn begin(&mut self, frequencies: Frequencies) -> Result<()> {
        self.known = None;
        self.frequencies.try_resize(frequencies.len(), 0.0)?;
        self.frequencies.iter_mut().zip(frequencies.magnitudes()).for_each(|(kept, frequency)| *kept = frequency);
        Ok(self.spectra.try_refill(frequencies.len(), Spectra::default())?)
    }

    /// Adds the transforms of a mode's real and imaginary part.
    pub fn add(&mut self, mode: usize, index: usize, parts: [Complex64; 2]) {
        let spectra = &mut self.spectra[index];
        for (lane, part) in (2 * mode..).zip(parts) {
            (spectra.re[lane], spectra.im[lane]) = (spectra.re[lane] + part.re, spectra.im[lane] + part.im);
        }
    }

    /// Takes the spectra as complete.
    pub fn finish(&mut self, source: &Tapered) {
        self.known = Some((source.solution.serial, source.modes));
    }

    pub fn project(&self, source: &Tapered, output: &mut Output) {
        // The real part of w (a + ib) has the transform Re(w) a - Im(w) b.
        let weights = source.projection.weights.map(|weights| {
            let part = |lane: usize| [weights[lane / 2].re, -weights[lane / 2].im][lane % 2];
            Row::from_fn(|lane| if lane < 2 * MODES.len() { part(lane) } else { 0.0 })
        });
        output.clear();
        source.instruction_set().run(Projecting { kept: self, weights, output });
    }

    pub fn heap_bytes(&self) -> usize {
        self.spectra.capacity() * size_of::<Spectra>() + self.frequencies.capacity() * size_of::<f64>()
    }
}

struct Projecting<'a, 'o> {
    kept: &'a ModeSpectra,
    weights: [Row; 2],
    output: &'a mut Output<'o>,
}

impl Kernel for Projecting<'_, '_> {
    type Output = ();

    #[inline(never)]
    fn run<V: Lanes>(self) {
        vectorized!(V, {
            for (index, (spectra, &frequency)) in self.kept.spectra.iter().zip(&self.kept.frequencies).enumerate() {
                let (re, im, mut sums) = (V::load(&spectra.re), V::load(&spectra.im), [Complex64::ZERO; 2]);
                for (sum, weights) in sums.iter_mut().zip(&self.weights) {
                    // A real series has a real mean, which the kernel's error would spoil.
                    *sum = Complex64::new(re.dot(weights), if frequency == 0.0 { 0.0 } else { im.dot(weights) });
                }
                self.output.add(index, sums);
            }
        })
    }
}
