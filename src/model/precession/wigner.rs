//! From the co-precessing modes to a mode of any other frame.
//!
//! For the rotation Q = (x, y, z, w) from the first to the second, with A = w - iz and B = y - ix (Wigner 1931):
//!
//! ```text
//! h'_ln  = sum_m D^l_nm h_lm      h_(l,-m) = (-1)^l conj(h_lm)
//! D^l_nm = sqrt((l+n)! (l-n)! (l+m)! (l-m)!)
//!          sum_k (-1)^(n-m+k) A^(l+m-k) conj(A)^(l-n-k) B^k conj(B)^(n-m+k)/((l+m-k)! (l-n-k)! k! (n-m+k)!)
//! ```
//!
//! That is A^(n+m) conj(B)^(n-m) times a polynomial in |B|^2, where a negative power is one of the conjugate.

use crate::model::modes::{MODES, PerMode};
use crate::numerics::{Cx, Quaternion, Real, factorials, polynomial, vectorized};

/// The highest power of A or B, and the number of terms of the polynomial.
const SIZES: (usize, usize) = {
    let (mut power, mut terms, mut i) = (0, 2, 0);
    while i < MODES.len() {
        let (l, m) = MODES[i];
        (power, terms) = (if l + m > power { l + m } else { power }, if l - m >= terms { l - m + 1 } else { terms });
        i += 1;
    }
    (power, terms)
};

/// The sum over l of h'_ln, in axes that are turned against the source frame's, with a factor for each mode.
#[derive(Clone, Copy, Debug)]
pub(crate) struct WignerRow {
    /// From the source frame's components to those of the axes.
    turn: Quaternion<f64>,
    n: i32,
    /// For m and for -m.
    polynomials: PerMode<[[f64; SIZES.1]; 2]>,
    /// Of the imaginary part.
    sign: f64,
}

impl WignerRow {
    /// Modes whose degree is below |n| add nothing. With `is_conjugate` the sum is conjugated.
    pub fn new(turn: Quaternion<f64>, n: i32, factors: PerMode<f64>, is_conjugate: bool) -> Self {
        let polynomials = std::array::from_fn(|i| {
            let (l, m) = (MODES[i].0 as i32, MODES[i].1 as i32);
            [coefficients(l, n, m, factors[i]), coefficients(l, n, -m, factors[i] * (-1.0f64).powi(l))]
        });
        Self { turn, n, polynomials, sign: if is_conjugate { -1.0 } else { 1.0 } }
    }

    /// The w for which the real and the imaginary part of the sum are each Re sum_lm w_lm h_lm, over m > 0.
    #[inline(never)]
    pub fn weights<R: Real>(&self, frame: &Quaternion<R>) -> [PerMode<Cx<R>>; 2] {
        vectorized!(R, {
            let Quaternion { x, y, z, w } = Quaternion::splat(self.turn) * frame.normalized();
            let (of_a, of_conj_b, b2) = (powers(Cx::new(w, -z)), powers(Cx::new(y, x)), x.mul_add(x, y.square()));
            let mut weights = [[Cx::zero(); MODES.len()]; 2];
            for (i, [direct, mirrored]) in self.polynomials.iter().enumerate() {
                let (sum, difference) = (self.n + MODES[i].1 as i32, self.n - MODES[i].1 as i32);
                let direct = (power(&of_a, sum) * power(&of_conj_b, difference)).scaled(polynomial(b2, direct));
                let mirrored = (power(&of_a, difference) * power(&of_conj_b, sum)).scaled(polynomial(b2, mirrored));
                weights[0][i] = direct + mirrored.conj();
                weights[1][i] = (mirrored.conj() - direct).times_i() * self.sign;
            }
            weights
        })
    }
}

#[inline(always)]
fn powers<R: Real>(z: Cx<R>) -> [Cx<R>; SIZES.0 + 1] {
    let mut powers = [z; SIZES.0 + 1];
    powers[0] = Cx::new(R::splat(1.0), R::splat(0.0));
    for n in 2..=SIZES.0 {
        powers[n] = powers[n / 2] * powers[n - n / 2];
    }
    powers
}

#[inline(always)]
fn power<R: Real>(powers: &[Cx<R>; SIZES.0 + 1], exponent: i32) -> Cx<R> {
    let value = powers[exponent.unsigned_abs() as usize];
    if exponent < 0 { value.conj() } else { value }
}

/// Of the powers of |B|^2 in `factor` D^l_nm, with |A|^2 = 1 - |B|^2.
fn coefficients(l: i32, n: i32, m: i32, factor: f64) -> [f64; SIZES.1] {
    if n.abs() > l {
        return [0.0; SIZES.1];
    }
    let (first, last, mut sum) = ((m - n).max(0), (l + m).min(l - n), [0.0; SIZES.1]);
    for k in first..=last {
        // Horner's rule in |A|^2.
        (1..SIZES.1).rev().for_each(|j| sum[j] -= sum[j - 1]);
        sum[(k - first) as usize] += (-1.0f64).powi(n - m + k) / factorials([l + m - k, l - n - k, k, n - m + k]);
    }
    sum.map(|term| term * factor * factorials([l + n, l - n, l + m, l - m]).sqrt())
}
