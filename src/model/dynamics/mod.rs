//! The Hamiltonian, the flux, the force, the equations of motion and the initial states.

mod circular_frequency;
mod dissipative_shifts;
mod eccentric;
mod equations;
mod flux;
mod flux_table;
mod force;
mod gradient;
mod hamiltonian;
mod in_plane;
mod initial;
mod initial_series;
mod inverse;
mod potentials;
mod sigmoid;
mod state;
#[cfg(test)]
mod tests;

pub(crate) use eccentric::{EccentricVariables, Polynomial};
pub(crate) use equations::Dynamics;
pub(crate) use flux::{FluxModes, MAX_DEGREE};
pub(crate) use hamiltonian::Hamiltonian;
pub(crate) use initial::{Start, mean_anomaly, relativistic_anomaly};
pub(crate) use inverse::BoundElements;
pub(crate) use state::{Motion, Point, State};
