//! Signals that magnify the orbit's error beyond what the default tolerances allow for. They get tighter ones;
//! tightening the default for their sake would slow down all others.

use super::params::Request;
use super::solution::Findings;
use super::summary::Warnings;
use crate::model::dynamics::{Motion, Start};
use crate::solver::{Accuracy, E_POWER_OF_L, Precision};

/// In M: a typical semilatus rectum at the separatrix.
const SEPARATRIX: f64 = 7.0;
/// An orbit that is still eccentric at the separatrix whirls there, for an angle that hangs on its last digits. From
/// this eccentricity on, the phase is held tighter as its square, by at most the factor below.
const WHIRLING_ECCENTRICITY: f64 = 0.05;
const MOST_WHIRLING: f64 = 20.0;
/// A light body lingers near the last stable orbit, where an error grows; above this ratio the phase follows suit.
const USUAL_MASS_RATIO: f64 = 10.0;
const MOST_LINGERING: f64 = 5.0;
/// In M; the default tolerances miss the promise from about ten times as far before the initial state.
const USUAL_PAST: f64 = 1e9;
/// On a hyperbola the amplitude changes by about 1/e. Beyond this its maximum is so flat that an error can move it.
const USUAL_ECCENTRICITY: f64 = 5.0;

/// Allows for what is known before the solve. The selected modes and the signal's start must leave the orbit alone.
pub(super) fn precision_for(request: &Request, accuracy: Accuracy) -> Precision {
    let mut precision = Precision::of(accuracy);
    if accuracy == Accuracy::Default {
        let whirling = 1.0 + (final_eccentricity(&request.start) / WHIRLING_ECCENTRICITY).powi(2);
        let lingering = (request.binary.mass_ratio() / USUAL_MASS_RATIO).max(1.0);
        precision.phase /= whirling.min(MOST_WHIRLING) * lingering.min(MOST_LINGERING);
    }
    precision
}

/// Roughly, by Peters 1964.
fn final_eccentricity(start: &Start) -> f64 {
    let Start::Bound { omega_avg, e, .. } = *start else { return 1.0 };
    let semilatus_rectum = (1.0 - e * e) / omega_avg.powf(2.0 / 3.0);
    e * (SEPARATRIX / semilatus_rectum).powf(0.5 * E_POWER_OF_L)
}

/// Whether a solved signal needs the high accuracy instead. The two warnings mark NQC corrections far from one.
pub(super) fn is_ill_conditioned(&Findings { model, orbit, lead, t_peak, .. }: &Findings, warnings: Warnings) -> bool {
    let Motion { heff, l, .. } = model.motion_at(&orbit.end.state);
    let is_flat = 1.0 + (heff * heff - 1.0) * l * l > USUAL_ECCENTRICITY * USUAL_ECCENTRICITY;
    let past = lead - (t_peak - orbit.initial.t);
    warnings.higher_modes || warnings.merger_amplitude || past > USUAL_PAST || is_flat
}
