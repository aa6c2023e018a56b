//! The radial oscillation near one state, which guides the iterations of steps and panels.

use crate::model::dynamics::State;
use crate::model::modes::Model;
use crate::numerics::{Lanes, Row, vectorized};

/// The relative size of the forward differences. The slopes only guide an iteration, so five digits are plenty.
const NUDGE: f64 = 1e-5;
/// The force too only gives a first guess.
const FORCE_ERROR: f64 = 1e-3;
/// A plunge does not oscillate. There any slow oscillator serves, and this is the square of its frequency.
const SLOWEST: f64 = 0.01;

/// The equations near one state: u' = -alpha prstar and prstar' = beta u + gamma L, for small changes.
#[derive(Clone, Copy)]
pub(crate) struct Oscillator {
    /// The derivatives of (u, prstar, L, t) with respect to phi.
    pub rates: [f64; 4],
    pub heff: f64,
    pub alpha: f64,
    pub beta: f64,
    pub gamma: f64,
}

impl Oscillator {
    /// Differences between lanes give the slopes.
    #[inline(never)]
    pub fn at<V: Lanes>(model: &Model, &State { u, prstar, l, .. }: &State<f64>) -> Self {
        let nudged =
            |value: f64, lane: usize, step: f64| Row::from_fn(|i| if i == lane { value + step } else { value });
        let rows = [nudged(u, 1, NUDGE * u), nudged(prstar, 2, NUDGE / l), nudged(l, 3, NUDGE * l)];
        vectorized!(V, {
            let flow = model.flow_within(FORCE_ERROR, V::load(&rows[0]), V::load(&rows[1]), V::load(&rows[2]));
            let [du, dp, dl, dt] = flow.per_radian();
            let (du, dp) = (du.row(), dp.row());
            Self {
                rates: [du[0], dp[0], dl.row()[0], dt.row()[0]],
                heff: flow.motion.heff.row()[0],
                alpha: (du[0] - du[2]) * l / NUDGE,
                beta: (dp[1] - dp[0]) / (NUDGE * u),
                gamma: (dp[3] - dp[0]) / (NUDGE * l),
            }
        })
    }

    /// Radial radians per orbital radian.
    pub fn frequency(&self) -> f64 {
        (self.alpha * self.beta).max(SLOWEST).sqrt()
    }
}
