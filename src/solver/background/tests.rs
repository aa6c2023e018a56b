//! The background by itself: its order on known inspirals, its residual and its cost.

use super::orbit::Background;
use super::post_adiabatic::inspiral;
use crate::model::merger::StrongField;
use crate::numerics::Lanes;
use crate::solver::control::{Accuracy, Limits, Monitor, Precision};
use crate::test_data::{
    allowed_residual, assert_at_most, assert_within, largest, model, on_every_instruction_set, order, residuals,
    test_mass,
};

/// Peters 1964: a circular orbit takes 5 r^4/(256 nu) to merge. At r = 1e6 the post-Newtonian terms are some 1e-5.
#[test]
fn far_out_the_time_is_the_quadrupole_formulas() {
    fn check<V: Lanes>() {
        let model = model(2.0, 0.0, 0.0);
        let time_left = |r: f64| 5.0 * r.powi(4) / (256.0 * model.binary.nu);
        let found = inspiral::<V>(&model, 2e6, 1e6, -time_left(1e6), 1e-9).unwrap();
        assert_at_most("error", largest(|x| found.t.at(x) / time_left(1.0 / found.at(x).u) + 1.0), 2e-5);
    }
    on_every_instruction_set!(check);
}

/// A test mass passes through the circular geodesics, with L = r/sqrt(r - 3).
#[test]
fn the_inspiral_has_order_16_in_the_width() {
    fn check<V: Lanes>() {
        let error = |width: f64| {
            let (outer, inner) = (30.0 * (0.5 * width).exp(), 30.0 * (-0.5 * width).exp());
            let found = inspiral::<V>(&test_mass(0.0), outer, inner, 0.0, 1e-9).unwrap();
            let r = |x: f64| outer * (-0.5 * width * (x + 1.0)).exp();
            largest(|x| found.at(x).l * (r(x) - 3.0).sqrt() / r(x) - 1.0)
        };
        assert_within("order", order(1.8, 2.2, error), 16.0, 3.0);
    }
    on_every_instruction_set!(check);
}

/// The adiabatic parameter is proportional to nu, and an infinite tolerance stops after the second round.
#[test]
fn two_rounds_leave_the_second_order_of_the_adiabatic_parameter() {
    fn check<V: Lanes>() {
        let residual = |nu: f64| {
            let model = model(0.5 * (1.0 + (1.0 - 4.0 * nu).sqrt()) / nu - 1.0, 0.0, 0.0);
            let [_, _, _, l] = residuals(&model, &inspiral::<V>(&model, 14.0, 10.0, 0.0, f64::INFINITY).unwrap());
            l
        };
        assert_within("order", order(0.02, 0.04, residual), 2.0, 0.2);
    }
    on_every_instruction_set!(check);
}

#[test]
fn the_background_solves_the_equations_between_its_nodes_within_a_budget() {
    fn check<V: Lanes>() {
        for (accuracy, budget) in [(Accuracy::Default, 98.0), (Accuracy::High, 220.0)] {
            let (model, precision) = (model(3.0, 0.5, -0.2), Precision::of(accuracy));
            let mut background = Background::default();
            background
                .solve::<V>(
                    &model,
                    &precision,
                    StrongField::Default,
                    &mut Monitor::new(Limits::default(), &mut |_| true),
                )
                .unwrap();
            background.cover::<V>(&model, &precision, -1e8).unwrap();
            assert_at_most("evaluations", model.evaluations.get() as f64, budget);
            for interpolant in background.trajectory.interpolants() {
                // The post-adiabatic part has no phase.
                let [u, _, prstar, l] = residuals(&model, interpolant);
                assert_at_most("the residual of u", u, allowed_residual(accuracy));
                assert_at_most("the residual of L", l, allowed_residual(accuracy));
                // dprstar/dt is of order nu^2, so the slightest radial oscillation would swamp it.
                assert_at_most("the residual of prstar", prstar, 1e-3);
            }
        }
    }
    on_every_instruction_set!(check);
}
