//! The radial oscillation near one state, which guides the iterations of steps and panels.

use super::expansion::Expansion;
use crate::model::dynamics::State;
use crate::model::modes::Model;
use crate::numerics::Lanes;

/// A plunge does not oscillate. There any slow oscillator serves, and this is the square of its frequency.
const SLOWEST: f64 = 0.01;

/// The equations near one state: u' = -alpha prstar and prstar' = beta u + gamma L, for small changes.
#[derive(Clone, Copy)]
pub(crate) struct Oscillator {
    /// The derivatives of (u, prstar, L, t) with respect to phi.
    pub rates: [f64; 4],
    pub alpha: f64,
    pub beta: f64,
    pub gamma: f64,
}

impl Oscillator {
    pub fn at<V: Lanes>(model: &Model, state: &State<f64>) -> Self {
        Self::of(&Expansion::around::<V>(model, state))
    }

    pub(super) fn of(&Expansion { rates, terms: [du, dp, ..], .. }: &Expansion) -> Self {
        Self { rates, alpha: -du.linear[1], beta: dp.linear[0], gamma: dp.linear[2] }
    }

    /// Radial radians per orbital radian.
    pub fn frequency(&self) -> f64 {
        (self.alpha * self.beta).max(SLOWEST).sqrt()
    }
}
