//! The orbit before its initial state, and how much of it a band needs.

mod averaged_frequency;
mod backward;
mod band;
mod band_start;
mod end;
mod timing;

pub(crate) use backward::Extension;
pub(crate) use band::Band;
