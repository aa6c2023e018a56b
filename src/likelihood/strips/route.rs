//! Whether the strips cost less than the FFTs.

use crate::harmonics::harmonics_at;
use crate::numerics::polynomial;
use crate::waveform::Tapered;
use std::ops::Range;

// In microseconds, as measured; only their ratios matter.
/// For each arc that would go to the FFTs.
const PER_ARC: f64 = 0.55;
/// For a signal, as a polynomial in the number of each mode's harmonics.
const PER_SIGNAL: [f64; 3] = [500.0, 65.0, 1.3];
/// That holds for up to this many strips, and more cost in proportion.
const USUAL_STRIPS: f64 = 200.0;
/// With more harmonics, as from e = 0.65 on, the moments of their pairs would not all be kept.
const MOST_HARMONICS: f64 = 60.0;

pub(super) struct Route {
    /// The intervals of the runs with which the signal begins.
    pub runs: Range<usize>,
    arcs: f64,
    harmonics: f64,
}

impl Route {
    /// Without (2,2), the harmonics of the stored modes' own error would count.
    pub fn of(source: &Tapered) -> Option<Self> {
        let span @ (start, end) = source.in_orbits_time(source.flat());
        let mut runs = source.signal().opening_runs(start).take_while(|run| run.span.0 < end).peekable();
        let (first, harmonics) = runs.peek().map(|run| (run.interval, harmonics_at(run.eccentricity())))?;
        let (arcs, last) = runs.fold((0.0, first), |(arcs, _), run| (arcs + run.arcs_within(span), run.interval));
        source.modes[0].then_some(Self { runs: first..last + 1, arcs, harmonics })
    }

    pub fn pays(&self, strips: f64) -> bool {
        let cost = polynomial(self.harmonics, &PER_SIGNAL) * (strips / USUAL_STRIPS).max(1.0);
        self.harmonics <= MOST_HARMONICS && cost < PER_ARC * self.arcs
    }
}
