//! Hands each frequency that is asked for to the level that serves it.

use super::interpolation::Interpolation;
use super::levels::{Levels, MOST_LEVELS};
use super::request::{Frequencies, Output};
use crate::numerics::{LANES, Lanes, Row};
use std::ops::Range;

/// For each level, from the first index that it serves to the last. An unordered list has others in between.
pub(super) struct Indices([Range<usize>; MOST_LEVELS]);

impl Default for Indices {
    fn default() -> Self {
        Self([const { 0..0 }; MOST_LEVELS])
    }
}

impl Indices {
    pub fn new(levels: &Levels, frequencies: Frequencies) -> Self {
        let Self(mut indices) = Self::default();
        match frequencies {
            Frequencies::Uniform { step, count } => {
                let bin = |frequency: f64| ((frequency / step).ceil() as usize).min(count);
                for level in levels.used.clone() {
                    indices[level] = bin(band(levels, level).start)..bin(band(levels, level).end);
                }
            }
            Frequencies::List(list) => {
                // Neighbours mostly share a level.
                let (mut next, top) = (0, levels.top(levels.used.end - 1));
                while let Some(first) = list[next..].iter().position(|f| f.abs() < top).map(|skipped| next + skipped) {
                    let level = levels.used.clone().find(|&level| list[first].abs() < levels.top(level));
                    let level = level.unwrap_or(levels.used.start);
                    let band = band(levels, level);
                    next = first + list[first..].iter().take_while(|f| band.contains(&f.abs())).count();
                    indices[level] = if indices[level].is_empty() { first } else { indices[level].start }..next;
                }
            }
        }
        Self(indices)
    }
}

pub(super) struct Octaves<'a> {
    pub levels: &'a Levels,
    pub frequencies: Frequencies<'a>,
    pub indices: &'a Indices,
}

impl Octaves<'_> {
    pub fn is_wanted(&self, level: usize) -> bool {
        !self.indices.0[level].is_empty()
    }

    /// Adds a block's spectrum at the frequencies of its level.
    pub fn add<V: Lanes>(&self, level: usize, interpolation: &Interpolation, output: &mut Output) {
        let (band, indices) = (band(self.levels, level), self.indices.0[level].clone());
        let list = match self.frequencies {
            Frequencies::Uniform { step, .. } => return interpolation.add_grid::<V>(step, indices, output),
            Frequencies::List(list) => list,
        };
        let (mut batch, mut places, mut count) = (Row::default(), [0; LANES], 0);
        for index in indices {
            // Without a branch, which an unordered list would mislead.
            (batch[count], places[count]) = (list[index].abs(), index);
            count += usize::from((batch[count] >= band.start) & (batch[count] < band.end));
            if count == LANES {
                interpolation.add_scattered::<V>(&batch, &places, output);
                count = 0;
            }
        }
        batch[count..].fill(0.0);
        interpolation.add_scattered::<V>(&batch, &places[..count], output);
    }
}

/// The coarsest level also serves everything below its octave.
fn band(levels: &Levels, level: usize) -> Range<f64> {
    (if level == levels.used.start { 0.0 } else { levels.top(level - 1) })..levels.top(level)
}
