//! Panels by themselves: Kepler's series and Peters' decay, their residual and their cost.

use super::panel::{Harmonic, Panel};
use super::surface::{L, Scratch, T, U};
use crate::model::dynamics::{Point, State};
use crate::model::modes::Model;
use crate::numerics::Lanes;
use crate::solver::control::{Accuracy, Limits, Monitor, Precision};
use crate::solver::integrator::Integrator;
use crate::solver::trajectory::{OrbitInterval, Trajectory};
use crate::test_data::{
    allowed_residual, assert_at_most, assert_close, bound_start, largest, largest_of, model, on_every_instruction_set,
    residuals,
};
use std::f64::consts::TAU;

const P_WIDE: f64 = 1e6;

struct Solved {
    panel: Panel,
    harmonics: Vec<Harmonic>,
}

/// The longest panel from `anchor` that converges.
fn solved<V: Lanes>(model: &Model, precision: &Precision, anchor: &Point, forward: bool) -> Solved {
    let (mut integrator, mut trajectory) =
        (Integrator::new(model, *precision, *anchor, forward), Trajectory::default());
    let (scratch, mut carry_on) = (&mut Scratch::default(), |_| true);
    let monitor = &mut Monitor::new(Limits::default(), &mut carry_on);
    integrator.try_panel::<V>(&mut trajectory, scratch, 0.0, |_| f64::INFINITY, monitor).unwrap();
    let Some(OrbitInterval::Panel(panel)) = trajectory.intervals.pop() else { panic!("no panel converges") };
    Solved { panel, harmonics: trajectory.harmonics }
}

/// At p = 1e6 the post-Newtonian terms are some 1e-5. The phase left is 1e14, so its tolerance is scaled up to match.
fn newtonian<V: Lanes>(e: f64, interpolation: f64) -> Solved {
    let anchor = Point { t: 0.0, state: State { u: (1.0 + e) / P_WIDE, phi: 0.0, prstar: 0.0, l: P_WIDE.sqrt() } };
    solved::<V>(
        &model(2.0, 0.0, 0.0),
        &Precision { interpolation, phase: 1e7, ..Precision::of(Accuracy::Default) },
        &anchor,
        true,
    )
}

/// The mean anomaly in the true one, with beta = e/(1 + sqrt(1 - e^2)):
///
/// ```text
/// l = theta + 2 sum_k (1/k + sqrt(1 - e^2)) (-beta)^k sin(k theta)
/// ```
#[test]
fn the_harmonics_converge_geometrically_to_keplers() {
    fn check<V: Lanes>() {
        for (e, interpolation) in [(0.3, 1e-5), (0.3, 1e-9), (0.8, 1e-5), (0.8, 1e-9)] {
            let (Solved { harmonics, .. }, root) = (newtonian::<V>(e, interpolation), f64::sqrt(1.0 - e * e));
            let (beta, mean_motion) = (e / (1.0 + root), (root * root / P_WIDE).powf(1.5));
            let exact = |k: usize| 2.0 * (1.0 / k as f64 + root) * (-beta).powi(k as i32);
            // The last harmonic is aliased with those left out.
            for (k, harmonic) in harmonics.iter().enumerate().take(harmonics.len() / 2).skip(1) {
                assert_close(&format!("harmonic {k}"), harmonic[T][1].first() * mean_motion, exact(k), 1e-3);
            }
            let left_out = exact(harmonics.len()).abs();
            assert_at_most("the first harmonic left out", left_out, interpolation);
            assert_at_most("the tolerance", interpolation, 1e3 * left_out);
        }
    }
    on_every_instruction_set!(check);
}

/// Peters 1964: p e^(-12/19) (1 + 121/304 e^2)^(-870/2299) is constant.
#[test]
fn the_eccentricity_falls_as_peters_found() {
    fn check<V: Lanes>() {
        for first_e in [1e-3, 0.1, 0.3] {
            let Solved { harmonics, .. } = newtonian::<V>(first_e, 1e-6);
            let (p, e) = (
                |x: f64| harmonics[0][L][0].at(x).powi(2),
                |x: f64| harmonics[1][U][0].at(x) / harmonics[0][U][0].at(x),
            );
            let invariant =
                |x: f64| p(x) * e(x).powf(-12.0 / 19.0) * (1.0 + 121.0 / 304.0 * e(x).powi(2)).powf(-870.0 / 2299.0);
            assert_at_most("the last p", p(1.0), 0.9 * p(-1.0));
            assert_at_most("the drift", largest(|x| invariant(x) / invariant(-1.0) - 1.0), 1e-5);
        }
    }
    on_every_instruction_set!(check);
}

#[test]
fn a_panel_meets_its_anchor_and_solves_the_equations_between_its_nodes() {
    fn check<V: Lanes>() {
        let model = model(3.0, 0.5, -0.2);
        let anchor = bound_start(&model, 0.002, 0.4);
        for (accuracy, forward) in [Accuracy::Default, Accuracy::High].into_iter().flat_map(|a| [(a, true), (a, false)])
        {
            let precision = Precision::of(accuracy);
            let Solved { panel, harmonics } = solved::<V>(&model, &precision, &anchor, forward);
            let near = panel.end::<V>(&harmonics, !forward);
            assert_close("u at the anchor", near.state.u, anchor.state.u, 1e-12);
            assert_close("prstar at the anchor", near.state.prstar, anchor.state.prstar, 1e-12);
            for cycle in [0, panel.cycles / 3, panel.cycles - 1] {
                for part in 0..panel.interpolants_per_cycle() {
                    let interpolant = panel.interpolant::<V>(&harmonics, TAU * cycle as f64, part);
                    assert_at_most("residual", largest_of(residuals(&model, &interpolant)), allowed_residual(accuracy));
                }
            }
        }
    }
    on_every_instruction_set!(check);
}

#[test]
fn the_budget_of_a_panel_does_not_depend_on_its_cycles() {
    fn check<V: Lanes>() {
        for (omega_avg, least_cycles) in [(2e-3, 100), (1e-4, 10_000)] {
            let (model, precision) = (model(3.0, 0.5, -0.2), Precision::of(Accuracy::Default));
            let Solved { panel, .. } = solved::<V>(&model, &precision, &bound_start(&model, omega_avg, 0.4), true);
            assert!(panel.cycles > least_cycles, "{} cycles", panel.cycles);
            assert_at_most("evaluations", model.evaluations.get() as f64, 100.0);
        }
    }
    on_every_instruction_set!(check);
}
