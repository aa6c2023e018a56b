//! The times at which to sample.

use crate::error::{Result, finite, positive, require};
use crate::numerics::{LANES, Lanes, Row};
use std::ops::Range;

/// One time for each element of an output buffer.
#[derive(Clone, Copy, Debug)]
pub enum Times<'a> {
    /// `t0 + i dt`.
    Uniform {
        /// The first time.
        t0: f64,
        /// The step; positive.
        dt: f64,
    },
    /// Any times, in any order; ascending ones are quickest.
    List(&'a [f64]),
}

impl Times<'_> {
    pub(crate) fn check(&self, n: usize) -> Result<()> {
        match *self {
            Self::Uniform { t0, dt } => finite("t0", t0).and(positive("dt", dt)),
            Self::List(times) => {
                require(times.len() == n, "the number of times", times.len() as f64, "equal the length of the output")?;
                times.iter().try_for_each(|&time| finite("an element of times", time))
            }
        }
    }

    #[inline(always)]
    pub(crate) fn at(&self, index: usize) -> f64 {
        match *self {
            Self::Uniform { t0, dt } => t0 + index as f64 * dt,
            Self::List(times) => times[index],
        }
    }

    /// The times after the first `count`.
    pub(super) fn skip(&self, count: usize) -> Self {
        match *self {
            Self::Uniform { dt, .. } => Self::Uniform { t0: self.at(count), dt },
            Self::List(times) => Self::List(&times[count..]),
        }
    }

    /// The times from `index` on; lanes beyond a list repeat its last.
    #[inline(always)]
    pub(super) fn lanes<V: Lanes>(&self, index: usize) -> V {
        match *self {
            Self::Uniform { t0, dt } => (V::load(&Row::INDICES) + index as i64 as f64) * dt + t0,
            Self::List(times) => V::load(&Row::from_fn(|lane| times[(index + lane).min(times.len() - 1)])),
        }
    }

    /// Which of the first `count` times lie from `low` to `high`, given that they rise.
    pub(super) fn indices_between(&self, count: usize, low: f64, high: f64) -> Range<usize> {
        let up_to =
            |time: f64| if count == 0 || self.at(0) > time { 0 } else { self.range_end(0, count, f64::MIN, time) };
        up_to(low.next_down())..up_to(high)
    }

    /// The end of the range of indices, from `index` and before `limit`, whose times lie from `low` to `high`.
    /// It includes `index` itself in any case.
    #[inline(always)]
    pub(super) fn range_end(&self, index: usize, limit: usize, low: f64, high: f64) -> usize {
        match *self {
            Self::Uniform { t0, dt } => {
                let mut end = (((high - t0) / dt + 1.0) as usize).clamp(index + 1, limit);
                // Rounding can put the estimate one off.
                if end > index + 1 && self.at(end - 1) > high {
                    end -= 1;
                } else if end < limit && self.at(end) <= high {
                    end += 1;
                }
                end
            }
            Self::List(times) => {
                index + 1 + times[index + 1..limit].iter().take_while(|t| (low..=high).contains(t)).count()
            }
        }
    }
}

/// Writes the lanes that fit, from `index` on. Whole vectors are stored if there is room, since later writes replace the
/// surplus. One test serves all outputs, or the compiler would compute them one after the other.
#[inline(always)]
pub(super) fn store<V: Lanes, const N: usize>(values: [V; N], outputs: &mut [&mut [f64]; N], index: usize) {
    if outputs.iter().all(|output| index + LANES <= output.len()) {
        for (values, output) in values.iter().zip(outputs) {
            values.store_to(&mut output[index..]);
        }
        return;
    }
    let mut rows = [Row::default(); N];
    for (row, values) in rows.iter_mut().zip(values) {
        *row = values.row();
    }
    for (row, output) in rows.iter().zip(outputs) {
        let room = &mut output[index..];
        room.copy_from_slice(&row[..room.len()]);
    }
}
