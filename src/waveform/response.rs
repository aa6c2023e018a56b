//! The response of a detector that moves while the signal lasts.

use crate::error::{Error, Number, Result, finite_list, require, same_length};
use crate::numerics::Piecewise;
use std::ops::Range;

/// Of the speed of light; the Earth has 1e-4.
const FASTEST: f64 = 0.01;
/// Each round of the search for an arrival gains the factor of that speed.
const ROUNDS: usize = 8;
/// A response with the curvature w^2 widens a spectrum by up to this many times w, with its overtones.
const REACH: f64 = 8.0;

/// A detector's antenna factors and delay at some times. It records
///
/// ```text
/// plus(t) h+(t - delay(t)) + cross(t) hx(t - delay(t))
/// ```
///
/// Between the times, each is the polynomial through the six nearest values. A single time stands for a detector at rest.
#[derive(Clone, Copy, Debug)]
pub struct Response<'a> {
    /// The detector's times, which rise, and count from the peak as the signal's do. They must reach to within their
    /// own spacing of the tapered signal's first and last arrival.
    pub times: &'a [f64],
    /// The antenna factor of h+.
    pub plus: &'a [f64],
    /// That of hx.
    pub cross: &'a [f64],
    /// How much later the wave is at the detector than at the origin.
    pub delay: &'a [f64],
}

impl<'a> Response<'a> {
    /// For a signal that passes the origin between two times.
    pub(crate) fn check(&self, (start, end): (f64, f64)) -> Result<()> {
        let (times, count) = (self.times, self.times.len());
        require(count > 0, "the length of times", 0.0, "be at least 1")?;
        for (name, values) in [("times", times), ("plus", self.plus), ("cross", self.cross), ("delay", self.delay)] {
            same_length(name, values.len(), "times", count)?;
            finite_list(name, values)?;
            if let Some(index) = values.iter().position(|value| value.abs() > 1e50) {
                require(false, &format!("{name}[{index}]"), values[index], "lie between -1e50 and 1e50")?;
            }
        }
        for index in 1..count {
            let (step, change) = (times[index] - times[index - 1], self.delay[index] - self.delay[index - 1]);
            if step <= 0.0 {
                require(
                    false,
                    &format!("times[{index}]"),
                    times[index],
                    "be above the one before; sort them, and drop repeats",
                )?;
            }
            if change.abs() > FASTEST * step {
                let rule = "change by under 1% of the time, as for a detector far slower than light; check its unit";
                require(false, &format!("delay[{index}]"), self.delay[index], rule)?;
            }
        }
        let ([first, second, ..], [.., before, last]) = (times, times) else { return Ok(()) };
        let (start, end) = (start + self.delay[0], end + self.delay[count - 1]);
        if start < 2.0 * first - second || end > 2.0 * last - before {
            let [first, last, start, end] = [*first, *last, start, end].map(Number);
            return Err(Error::Argument(format!(
                "times from {first} to {last}: they must cover the signal, which arrives from {start} to {end}; count \
                 them from the peak, or shorten the signal"
            )));
        }
        Ok(())
    }

    /// Reads both antenna factors and the delay.
    pub(crate) fn reader(&self) -> Piecewise<'a, 3> {
        Piecewise::new(self.times, [self.plus, self.cross, self.delay])
    }

    /// When the wave that passes the origin at `time` is at the detector.
    pub(crate) fn arrival(&self, time: f64) -> f64 {
        let (mut delay, last) = (Piecewise::new(self.times, [self.delay]), self.times.len() - 1);
        let guess = time + self.delay[self.times.partition_point(|&given| given < time).min(last)];
        (0..ROUNDS).fold(guess, |arrival, _| time + delay.at(arrival)[0])
    }

    /// The given times that lie in a span.
    pub(crate) fn within(&self, (start, end): (f64, f64)) -> Range<usize> {
        self.times.partition_point(|&time| time < start)..self.times.partition_point(|&time| time <= end)
    }

    /// The factor and the addend by which it raises a top angular frequency.
    pub(super) fn widening(&self) -> (f64, f64) {
        let times = self.times;
        let slope = |values: &[f64], i: usize| (values[i + 1] - values[i]) / (times[i + 1] - times[i]);
        let bend =
            |values: &[f64], i: usize| 2.0 * (slope(values, i + 1) - slope(values, i)) / (times[i + 2] - times[i]);
        let size = self.plus.iter().chain(self.cross).fold(f64::MIN_POSITIVE, |size, value| size.max(value.abs()));
        let bends = (0..times.len().saturating_sub(2)).map(|i| bend(self.plus, i).abs().max(bend(self.cross, i).abs()));
        let speed = (0..times.len() - 1).map(|i| slope(self.delay, i).abs()).fold(0.0, f64::max);
        (1.0 + 2.0 * speed, REACH * (bends.fold(0.0, f64::max) / size).sqrt())
    }
}
