//! The choice of the arcs' widths.

use crate::numerics::StepControl;

/// At the widths in use the last two terms of an arc grow about as the 12th power, not yet as the limiting 14th.
const CONTROL: StepControl = StepControl { order: 12.0, safety: 0.95, least: 0.3, most: 1.6 };
/// An unchanged width divides what is left exactly; this slack keeps rounding from adding an interval then.
const SLACK: f64 = 1e-4;

/// Covers a range with intervals as wide as their errors allow.
pub(super) struct Tiling {
    position: f64,
    end: f64,
    /// The width to try next.
    pub width: f64,
    /// An interval this narrow passes whatever its error, which is then noise.
    narrowest: f64,
    rejected: bool,
}

impl Tiling {
    pub fn new(start: f64, end: f64, width: f64, narrowest: f64) -> Self {
        Self { position: start, end, width: width.max(narrowest), narrowest, rejected: false }
    }

    /// The interval to try; the last few share what is left, so that none is a sliver.
    pub fn proposal(&self) -> Option<(f64, f64)> {
        let left = self.end - self.position;
        let intervals = (left / self.width - SLACK).ceil();
        (left > 0.0)
            .then_some((self.position, if intervals > 1.0 { self.position + left / intervals } else { self.end }))
    }

    /// Takes the proposal's error as a multiple of the allowed one, and says whether the interval stands.
    pub fn accepts(&mut self, (start, end): (f64, f64), error: f64) -> bool {
        let accepted = error <= 1.0 || self.width <= self.narrowest;
        // Growing straight after a rejection would invite the next.
        let control = if self.rejected { StepControl { most: 1.0, ..CONTROL } } else { CONTROL };
        self.width = ((end - start) * control.factor(error)).max(self.narrowest);
        self.rejected = !accepted;
        if accepted {
            self.position = end;
        }
        accepted
    }
}
