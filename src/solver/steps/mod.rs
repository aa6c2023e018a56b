//! Steps: about an orbit at a time, by collocation or by the reference stepper.

mod collocation;
mod reference;

pub(crate) use collocation::{Oscillator, collocation_step};
pub(crate) use reference::reference_step;
