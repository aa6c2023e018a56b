//! The motion of the binary, in units G = c = M = 1 and with momenta per reduced mass.

mod amplitude;
mod averaged_frequency;
mod background;
mod backward;
mod circular_frequency;
mod collocation;
mod eccentric;
mod eccentric_series;
mod ellipse;
mod equations;
mod hamiltonian;
mod initial;
mod initial_series;
mod integrator;
mod orbit;
mod panel;
mod plain_stepper;
mod post_adiabatic;
mod precision;
mod radiation;
mod segment;
mod trajectory;
mod two_timescale;
mod watch;

#[cfg(test)]
mod tests;

pub(crate) use amplitude::{Amplitude, VelocityPowers, newtonian_prefactor};
pub(crate) use background::Background;
pub(crate) use backward::Extension;
pub(crate) use eccentric::{EccentricVariables, ModeCorrection};
pub(crate) use eccentric_series::mode_corrections;
pub(crate) use equations::{Model, State};
pub(crate) use hamiltonian::{Hamiltonian, Motion};
pub(crate) use initial::{Start, relativistic_anomaly};
pub(crate) use orbit::{Course, Ending, Orbit};
pub(crate) use panel::{Panel, SlowClock};
pub use precision::Accuracy;
pub(crate) use precision::Precision;
pub(crate) use trajectory::{Cursor, Piece, Trajectory};
pub(crate) use watch::{Limits, Watch};
