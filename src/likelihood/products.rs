//! The overlaps of the modes with each other.

use crate::model::modes::{MODES, PerMode};
use crate::numerics::{Lanes, Pack, Singles, unrolled, vectorized};
use num_complex::Complex64;

/// So many overlaps with one mode are summed at once; more would not fit into the registers.
const AT_ONCE: usize = 3;

type Matrix<T> = PerMode<PerMode<T>>;

/// For the strain h = Re sum_k c_k g_k of complex series g_k,
///
/// ```text
/// (h|h) = Re sum_kl (c_k conj(c_l) hermitian_kl + c_k c_l symmetric_kl)
/// ```
#[derive(Clone, Copy, Default)]
pub(super) struct Products {
    pub hermitian: Matrix<Complex64>,
    /// It is small, since a mode has little at frequencies of the other sign.
    pub symmetric: Matrix<Complex64>,
    /// The diagonal of the first, with the square of the frequency under the sum.
    pub second_moments: PerMode<f64>,
}

impl Products {
    /// The two overlaps of two weighted sums of the modes.
    pub fn between(&self, a: &PerMode<Complex64>, b: &PerMode<Complex64>) -> [Complex64; 2] {
        let mut sums = [Complex64::ZERO; 2];
        for (k, a) in a.iter().enumerate().filter(|(_, a)| **a != Complex64::ZERO) {
            for (l, b) in b.iter().enumerate() {
                sums[0] += a * b.conj() * self.hermitian[k][l];
                sums[1] += a * b * self.symmetric[k][l];
            }
        }
        sums
    }
}

/// Some bins of each mode's spectrum, and a detector's weights, each of which stands twice.
pub(super) type Bins<'a> = (PerMode<&'a [Pack]>, &'a [Pack]);

impl Products {
    /// Adds some bins, whose frequencies have about these squares in units of `unit`.
    #[inline(never)]
    pub fn add<V: Lanes>(&mut self, (modes, weights): Bins, (squares, unit): (&[f32], f64), scale: f64) {
        vectorized!(V, {
            for (k, first) in modes.iter().enumerate() {
                let (mut power, mut moment) = (V::Singles::zero(), V::Singles::zero());
                for ((value, weight), &square) in first.iter().zip(weights).zip(squares) {
                    let value = V::Singles::load(value);
                    let term = value * value * V::Singles::load(weight);
                    (power, moment) = (power + term, term.scaled_plus(square, moment));
                }
                self.hermitian[k][k].re += scale * f64::from(power.sum());
                self.second_moments[k] += scale * unit * f64::from(moment.sum());
                for (others, l) in modes[k + 1..].chunks(AT_ONCE).zip((k + 1..).step_by(AT_ONCE)) {
                    for (l, sum) in (l..l + others.len()).zip(with_conjugates::<V>(first, others, weights)) {
                        self.hermitian[k][l] += scale * sum;
                        self.hermitian[l][k] += scale * sum.conj();
                    }
                }
            }
        })
    }

    /// Adds the products of some bins with those of the opposite frequencies, whose `conjugates` are given.
    #[inline(never)]
    pub fn add_mirrored<V: Lanes>(&mut self, (modes, weights): Bins, conjugates: &PerMode<&[Pack]>, scale: f64) {
        for (k, first) in modes.iter().enumerate() {
            for (others, l) in conjugates.chunks(AT_ONCE).zip((0..MODES.len()).step_by(AT_ONCE)) {
                for (l, sum) in (l..l + others.len()).zip(with_conjugates::<V>(first, others, weights)) {
                    self.symmetric[k][l] += scale * sum;
                    self.symmetric[l][k] += scale * sum;
                }
            }
        }
    }
}

/// The sums of the weights times `first` times the conjugate of each of the others.
#[inline(never)]
fn with_conjugates<V: Lanes>(first: &[Pack], others: &[&[Pack]], weights: &[Pack]) -> [Complex64; AT_ONCE] {
    vectorized!(V, {
        let others: [_; AT_ONCE] = std::array::from_fn(|index| &others[index.min(others.len() - 1)][..first.len()]);
        let mut sums = [[V::Singles::zero(); 2]; AT_ONCE];
        for (index, (value, weight)) in first.iter().zip(weights).enumerate() {
            let value = V::Singles::load(value) * V::Singles::load(weight);
            let turned = value.times_i();
            unrolled!(N in [0 1 2] {
                let other = V::Singles::load(&others[N][index]);
                sums[N] = [value.times_plus(other, sums[N][0]), turned.times_plus(other, sums[N][1])];
            });
        }
        let mut totals = [Complex64::ZERO; AT_ONCE];
        for (total, [re, im]) in totals.iter_mut().zip(sums) {
            *total = Complex64::new(re.sum().into(), (-im.sum()).into());
        }
        totals
    })
}
