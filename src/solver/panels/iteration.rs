//! Solves a [`Panel`] of many radial cycles at a cost that does not depend on their number.
//!
//! While radiation reaction is slow, the orbit lies on a surface Y(sigma, theta) that is periodic in a fast angle theta
//! and smooth in the slow radial phase sigma, and is the curve theta = sigma + const on it. With F the full equations
//! per radian of phi, each Fourier coefficient obeys
//!
//! ```text
//! (i k + d/dsigma) Y_k = tau F_k      tau(sigma) = dphi/dsigma
//! ```
//!
//! Nothing is averaged or expanded: the solution satisfies the equations themselves, to the tolerance.
//!
//! The lanes hold 16 values of sigma. As in the collocation stepper, each pass removes the defect with the Newtonian
//! oscillator. That cannot act on its own resonance, k = 1, whose defect instead corrects tau and the decay of the
//! amplitude; nor on the mean of L, which is an integral. The constants of those two integrals, and the first angle,
//! are set so that the surface passes through the given state.

use super::correction::RESONANCE_ROUNDING;
use super::ellipse::Ellipse;
use super::panel::{Harmonic, Panel};
use super::problem::PanelProblem;
use super::surface::{Scratch, Surface};
use crate::error::Result;
use crate::numerics::{Lanes, vectorized};
use std::f64::consts::TAU;

/// A panel takes under ten as a rule; one that is this slow is better shortened.
const MAX_PASSES: usize = 36;
/// A pass costs about as much as stepping through a cycle, so a short panel gets this many and one for each cycle.
const FIRST_PASSES: usize = 8;
/// The passes may fail this often in a row to beat their smallest change.
const MAX_STALLS: usize = 4;
/// A pass costs as the square of the harmonics; this many suffice up to the largest eccentricity of a panel.
const MAX_HARMONICS: usize = 420;
/// The relative error of the guess.
const GUESS_ERROR: f64 = 0.1;
/// A pass need not resolve more than this fraction of the last one's change.
const NEXT_CHANGE: f64 = 0.1;
/// The next change is predicted from the ratio of the last two, but never as less than this fraction of the last.
const BEST_CONTRACTION: f64 = 0.3;
/// A harmonic that is left out may be this share of the tolerance. It is added while it is still this small a part of
/// the change, since it brings a change of ten times its size and then takes passes of its own.
const HARMONIC_PER_TOLERANCE: f64 = 0.3;
const HARMONIC_PER_CHANGE: f64 = 1e-3;
/// When the harmonics prove too few, one in this many is added.
const HARMONICS_PER_ADDED: usize = 5;
/// New harmonics start from zero, so the next change may be this large without being a stall.
const CHANGE_AFTER_ADDING: f64 = 1e-3;
/// The energy balance is a small difference, and needs a surface that is already this good.
const GOOD_FOR_ENERGY_BALANCE: f64 = 1e-6;
/// Over billions of cycles the resonance never gets there: its changes stall below this many times its rounding.
const STALL_PER_ROUNDING: f64 = 10.0;
/// The relative rounding of a pass's change, and of one harmonic.
const CHANGE_ROUNDING: f64 = 3e-13;
const HARMONIC_ROUNDING: f64 = 1e-14;
/// Harmonics are added as the change falls, so a panel without time must have all of them before it meets the rounding.
const FINEST_SHAPE: f64 = 30.0 * CHANGE_ROUNDING;
/// The rounding of a mean of Heff, which the energy balance divides by e^2/L^2.
const HEFF_ROUNDING: f64 = 20.0 * f64::EPSILON;
/// The energy balance serves only if e^2 is this many times its rounding.
const ABOVE_HEFF_ROUNDING: f64 = 1e3;
/// The error of a slow series is the first term left out, so the last two kept may be this many tolerances, and hold
/// this share of the rounding.
const TAIL_PER_TOLERANCE: f64 = 10.0;
const TAIL_PER_ROUNDING: f64 = 0.3;

/// The panel or, if that fails, a shorter one; its harmonics are appended to `harmonics`. `None` if none converges.
pub(crate) fn solve_panel<V: Lanes>(
    problem: PanelProblem,
    scratch: &mut Scratch,
    harmonics: &mut Vec<Harmonic>,
    tick: &mut dyn FnMut() -> Result<()>,
) -> Result<Option<Panel>> {
    std::iter::successors(Some(problem), PanelProblem::shortened)
        .find_map(|problem| iterate::<V>(&problem, scratch, harmonics, tick).transpose())
        .transpose()
}

#[inline(never)]
fn iterate<V: Lanes>(
    problem: &PanelProblem,
    scratch: &mut Scratch,
    harmonics: &mut Vec<Harmonic>,
    tick: &mut dyn FnMut() -> Result<()>,
) -> Result<Option<Panel>> {
    let (tolerance, energy_rounding) = (problem.tolerance, energy_rounding(problem));
    let rounding = CHANGE_ROUNDING + energy_rounding.unwrap_or(0.0);
    let good_enough = GOOD_FOR_ENERGY_BALANCE.max(STALL_PER_ROUNDING * resonance_rounding(problem));
    let resolution = if problem.timed { tolerance } else { tolerance.max(FINEST_SHAPE) };
    let passes = (FIRST_PASSES + problem.cycles).min(MAX_PASSES);
    vectorized!(V, {
        let mut surface = Surface::<V>::guess(problem, scratch)?;
        let (mut last_change, mut best, mut stalls, mut at_least) = (GUESS_ERROR, f64::INFINITY, 0, 0);
        for pass in 0..passes {
            tick()?;
            let needed = surface.harmonics_for(resolution).max(at_least);
            if needed > MAX_HARMONICS || problem.timed && surface.time_harmonics() > MAX_HARMONICS {
                break;
            }
            surface.extend_to(surface.harmonics_for(NEXT_CHANGE * last_change).clamp(at_least, needed))?;
            surface.transform_rates(tolerance)?;
            let change = surface.correct(energy_rounding.filter(|_| last_change < good_enough));
            stalls = if change < best { 0 } else { stalls + 1 };
            // At this pace the passes that are left would not do.
            let is_slow = change.min(last_change) > tolerance.max(rounding).powf(pass as f64 / passes as f64);
            if !change.is_finite() || stalls > MAX_STALLS || is_slow {
                break;
            }
            let left = change * (change / last_change).clamp(BEST_CONTRACTION, 1.0);
            (last_change, best) = (change, best.min(change));
            let count = surface.harmonics();
            let negligible = (HARMONIC_PER_TOLERANCE * tolerance).max(HARMONIC_PER_CHANGE * change);
            if surface.next_harmonic() > negligible + HARMONIC_ROUNDING {
                (at_least, best) = (count + 1 + count / HARMONICS_PER_ADDED, CHANGE_AFTER_ADDING.max(best));
            } else if count >= needed && (left < tolerance || stalls > 0 && change < rounding) {
                let tail = TAIL_PER_TOLERANCE * tolerance + TAIL_PER_ROUNDING * rounding;
                return surface.into_panel(harmonics, tail);
            }
        }
        Ok(None)
    })
}

/// Of e^2, over the whole panel.
fn resonance_rounding(problem: &PanelProblem) -> f64 {
    RESONANCE_ROUNDING * TAU * problem.cycles as f64 * problem.ellipse.e
}

/// The rounding of e^2 in the energy balance, if that is to give the decay of e; otherwise the resonance does.
///
/// The resonance's defect is a difference of conservative terms, whose rounding adds up over the panel's radians.
/// The energy balance adds nothing up, but it sees a small eccentricity only through its square.
fn energy_rounding(problem: &PanelProblem) -> Option<f64> {
    let Ellipse { e, l, .. } = *problem.ellipse;
    let (resonance, energy) = (resonance_rounding(problem), HEFF_ROUNDING * l * l);
    (resonance > energy.max(problem.tolerance) && e * e > ABOVE_HEFF_ROUNDING * energy).then_some(energy)
}
