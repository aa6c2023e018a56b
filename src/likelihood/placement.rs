//! Where and when a signal is seen, as weights of the modes and a time for each detector.

use super::detector::Detector;
use super::network::Network;
use crate::error::{Result, finite, same_length};
use crate::model::modes::{MODES, PerMode};
use crate::numerics::InstructionSet;
use crate::signal::Projection;
use crate::waveform::{Response, View, Waveform};
use num_complex::Complex64;

/// A strain is the real part of the sum of these times the modes.
pub(super) type Weights = PerMode<Complex64>;

/// All that a likelihood needs besides the solved signal.
#[derive(Clone, Copy, Debug)]
pub struct Placement<'a> {
    /// From where the source is seen.
    pub view: View,
    /// When the peak passes the origin, by the detectors' clock.
    pub time: f64,
    /// The antenna factors and the delay of each detector, in the order in which they were added.
    pub responses: &'a [Response<'a>],
}

/// A placement that has been checked.
pub(super) struct Placed<'a> {
    pub network: &'a Network,
    pub waveform: &'a Waveform,
    pub instruction_set: InstructionSet,
    pub placement: &'a Placement<'a>,
    detectors: &'a [Detector],
    pub projection: Projection,
    /// M/distance, if any detector moves or the spins precess. The modes' weights then change with time, so each
    /// detector has series of its own.
    scale_if_moving: Option<f64>,
}

/// Those of one m alone.
pub(super) fn of_order(weights: &Weights, m: usize) -> Weights {
    std::array::from_fn(|mode| if MODES[mode].1 == m { weights[mode] } else { Complex64::ZERO })
}

impl<'a> Placed<'a> {
    pub fn new(network: &'a Network, waveform: &'a Waveform, placement: &'a Placement<'a>) -> Result<Self> {
        let (detectors, solution) = (network.all()?.detectors, waveform.solution()?);
        let projection = Projection::polarizations(solution, &placement.view)?;
        finite("time", placement.time)?;
        same_length("responses", placement.responses.len(), "the list of detectors", detectors.len())?;
        let moves = placement.responses.iter().any(|response| response.times.len() != 1);
        // Those that move are checked against the signal when it is read.
        placement.responses.iter().filter(|_| !moves).try_for_each(|response| response.check((0.0, 0.0)))?;
        let scale_if_moving = (moves || solution.summary.is_precessing)
            .then_some(solution.request.scale.length / placement.view.distance);
        let instruction_set = solution.request.instruction_set;
        Ok(Self { network, waveform, instruction_set, placement, detectors, projection, scale_if_moving })
    }

    pub fn is_precessing(&self) -> bool {
        self.projection.turning.is_some()
    }

    pub fn moving(&self) -> Option<(&'a View, &'a [Response<'a>])> {
        self.scale_if_moving.map(|_| (&self.placement.view, self.placement.responses))
    }

    /// The series of a detector that moves have theirs in them.
    fn delay(&self, detector: usize) -> f64 {
        if self.scale_if_moving.is_some() { 0.0 } else { self.placement.responses[detector].delay[0] }
    }

    /// Of the peak, from the start of a detector's data.
    pub fn arrival(&self, detector: usize) -> f64 {
        (self.placement.time - self.detectors[detector].start_time) + self.delay(detector)
    }

    /// That of a detector's strain.
    pub fn unit(&self, detector: usize) -> f64 {
        self.detectors[detector].unit
    }

    /// In that unit.
    pub fn weights(&self, detector: usize) -> Weights {
        let (Response { plus, cross, .. }, unit) = (self.placement.responses[detector], self.unit(detector));
        let [of_plus, of_cross] = &self.projection.weights;
        // Precessing series have the whole view in them.
        let phi_ref = if self.is_precessing() { 0.0 } else { self.placement.view.phi_ref };
        std::array::from_fn(|mode| match self.scale_if_moving {
            Some(scale) => Complex64::from_polar(scale / unit, -(MODES[mode].1 as f64) * phi_ref),
            None => (of_plus[mode] * plus[0] + of_cross[mode] * cross[0]) / unit,
        })
    }
}
