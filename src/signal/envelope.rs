//! Envelopes: the modes over a step or a radial cycle, without their carriers exp(-i m phi).
//!
//! What is left is as smooth as the orbit. So one evaluation of the model serves the three or four arcs of that time.

use super::arc::{Arc, arc_tail, fit_arc, total_power};
use super::inspiral::Inspiral;
use crate::model::dynamics::State;
use crate::model::modes::MODES;
use crate::numerics::{Basis, Cx, Grid, Lanes, Series, places_of, vectorized};
use crate::solver::{Interpolant, Panel, Trajectory};
use std::f64::consts::TAU;

/// In radians of phi. A shorter step has too few arcs to repay an envelope.
const SHORTEST_STEP: f64 = 4.0;
/// If a panel has more harmonics, 16 nodes seldom resolve a whole cycle.
const MOST_HARMONICS: usize = 9;
/// The tail of an envelope may be this share of the error that the modes may have at its faintest.
const TAIL_PER_MODES: f64 = 0.3;

/// Series in a parameter x that runs from -1 to 1.
#[derive(Clone, Debug)]
pub(super) struct Envelope {
    t: Series,
    phi: Series,
    modes: Arc,
}

impl Envelope {
    #[inline(never)]
    pub fn of_step<V: Lanes>(inspiral: &mut Inspiral, step: &Interpolant) -> Option<Self> {
        if step.state.phi.last() - step.state.phi.first() < SHORTEST_STEP {
            return None;
        }
        vectorized!(V, {
            let nodes = V::load(&Grid::lobatto().nodes);
            Self::fit(inspiral, (step.t, step.state.phi), step.t.at(nodes), &step.at(nodes))
        })
    }

    /// Of the cycle that starts at this sigma.
    #[inline(never)]
    pub fn of_cycle<V: Lanes>(inspiral: &mut Inspiral, orbit: &Trajectory, panel: &Panel, sigma: f64) -> Option<Self> {
        if panel.harmonics.len() > MOST_HARMONICS {
            return None;
        }
        vectorized!(V, {
            let grid = Grid::lobatto();
            let (times, states) = panel.evaluate(&orbit.harmonics, V::splat(sigma), grid.between(0.0, TAU));
            // Without their large constants, time and phase keep their small coefficients exact.
            let (t, phi) = (times.row()[0], states.phi.row()[0]);
            let clocks = (grid.series(times - t).plus(t), grid.series(states.phi - phi).plus(phi));
            Self::fit(inspiral, clocks, times, &states)
        })
    }

    /// From the times and states at the Lobatto nodes; `None` near the peak, and if they do not resolve the envelope.
    #[inline(always)]
    fn fit<V: Lanes>(inspiral: &mut Inspiral, (t, phi): (Series, Series), times: V, states: &State<V>) -> Option<Self> {
        let allowed = inspiral.precision.modes;
        // An error of the time turns the (2,2) mode by twice the orbit's angle.
        let turn = 2.0 * t.tail() * phi.0[1] / t.0[1];
        if turn > allowed || inspiral.precision.reference || inspiral.may_peak_before(t.last()) {
            return None;
        }
        let (values, mut modes) = (inspiral.at(times, &State { phi: V::splat(0.0), ..*states }), Arc::default());
        fit_arc(&values, &mut modes);
        let faintest = total_power(&values).smallest().sqrt();
        (arc_tail(&modes) <= TAIL_PER_MODES * allowed * faintest).then_some(Self { t, phi, modes })
    }

    /// The orbital phase at the given times, and the modes with their phase measured from `origin`.
    #[inline(never)]
    pub fn at<V: Lanes>(&self, times: V, origin: f64) -> (V, [Cx<V>; 6]) {
        vectorized!(V, {
            let basis = Basis::new(places_of(&self.t, times));
            let phi = basis.sum(&self.phi);
            let turn = Cx::from_polar(V::splat(1.0), -phi + origin);
            let twice = turn * turn;
            let (carriers, mut modes) = ([turn, twice, twice * turn, twice * twice], [turn; 6]);
            for ((mode, [re, im]), (_, m)) in modes.iter_mut().zip(&self.modes).zip(MODES) {
                *mode = Cx::new(basis.sum(re), basis.sum(im)) * carriers[m - 1];
            }
            (phi, modes)
        })
    }
}
