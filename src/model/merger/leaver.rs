//! Kerr quasinormal frequencies by Leaver's method, and the table that is made from them.
//!
//! Leaver 1985 (Proc. R. Soc. Lond. A 402, 285), for spin weight -2 and in his units, 2M = 1.

use super::quasinormal::{INTERVALS, place};
use crate::model::modes::MODES;
use crate::numerics::{Grid, LANES, Row, bracketed_root};
use num_complex::Complex64;
use std::fmt::Write;

const S: f64 = -2.0;
const I: Complex64 = Complex64::I;

/// Inversion `inversion` of the continued fraction of a three-term recurrence; zero for its minimal solution.
fn continued_fraction(recurrence: impl Fn(f64) -> [Complex64; 3], inversion: usize, depth: usize) -> Complex64 {
    let coupling = |n: usize| recurrence(n as f64)[0] * recurrence(n as f64 + 1.0)[2];
    let beta = |n: usize| recurrence(n as f64)[1];
    let above = (inversion..depth).rev().fold(Complex64::ZERO, |rest, n| coupling(n) / (beta(n + 1) - rest));
    let below = (0..inversion).fold(Complex64::ZERO, |rest, n| coupling(n) / (beta(n) - rest));
    beta(inversion) - above - below
}

fn secant(f: impl Fn(Complex64) -> Complex64, guess: Complex64) -> Complex64 {
    let (mut a, mut b) = (guess + 1e-5, guess);
    let mut fa = f(a);
    for _ in 0..60 {
        let fb = f(b);
        (a, fa, b) = (b, fb, b - fb * (b - a) / (fb - fa));
        if (b - a).norm() < 1e-12 {
            return b;
        }
    }
    panic!("the secant method does not converge from {guess}");
}

/// Leaver 1985, Eqs. (20) and (21): the angular separation constant for `c = a omega`.
fn separation_constant(l: usize, m: f64, c: Complex64, guess: Complex64) -> Complex64 {
    let (k1, k2) = (0.5 * (m - S).abs(), 0.5 * (m + S).abs());
    let k = k1 + k2;
    let condition = |constant: Complex64| {
        let recurrence = |n: f64| {
            let beta = n * (n - 1.0) + 2.0 * n * (k + 1.0 - 2.0 * c) - 2.0 * c * (2.0 * k1 + S + 1.0) + k * (k + 1.0);
            let alpha = -2.0 * (n + 1.0) * (n + 2.0 * k1 + 1.0);
            [alpha.into(), beta - c * c - S * (S + 1.0) - constant, 2.0 * c * (n + k + S)]
        };
        continued_fraction(recurrence, l - k as usize, 60)
    };
    secant(condition, guess)
}

/// Leaver 1985, Eqs. (25) to (27): zero at a quasinormal frequency.
fn radial_condition(m: f64, a: f64, omega: Complex64, constant: Complex64) -> Complex64 {
    let b = (1.0 - 4.0 * a * a).sqrt();
    let horizon = (0.5 * omega - a * m) / b;
    let c0 = 1.0 - S - I * omega - 2.0 * I * horizon;
    let c1 = -4.0 + 2.0 * I * omega * (2.0 + b) + 4.0 * I * horizon;
    let c2 = S + 3.0 - 3.0 * I * omega - 2.0 * I * horizon;
    let shared = (4.0 * omega + 2.0 * I) * horizon;
    let c3 = omega * omega * (4.0 + 2.0 * b - a * a) - 2.0 * a * m * omega - S - 1.0 + (2.0 + b) * I * omega - constant
        + shared;
    let c4 = S + 1.0 - 2.0 * omega * omega - (2.0 * S + 3.0) * I * omega - shared;
    let recurrence = |n: f64| {
        [n * n + (c0 + 1.0) * n + c0, -2.0 * n * n + (c1 + 2.0) * n + c3, n * n + (c2 - 3.0) * n + c4 - c2 + 2.0]
    };
    // The fraction converges more slowly as the horizons merge.
    continued_fraction(recurrence, 0, (400.0 / b) as usize)
}

/// Follows one mode from a Schwarzschild black hole to other spins, in small steps.
pub struct Branch {
    l: usize,
    m: f64,
    spin: f64,
    omega: Complex64,
    constant: Complex64,
}

impl Branch {
    /// The least-damped mode of degree `l` and order `m`.
    pub fn new(l: usize, m: usize) -> Self {
        // A guess at 2 M omega: the light ring's frequency, with a first correction in 1/l.
        let omega = Complex64::new(0.385 * (l as f64 + 0.5) - 0.53 / (l as f64 + 0.5), -0.183);
        Self { l, m: m as f64, spin: 0.0, omega, constant: ((l * (l + 1)) as f64 - S * (S + 1.0)).into() }
    }

    /// M omega at a dimensionless spin; a negative spin gives the counter-rotating mode.
    pub fn frequency(&mut self, spin: f64) -> Complex64 {
        loop {
            let largest_step = 0.01 * (1.0 - self.spin);
            let arrives = (spin - self.spin).abs() <= largest_step;
            self.spin = if arrives { spin } else { self.spin + largest_step.copysign(spin - self.spin) };
            let frequency = self.root_near(0.5 * self.omega);
            if arrives {
                return frequency;
            }
        }
    }

    /// Moves to the root next to `guess` at the present spin, and returns its M omega.
    pub fn root_near(&mut self, guess: Complex64) -> Complex64 {
        let a = 0.5 * self.spin;
        let constant = |omega: Complex64| separation_constant(self.l, self.m, a * omega, self.constant);
        let omega = secant(|omega| radial_condition(self.m, a, omega, constant(omega)), 2.0 * guess);
        (self.omega, self.constant) = (omega, constant(omega));
        0.5 * omega
    }
}

/// The text of `quasinormal_table.rs`.
pub fn table_source() -> String {
    let mut text = format!(
        "//! Chebyshev coefficients of M omega, by mode, interval of spin, and real or imaginary part.\n//!\n\
         //! Written by `make quasinormal-table`.\n\n#[rustfmt::skip]\n\
         pub static TABLE: &[[[[f64; {LANES}]; 2]; {INTERVALS}]] = &[\n"
    );
    for (l, m) in MODES {
        let mut branch = Branch::new(l, m);
        writeln!(text, "    [ // ({l},{m})").expect("a string accepts any text");
        for interval in 0..INTERVALS {
            let frequencies = Grid::gauss().nodes.map(|x| {
                let wanted = interval as f64 + 0.5 * (x + 1.0);
                branch.frequency(bracketed_root(|spin| place(spin) - wanted, -1.0, 1.0, 1e-16))
            });
            let [re, im] = [Row(frequencies.map(|w| w.re)), Row(frequencies.map(|w| w.im))].map(|values| {
                let numbers = Grid::gauss().series_of_row(&values).0.map(|c| format!("{c:.12}"));
                numbers.chunks(6).map(|line| line.join(", ")).collect::<Vec<_>>().join(",\n          ")
            });
            writeln!(text, "        [[{re}],\n         [{im}]],").expect("a string accepts any text");
        }
        text += "    ],\n";
    }
    text + "];\n"
}
