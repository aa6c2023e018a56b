use super::initial::Start;
use super::sigmoid::sigmoids;
use super::state::State;
use crate::model::modes::Model;
use crate::numerics::{Dual, LANES, Lanes, Row};
use crate::test_data::{
    assert_at_most, assert_close, circle, components, model, on_every_instruction_set, precessing_model, real, state,
    test_mass,
};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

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
                    ("Heff", model.hamiltonian.effective(m.r, m.prstar, m.l)),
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

#[test]
fn the_test_mass_limit_is_kerr() {
    for a in [-0.9, 0.0, 0.5, 0.99] {
        let model = test_mass(a);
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
fn the_sigmoids_are_one_on_a_circle() {
    for q in [1.0, 2.5, 30.0] {
        let model = model(q, 0.3, 0.1);
        let variables = circle(&model);
        for sigmoid in sigmoids(model.binary.nu) {
            assert_close("sigmoid", sigmoid.at(&sigmoid, &variables), 1.0, 1e-14);
        }
    }
}

#[test]
fn the_fast_gradient_is_the_derivative_of_the_hamiltonian() {
    fn check<V: Lanes>() {
        let mut random = ChaCha8Rng::seed_from_u64(1);
        for draw in 0..4000 {
            let mut uniform = |low: f64, high: f64| low + (high - low) * random.random::<f64>();
            let (q, along) = (uniform(0.0, 1000f64.ln()).exp(), [uniform(-0.999, 0.999), uniform(-0.999, 0.999)]);
            // Every other binary has in-plane spins.
            let mut across = |z: f64| (draw % 2) as f64 * uniform(-0.7, 0.7) * (1.0 - z * z).sqrt();
            let model = precessing_model(q, along.map(|z| [across(z), across(z), z]));
            let r = uniform(2.2f64.ln(), 1e4f64.ln()).exp();
            let (prstar, l) = (uniform(-1.0, 1.0) / r.sqrt(), uniform(0.05, 2.0) * r.sqrt());

            // A dual number differentiates exactly, by the variable whose slope is 1.
            let h = &model.hamiltonian;
            let [by_r, by_prstar, by_l] = [0, 1, 2].map(|variable| {
                let dual = |value, i| Dual::new(value, f64::from(i == variable));
                h.energy(h.effective(dual(r, 0), dual(prstar, 1), dual(l, 2))).slope / model.binary.nu
            });
            let fast = model.motion(V::splat(1.0 / r), V::splat(prstar), V::splat(l));
            let [heff, xi, rdot, omega, prdot] =
                [fast.heff, fast.xi, fast.rdot, fast.omega, fast.prdot].map(|lanes| lanes.row()[draw / 2 % LANES]);
            let name = |what| format!("{what} in draw {draw}");
            assert_close(&name("Heff"), heff, h.effective(r, prstar, l), 1e-12);
            assert_close(&name("rdot"), rdot, xi * by_prstar, 1e-11);
            assert_close(&name("Omega"), omega, by_l, 1e-11);
            // Gravity and the centrifugal force can cancel, so the error is measured against gravity.
            assert!((prdot + xi * by_r).abs() < 1e-11 / (r * r), "{}: {prdot} against {}", name("prdot"), -xi * by_r);
        }
    }
    on_every_instruction_set!(check);
}

/// A binary, and 16 states along part of an ellipse, from the plunge to a wide orbit; some are unbound.
fn random_states(random: &mut ChaCha8Rng) -> (Model, [Row; 3]) {
    let mut uniform = |low: f64, high: f64| low + (high - low) * random.random::<f64>();
    let model = model(uniform(0.0, 100f64.ln()).exp(), uniform(-0.999, 0.999), uniform(-0.999, 0.999));
    let (p, e) = (uniform(7f64.ln(), 2e3f64.ln()).exp(), uniform(0.0, 1.1));
    let (first, width) = (uniform(-2.0, 0.0), uniform(0.0, 2.0));
    let angle = |lane: usize| first + width * lane as f64 / 8.0;
    let (u, prstar) = (|lane| (1.0 + e * angle(lane).cos()) / p, |lane| e * angle(lane).sin() / p.sqrt());
    (model, [Row::from_fn(u), Row::from_fn(prstar), Row::from_fn(|_| (p + 4.0).sqrt())])
}

#[test]
fn the_table_of_the_flux_keeps_to_the_error_that_it_is_allowed() {
    fn check<V: Lanes>() {
        let (mut random, mut interpolated, mut skipped) = (ChaCha8Rng::seed_from_u64(2), 0, 0);
        for _ in 0..3000 {
            let (model, states) = random_states(&mut random);
            let [u, prstar, l] = [V::load(&states[0]), V::load(&states[1]), V::load(&states[2])];
            let exact = model.flow(u, prstar, l).l_dot;
            if !exact.all_finite() {
                skipped += 1;
                continue;
            }
            for allowed in [1e-4, 1e-6, 1e-8, 1e-10, 1e-13] {
                let error = (model.flow_within(allowed, u, prstar, l).l_dot / exact - 1.0).largest_abs();
                assert_at_most("error", error, allowed);
                interpolated += usize::from(error > 0.0);
            }
            assert_eq!(model.flow_within(0.0, u, prstar, l).l_dot.row(), exact.row());
        }
        assert!(interpolated > 8000 && skipped < 150, "{interpolated}, {skipped}");
    }
    on_every_instruction_set!(check);
}
