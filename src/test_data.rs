//! What the unit tests share: the reference components, known answers, and shorthands.

use crate::model::binary::{Binary, Calibration};
use crate::model::dynamics::{EccentricVariables, Motion, Point, Start, State};
use crate::model::modes::Model;
use crate::numerics::bracketed_root;
use crate::solver::{Accuracy, Interpolant, Precision};
use num_complex::Complex64;
use serde_json::Value;
use std::f64::consts::PI;

pub fn model(q: f64, chi1: f64, chi2: f64) -> Model {
    let binary = Binary::new(q, 1.0, chi1, chi2).unwrap();
    Model::new(&binary, &Calibration::published(&binary))
}

pub fn precessing_model(q: f64, [[x1, y1, z1], [x2, y2, z2]]: [[f64; 3]; 2]) -> Model {
    let binary = Binary::new(q, 1.0, z1, z2).unwrap().with_in_plane_spins([[x1, y1], [x2, y2]]).unwrap();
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

pub fn bound_start(model: &Model, omega_avg: f64, e: f64) -> Point {
    Point { t: 0.0, state: Start::Bound { omega_avg, e, zeta: 2.0 }.state(model).unwrap() }
}

/// The variables of the eccentric corrections where rdot = prdot = 0.
pub fn circle(model: &Model) -> EccentricVariables<f64> {
    let any = model.motion_at(&State { u: 0.15, phi: 0.0, prstar: 0.0, l: 3.5 });
    EccentricVariables::new(&Motion { prdot: 0.0, ..any })
}

/// A particle around a Kerr black hole of spin `a`.
pub fn test_mass(a: f64) -> Model {
    let like = Binary::new(2.0, 1.0, a, 0.0).unwrap();
    let limit = Binary { x1: 1.0, x2: 1e-16, nu: 1e-16, delta: 1.0, ap: a, am: a, ..like };
    Model::new(&limit, &Calibration { d_so: 0.0, a6: 0.0, ..Calibration::published(&limit) })
}

/// The relativistic Kepler problem: a Schwarzschild geodesic, u = (1 + e cos(chi))/p (Darwin 1961; Cutler, Kennefick
/// and Poisson 1994, Phys. Rev. D 50, 3816).
pub struct Geodesic {
    pub p: f64,
    pub e: f64,
}

impl Geodesic {
    /// With t = phi = 0 at chi = 0.
    pub fn at(&self, chi: f64) -> Point {
        let &Self { p, e } = self;
        let (u, l) = (|chi: f64| (1.0 + e * chi.cos()) / p, p / (p - 3.0 - e * e).sqrt());
        let energy = (((p - 2.0).powi(2) - 4.0 * e * e) / (p * (p - 3.0 - e * e))).sqrt();
        let phi_rate = |chi: f64| (p / (p - 6.0 - 2.0 * e * chi.cos())).sqrt();
        let t_rate = |chi: f64| phi_rate(chi) * energy / (l * u(chi).powi(2) * (1.0 - 2.0 * u(chi)));
        let prstar = l * e * chi.sin() / (p * phi_rate(chi));
        Point { t: integral(t_rate, chi), state: State { u: u(chi), phi: integral(phi_rate, chi), prstar, l } }
    }

    pub fn at_phase(&self, phi: f64) -> Point {
        self.at(bracketed_root(|chi| self.at(chi).state.phi - phi, -0.1, phi + 0.1, 1e-15))
    }
}

/// From 0 to x, through the cosine series of an even function with period 2 pi.
fn integral(f: impl Fn(f64) -> f64, x: f64) -> f64 {
    let samples: [_; 40] = std::array::from_fn(|j| PI * (j as f64 + 0.5) / 40.0).map(|angle| (angle, f(angle) / 40.0));
    let coefficient = |k: f64| samples.iter().map(|(angle, value)| value * (k * angle).cos()).sum::<f64>();
    coefficient(0.0) * x + (1..40).map(f64::from).map(|k| 2.0 * coefficient(k) * (k * x).sin() / k).sum::<f64>()
}

/// The largest |value|; NaN if any value is.
pub fn largest_of(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().map(f64::abs).max_by(f64::total_cmp).expect("there are values")
}

/// The largest |f| over places in [-1, 1] that are not nodes.
pub fn largest(f: impl Fn(f64) -> f64) -> f64 {
    largest_of((0..=100).map(|i| f(f64::from(i) / 50.0 - 1.0)))
}

/// The power of the width as which the error grows, between two widths.
pub fn order(narrow: f64, wide: f64, error: impl Fn(f64) -> f64) -> f64 {
    (error(wide) / error(narrow)).ln() / (wide / narrow).ln()
}

/// How far an interpolant is from solving the equations for u, phi, prstar and L, each relative to its largest rate.
pub fn residuals(model: &Model, interpolant: &Interpolant) -> [f64; 4] {
    let State { u, phi, prstar, l } = interpolant.state;
    let (slopes, time_slope) = ([u, phi, prstar, l].map(|series| series.derivative()), interpolant.t.derivative());
    let wanted = |x: f64| {
        let State { u, phi, prstar, l } = model.flow_at(&interpolant.at(x)).velocity();
        [u, phi, prstar, l].map(|rate| rate * time_slope.at(x))
    };
    [0, 1, 2, 3].map(|i| largest(|x| slopes[i].at(x) - wanted(x)[i]) / largest(|x| wanted(x)[i]))
}

/// A derivative amplifies the error of a series of degree 15 by up to 15^2.
pub fn allowed_residual(accuracy: Accuracy) -> f64 {
    225.0 * Precision::of(accuracy).interpolation
}

#[track_caller]
pub fn assert_at_most(what: &str, found: f64, bound: f64) {
    assert!(found <= bound, "{what}: {found:.3e}, but at most {bound:.3e} is allowed");
}

#[track_caller]
pub fn assert_within(what: &str, found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{what}: {found:.3} against {expected}");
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
