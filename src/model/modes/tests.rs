use super::factorized::{Factorized, Factors};
use crate::model::binary::MODES;
use crate::test_data::{assert_close, complex, components, state};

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
