//! The modes h_lm of an orbit, for distance M and with the paper's sign.

mod amplitude;
mod eccentric_corrections;
mod factorized;
mod series;
#[cfg(test)]
mod tests;

pub(crate) use amplitude::{Amplitude, VelocityPowers, newtonian_prefactor};
#[cfg(test)]
pub(crate) use eccentric_corrections::mode_corrections;
pub(crate) use eccentric_corrections::sigmoid_arguments;
pub(crate) use factorized::{Factorized, Factors};
pub(crate) use series::mode_series;
