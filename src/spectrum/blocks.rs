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

#[derive(Clone)]
pub(super) struct Block {
    pub level: usize,
    /// Its samples, without the padding. Blocks are cut without a ramp, since sums over samples simply add.
    pub samples: Range<i64>,
    /// The window that it is part of.
    window: Window,
}

/// The blocks of a level within some of its samples.
pub(super) fn blocks(levels: &Levels, level: usize, within: Range<i64>) -> impl Iterator<Item = Block> {
    let windows = levels.windows(level);
    let first = windows.partition_point(|window| window.end + RAMP <= within.start);
    let whole = levels.whole(level);
    let (start, end) = (within.start.max(whole.start), within.end.min(whole.end));
    windows[first..].iter().take_while(move |window| window.start - RAMP < end).flat_map(move |window| {
        let (start, end) = (start.max(window.start - RAMP), end.min(window.end + RAMP));
        let block =
            move |first: i64| Block { level, samples: first..end.min(first + LONGEST_BLOCK), window: window.clone() };
        (start..end).step_by(LONGEST_BLOCK as usize).map(block)
    })
}

/// A window's value `distance` samples outside its flat part.
fn ramp() -> impl Fn(i64) -> f64 {
    static VALUES: OnceBox<[f64; RAMP as usize + 1]> = OnceBox::new();
    let values = VALUES.get_or_init(|| Box::new(kaiser_ramp(RAMP_BETA)));
    |distance| values[(RAMP - distance.clamp(0, RAMP)) as usize]
}

impl Block {
    /// The number of its samples, with the padding.
    pub fn len(&self) -> usize {
        (self.samples.end - self.samples.start) as usize + 2 * PADDING
    }

    /// The sample at the start of its buffer.
    pub fn first(&self) -> i64 {
        self.samples.start - PADDING as i64
    }

    pub fn fft_size(&self) -> Result<usize> {
        fft_size(OVERSAMPLING * self.len() as f64)
    }

    /// The blocks of the next level within this one.
    pub fn finer<'a>(&self, levels: &'a Levels) -> impl Iterator<Item = Self> + use<'a> {
        blocks(levels, self.level + 1, 2 * self.samples.start..2 * self.samples.end)
    }

    /// Fills its buffers with the signal times its window less the windows of the next level.
    pub fn sample(&self, levels: &Levels, source: &Tapered, mut buffers: [&mut [f64]; 2]) {
        let (finer, dt, ramp) = (levels.windows(self.level + 1), levels.step(self.level), ramp());
        let index = |sample: i64| (sample - self.first()) as usize;
        let (mut next, mut filled) = (finer.partition_point(|window| window.start <= 2 * self.samples.start), 0);
        // Each gap between finer windows in turn; far ones stand in for those that do not exist.
        loop {
            let before = next.checked_sub(1).map_or(i64::MIN / 2, |previous| finer[previous].end);
            let after = finer.get(next).map_or(i64::MAX / 2, |window| window.start);
            let (start, end) = (self.samples.start.max(before / 2), self.samples.end.min(after / 2));
            if start < end {
                buffers.iter_mut().for_each(|buffer| buffer[filled..index(start)].fill(0.0));
                let times = Times::Uniform { t0: start as f64 * dt, dt };
                source.sample(times, buffers.each_mut().map(|buffer| &mut buffer[index(start)..index(end)]));
                let inner = end.min(start + RAMP);
                for n in (start..inner).chain(inner.max(end - RAMP)..end) {
                    let own = ramp((self.window.start - n).max(n - self.window.end));
                    let weight = own - ramp((2 * n - before).min(after - 2 * n));
                    buffers.iter_mut().for_each(|buffer| buffer[index(n)] *= weight);
                }
                filled = index(end);
            }
            if end == self.samples.end {
                return buffers.iter_mut().for_each(|buffer| buffer[filled..].fill(0.0));
            }
            next += 1;
        }
    }
}
