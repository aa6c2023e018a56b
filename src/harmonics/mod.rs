//! The slow part of a signal as a sum of harmonics. docs/numerics.md explains the method.

mod edge;
mod expansion;
mod handle;
mod handover;
mod moving;
mod phase;
mod points;
mod selection;
mod slow_spectrum;
mod stretch;
mod sums;
mod track;

pub(crate) use edge::Edge;
pub(crate) use expansion::{harmonics_at, samples_at};
pub use handle::Harmonics;
pub use points::HarmonicPoint;
pub(crate) use slow_spectrum::SlowSpectrum;
pub(crate) use track::Track;
