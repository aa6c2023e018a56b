use super::eccentric_corrections::mode_corrections;
use super::factorized::{Factorized, Factors};
use super::supported::MODES;
use crate::test_data::{assert_close, circle, complex, components, model, state};
use num_complex::Complex64;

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
