//! The remnant, the fits to numerical relativity, the NQC corrections, the quasinormal modes and the ringdown.

mod fits;
#[cfg(any(test, feature = "tools"))]
pub mod leaver;
mod nqc;
mod quasinormal;
mod quasinormal_table;
mod remnant;
mod ringdown;
#[cfg(test)]
mod tests;

pub(crate) use nqc::Merger;
pub(crate) use quasinormal::MAX_FINAL_SPIN;
pub use remnant::Remnant;
pub(crate) use ringdown::Ringdown;
