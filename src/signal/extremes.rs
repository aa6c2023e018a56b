//! The largest amplitudes of a signal, and the refusal of a merger that is far too loud.

use crate::error::{Refusal, Result};
use crate::numerics::Lanes;
use crate::solver::Merger;

/// The time before the matching in which the amplitude is checked, in M.
const LATE: f64 = 100.0;
/// The NQC corrections assume a nearly circular merger; one that is this many times as loud is refused.
const MAX_EXCESS: f64 = 3.0;
/// No merger of the simulations is this many times as loud as the circular one.
pub(crate) const LOUD_MERGER: f64 = 1.5;

/// The largest values at any node.
#[derive(Clone, Copy, Default)]
pub(crate) struct Extremes {
    /// Of the sum of |h_lm|^2.
    pub power: f64,
    /// Of |h_22|^2, and of the sum over the other modes.
    power_22: f64,
    power_higher: f64,
    /// Of |h_22|^2, shortly before the matching time.
    late_power_22: f64,
}

/// When the time begins in which the amplitude is checked.
pub(crate) fn late_start(t_match: f64) -> f64 {
    (t_match - LATE).max(0.0)
}

impl Extremes {
    #[inline(always)]
    pub(super) fn include<V: Lanes>(&mut self, power: V, power_22: V) {
        self.power = self.power.max(power.largest());
        self.power_22 = self.power_22.max(power_22.largest());
        self.power_higher = self.power_higher.max((power - power_22).largest());
    }

    /// For nodes of the inspiral.
    #[inline(always)]
    pub(super) fn include_late<V: Lanes>(&mut self, times: V, power_22: V, t_match: f64) {
        let late = times.if_below(V::splat(late_start(t_match)), V::splat(0.0), power_22);
        self.late_power_22 = self.late_power_22.max(late.largest());
    }

    /// The peaks are compared, which need not come at the same time.
    pub fn higher_modes_outweigh(&self) -> bool {
        self.power_higher > self.power_22
    }

    /// The late (2,2) amplitude, as a multiple of a quasi-circular merger's.
    pub fn excess_over(&self, merger: &Merger) -> f64 {
        self.late_power_22.sqrt() / merger.amplitude_22
    }

    pub(super) fn check(&self, merger: &Merger) -> Result<()> {
        let excess = self.excess_over(merger);
        if excess > MAX_EXCESS {
            return Err(Refusal::AmplitudeTooLarge.because(format!(
                "the (2,2) mode before the merger reaches {excess:.3e} times that of a quasi-circular merger: the \
                 model holds up to {MAX_EXCESS} times; lower the energy or the eccentricity, or raise the \
                 angular momentum"
            )));
        }
        Ok(())
    }
}
