//! A spectrum in three parts: the slow part by its harmonics, and the FFT for what comes before and after.

use super::cascade::Cascade;
use super::request::{Frequencies, Output};
use super::route::cheaper_as_harmonics;
use super::short::{Piece, Short};
use super::transforms::Transforms;
use super::views::ModeSpectra;
use crate::error::Result;
use crate::harmonics::SlowSpectrum;
use crate::model::modes::MODES;
use crate::waveform::{Side, Tapered};
use num_complex::Complex64;

/// Of the harmonics' power. An octave of a spectrum gets the errors of several modes, and may have 1e-6.
const THRESHOLD: f64 = 2e-8;

/// The memory of the method.
#[derive(Default)]
pub(super) struct Composite {
    /// The first also serves a whole signal.
    pub cascades: [Cascade; 2],
    short: Short,
    slow: SlowSpectrum,
    kept: ModeSpectra,
}

impl Composite {
    /// Returns how many samples a series would have that took as much memory.
    pub fn transform(
        &mut self,
        transforms: &mut Transforms,
        source: &Tapered,
        frequencies: Frequencies,
        output: &mut Output,
    ) -> Result<usize> {
        if !self.kept.holds(source, frequencies) {
            source.signal().check_bursts(source.in_orbits_time(source.span()))?;
            let intervals = cheaper_as_harmonics(source, frequencies);
            let windows = intervals.map_or(Ok(None), |intervals| self.slow.prepare(source, intervals, THRESHOLD))?;
            let Some([opening, closing]) = windows else {
                return self.cascades[0].transform(transforms, source, frequencies, output);
            };
            let sides = &[source.on(Side::Before(opening)), source.on(Side::After(closing))];
            if !(ModeSpectra::suits(source, frequencies) && self.all_modes(transforms, sides, frequencies)?) {
                return self.one_view(transforms, sides, frequencies, output);
            }
        }
        self.kept.project(source, output);
        Ok(self.slow.samples())
    }

    /// Fills the kept spectra, if both sides are short enough for that.
    fn all_modes(
        &mut self,
        transforms: &mut Transforms,
        sides: &[Tapered; 2],
        frequencies: Frequencies,
    ) -> Result<bool> {
        let (Self { short, slow, kept, .. }, highest) = (self, frequencies.magnitudes().fold(0.0, f64::max));
        let (Some(early), Some(late)) = (Piece::of(&sides[0], highest)?, Piece::of(&sides[1], highest)?) else {
            return Ok(false);
        };
        kept.begin(frequencies)?;
        for side in sides.iter().zip([early, late]) {
            short.add(transforms, side, &kept.frequencies, &mut kept.spectra)?;
        }
        slow.evaluate(&sides[0], frequencies.magnitudes(), |mode, index, parts| kept.add(mode, index, parts));
        kept.finish(&sides[0]);
        Ok(true)
    }

    fn one_view(
        &mut self,
        transforms: &mut Transforms,
        sides @ [source, _]: &[Tapered; 2],
        frequencies: Frequencies,
        output: &mut Output,
    ) -> Result<usize> {
        // All is allocated before anything is written.
        let mut longest = self.slow.samples();
        for (cascade, side) in self.cascades.iter_mut().zip(sides) {
            longest = longest.max(cascade.prepare(transforms, side, frequencies)?);
        }
        output.clear();
        for (cascade, side) in self.cascades.iter_mut().zip(sides) {
            cascade.add(transforms, side, frequencies, output)?;
        }
        // A detector's harmonics have their weights in them.
        let plain = [[Complex64::ONE; MODES.len()], [Complex64::ZERO; MODES.len()]];
        let [first, second] = if source.response.is_some() { plain } else { source.projection.weights };
        self.slow.evaluate(source, frequencies.magnitudes(), |mode, index, [re, im]| {
            output.add(index, [first[mode], second[mode]].map(|weight| re * weight.re - im * weight.im));
        });
        Ok(longest)
    }

    pub fn heap_bytes(&self) -> usize {
        let cascades = self.cascades.iter().map(Cascade::heap_bytes).sum::<usize>();
        cascades + self.short.heap_bytes() + self.slow.heap_bytes() + self.kept.heap_bytes()
    }
}
