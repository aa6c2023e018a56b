//! Which harmonics are kept.

use crate::model::modes::{MODES, PerMode, has_odd_parity};
use std::ops::Range;

/// An octave with less of the power than this holds little but the ramp's leakage and the stored modes' error.
const FAINTEST: f64 = 1e-5;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Selection {
    /// All but this share of each mode's power, at every time. A harmonic that was kept once stays.
    EachMode(f64),
    /// What the spectra of any view of these modes need, but for this share of the power.
    Spectra(PerMode<bool>, f64),
}

impl Selection {
    pub fn includes(&self, mode: usize) -> bool {
        if let Self::Spectra(modes, _) = self { modes[mode] } else { true }
    }

    /// Without (2,2), an octave can be so faint that the stored modes' own error shows in it.
    pub fn shows_stored_error(&self) -> bool {
        !self.includes(0)
    }

    /// Whether the errors of `mode` are measured against the power of `other` too.
    ///
    /// Beside (2,2) a weak mode needs few harmonics. But edge-on, hx has only the modes of odd parity.
    pub fn counts_with(&self, mode: usize, other: usize) -> bool {
        let is_alike = has_odd_parity(MODES[mode]) == has_odd_parity(MODES[other]);
        mode == other || matches!(self, Self::Spectra(modes, _) if modes[0] && modes[other] && is_alike)
    }

    /// What a harmonic's power counts for. It reaches a frequency when the orbit is wider than for the mode's own
    /// harmonic, and so lingers there; to leading order its spectrum gains that ratio of frequencies to the power 4/3.
    ///
    /// The lowest octave has only the harmonics below four times the orbit's frequency. They hold the share `lowest` of
    /// the power, which is little for (4,4) alone or on a very eccentric orbit.
    pub fn weight(&self, mode: usize, n: i32, lowest: f64) -> f64 {
        let (order, multiple) = (MODES[mode].1 as f64, (MODES[mode].1 as f64 + f64::from(n)).abs());
        match self {
            Self::EachMode(_) => 1.0,
            Self::Spectra(..) if multiple < 4.0 => (1.0 / lowest.max(FAINTEST)).max((multiple / order).powi(2)),
            Self::Spectra(..) => multiple / order * (multiple / order).cbrt(),
        }
    }

    /// Narrows the `resolved` range of n from both ends, given each harmonic's largest weighted share of the power.
    pub fn kept(&self, resolved: Range<i32>, before: &Range<i32>, share: impl Fn(i32) -> f64) -> Range<i32> {
        let (mut budget, needed) = match *self {
            Self::EachMode(threshold) => (threshold, before.start.min(0)..before.end.max(1)),
            Self::Spectra(_, threshold) => (threshold, 0..1),
        };
        let mut kept = resolved;
        loop {
            let low = if kept.start < needed.start { share(kept.start) } else { f64::INFINITY };
            let high = if kept.end > needed.end { share(kept.end - 1) } else { f64::INFINITY };
            budget -= low.min(high);
            if budget <= 0.0 {
                return kept;
            }
            kept = if low < high { kept.start + 1..kept.end } else { kept.start..kept.end - 1 };
        }
    }
}
