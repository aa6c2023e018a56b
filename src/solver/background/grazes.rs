//! Keeps the background's end from jumping where a condition that would end it just fails to. This goes beyond the
//! paper.
//!
//! A condition that dips to zero ends the background there, and one that stays a little above lets it run on for some
//! M. So the nearer a dip comes to zero, the more it draws the end towards itself.

use crate::numerics::{Lanes, Series, Turns, smooth_step};

/// A dip begins to count at this share of the lower of the condition's heights before and after it.
const NEAR: f64 = 0.02;
/// No background has been seen to have over two.
const MOST_DIPS: usize = 4;

#[derive(Clone, Copy, Default)]
struct Dip {
    time: f64,
    condition: usize,
    value: f64,
    /// The condition's highest values.
    before: f64,
    after: f64,
}

/// Follows `N` conditions that are positive until the end.
pub(super) struct Grazes<const N: usize> {
    turns: [Turns; N],
    heights: [f64; N],
    dips: [Dip; MOST_DIPS],
    count: usize,
}

impl<const N: usize> Grazes<N> {
    pub fn new() -> Self {
        Self { turns: [Turns::default(); N], heights: [0.0; N], dips: Default::default(), count: 0 }
    }

    /// Takes in one step, up to x = `end`.
    #[inline(always)]
    pub fn follow<V: Lanes>(&mut self, conditions: &[Series; N], t: &Series, end: f64) {
        for (condition, series) in conditions.iter().enumerate() {
            let mut turns = self.turns[condition];
            turns.of::<V>(series, |x, is_maximum| {
                if x < end {
                    let (value, before) = (series.at(x), self.heights[condition]);
                    self.rise_to(condition, value);
                    if !is_maximum && (0.0..NEAR * before).contains(&value) && self.count < MOST_DIPS {
                        self.dips[self.count] = Dip { time: t.at(x), condition, value, before, after: value };
                        self.count += 1;
                    }
                }
            });
            self.turns[condition] = turns;
            self.rise_to(condition, series.at(end));
        }
    }

    fn rise_to(&mut self, condition: usize, value: f64) {
        self.heights[condition] = self.heights[condition].max(value);
        for dip in self.dips[..self.count].iter_mut().filter(|dip| dip.condition == condition) {
            dip.after = dip.after.max(value);
        }
    }

    /// The end, given the `time` of the first root; `None` if no dip comes near.
    pub fn drawn_end(&mut self, time: f64) -> Option<f64> {
        let dips = &mut self.dips[..self.count];
        dips.sort_unstable_by(|a, b| b.time.total_cmp(&a.time));
        let drawn = dips.iter().fold(time, |end, dip| {
            end + (dip.time - end) * (1.0 - smooth_step(dip.value / (NEAR * dip.before.min(dip.after))))
        });
        (drawn < time).then_some(drawn)
    }
}
