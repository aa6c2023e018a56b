//! The remnant, the NQC corrections, the noncircular merger, the quasinormal modes and the ringdown.

mod approach;
mod corrections;
mod handover;
#[cfg(test)]
mod leaver;
mod matching_time;
mod noncircular;
mod noncircular_table;
mod nqc;
mod quasinormal;
mod quasinormal_table;
mod remnant;
mod ringdown;
mod strong_field;
#[cfg(test)]
mod tests;
mod zero_crossing;

pub(crate) use approach::Approach;
pub(crate) use corrections::Corrections;
pub(crate) use handover::Handover;
pub(crate) use matching_time::matching_time;
pub(crate) use noncircular::{Departure, Noncircular};
pub(crate) use nqc::{Neighbourhood, Nqc, NqcVariables};
pub(crate) use quasinormal::{MAX_FINAL_SPIN, ringdown_frequencies};
pub use remnant::Remnant;
pub(crate) use ringdown::Ringdown;
pub use strong_field::StrongField;
pub(crate) use zero_crossing::merger_signs;
