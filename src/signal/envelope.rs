//! Envelopes: the modes over a step or a radial cycle, without their carriers exp(-i m phi).
//!
//! What is left is as smooth as the orbit. So one evaluation of the model serves the three or four arcs of that time.

use super::arc::{Arc, arc_tail, fit_arc, total_power};
use super::inspiral::Inspiral;
use crate::model::modes::{MODES, PerMode, carriers};
use crate::numerics::{Basis, Cx, Grid, Lanes, Series, bracketed_root, places_of, vectorized};
use crate::solver::Interpolant;

/// The tail of an envelope may be this share of the error that the modes may have at its faintest.
const TAIL_PER_MODES: f64 = 0.3;
/// In x; far finer than any arc.
const ROOT_TOLERANCE: f64 = 1e-9;

/// Series in a parameter x that runs from -1 to 1.
#[derive(Clone, Debug)]
pub(super) struct Envelope {
    t: Series,
    phi: Series,
    modes: Arc,
}

impl Envelope {
    /// `None` near the peak, and if the interpolant's nodes do not resolve the envelope.
    #[inline(never)]
    pub fn of<V: Lanes>(inspiral: &mut Inspiral, orbit: &Interpolant) -> Option<Self> {
        let (t, phi, allowed) = (orbit.t, orbit.state.phi, inspiral.precision.modes);
        // An error of the time turns the (2,2) mode by twice the orbit's angle.
        let turn = 2.0 * t.tail() * phi.0[1] / t.0[1];
        if turn > allowed || inspiral.precision.reference || inspiral.may_peak_before(t.last()) {
            return None;
        }
        vectorized!(V, {
            let nodes = V::load(&Grid::lobatto().nodes);
            let states = orbit.at(nodes);
            let values = inspiral.at(t.at(nodes), &states, states.phi);
            let mut modes = Arc::default();
            fit_arc(&values, &mut modes);
            let faintest = total_power(&values).smallest().sqrt();
            (arc_tail(&modes) <= TAIL_PER_MODES * allowed * faintest).then_some(Self { t, phi, modes })
        })
    }

    /// For a step, whose phase is linear in x: the time at an angle from its middle.
    pub fn time_at(&self, angle: f64) -> f64 {
        self.t.at(angle / self.phi.0[1])
    }

    /// The inverse of that.
    pub fn angle_at(&self, time: f64) -> f64 {
        self.phi.0[1] * bracketed_root(|x| self.t.at(x) - time, -1.0, 1.0, ROOT_TOLERANCE)
    }

    /// The orbital phase at the given times, and the modes with their phase measured from `origin`.
    #[inline(never)]
    pub fn at<V: Lanes>(&self, times: V, origin: f64) -> (V, PerMode<Cx<V>>) {
        vectorized!(V, {
            let basis = Basis::new(places_of(&self.t, times));
            let phi = basis.sum(&self.phi);
            let turn = Cx::from_polar(V::splat(1.0), -phi + origin);
            let (carriers, mut modes) = (carriers(turn), [turn; MODES.len()]);
            for ((mode, [re, im]), (_, m)) in modes.iter_mut().zip(&self.modes).zip(MODES) {
                *mode = Cx::new(basis.sum(re), basis.sum(im)) * carriers[m - 1];
            }
            (phi, modes)
        })
    }
}
