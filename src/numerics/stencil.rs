//! Derivatives from five equally spaced values.

use nalgebra::Vector3;

/// For functions that change over times of 1 or more, truncation (step^4) and rounding (1e-16/step^2) are below 1e-8.
const STEP: f64 = 0.01;
pub(crate) const STENCIL_TIMES: [f64; 5] = [-2.0 * STEP, -STEP, 0.0, STEP, 2.0 * STEP];
/// The index of time zero.
pub(crate) const CENTRE: usize = 2;

/// The value and the first two derivatives at the centre, from the value at each index of [`STENCIL_TIMES`].
pub(crate) fn derivatives(f: impl Fn(usize) -> f64) -> Vector3<f64> {
    let [a, b, c, d, e] = std::array::from_fn(f);
    let first = (8.0 * (d - b) - (e - a)) / (12.0 * STEP);
    Vector3::new(c, first, (16.0 * (b + d - 2.0 * c) - (a + e - 2.0 * c)) / (12.0 * STEP * STEP))
}
