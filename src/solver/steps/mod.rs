//! Steps: about an orbit at a time, by collocation or by the reference stepper.

mod collocation;
mod expansion;
mod guide;
mod oscillator;
mod reference;
mod swing;
#[cfg(test)]
mod tests;
mod trial;

pub(crate) use collocation::{FIRST_STEP, collocation_step};
pub(crate) use guide::Guide;
pub(crate) use oscillator::Oscillator;
pub(crate) use reference::{FIRST_REFERENCE_STEP, reference_step};
