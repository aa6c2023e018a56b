//! Skips the early passages of a barely bound orbit, when only its late signal is wanted.
//!
//! What makes such an orbit costly is its time: dt/dphi is all but infinite at apastron, and the period hangs on a tiny
//! binding energy. Its shape, the state as a function of phi, is as smooth as at any eccentricity, and that alone
//! decides the late signal. So panels without time follow the shape, and the clock starts anew where they end.

use crate::error::Result;
use crate::model::dynamics::{Motion, Point, State};
use crate::model::modes::Model;
use crate::numerics::{Elementary, Grid, LANES, Lanes, Row, vectorized};
use crate::solver::control::{Monitor, OrbitProblem, is_leaving};
use crate::solver::panels::{Ellipse, Harmonic, Panel, PanelKind, PanelProblem, Scratch, solve_panel};
use crate::solver::peters::{circular_radians_within, orbits_left};
use std::f64::consts::TAU;

/// In M. Double precision cannot time the passages of a longer period to the promised accuracy.
pub(crate) const TRUSTED_PERIOD: f64 = 1e7;
/// Rounding would spoil the phase after more orbits than this.
const MOST_ORBITS: f64 = 1e8;
/// In semilatus recta. Beyond this the force moves the energy by under a millionth of what a passage does.
const FAR_OUT: f64 = 100.0;
/// The skip ends about this many times as long before the merger as the signal is wanted, or earlier. If that proves
/// too late, the orbit is continued backward.
const TIME_MARGIN: f64 = 2.0;

/// Whether a generic orbit may yet skip passages, so that its length says nothing about its cost.
pub(super) fn may_skip(problem: &OrbitProblem, motion: &Motion<f64>) -> bool {
    let orbits = orbits_left(problem.model.binary.nu, motion.l * motion.l, 1.0);
    problem.time_wanted.is_finite()
        && !problem.precision.reference
        && orbits < MOST_ORBITS
        && TAU * orbits > radians_kept(problem)
        && motion.heff < 1.0
        && motion.kepler_frequency() * TRUSTED_PERIOD < TAU
}

/// Of all orbits with some phase left, the circular one merges soonest.
fn radians_kept(problem: &OrbitProblem) -> f64 {
    circular_radians_within(problem.model.binary.nu, TIME_MARGIN * problem.time_wanted)
}

/// Whether a bound orbit is so far on its way out that its energy has settled.
pub(super) fn is_far_out(motion: &Motion<f64>) -> bool {
    is_leaving(motion) && motion.r > (FAR_OUT * motion.l * motion.l).min(0.5 / (1.0 - motion.heff))
}

/// From a point far out to the same place in a later cycle, whose time is a sum of periods; `None` if no panel serves.
pub(super) fn skip_passages<V: Lanes>(
    problem: &OrbitProblem,
    start: &Point,
    final_radius: f64,
    (scratch, harmonics): (&mut Scratch, &mut Vec<Harmonic>),
    monitor: &mut Monitor,
) -> Result<Option<Point>> {
    let (model, precision) = (problem.model, problem.precision);
    let (mut anchor, mut reached, stored) = (*start, None, harmonics.len());
    while let Some(ellipse) = &Ellipse::through::<V>(model, &anchor.state) {
        let wanted = (ellipse.phase_left - radians_kept(problem)) / TAU;
        let shape =
            PanelProblem::longest((model, precision), (&anchor, ellipse), PanelKind::Shape, final_radius, wanted);
        let Some(shape) = shape else { break };
        let Some(panel) = solve_panel::<V>(shape, scratch, harmonics, &mut || monitor.report(0.0))? else { break };
        let state = panel.end::<V>(harmonics, true).state;
        let periods = sum_of_periods::<V>(model, &panel, harmonics);
        let t = anchor.t + time_to_periastron(model, &anchor.state) + periods - time_to_periastron(model, &state);
        harmonics.truncate(stored);
        if !t.is_finite() {
            break;
        }
        anchor = Point { t, state };
        reached = Some(anchor);
    }
    Ok(reached)
}

/// By Kepler's equation, whose eccentric anomaly has e cos(E) = 1 - r/a and e sin(E) = r rdot/sqrt(a).
fn time_to_periastron(model: &Model, state: &State<f64>) -> f64 {
    let motion = model.motion_at(state);
    let inverse_axis = 2.0 * (1.0 - motion.heff);
    let (sine, cosine) = (motion.r * motion.rdot * inverse_axis.sqrt(), 1.0 - motion.r * inverse_axis);
    radial_period(model, &motion) * (1.0 - (sine.atan2(cosine).rem_euclid(TAU) - sine) / TAU)
}

/// Without the force, through second post-Newtonian order (Buonanno and Damour 1999, arXiv:gr-qc/9811091):
///
/// ```text
/// T = 2 pi E [H_eff (3 - 2 H_eff^2)/(1 - H_eff^2)^(3/2) + (15/2 - 3 nu) H_eff/L]
/// ```
#[inline(always)]
fn radial_period<R: Elementary>(model: &Model, &Motion { heff, energy, l, .. }: &Motion<R>) -> R {
    let binding = (-heff + 1.0) * (heff + 1.0);
    let kepler = binding.mul_add(2.0, 1.0) / (binding * binding.sqrt());
    l.recip().mul_add(7.5 - 3.0 * model.binary.nu, kepler) * heff * energy * TAU
}

/// The periods of the cycles 1, 2, ... after the panel's first point, which fall as the power -3/2 of their number: the
/// first as they are, and the rest as an integral over its logarithm.
#[inline(never)]
fn sum_of_periods<V: Lanes>(model: &Model, panel: &Panel, harmonics: &[Harmonic]) -> f64 {
    vectorized!(V, {
        let (grid, last) = (Grid::gauss(), panel.cycles as f64);
        let (low, high) = ((LANES as f64 + 0.5).ln(), (last.max(LANES as f64) + 0.5).ln());
        let (first, rest) = (V::load(&Row::INDICES) + 1.0, grid.between::<V>(low, high).exp());
        let counted = V::splat(last).if_below(first, V::splat(0.0), V::splat(1.0));
        let (section, mut sum) = (panel.section::<V>(harmonics, 0.0), 0.0);
        for (numbers, weights) in [(first, counted), (rest, rest * V::load(&grid.weights) * (0.5 * (high - low)))] {
            let state = section.at(panel.slow.x(numbers.min(V::splat(last + 0.5)) * TAU));
            sum += (radial_period(model, &model.motion(state.u, state.prstar, state.l)) * weights).sum();
        }
        sum
    })
}
