//! The modes h_lm of an orbit, for distance M and with the paper's sign.

mod amplitude;
mod eccentric_corrections;
mod factorized;
mod newtonian;
mod quasi_circular;
mod series;
mod source;
mod supported;
mod tail;
mod tail_table;
#[cfg(test)]
mod tests;

pub(crate) use amplitude::VelocityPowers;
pub(crate) use factorized::{Factorized, Factors};
pub(crate) use quasi_circular::Model;
pub(crate) use source::has_odd_parity;
pub use supported::MODES;
pub(crate) use supported::mode_index;
