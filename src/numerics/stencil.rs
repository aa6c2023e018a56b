//! Derivatives from five equally spaced values.

use nalgebra::Vector3;

/// The index of time zero.
pub(crate) const CENTRE: usize = 2;

/// For a function that changes over a time of 1, truncation is about step^4/30 and rounding 1e-15/step^2.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stencil {
    pub step: f64,
}

impl Stencil {
    pub fn times(self) -> [f64; 5] {
        [-2.0, -1.0, 0.0, 1.0, 2.0].map(|index| index * self.step)
    }

    /// The value and the first two derivatives at the centre, from the value at each index of the times.
    pub fn derivatives(self, f: impl Fn(usize) -> f64) -> Vector3<f64> {
        let [a, b, c, d, e] = std::array::from_fn(f);
        let first = (8.0 * (d - b) - (e - a)) / (12.0 * self.step);
        Vector3::new(c, first, (16.0 * (b + d - 2.0 * c) - (a + e - 2.0 * c)) / (12.0 * self.step * self.step))
    }
}
