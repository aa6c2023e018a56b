//! What the unit tests share: the reference components, and shorthands.

use crate::model::binary::{Binary, Calibration};
use crate::model::dynamics::State;
use crate::model::modes::Model;
use num_complex::Complex64;
use serde_json::Value;

pub fn model(q: f64, chi1: f64, chi2: f64) -> Model {
    let binary = Binary::new(q, 1.0, chi1, chi2).unwrap();
    Model::new(&binary, &Calibration::published(&binary))
}

pub fn components() -> Vec<(Model, Value)> {
    let cases: Vec<Value> = serde_json::from_str(include_str!("../tests/data/components.json")).unwrap();
    assert_eq!(cases.len(), 6);
    cases.into_iter().map(|case| (model(real(&case["q"]), real(&case["chi1"]), real(&case["chi2"])), case)).collect()
}

pub fn real(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

pub fn complex(value: &Value) -> Complex64 {
    Complex64::new(real(&value[0]), real(&value[1]))
}

pub fn state(value: &Value) -> State<f64> {
    State { u: 1.0 / real(&value["r"]), phi: 0.0, prstar: real(&value["prstar"]), l: real(&value["pphi"]) }
}

#[track_caller]
pub fn assert_close(what: &str, found: impl Into<Complex64>, expected: impl Into<Complex64>, relative: f64) {
    let (found, expected) = (found.into(), expected.into());
    assert!((found - expected).norm() <= relative * expected.norm() + 1e-25, "{what}: {found} against {expected}");
}

/// Runs a test that is generic over the lanes on each instruction set that the processor has.
macro_rules! on_every_instruction_set {
    ($function:ident) => {{
        struct Test;
        impl $crate::numerics::Kernel for Test {
            type Output = ();
            fn run<V: $crate::numerics::Lanes>(self) {
                $function::<V>()
            }
        }
        use $crate::numerics::InstructionSet::{Avx2, Avx512, Portable};
        for set in [Portable, Avx2, Avx512] {
            set.run(Test);
        }
    }};
}
pub(crate) use on_every_instruction_set;
