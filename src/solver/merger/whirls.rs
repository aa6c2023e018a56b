//! Orbits that turn in the strong field before they merge, and the refusal of those that the model cannot follow. This
//! goes beyond the paper.

use crate::error::{Refusal, Result};
use crate::model::modes::Model;
use crate::numerics::{Grid, Lanes, bracketed_root, vectorized};
use crate::solver::endings::reaches_strong_field;
use crate::solver::orbit::Orbit;

/// From this shift of rho_22 on, the flux of (2,2) is under about a third of what the mode carries.
const DEEPEST_SHIFT: f64 = -0.2;
/// A noncircular orbit's last apastron must lie beyond this multiple of the matching radius.
const CLEAR_FALL: f64 = 1.05;
/// In x; the radius and Omega are stationary at a turn.
const ROOT_TOLERANCE: f64 = 1e-5;
const REMEDY: &str = "change the angular momentum or the eccentricity a little";

/// The turns in the steps that reach the strong field, from the initial state on.
pub(super) struct Whirls {
    /// The highest Omega at a periastron; zero if there is none.
    pub fastest: f64,
    /// Infinite if there is none.
    last_apastron: f64,
}

impl Whirls {
    #[inline(never)]
    pub fn of<V: Lanes>(model: &Model, orbit: &Orbit) -> Self {
        vectorized!(V, {
            let (mut whirls, nodes) = (Self { fastest: 0.0, last_apastron: f64::INFINITY }, &Grid::lobatto().nodes);
            for step in orbit.trajectory.interpolants().filter(|step| reaches_strong_field(step)) {
                // The radius itself also turns where a plunge stalls at the horizon.
                let prstar = &step.state.prstar;
                let values = prstar.at(V::load(nodes)).row();
                for i in (1..values.len()).filter(|&i| (values[i - 1] < 0.0) != (values[i] < 0.0)) {
                    let state = step.at(bracketed_root(|x| prstar.at(x), nodes[i - 1], nodes[i], ROOT_TOLERANCE));
                    if values[i - 1] < 0.0 {
                        whirls.fastest = whirls.fastest.max(model.motion_at(&state).omega);
                    } else {
                        whirls.last_apastron = 1.0 / state.u;
                    }
                }
            }
            whirls
        })
    }

    /// The calibration adds nu (c_8 v^8 + c_10 v^10) to rho_22 in the flux, but not in the modes (Gamboa et al. 2026,
    /// Eq. (88)). That takes the flux to zero near Omega = 0.22, so a deep passage bounces where it should merge.
    pub fn check_damping(&self, model: &Model) -> Result<()> {
        let (v2, calibration) = (self.fastest.cbrt().powi(2), &model.calibration);
        if model.binary.nu * v2.powi(4) * (calibration.flux_22_v8 + calibration.flux_22_v10 * v2) < DEEPEST_SHIFT {
            let finding = format!(
                "the orbit comes back out of a periastron with M Omega = {:.3}: the force must damp it, but all but \
                 vanishes there",
                self.fastest
            );
            return Err(Refusal::strong_field(finding, REMEDY));
        }
        Ok(())
    }

    /// An orbit that turns near the matching radius passes it several times, and none of them marks the merger.
    pub fn check_fall(&self, matching_radius: f64) -> Result<()> {
        if self.last_apastron < CLEAR_FALL * matching_radius {
            let finding = format!(
                "the orbit whirls and turns at r = {:.2} M: it must fall through r = {matching_radius:.2} M, where the \
                 merger peaks",
                self.last_apastron
            );
            return Err(Refusal::strong_field(finding, REMEDY));
        }
        Ok(())
    }
}
