//! The overlaps of any signal from FFTs of its modes, each octave over only the times that reach it.

mod bins;
mod excerpts;
mod method;

pub(super) use method::Multiband;
