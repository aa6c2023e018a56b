use super::factorized::{Factorized, Factors};
use super::table::{MODES, mode_corrections};
use super::tail_table::reduced_tails;
use crate::numerics::{EULER_GAMMA, Lanes, Row};
use crate::test_data::{
    assert_close, assert_within, circle, complex, components, model, on_every_instruction_set, state,
};
use num_complex::Complex64;
use std::f64::consts::PI;

#[test]
fn the_factorized_modes_match_the_reference() {
    for (model, case) in components() {
        let modes = Factorized::new(&model);
        for expected in case["states"].as_array().unwrap() {
            for (h, (l, m)) in modes.at_point(&model, &state(expected), &Factors::one()).into_iter().zip(MODES) {
                assert_close(&format!("({l},{m})"), h, complex(&expected["hF"][format!("{l}{m}")]), 1e-9);
            }
        }
    }
}

#[test]
fn the_eccentric_corrections_are_one_on_a_circle() {
    for q in [1.0, 2.5, 30.0] {
        let model = model(q, 0.3, 0.1);
        let variables = circle(&model);
        for (correction, (l, m)) in mode_corrections(model.binary.nu).iter().zip(MODES) {
            assert_close(
                "ecc",
                Complex64::from(correction.factor(correction, &variables, variables.y(), (l + m) % 2 == 1)),
                1.0,
                1e-14,
            );
        }
    }
}

/// |Gamma(1 + iy)|^2 = pi y/sinh(pi y), and the phase is a sum over the poles.
#[test]
fn the_tails_are_those_of_the_gamma_function_within_their_table_and_beyond() {
    fn expected((l, m): (usize, usize), e_omega: f64) -> [f64; 2] {
        const POLES: usize = 20_000;
        let y = 2.0 * m as f64 * e_omega;
        let rising: f64 = (1..=l).map(|j| (y / j as f64).hypot(1.0)).product();
        let digamma = (1..=l).map(|j| 1.0 / j as f64).sum::<f64>() - EULER_GAMMA;
        let poles: f64 = (l + 1..=POLES).rev().map(|j| y / j as f64 - (y / j as f64).atan()).sum();
        let argument = y * digamma + poles + y.powi(3) / (6.0 * (POLES as f64 + 0.5).powi(2));
        let modulus = rising * (PI * y / (PI * y).sinh()).sqrt() * (0.5 * PI * y).exp();
        [modulus, y * ((4.0 * m as f64).ln() - 0.5) - argument]
    }
    fn check<V: Lanes>() {
        for largest in [1e-6, 0.1, 0.5, 0.6, 3.0] {
            let e_omega = Row::from_fn(|i| largest * (i + 1) as f64 / 16.0);
            for ([modulus, phase], mode) in reduced_tails(V::load(&e_omega)).into_iter().zip(MODES) {
                for (lane, &e_omega) in e_omega.iter().enumerate() {
                    let [size, angle] = expected(mode, e_omega);
                    assert_close("modulus", modulus.row()[lane], size, 1e-11);
                    assert_within("phase", phase.row()[lane], angle, 1e-11);
                }
            }
        }
    }
    on_every_instruction_set!(check);
}
