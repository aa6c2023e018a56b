//! How far the anomaly and the phase advance until a late time. This goes beyond the paper.
//!
//! Data fix both angles while the signal is loud. At the reference frequency they then follow every change of the
//! orbit, so their posterior is a helix. Adding these advances unwinds it; they depend on neither angle, so uniform
//! priors stay uniform.

use super::handle::Waveform;
use super::params::Params;
use crate::error::{Error, Result, positive};
use crate::model::dynamics::{BoundElements, State, mean_anomaly};
use crate::model::modes::Model;
use crate::numerics::{Kernel, Lanes};
use crate::solver::Orbit;
use std::f64::consts::TAU;

/// In radians from 0 to 2 pi. Add them to the anomaly and to `phi_ref` to get the late angles.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Advances {
    /// Of the mean anomaly. It is zero if the orbit has no elements by then.
    pub anomaly: f64,
    /// Of the orbital phase.
    pub phase: f64,
}

impl Waveform {
    /// The advances from the initial state to `lead` before the peak, for the bound orbit of `params` started at
    /// periastron. It solves that into this handle; if the model refuses it, they are zero.
    pub fn advances(&mut self, params: &Params, lead: f64) -> Result<Advances> {
        positive("the time before the peak", lead)?;
        match self.solve(&params.late_part_from_periastron(lead)?) {
            Err(Error::Domain(..)) => return Ok(Advances::default()),
            solved => solved?,
        }
        let (solution, orbit) = (self.solution()?, &self.memory.orbit);
        let (request, summary) = (&solution.request, &solution.summary);
        let time = (-lead).max(summary.start_time).min(summary.orbit_end_time) / request.scale.time + solution.t_peak;
        let state = request.instruction_set.run(StateAt(orbit, time));
        let elements = BoundElements::of(&Model::new(&request.binary, &request.calibration), &state);
        let anomaly = elements.map_or(0.0, |BoundElements { e, zeta, .. }| mean_anomaly(zeta, e));
        Ok(Advances { anomaly: anomaly.rem_euclid(TAU), phase: (state.phi + orbit.unwound).rem_euclid(TAU) })
    }
}

struct StateAt<'a>(&'a Orbit, f64);

impl Kernel for StateAt<'_> {
    type Output = State<f64>;

    fn run<V: Lanes>(self) -> State<f64> {
        self.0.state_at::<V>(self.1)
    }
}
