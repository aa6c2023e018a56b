//! The Hamiltonian, the flux, the force, the equations of motion and the initial states.

mod circular_frequency;
mod eccentric;
mod equations;
mod force;
mod hamiltonian;
mod initial;
mod initial_series;
#[cfg(test)]
mod tests;

pub(crate) use eccentric::{EccentricVariables, ModeCorrection, Polynomial, SigmoidArgument};
pub(crate) use equations::{MIN_CENTRIFUGAL_RATIO, Model, Point, STRONG_FIELD_RADIUS, State, merger_margin};
pub(crate) use hamiltonian::{Hamiltonian, Motion};
pub(crate) use initial::{Start, relativistic_anomaly};
