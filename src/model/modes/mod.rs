//! The modes h_lm of an orbit, for distance M and with the paper's sign.

mod amplitude;
mod factorized;
mod newtonian;
mod parts;
mod quasi_circular;
mod series;
mod source;
mod table;
mod tail;
mod tail_table;
#[cfg(test)]
mod tests;

pub(crate) use amplitude::VelocityPowers;
pub(crate) use factorized::{Factorized, Factors};
pub(crate) use parts::MergerFit;
pub(crate) use quasi_circular::Model;
pub(crate) use source::has_odd_parity;
pub use table::MODES;
pub(crate) use table::{PerMode, carriers, merger_fits, mode_index, place_of};
