//! What a harmonic's transform gains where a window sets in, besides the stationary point that it lets through.
//!
//! Near the window's middle, in units of the time 1/sqrt|a|, a harmonic is a polynomial P(u) times the linear chirp
//! exp(-i (w_0 u + s u^2/2)), where s is the sign of a. The window is the integral of a Gaussian of width d. So the
//! transform at w_0 + delta is a Gaussian integral within one over half of the line:
//!
//! ```text
//! k b sqrt(c) exp(-c (delta d)^2/2) integral Q(i c delta d^2 + k c b y) exp(-|delta| y/b - y^2/2) dy
//! c = 1/(1 + i s d^2)      b^2 = 1/(i s c)      Q = P smoothed by a Gaussian of variance c d^2
//! ```
//!
//! Here k = 1 if the stationary point is shut out. Otherwise k = -1, and the rest is that point's own part. This holds
//! for a window of any width, also for one that is far shorter than the chirp's own time.

use super::stretch::{DERIVATIVES, Stretch, Term};
use crate::numerics::{Cx, Grid, LANES, Lanes, MOST_POWER, Powers, Row, gaussian_moments, vectorized};
use crate::waveform::Handover;
use num_complex::Complex64;
use std::ops::Range;

/// Relative to the amplitude that errors are measured against. An edge is followed until its Gaussian has fallen to
/// this, and the higher powers of P are left out from here on.
const NEGLIGIBLE: f64 = 1e-5;
/// About the size of u^k under the integral.
const MOMENTS: [f64; MOST_POWER + 1] = [1.0, 1.0, 1.0, 2.0, 3.0, 8.0, 15.0, 48.0, 105.0, 384.0];
/// The integral falls as 1/delta from about here on. It is w times a smooth function of w = 1/(1 + |delta|/this).
const KNEE: f64 = 3.0;

type Polynomial = [Complex64; MOST_POWER + 1];

#[derive(Clone, Debug)]
pub(crate) struct Edge {
    pub mode: usize,
    /// 0 if its window rises, and else 1.
    pub end: usize,
    /// w_0, and how far from it the edge reaches.
    pub omega: f64,
    pub reach: f64,
    /// 1/sqrt|a|.
    pub unit: f64,
    /// From the peak.
    time: f64,
    phase: f64,
    /// c d^2.
    variance: Complex64,
    /// It maps 1 - w to [0, 2].
    slope: f64,
    /// Towards zero frequency and away from it: the two parts of that smooth function, with the constant factors.
    sides: [[Powers; 2]; 2],
}

/// What the edges of one window share.
pub(super) struct Site<'a> {
    stretch: &'a Stretch,
    handover: Handover,
    t_peak: f64,
    /// dx/dt at its middle.
    speed: f64,
    /// The Chebyshev polynomials at its middle, and their first three time derivatives over the factorials.
    bases: [Row; 4],
}

impl<'a> Site<'a> {
    pub fn new<V: Lanes>(stretch: &'a Stretch, handover: Handover, t_peak: f64) -> Self {
        let x = stretch.place::<V>(handover.middle);
        let speed = stretch.rates[0][2].at(x);
        let [acceleration, jerk] = [1, 2].map(|order| stretch.rates[order][2].at(x) * speed.powi(order as i32));
        let (place, mut bases) = ([x, speed, acceleration / 2.0, jerk / 6.0], [Row::default(); 4]);
        bases[0][0] = 1.0;
        // T_n = 2x T_(n-1) - T_(n-2), for Taylor series in time.
        for n in 1..LANES {
            for order in 0..bases.len() {
                let product: f64 = (0..=order).map(|k| place[k] * bases[order - k][n - 1]).sum();
                bases[order][n] = if n == 1 { product } else { 2.0 * product - bases[order][n - 2] };
            }
        }
        Self { stretch, handover, t_peak, speed, bases }
    }

    /// A term's w_0.
    pub fn frequency<V: Lanes>(&self, term: &Term) -> f64 {
        vectorized!(V, V::load(&self.bases[0]).dot(&self.stretch.rate::<V>(term, 0).0))
    }

    /// The edge of a term that has this `share` of the power. `orientation` is 1 if the window rises, and else -1.
    #[inline(never)]
    pub fn edge<V: Lanes>(&self, term: &Term, share: f64, orientation: f64) -> Edge {
        vectorized!(V, {
            let (here, mut rates, mut amplitude) = (V::load(&self.bases[0]), [0.0; DERIVATIVES], [Complex64::ZERO; 4]);
            for (order, rate) in rates.iter_mut().enumerate() {
                *rate = here.dot(&self.stretch.rate::<V>(term, order).0) * self.speed.powi(order as i32);
            }
            let ([omega, chirp, higher @ ..], [re, im]) = (rates, &term.amplitude);
            let (unit, sign) = (chirp.abs().sqrt().recip(), chirp.signum());
            for (order, (value, basis)) in amplitude.iter_mut().zip(&self.bases).enumerate() {
                *value = Complex64::new(V::load(basis).dot(&re.0), V::load(basis).dot(&im.0)) * unit.powi(order as i32);
            }
            let polynomial = polynomial(&amplitude, [0, 1, 2].map(|i| higher[i] * unit.powi(i as i32 + 3)));
            let (width, loudness) =
                (self.handover.width / unit, share.sqrt().clamp(10.0 * NEGLIGIBLE, 1.0) / NEGLIGIBLE);
            let size = |k: usize| polynomial[k].l1_norm() * MOMENTS[k] * (1.0 + width * width).powi(k as i32 / 2);
            let degree = (2..=MOST_POWER).rfind(|&k| size(k) * loudness > size(0)).unwrap_or(1);

            let c = Complex64::new(1.0, sign * width * width).inv();
            let (b, variance) = (Complex64::new(width * width, -sign).sqrt(), c * width * width);
            let (terms, reach) =
                (smoothed(&polynomial[..=degree], variance), (2.0 * loudness.ln() / variance.re).sqrt());
            let (grid, lowest) = (Grid::lobatto(), KNEE / (KNEE + reach));
            let inverse = grid.between::<V>(1.0, lowest).recip();
            let (distance, mut moments) = ((inverse - 1.0) * KNEE, [Cx::zero(); MOST_POWER + 1]);
            gaussian_moments(Cx::splat(b.inv()).scaled(distance), &mut moments[..=degree]);
            let mut sides = [[Powers::default(); 2]; 2];
            for (side, k) in sides.iter_mut().zip([1.0, -1.0]) {
                let origin = Cx::splat(variance * Complex64::new(0.0, -k * sign)).scaled(distance);
                let factor = Cx::splat(b * c.sqrt() * (k * unit * orientation)).scaled(inverse);
                let values = integral(&terms[..=degree], (origin, c * b * k), &moments) * factor;
                *side = [Powers::new::<V>(&grid.series(values.re)), Powers::new::<V>(&grid.series(values.im))];
            }
            let (time, phase) = (self.handover.middle - self.t_peak, here.dot(&self.stretch.phase::<V>(term).0));
            Edge {
                mode: term.mode,
                end: usize::from(orientation < 0.0),
                omega,
                reach: reach / unit,
                unit,
                time,
                phase,
                variance,
                slope: 2.0 / (1.0 - lowest),
                sides,
            }
        })
    }
}

/// P, from the Taylor series of the amplitude and the third to the fifth derivative of the phase.
fn polynomial(amplitude: &[Complex64; 4], [third, fourth, fifth]: [f64; 3]) -> Polynomial {
    // The derivative of an exponential is itself times that of its exponent.
    let (slopes, mut exponential) = ([third / 2.0, fourth / 6.0, fifth / 24.0], Polynomial::default());
    exponential[0] = Complex64::ONE;
    for k in 3..=MOST_POWER {
        let sum: Complex64 = (3..=k.min(5)).map(|j| exponential[k - j] * slopes[j - 3]).sum();
        exponential[k] = Complex64::new(sum.im, -sum.re) / k as f64;
    }
    std::array::from_fn(|k| (0..=k.min(3)).map(|j| amplitude[j] * exponential[k - j]).sum())
}

/// exp(variance/2 d^2/du^2) of a polynomial.
fn smoothed(polynomial: &[Complex64], variance: Complex64) -> Polynomial {
    let mut smoothed = Polynomial::default();
    for (k, &coefficient) in polynomial.iter().enumerate() {
        let mut term = coefficient;
        for (j, power) in (k % 2..=k).rev().step_by(2).enumerate() {
            smoothed[power] += term;
            term *= variance * ((power * power.saturating_sub(1)) as f64 / (2 * j + 2) as f64);
        }
    }
    smoothed
}

/// The integral of Q(origin + stride y), from the moments of y.
#[inline(never)]
fn integral<V: Lanes>(polynomial: &[Complex64], (origin, stride): (Cx<V>, Complex64), moments: &[Cx<V>]) -> Cx<V> {
    vectorized!(V, {
        let (degree, mut terms) = (polynomial.len() - 1, [Cx::zero(); MOST_POWER + 1]);
        for (term, &value) in terms.iter_mut().zip(polynomial) {
            *term = Cx::splat(value);
        }
        // Horner's rule shifts the polynomial to the origin, one coefficient at a time.
        for lowest in 0..degree {
            for k in (lowest..degree).rev() {
                terms[k] = terms[k] + terms[k + 1] * origin;
            }
        }
        let mut sum = Cx::zero();
        for k in (0..=degree).rev() {
            sum = sum * Cx::splat(stride) + terms[k] * moments[k];
        }
        sum
    })
}

impl Edge {
    /// The magnitudes of the angular frequencies that it reaches, each with their side and their sign. It can reach
    /// across zero.
    #[inline(always)]
    pub fn bands(&self) -> [(usize, f64, Range<f64>); 3] {
        let (own, sign) = (self.omega.abs(), self.omega.signum());
        [(0, sign, own - self.reach..own), (1, sign, own..own + self.reach), (0, -sign, 0.0..self.reach - own)]
    }

    /// At angular frequencies, with their signs, that all lie on one `side`.
    #[inline(always)]
    pub fn at<V: Lanes>(&self, side: usize, omega: V) -> Cx<V> {
        let delta = (omega - self.omega) * self.unit;
        let w = (delta.abs() + KNEE).recip() * KNEE;
        let [re, im] = Powers::each_at(&self.sides[side], w.mul_add(-self.slope, self.slope - 1.0));
        let exponent = Cx::splat(self.variance).scaled(delta.square() * -0.5);
        Cx::new(re, im) * Cx::from_polar(exponent.re.exp() * w, omega.mul_add(self.time, -self.phase) + exponent.im)
    }
}
