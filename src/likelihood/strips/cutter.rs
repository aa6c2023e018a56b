//! Cuts the bins into the widest strips whose nodes follow a signal.

use super::components::Sources;
use super::strip::Strip;
use crate::harmonics::Edge;
use std::f64::consts::{PI, SQRT_2, TAU};
use std::ops::Range;

/// In radians, from a strip's middle to its end: the phase that a shift in time may add to a harmonic, and that which
/// an end's own duration may add with it. The lattice leaves one more, and 16 nodes follow six to 1e-4.
const MOST_FOR_HARMONICS: f64 = 4.0;
const MOST_FOR_ENDS: f64 = 5.0;
/// An edge changes over the root of its harmonic's rate of frequency, or else over this share of the distance to it.
const DISTANCE_PER_WIDTH: f64 = 0.125;
/// Doubling a strip multiplies the error of a harmonic's phase by this or more.
const ERROR_OF_DOUBLING: f64 = 256.0;

pub(super) struct Cutter {
    bins: Range<usize>,
    /// How far the signal may shift in time, as a share of the data's duration.
    shift: f64,
    /// The next strip's first bin, and the width that it may have by the one before.
    next: usize,
    most: usize,
}

impl Cutter {
    pub fn new(bins: Range<usize>, shift: f64) -> Self {
        Self { next: bins.start, bins, shift, most: usize::MAX }
    }

    /// Also an amplitude needs a strip to be narrow beside its frequency.
    fn widest(&self, first: usize) -> f64 {
        (MOST_FOR_HARMONICS / (PI * self.shift)).min(0.5 * first as f64 + 1.0)
    }

    /// No strip reaches beyond this bin.
    pub fn top(&self) -> f64 {
        self.bins.end as f64 + self.widest(self.bins.end)
    }

    /// About how many strips there are at least, if the signal's end has this `reach`.
    pub fn count(&self, reach: f64) -> f64 {
        SQRT_2
            * self.bins.len() as f64
            * PI
            * (self.shift / MOST_FOR_HARMONICS).max((reach + self.shift) / MOST_FOR_ENDS)
    }

    pub fn is_done(&self) -> bool {
        self.next >= self.bins.end
    }

    /// `None` if even a single bin is too wide.
    pub fn propose(&self, sources: &Sources) -> Option<Strip> {
        // Only the first strip may begin before its bin.
        let aligned = if self.next == self.bins.start { u32::MAX } else { self.next.trailing_zeros() };
        let most = self.most.min(self.widest(self.next) as usize).checked_ilog2()?.min(aligned);
        let mut strips = (0..=most).rev().map(|power| Strip { first: self.next >> power << power, width: 1 << power });
        strips.find(|&strip| resolves(sources, strip, self.shift))
    }

    /// Moves on, unless the strip's `error` is above 1.
    pub fn accepts(&mut self, strip: Strip, error: f64) -> bool {
        if error > 1.0 {
            self.most = strip.width / 2;
            return false;
        }
        self.next = strip.bins().end;
        self.most = self.most.max(if error * ERROR_OF_DOUBLING < 1.0 { 2 * strip.width } else { strip.width });
        true
    }
}

/// Whether the nodes follow the ends and the edges, at times that may `shift` by this share of the data's duration.
fn resolves(sources: &Sources, strip: Strip, shift: f64) -> bool {
    let ((low, high), width) = (strip.ends(), strip.width as f64);
    let (band, span) = (low * sources.omega..high * sources.omega, width * sources.omega);
    let is_too_long = sources.ends.each_ref().map(|end| PI * width * (end.reach + shift) > MOST_FOR_ENDS);
    let is_followed = |edge: &Edge| {
        let distance = (band.start - edge.omega.abs()).max(edge.omega.abs() - band.end);
        let is_smooth = span * edge.unit <= TAU.sqrt() || DISTANCE_PER_WIDTH * span <= distance;
        distance > edge.reach || (is_smooth && !is_too_long[edge.end])
    };
    sources.ends.iter().zip(is_too_long).all(|(end, is_too_long)| low > end.tops[0].max(end.tops[1]) || !is_too_long)
        && sources.edges.iter().all(is_followed)
}
