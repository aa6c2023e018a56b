//! Solves a [`Panel`] of many radial cycles at a cost that does not depend on their number.
//!
//! While radiation reaction is slow, the orbit lies on a surface Y(sigma, theta) that is periodic in a fast angle theta
//! and smooth in the slow radial phase sigma, and is the curve theta = sigma + const on it. With tau(sigma) = dphi/dsigma
//! and F the full equations per radian of phi, each Fourier coefficient obeys (i k + d/dsigma) Y_k = tau F_k. Nothing is
//! averaged or expanded: the solution satisfies the equations themselves, to the tolerance.
//!
//! The lanes hold 16 values of sigma. As in the collocation stepper, each pass removes the defect with the Newtonian
//! oscillator. That cannot act on its own resonance, k = 1, whose defect instead corrects tau and the decay of the
//! amplitude; nor on the mean of L, which is an integral. The constants of those two integrals, and the first angle, are
//! set so that the surface passes through the given state.

use super::correction::RESONANCE_ROUNDING;
use super::ellipse::Ellipse;
use super::panel::{Harmonic, Panel};
use super::surface::{Scratch, Surface};
use crate::error::Result;
use crate::model::dynamics::Point;
use crate::model::modes::Model;
use crate::numerics::{Lanes, vectorized};
use crate::solver::precision::Precision;
use std::f64::consts::TAU;

const MAX_PASSES: usize = 50;
const MAX_HARMONICS: usize = 420;

/// One panel to be solved.
pub(crate) struct PanelProblem<'a> {
    pub model: &'a Model,
    pub precision: &'a Precision,
    /// The known point: the panel's first if `forward`, else its last.
    pub anchor: &'a Point,
    pub ellipse: &'a Ellipse,
    pub forward: bool,
    pub cycles: usize,
    pub tolerance: f64,
    /// The panel is given up if it comes near a merger at this radius.
    pub final_radius: f64,
}

impl PanelProblem<'_> {
    /// The panel, with its harmonics appended to `harmonics`; `None` if the iteration does not converge.
    #[inline(never)]
    pub fn solve<V: Lanes>(
        &self,
        scratch: &mut Scratch,
        harmonics: &mut Vec<Harmonic>,
        tick: &mut dyn FnMut() -> Result<()>,
    ) -> Result<Option<Panel>> {
        let energy_rounding = self.energy_rounding();
        let rounding = 3e-13 + energy_rounding.unwrap_or(0.0);
        vectorized!(V, {
            let mut surface = Surface::<V>::guess(self, scratch)?;
            let (mut last_change, mut best, mut stalls, mut at_least) = (0.1, f64::INFINITY, 0, 0);
            for _ in 0..MAX_PASSES {
                tick()?;
                // Early passes are rough anyway, and make do with fewer harmonics.
                let needed = surface.harmonics_for(self.precision.interpolation).max(at_least);
                if needed > MAX_HARMONICS {
                    break;
                }
                surface.extend_to(surface.harmonics_for(0.5 * last_change).clamp(at_least, needed))?;
                let margin = surface.transform_rates()?;
                let change = surface.correct(energy_rounding.filter(|_| last_change < 1e-6));
                stalls = if change < best { 0 } else { stalls + 1 };
                if !change.is_finite() || stalls > 4 {
                    break;
                }
                (last_change, best) = (change, best.min(change));
                let count = surface.harmonics();
                if count >= needed && surface.next_harmonic() > self.tolerance.max(change) + 1e-14 {
                    (at_least, best) = (count + 1 + count / 5, 1e-3f64.max(best));
                } else if count >= needed && (change < self.tolerance || stalls > 0 && change < rounding) {
                    return if margin > 0.02 {
                        surface.into_panel(harmonics, 10.0 * self.tolerance + 0.3 * rounding)
                    } else {
                        Ok(None)
                    };
                }
            }
            Ok(None)
        })
    }

    /// The rounding of e^2 in the energy balance, if that is to give the decay of e; otherwise the resonance does.
    ///
    /// The resonance's defect is a difference of conservative terms, whose rounding adds up over the panel's radians.
    /// The energy balance adds nothing up, but it sees a small eccentricity only through its square.
    fn energy_rounding(&self) -> Option<f64> {
        let Ellipse { e, l, .. } = *self.ellipse;
        let (resonance, energy) = (RESONANCE_ROUNDING * TAU * self.cycles as f64 * e, 20.0 * f64::EPSILON * l * l);
        (resonance > energy.max(self.tolerance) && e * e > 1e3 * energy).then_some(energy)
    }
}
