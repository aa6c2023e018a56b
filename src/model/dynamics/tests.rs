use super::eccentric::EccentricVariables;
use super::equations::{Model, Point, State};
use super::hamiltonian::Motion;
use super::initial::Start;
use crate::model::binary::{Binary, Calibration, MODES};
use crate::model::modes::{mode_corrections, sigmoid_arguments};
use crate::numerics::{InstructionSet, Kernel, Lanes};
use crate::solver::{Accuracy, Integrator, Precision, Trajectory};
use crate::test_data::{assert_close, components, model, real, state};
use num_complex::Complex64;

macro_rules! on_every_instruction_set {
    ($function:ident) => {{
        struct Test;
        impl Kernel for Test {
            type Output = ();
            fn run<V: Lanes>(self) {
                $function::<V>()
            }
        }
        for set in [InstructionSet::Portable, InstructionSet::Avx2, InstructionSet::Avx512] {
            set.run(Test);
        }
    }};
}

#[test]
fn the_equations_match_the_reference() {
    fn check<V: Lanes>() {
        for (model, case) in components() {
            for expected in case["states"].as_array().unwrap() {
                let s = state(expected);
                let (flow, lanes) = (model.flow_at(&s), model.flow(V::splat(s.u), V::splat(s.prstar), V::splat(s.l)));
                let m = flow.motion;
                for (name, value) in [
                    ("Heff", m.heff),
                    ("E", m.energy),
                    ("xi", m.xi),
                    ("rdot", m.rdot),
                    ("Omega", m.omega),
                    ("prdot", m.prdot),
                    ("Omega_c", model.omega_c_23(&m).powf(1.5)),
                    ("F_phi", flow.l_dot),
                    ("F_phi", lanes.l_dot.row()[5]),
                    ("F_r", (flow.prstar_dot - m.prdot) / m.xi),
                    ("F_r", (lanes.prstar_dot - lanes.motion.prdot).row()[11] / m.xi),
                ] {
                    assert_close(name, value, real(&expected[name]), 1e-9);
                }
            }
        }
    }
    on_every_instruction_set!(check);
}

#[test]
fn bound_initial_states_match_the_reference() {
    for (model, case) in components() {
        for given in case["initial_conditions"].as_array().unwrap() {
            let [omega_avg, e, zeta] = ["omega_avg", "e", "zeta"].map(|key| real(&given[key]));
            let (found, expected) = (Start::Bound { omega_avg, e, zeta }.state(&model).unwrap(), state(given));
            assert_close("u", found.u, expected.u, 1e-9);
            assert_close("prstar", found.prstar, expected.prstar, 1e-9);
            assert_close("L", found.l, expected.l, 1e-9);
        }
    }
}

fn eccentric_start(model: &Model, e: f64) -> Point {
    Point { t: 0.0, state: Start::Bound { omega_avg: 0.002, e, zeta: 2.0 }.state(model).unwrap() }
}

#[test]
fn energy_is_conserved_with_the_force_off() {
    fn check<V: Lanes>() {
        let full = model(3.0, 0.7, -0.4);
        let (model, start) = (Model::conservative(&full.binary, &full.calibration), eccentric_start(&full, 0.7));
        let binding = |point: &Point| 1.0 - model.motion_at(&point.state).heff;
        for accuracy in [Accuracy::High, Accuracy::Reference] {
            let mut integrator = Integrator::new(&model, Precision::of(accuracy), start, true);
            while integrator.point.state.phi < 200.0 {
                integrator.step::<V>().unwrap();
                assert_close("binding energy", binding(&integrator.point), binding(&start), 1e-10);
                assert_close("L", integrator.point.state.l, start.state.l, 1e-14);
            }
        }
    }
    on_every_instruction_set!(check);
}

#[test]
fn the_test_mass_limit_is_kerr() {
    for a in [-0.9, 0.0, 0.5, 0.99] {
        let limit = Binary {
            x1: 1.0,
            x2: 1e-13,
            nu: 1e-13,
            delta: 1.0,
            ap: a,
            am: a,
            ..Binary::new(2.0, 1.0, a, 0.0).unwrap()
        };
        let model = Model::new(&limit, &Calibration { d_so: 0.0, a6: 0.0, ..Calibration::published(&limit) });
        for (r, prstar, l) in [(4.5, 0.0, 3.0), (7.0, -0.2, 4.0), (30.0, 0.4, 6.0)] {
            // The energy of an equatorial geodesic, from the Boyer-Lindquist metric.
            let (delta, area) = (r * r - 2.0 * r + a * a, r * r + a * a + 2.0 * a * a / r);
            let pr = prstar * (r * r + a * a) / delta;
            let kerr =
                2.0 * a * l / (r * area) + f64::sqrt(delta / area * (1.0 + l * l / area + delta * pr * pr / (r * r)));
            assert_close("Heff", model.motion_at(&State { u: 1.0 / r, phi: 0.0, prstar, l }).heff, kerr, 1e-10);
            let omega_c = model.omega_c_23(&model.motion_at(&State { u: 1.0 / r, phi: 0.0, prstar, l })).powf(1.5);
            assert_close("Omega_c", omega_c, 1.0 / (r.powf(1.5) + a), 1e-10);
        }
    }
}

#[test]
fn the_eccentric_factors_are_one_on_a_circle() {
    for q in [1.0, 2.5, 30.0] {
        let model = model(q, 0.3, 0.1);
        let any = model.motion_at(&State { u: 0.15, phi: 0.0, prstar: 0.0, l: 3.5 });
        let circle = EccentricVariables::new(&Motion { prdot: 0.0, ..any });
        for argument in sigmoid_arguments(model.binary.nu) {
            assert_close("sigmoid", argument.sigmoid(&circle), 1.0, 1e-14);
        }
        for (correction, (l, m)) in mode_corrections(model.binary.nu).iter().zip(MODES) {
            assert_close("ecc", Complex64::from(correction.factor(&circle, circle.y(), (l + m) % 2 == 1)), 1.0, 1e-14);
        }
    }
}

#[test]
fn backward_then_forward_returns_to_the_start() {
    fn check<V: Lanes>() {
        let model = model(2.0, 0.5, 0.2);
        for (accuracy, tolerance) in [(Accuracy::Default, 1e-4), (Accuracy::High, 1e-8), (Accuracy::Reference, 1e-8)] {
            let (start, precision) = (eccentric_start(&model, 0.5), Precision::of(accuracy));
            let mut backward = Integrator::new(&model, precision, start, false);
            while backward.point.t > -5e4 {
                backward.step::<V>().unwrap();
            }
            let (mut forward, mut path) =
                (Integrator::new(&model, precision, backward.point, true), Trajectory::default());
            while forward.point.t < 0.0 {
                path.push_interpolant(&forward.step::<V>().unwrap()).unwrap();
            }
            let end = path.cursor().state::<V>(0.0);
            assert!(end.phi.abs() < tolerance, "{accuracy:?}: {}", end.phi);
            assert_close("u", end.u, start.state.u, tolerance);
            assert_close("prstar", end.prstar, start.state.prstar, tolerance);
            assert_close("L", end.l, start.state.l, tolerance);
        }
    }
    on_every_instruction_set!(check);
}
