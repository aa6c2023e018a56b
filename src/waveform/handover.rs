//! The window that passes a signal from one method of its transform to another.

use crate::numerics::{Elementary, normal_distribution};

/// It rises as the integral of a Gaussian, under which a chirp has its transform in closed form.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Handover {
    pub middle: f64,
    pub width: f64,
}

impl Handover {
    /// In widths, and in their inverses: the window is within 2e-8 of 0 or 1 this far from its middle, and its spectrum
    /// has fallen to 3e-7.
    pub const REACH: f64 = 5.5;

    pub fn span(&self) -> (f64, f64) {
        (self.middle - Self::REACH * self.width, self.middle + Self::REACH * self.width)
    }

    #[inline(always)]
    fn at<R: Elementary>(&self, time: R) -> R {
        normal_distribution((time - self.middle) * self.width.recip())
    }
}

/// The part of a signal that is left to the FFT.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) enum Side {
    #[default]
    Whole,
    Before(Handover),
    After(Handover),
}

impl Side {
    pub fn handover(&self) -> Option<&Handover> {
        match self {
            Self::Whole => None,
            Self::Before(handover) | Self::After(handover) => Some(handover),
        }
    }

    /// What it has of a span.
    pub fn within(&self, (start, end): (f64, f64)) -> (f64, f64) {
        match self {
            Self::Whole => (start, end),
            Self::Before(handover) => (start, end.min(handover.span().1)),
            Self::After(handover) => (start.max(handover.span().0), end),
        }
    }

    /// The part of a span in which it is 1.
    pub fn flat_within(&self, (start, end): (f64, f64)) -> (f64, f64) {
        match self {
            Self::Whole => (start, end),
            Self::Before(handover) => (start, end.min(handover.span().0)),
            Self::After(handover) => (start.max(handover.span().1), end),
        }
    }

    #[inline(always)]
    pub fn at<R: Elementary>(&self, time: R) -> R {
        match self {
            Self::Whole => R::splat(1.0),
            Self::Before(handover) => -handover.at(time) + 1.0,
            Self::After(handover) => handover.at(time),
        }
    }
}
