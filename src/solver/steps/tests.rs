//! Each stepper by itself: its order on the relativistic Kepler problem, its residual and its cost.

use super::collocation::{Attempt, FIRST_STEP, collocation_step};
use super::expansion::Expansion;
use super::guide::Guide;
use super::reference::{reference_interpolant, reference_step};
use crate::model::dynamics::{Point, Start, State};
use crate::numerics::{Grid, Lanes, Row};
use crate::solver::control::{Accuracy, Precision};
use crate::solver::interpolant::Interpolant;
use crate::test_data::{
    Geodesic, allowed_residual, assert_at_most, assert_close, assert_within, bound_start, largest, largest_of, model,
    on_every_instruction_set, order, residuals, test_mass,
};
use std::f64::consts::{PI, TAU};

/// The relative error of u, and the error of t as an angle, at x.
fn errors(geodesic: &Geodesic, step: &Interpolant, x: f64) -> (f64, f64) {
    let (state, exact) = (step.at(x), geodesic.at_phase(step.at(x).phi));
    (state.u / exact.state.u - 1.0, (step.t.at(x) - exact.t) * geodesic.p.powf(-1.5))
}

/// A step of exactly this size around apastron, whatever its error.
fn forced_step<V: Lanes>(geodesic: &Geodesic, radians: f64) -> Interpolant {
    let (model, start) = (test_mass(0.0), geodesic.at_phase(geodesic.at(PI).state.phi - 0.5 * radians));
    let expansion = Expansion::around::<V>(&model, &start.state);
    let mut attempt = Attempt::new(&model, &start, &expansion, &Precision::of(Accuracy::High)).unwrap();
    (attempt.iteration_error, attempt.end_error, attempt.interior_error) = (0.0, f64::INFINITY, f64::INFINITY);
    attempt.run::<V>(radians).0.unwrap()
}

#[test]
fn collocation_has_order_16_inside_a_step_and_twice_that_at_its_end() {
    fn check<V: Lanes>() {
        let geodesic = &Geodesic { p: 30.0, e: 0.5 };
        let inside = |radians| {
            let step = forced_step::<V>(geodesic, radians);
            (largest(|x| errors(geodesic, &step, x).0), largest(|x| errors(geodesic, &step, x).1))
        };
        assert_within("the order of u", order(4.0, 5.5, |radians| inside(radians).0), 16.0, 2.0);
        // Where the end's error shows above the rounding, the poles of dt/dphi hold both orders below their limits.
        let at_end = |radians| errors(geodesic, &forced_step::<V>(geodesic, radians), 1.0).1.abs();
        let ratio = order(4.0, 5.5, at_end) / order(4.0, 5.5, |radians| inside(radians).1);
        assert_within("the ratio of the orders of t", ratio, 2.0, 0.3);
    }
    on_every_instruction_set!(check);
}

#[test]
fn the_expansion_leaves_the_third_order_of_the_equations() {
    fn check<V: Lanes>() {
        let model = model(3.0, 0.5, -0.2);
        let origin = bound_start(&model, 0.01, 0.3).state;
        let expansion = Expansion::around::<V>(&model, &origin);
        for rate in 0..4 {
            let error = |change: f64| {
                let state = [origin.u * (1.0 + change), origin.prstar + 0.1 * change, origin.l * (1.0 - 0.5 * change)];
                let state @ [u, prstar, l] = state.map(V::splat);
                let [du, dp, dl] = expansion.rates_at(state);
                let near = [du, dp, dl, expansion.scaled_time_rate_at(state) / u.square()];
                (near[rate] - model.flow(u, prstar, l).per_radian()[rate]).largest_abs()
            };
            assert_within("order", order(0.01, 0.02, error), 3.0, 0.2);
        }
    }
    on_every_instruction_set!(check);
}

#[test]
fn an_expansion_across_the_swing_beats_one_around_an_apsis() {
    fn check<V: Lanes>() {
        let model = model(3.0, 0.5, -0.2);
        let start = Start::Bound { omega_avg: 0.01, e: 0.45, zeta: 0.0 }.state(&model).unwrap();
        let (mut point, mut size, precision) = (Point { t: 0.0, state: start }, 1.0, Precision::of(Accuracy::High));
        let (guide, mut states) = (&mut Guide::default(), Vec::new());
        while point.state.phi < TAU {
            let step = collocation_step::<V>(&model, &point, &mut size, guide, &precision).unwrap();
            states.push(step.at(V::load(&Grid::gauss().nodes)));
            point = step.last();
        }
        let error = |expansion: &Expansion, rate: usize| {
            largest_of(states.iter().map(|&State { u, prstar, l, .. }| {
                (expansion.rates_at([u, prstar, l])[rate] - model.flow(u, prstar, l).per_radian()[rate]).largest_abs()
            }))
        };
        let (guide, around) = (&mut Guide::default(), &Expansion::around::<V>(&model, &start));
        let (across, _) = guide.for_step::<V>(&model, &start, 1.0);
        for rate in 0..3 {
            assert_at_most("the ratio of the errors", error(across, rate) / error(around, rate), 1.0 / 3.0);
        }
    }
    on_every_instruction_set!(check);
}

#[test]
fn the_swing_foresees_how_far_a_series_resolves_the_time_of_a_geodesic() {
    fn check<V: Lanes>() {
        const TAIL: f64 = 1e-6;
        for (e, direction) in [(0.3, 1.0), (0.3, -1.0), (0.6, 1.0), (0.6, -1.0)] {
            let geodesic = Geodesic { p: 100.0, e };
            for start in (0..12).map(|twelfth| geodesic.at(TAU * (1.0 + f64::from(twelfth) / 12.0)).state) {
                let swing = Guide::default().for_step::<V>(&test_mass(0.0), &start, direction).1.unwrap();
                assert_within("e", swing.e, e, 0.03);
                let tail = |radians: f64| {
                    let phases = Grid::gauss().between::<V>(start.phi, start.phi + radians).row();
                    let r2 = V::load(&Row::from_fn(|i| geodesic.at_phase(phases[i]).state.u.powi(-2)));
                    Grid::gauss().series(r2).tail() / r2.largest()
                };
                let radians = swing.longest_step(direction, TAIL);
                assert!(radians * direction > 0.0);
                assert_at_most("the tail", tail(radians), 2.0 * TAIL);
                assert_at_most("the tail asked for", TAIL, tail(1.5 * radians));
            }
        }
    }
    on_every_instruction_set!(check);
}

#[test]
fn the_reference_stepper_has_order_16_inside_a_step() {
    let geodesic = Geodesic { p: 30.0, e: 0.01 };
    let error = |radians: f64| {
        let (start, end) = (geodesic.at(PI - 0.5 * radians), geodesic.at(PI + 0.5 * radians));
        let step = reference_interpolant(&test_mass(0.0), &start, end.t - start.t).unwrap();
        assert_close("u at the end", step.last().state.u, end.state.u, 1e-12);
        assert_close("phi at the end", step.last().state.phi, end.state.phi, 1e-12);
        largest(|x| errors(&geodesic, &step, x).0)
    };
    assert_within("order", order(4.0, 5.0, error), 16.0, 2.0);
}

/// Ten orbits at e = 0.5 with radiation reaction: the largest residual, and the evaluations of the equations.
fn ten_orbits<V: Lanes>(accuracy: Accuracy) -> (f64, f64) {
    let (model, precision) = (model(3.0, 0.5, -0.2), Precision::of(accuracy));
    let (mut point, mut size, mut steps) = (bound_start(&model, 0.004, 0.5), FIRST_STEP, Vec::new());
    let guide = &mut Guide::default();
    while point.state.phi < 10.0 * TAU {
        let step = match precision.reference {
            true => reference_step(&model, &point, &mut size, &precision),
            false => collocation_step::<V>(&model, &point, &mut size, guide, &precision),
        };
        steps.push(step.unwrap());
        point = steps[steps.len() - 1].last();
    }
    let evaluations = model.evaluations.get() as f64;
    (largest_of(steps.iter().flat_map(|step| residuals(&model, step))), evaluations)
}

#[test]
fn collocation_solves_the_equations_between_its_nodes_within_a_budget() {
    fn check<V: Lanes>() {
        for (accuracy, budget) in [(Accuracy::Default, 45.0), (Accuracy::High, 120.0)] {
            let (residual, evaluations) = ten_orbits::<V>(accuracy);
            assert_at_most("residual", residual, allowed_residual(accuracy));
            assert_at_most("evaluations", evaluations, budget);
        }
    }
    on_every_instruction_set!(check);
}

#[test]
fn the_reference_stepper_solves_the_equations_between_its_nodes_within_a_budget() {
    fn check<V: Lanes>() {
        let (residual, evaluations) = ten_orbits::<V>(Accuracy::Reference);
        assert_at_most("residual", residual, allowed_residual(Accuracy::Reference));
        assert_at_most("evaluations", evaluations, 50_000.0);
    }
    on_every_instruction_set!(check);
}
