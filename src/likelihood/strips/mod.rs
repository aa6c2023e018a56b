//! The overlaps of a long signal from its harmonics, at a cost that does not follow its length.

mod components;
mod cutter;
mod ends;
mod method;
mod moments;
mod route;
mod strip;
mod sums;

pub(super) use method::Strips;
