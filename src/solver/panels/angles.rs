//! Between Fourier coefficients and values around the fast angle.
//!
//! K coefficients take 2K angles, in mirrored pairs that share their sums. None is an apsis: at apastron the u of a
//! rough surface without time may be negative.

use crate::numerics::{Cx, Lanes, Row};
use num_complex::Complex64;
use std::f64::consts::PI;

/// The angles theta and -theta.
#[derive(Clone, Copy)]
pub(super) struct AnglePair {
    /// exp(i theta).
    turn: Complex64,
}

impl AnglePair {
    pub const PERIASTRON: Self = Self { turn: Complex64::ONE };

    /// Those for `count` coefficients.
    pub fn all(count: usize) -> impl Iterator<Item = Self> {
        (0..count).map(move |j| Self { turn: Complex64::cis(PI * (j as f64 + 0.5) / count as f64) })
    }

    /// The N real functions with these coefficients, at each angle.
    #[inline(always)]
    pub fn values<V: Lanes, const N: usize>(self, coefficients: &[[Cx<Row>; N]]) -> [[V; N]; 2] {
        let mut values = [[V::splat(0.0); N]; 2];
        for field in 0..N {
            let (mut even, mut odd, mut wave) = (V::load(&coefficients[0][field].re), V::splat(0.0), 2.0 * self.turn);
            for z in &coefficients[1..] {
                (even, odd) =
                    (V::load(&z[field].re).mul_add(wave.re, even), V::load(&z[field].im).mul_add(wave.im, odd));
                wave *= self.turn;
            }
            (values[0][field], values[1][field]) = (even - odd, even + odd);
        }
        values
    }

    /// Adds to `coefficients` what these values at the two angles, times `factor`, contribute.
    #[inline(always)]
    pub fn add_to<V: Lanes, const N: usize>(self, coefficients: &mut [[Cx<Row>; N]], values: &[[V; N]; 2], factor: V) {
        let weight = factor * (0.5 / coefficients.len() as f64);
        for (field, (&ahead, &behind)) in values[0].iter().zip(&values[1]).enumerate() {
            let (even, odd, mut wave) = ((ahead + behind) * weight, (behind - ahead) * weight, Complex64::ONE);
            for z in coefficients.iter_mut() {
                let z = &mut z[field];
                (z.re, z.im) =
                    (even.mul_add(wave.re, V::load(&z.re)).row(), odd.mul_add(wave.im, V::load(&z.im)).row());
                wave *= self.turn;
            }
        }
    }
}
