//! The modes h_lm of an orbit, for distance M and with the paper's sign.

mod factorized;
mod inspiral;
mod merger;
mod ringdown;

#[cfg(test)]
mod tests;

pub(crate) use factorized::Factorized;
pub(crate) use inspiral::{Inspiral, MergerShape};
pub(crate) use merger::Merger;
pub(crate) use ringdown::Ringdown;
