//! The default method: each octave from the times that reach it, at the rate that it needs. See docs/numerics.md.

use super::blocks::{Block, PADDING, blocks};
use super::interpolation::Interpolation;
use super::levels::Levels;
use super::octaves::{Indices, Octaves};
use super::request::{Frequencies, Output};
use super::transforms::Transforms;
use crate::error::Result;
use crate::numerics::{Halfband, Kernel, Lanes, SPREAD, TryGrow};
use crate::waveform::Tapered;

/// The memory of the method.
#[derive(Default)]
pub(super) struct Cascade {
    levels: Levels,
    indices: Indices,
    /// For each level in use, the two series of its present block.
    series: Vec<[Vec<f64>; 2]>,
    halfband: Halfband,
}

impl Cascade {
    /// Returns the length of the longest block.
    pub fn transform(
        &mut self,
        transforms: &mut Transforms,
        source: &Tapered,
        frequencies: Frequencies,
        output: &mut Output,
    ) -> Result<usize> {
        // All is allocated before anything is written.
        let longest = self.prepare(transforms, source, frequencies)?;
        output.clear();
        self.add(transforms, source, frequencies, output).map(|()| longest)
    }

    /// Lays out the levels and allocates for them. Returns the length of the longest block.
    pub fn prepare(
        &mut self,
        transforms: &mut Transforms,
        source: &Tapered,
        frequencies: Frequencies,
    ) -> Result<usize> {
        self.levels.lay_out(source)?;
        self.series.try_lengthen(self.levels.used.len(), Default::default())?;
        self.indices = Indices::new(&self.levels, frequencies);
        let Self { levels, indices, series, halfband } = self;
        let (octaves, output) = (&Octaves { levels, frequencies, indices }, &mut Output::Mode(&mut []));
        let mut pass = Pass { levels, octaves, source, series, halfband, transforms, output };
        pass.coarsest().try_fold(0, |longest, block| pass.reserve(&block).map(|n| n.max(longest)))
    }

    /// Adds the spectra for which it was prepared.
    pub fn add(
        &mut self,
        transforms: &mut Transforms,
        source: &Tapered,
        frequencies: Frequencies,
        output: &mut Output,
    ) -> Result<()> {
        let Self { levels, indices, series, halfband } = self;
        let octaves = &Octaves { levels, frequencies, indices };
        source.instruction_set().run(Pass { levels, octaves, source, series, halfband, transforms, output })
    }

    pub fn heap_bytes(&self) -> usize {
        let series = self.series.iter().flatten().map(Vec::capacity).sum::<usize>() * size_of::<f64>();
        self.levels.heap_bytes() + series + self.halfband.heap_bytes()
    }
}

struct Pass<'a, 'o> {
    levels: &'a Levels,
    octaves: &'a Octaves<'a>,
    source: &'a Tapered<'a>,
    series: &'a mut [[Vec<f64>; 2]],
    halfband: &'a mut Halfband,
    transforms: &'a mut Transforms,
    output: &'a mut Output<'o>,
}

impl<'a> Pass<'a, '_> {
    fn coarsest(&self) -> impl Iterator<Item = Block> + use<'a> {
        blocks(self.levels, self.levels.used.start, self.levels.whole(self.levels.used.start))
    }

    /// Allocates for a block and the finer ones within it, and returns the length of the longest.
    fn reserve(&mut self, block: &Block) -> Result<usize> {
        for series in &mut self.series[block.level - self.levels.used.start] {
            series.try_lengthen(block.len(), 0.0)?;
        }
        self.halfband.reserve(block.len())?;
        if self.octaves.is_wanted(block.level) {
            self.transforms.reserve(block.fft_size()?)?;
        }
        block.finer(self.levels).try_fold(block.len(), |longest, finer| Ok(longest.max(self.reserve(&finer)?)))
    }

    /// Leaves the windowed signal in the block's series, and adds its octave and all higher ones to the output.
    fn run_block<V: Lanes>(&mut self, block: &Block) -> Result<()> {
        let (depth, length) = (block.level - self.levels.used.start, block.len());
        block.sample(self.levels, self.source, self.series[depth].each_mut().map(|series| &mut series[..length]));
        for finer in block.finer(self.levels) {
            self.run_block::<V>(&finer)?;
            const { assert!(PADDING / 2 + SPREAD / 2 <= PADDING) };
            let first = (finer.first() / 2 - block.first()) as usize - SPREAD / 2;
            let (coarse, fine) = self.series.split_at_mut(depth + 1);
            for (coarse, fine) in coarse[depth].iter_mut().zip(&fine[0]) {
                let reached = &mut coarse[first..][..finer.len() / 2 + SPREAD];
                self.halfband.add_decimated::<V>(&fine[..finer.len()], reached);
            }
        }
        if self.octaves.is_wanted(block.level) {
            let (series, dt) = (self.series[depth].each_ref().map(|s| &s[..length]), self.levels.step(block.level));
            let interpolation = Interpolation::new::<V>(self.transforms, block, dt, series)?;
            self.octaves.add::<V>(block.level, &interpolation, self.output);
        }
        Ok(())
    }
}

impl Kernel for Pass<'_, '_> {
    type Output = Result<()>;

    fn run<V: Lanes>(mut self) -> Result<()> {
        self.coarsest().try_for_each(|block| self.run_block::<V>(&block))
    }
}
