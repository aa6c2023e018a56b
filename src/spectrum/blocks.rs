//! Blocks: as much of a window as one FFT takes, and the signal's samples in them.

use super::levels::{Levels, RAMP, Window};
use crate::error::Result;
use crate::numerics::{OVERSAMPLING, SPREAD, fft_size, kaiser_ramp};
use crate::waveform::{Tapered, Times};
use once_cell::race::OnceBox;
use std::ops::Range;

/// Zeros on each side of a block, into which the filter spreads the finer levels.
pub(super) const PADDING: usize = SPREAD;
/// The largest FFT. It bounds the memory whatever the signal's length; each further block of a window costs the
/// frequencies of its octave one more interpolation.
const LARGEST_FFT: usize = 1 << 17;
const LONGEST_BLOCK: i64 = ((LARGEST_FFT as f64 / OVERSAMPLING) as i64 - 2 * PADDING as i64) / 2 * 2;
/// The ramps leak under 1e-7 beyond a quarter of the top frequency of the level below.
const RAMP_BETA: f64 = 16.0;

/// The ramps of the windows, and the length of the blocks.
pub(crate) struct Cutting {
    /// From 0 to 1, with a value for each sample.
    pub ramp: &'static [f64],
    pub longest: i64,
}

impl Cutting {
    /// That of the spectra.
    fn of_spectra() -> &'static Self {
        static VALUES: OnceBox<[f64; RAMP as usize + 1]> = OnceBox::new();
        static CUTTING: OnceBox<Cutting> = OnceBox::new();
        let ramp = || VALUES.get_or_init(|| Box::new(kaiser_ramp(RAMP_BETA)));
        CUTTING.get_or_init(|| Box::new(Self { ramp: ramp(), longest: LONGEST_BLOCK }))
    }

    /// The blocks of a level within some of its samples.
    pub fn blocks<'a>(&'a self, levels: &'a Levels, level: usize, within: Range<i64>) -> impl Iterator<Item = Block> {
        let (windows, whole, ramp) = (levels.windows(level), levels.whole(level), self.ramp.len() as i64 - 1);
        let first = windows.partition_point(|window| window.end + ramp <= within.start);
        let (start, end) = (within.start.max(whole.start), within.end.min(whole.end));
        windows[first..].iter().take_while(move |window| window.start - ramp < end).flat_map(move |window| {
            let (start, end) = (start.max(window.start - ramp), end.min(window.end + ramp));
            let block = move |first: i64| Block {
                level,
                samples: first..end.min(first + self.longest),
                window: window.clone(),
            };
            (start..end).step_by(self.longest as usize).map(block)
        })
    }

    /// The parts of a block that the next level leaves to it.
    pub fn gaps<'a>(&'a self, levels: &'a Levels, block: &'a Block) -> impl Iterator<Item = Gap<'a>> {
        let (finer, samples) = (levels.windows(block.level + 1), &block.samples);
        let first = finer.partition_point(|window| window.start <= 2 * samples.start);
        // Far windows stand in for those that do not exist.
        let between = |next: usize| {
            let before = next.checked_sub(1).map_or(i64::MIN / 2, |previous| finer[previous].end);
            before..finer.get(next).map_or(i64::MAX / 2, |window| window.start)
        };
        let gaps = (first..=finer.len()).map(between).take_while(|between| between.start / 2 < samples.end);
        let gap = |between: Range<i64>| {
            let samples = samples.start.max(between.start / 2)..samples.end.min(between.end / 2);
            Gap { samples, between, window: &block.window, ramp: self.ramp }
        };
        gaps.map(gap).filter(|gap| !gap.samples.is_empty())
    }
}

#[derive(Clone)]
pub(crate) struct Block {
    pub level: usize,
    /// Its samples, without the padding. Blocks are cut without a ramp, since sums over samples simply add.
    pub samples: Range<i64>,
    /// The window that it is part of.
    window: Window,
}

pub(crate) struct Gap<'a> {
    pub samples: Range<i64>,
    /// From one window of the next level to the other, in that level's samples.
    between: Range<i64>,
    window: &'a Window,
    ramp: &'a [f64],
}

impl Gap<'_> {
    /// The samples near its ends, each with its window less the windows of the next level. Elsewhere that is 1.
    pub fn weights(&self) -> impl Iterator<Item = (i64, f64)> {
        let (Range { start, end }, length) = (self.samples.clone(), self.ramp.len() as i64 - 1);
        let outside = move |distance: i64| self.ramp[(length - distance.clamp(0, length)) as usize];
        let inner = end.min(start + length);
        (start..inner).chain(inner.max(end - length)..end).map(move |n| {
            let own = outside((self.window.start - n).max(n - self.window.end));
            (n, own - outside((2 * n - self.between.start).min(self.between.end - 2 * n)))
        })
    }
}

/// The blocks of a spectrum.
pub(super) fn blocks(levels: &Levels, level: usize, within: Range<i64>) -> impl Iterator<Item = Block> {
    Cutting::of_spectra().blocks(levels, level, within)
}

impl Block {
    /// The number of its samples, with the padding.
    pub(super) fn len(&self) -> usize {
        (self.samples.end - self.samples.start) as usize + 2 * PADDING
    }

    /// The sample at the start of its buffer.
    pub(super) fn first(&self) -> i64 {
        self.samples.start - PADDING as i64
    }

    pub(super) fn fft_size(&self) -> Result<usize> {
        fft_size(OVERSAMPLING * self.len() as f64)
    }

    /// The blocks of the next level within this one.
    pub(super) fn finer<'a>(&self, levels: &'a Levels) -> impl Iterator<Item = Self> + use<'a> {
        blocks(levels, self.level + 1, 2 * self.samples.start..2 * self.samples.end)
    }

    /// Fills its buffers with the signal times its window less the windows of the next level.
    pub(super) fn sample(&self, levels: &Levels, source: &Tapered, mut buffers: [&mut [f64]; 2]) {
        let (dt, mut filled) = (levels.step(self.level), 0);
        let index = |sample: i64| (sample - self.first()) as usize;
        for gap in Cutting::of_spectra().gaps(levels, self) {
            let Range { start, end } = gap.samples;
            buffers.iter_mut().for_each(|buffer| buffer[filled..index(start)].fill(0.0));
            let times = Times::Uniform { t0: start as f64 * dt, dt };
            source.sample(times, buffers.each_mut().map(|buffer| &mut buffer[index(start)..index(end)]));
            for (n, weight) in gap.weights() {
                buffers.iter_mut().for_each(|buffer| buffer[index(n)] *= weight);
            }
            filled = index(end);
        }
        buffers.iter_mut().for_each(|buffer| buffer[filled..].fill(0.0));
    }
}
