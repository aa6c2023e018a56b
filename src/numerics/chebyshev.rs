//! Polynomials of degree 15 on [-1, 1], as Chebyshev series or as values on a grid of nodes.

use super::lanes::{LANES, Lanes, Row, hidden, vectorized};
use super::real::{Real, unrolled};
use nalgebra::SMatrix;
use once_cell::race::OnceBox;
use std::f64::consts::PI;

/// Chebyshev coefficients.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Series(pub Row);

impl Series {
    #[inline(always)]
    pub fn at<R: Real>(&self, x: R) -> R {
        Basis::new(x).sum(self)
    }

    pub fn line(start: f64, end: f64) -> Self {
        let mut series = Self::default();
        series.0[..2].copy_from_slice(&[0.5 * (end + start), 0.5 * (end - start)]);
        series
    }

    #[inline(always)]
    pub fn plus(mut self, constant: f64) -> Self {
        self.0[0] += constant;
        self
    }

    #[inline(always)]
    pub fn first(&self) -> f64 {
        self.mirrored().last()
    }

    #[inline(always)]
    pub fn last(&self) -> f64 {
        self.0.iter().rev().sum()
    }

    /// The series of `f(-x)`.
    #[inline(always)]
    pub fn mirrored(&self) -> Self {
        Self(Row::from_fn(|n| if n % 2 == 0 { self.0[n] } else { -self.0[n] }))
    }

    /// The size of the last two coefficients, which estimates the error of the series.
    #[inline(always)]
    pub fn tail(&self) -> f64 {
        self.0[LANES - 2].abs() + self.0[LANES - 1].abs()
    }

    /// Two numbers between which the polynomial stays.
    #[inline(always)]
    pub fn bounds(&self) -> (f64, f64) {
        let spread: f64 = self.0[1..].iter().map(|c| c.abs()).sum();
        (self.0[0] - spread, self.0[0] + spread)
    }

    #[inline(always)]
    pub fn derivative(&self) -> Self {
        let mut d = Row::default();
        for n in (1..LANES).rev() {
            d[n - 1] = d.get(n + 1).unwrap_or(&0.0) + 2.0 * n as f64 * self.0[n];
        }
        d[0] *= 0.5;
        Self(d)
    }

    /// The integral from -1. Its term T_16 is moved to T_14, which keeps the values at both ends exact.
    fn integral(&self) -> Self {
        let c = |n: usize| self.0.get(n).map_or(0.0, |&c| if n == 0 { 2.0 * c } else { c });
        let term = |n: usize| if n == 0 { 0.0 } else { (c(n - 1) - c(n + 1)) / (2.0 * n as f64) };
        let mut integral = Self(Row::from_fn(term));
        integral.0[LANES - 2] += term(LANES);
        integral.plus(-integral.first())
    }
}

/// The Chebyshev polynomials at one argument, for summing several series there.
pub(crate) struct Basis<R>(pub [R; LANES]);

impl<R: Real> Basis<R> {
    #[inline(always)]
    pub fn new(x: R) -> Self {
        vectorized!(R, {
            let mut t = [x; LANES];
            t[0] = R::splat(1.0);
            // T_(a+b) = 2 T_a T_b - T_(a-b) has a chain of four steps where the usual recurrence has fourteen.
            unrolled!(N in [2 3 4 5 6 7 8 9 10 11 12 13 14 15] {
                t[N] = (t[N / 2] + t[N / 2]).mul_add(t[N - N / 2], -t[N % 2]);
            });
            Self(t)
        })
    }

    // Inlined, neighbouring sums would share their loads and spill the registers.
    #[inline(never)]
    pub fn sum(&self, Series(c): &Series) -> R {
        vectorized!(R, {
            let (mut even, mut odd) = (self.0[LANES - 2] * c[LANES - 2], self.0[LANES - 1] * c[LANES - 1]);
            for n in (1..LANES / 2 - 1).rev() {
                even = self.0[2 * n].mul_add(c[2 * n], even);
                odd = self.0[2 * n + 1].mul_add(c[2 * n + 1], odd);
            }
            self.0[1].mul_add(c[1], odd) + even + c[0]
        })
    }
}

/// A linear map of lanes, by columns.
struct Matrix([Row; LANES]);

impl Matrix {
    /// Several products at once share the loads, and overlap their chains of operations.
    #[inline(always)]
    fn times<V: Lanes, const N: usize>(&self, vectors: [V; N]) -> [V; N] {
        let (mut rows, mut sums) = ([Row::default(); N], vectors);
        for ((row, sum), vector) in rows.iter_mut().zip(&mut sums).zip(vectors) {
            *row = vector.row();
            *sum = V::load(&self.0[0]) * row[0];
        }
        for j in 1..hidden(LANES) {
            for (sum, row) in sums.iter_mut().zip(&rows) {
                *sum = V::load(&self.0[j]).mul_add(row[j], *sum);
            }
        }
        sums
    }
}

/// A linear map whose even outputs take one half of its inputs, and its odd outputs the other. So a column serves two.
struct HalfMatrix([Row; LANES / 2]);

impl HalfMatrix {
    /// `inputs` gives a column's two, by turns in the lanes.
    #[inline(always)]
    fn times<V: Lanes>(&self, inputs: impl Fn(usize) -> V) -> V {
        let (mut even, mut odd) = (V::load(&self.0[0]) * inputs(0), V::load(&self.0[1]) * inputs(1));
        for pair in 1..LANES / 4 {
            even = V::load(&self.0[2 * pair]).mul_add(inputs(2 * pair), even);
            odd = V::load(&self.0[2 * pair + 1]).mul_add(inputs(2 * pair + 1), odd);
        }
        even + odd
    }

    /// `times` without vector instructions.
    fn times_row(&self, inputs: impl Fn(usize, usize) -> f64) -> Row {
        Row::from_fn(|n| self.0.iter().enumerate().map(|(j, column)| column[n] * inputs(j, n)).sum())
    }
}

/// Ascending nodes, and calculus on the polynomial through values at them.
pub(crate) struct Grid {
    pub nodes: Row,
    /// Dotted with values: the integral over [-1, 1].
    pub weights: Row,
    /// Dotted with values: the polynomial at -1 and at 1.
    pub ends: [Row; 2],
    /// From the sums and differences of the values at mirrored nodes.
    to_series: HalfMatrix,
    to_integral_series: Matrix,
    integration: Matrix,
    differentiation: Matrix,
    to_powers: HalfMatrix,
}

// `OnceBox` never blocks, so a child forked while another thread builds a grid cannot hang.
impl Grid {
    /// The Gauss-Legendre nodes, whose integral over the whole interval has twice the order of the polynomial.
    pub fn gauss() -> &'static Self {
        static GRID: OnceBox<Grid> = OnceBox::new();
        GRID.get_or_init(|| Box::new(Self::new(Row::from_fn(legendre_root))))
    }

    /// The Chebyshev-Lobatto nodes, which include both ends, so that neighbouring polynomials join.
    pub fn lobatto() -> &'static Self {
        static GRID: OnceBox<Grid> = OnceBox::new();
        GRID.get_or_init(|| Box::new(Self::new(Row::from_fn(|i| -(PI * i as f64 / (LANES - 1) as f64).cos()))))
    }

    #[inline(never)]
    fn new(nodes: Row) -> Self {
        let vandermonde = SMatrix::<f64, LANES, LANES>::from_fn(|i, n| Basis::new(nodes[i]).0[n]);
        let inverse = vandermonde.try_inverse().expect("distinct nodes determine a polynomial");
        let cardinal = |j: usize| Series(Row::from_fn(|n| inverse[(n, j)]));
        let at_nodes = |series: Series| Row::from_fn(|i| series.at(nodes[i]));
        let matrix = |column: &dyn Fn(Series) -> Row| Matrix(std::array::from_fn(|j| column(cardinal(j))));
        // Collocation needs the integral's true last term, which `integral` moves.
        let moved_term = Row::from_fn(|i| {
            let t = Basis::new(nodes[i]).0;
            (nodes[i] * t[LANES - 1] - t[LANES - 2]) / LANES as f64
        });
        Self {
            nodes,
            weights: Row::from_fn(|j| cardinal(j).integral().last()),
            ends: [Row::from_fn(|j| cardinal(j).first()), Row::from_fn(|j| cardinal(j).last())],
            to_series: HalfMatrix(std::array::from_fn(|j| cardinal(j).0)),
            to_integral_series: matrix(&|series| series.integral().0),
            integration: matrix(&|series| {
                let integral = at_nodes(series.integral());
                Row::from_fn(|i| integral[i] + series.0[LANES - 1] * moved_term[i])
            }),
            differentiation: matrix(&|series| at_nodes(series.derivative())),
            to_powers: powers_of_chebyshev_polynomials(),
        }
    }

    /// The nodes, mapped to the interval from `start` to `end`.
    #[inline(always)]
    pub fn between<V: Lanes>(&self, start: f64, end: f64) -> V {
        (V::load(&self.nodes) + 1.0).mul_add(0.5 * (end - start), start)
    }

    #[inline(never)]
    pub fn series<V: Lanes>(&self, values: V) -> Series {
        vectorized!(V, {
            let x = values.row();
            let terms = self.to_series.times(
                #[inline(always)]
                |j| V::load(&Row::SIGNS).mul_add(x[LANES - 1 - j], x[j]),
            );
            Series(terms.row())
        })
    }

    /// The same for values with a large constant, without which the small coefficients stay exact.
    #[inline(always)]
    pub fn series_from_first<V: Lanes>(&self, values: V) -> Series {
        let first = values.row()[0];
        self.series(values - first).plus(first)
    }

    /// `series` without vector instructions.
    pub fn series_of_row(&self, x: &Row) -> Series {
        Series(self.to_series.times_row(|j, n| Row::SIGNS[n] * x[LANES - 1 - j] + x[j]))
    }

    /// The series of the integral from -1.
    #[inline(always)]
    pub fn integral_series<V: Lanes>(&self, values: V) -> Series {
        Series(self.to_integral_series.times([values])[0].row())
    }

    /// The coefficients of the powers of x, from those of a series.
    #[inline(never)]
    pub(super) fn to_powers<V: Lanes>(&self, Series(c): &Series) -> Row {
        vectorized!(V, {
            let terms = self.to_powers.times(
                #[inline(always)]
                |j| V::by_turns(&c[2 * j..]),
            );
            terms.row()
        })
    }

    /// `to_powers` without vector instructions.
    pub(super) fn to_powers_of_row(&self, Series(c): &Series) -> Row {
        self.to_powers.times_row(|j, n| c[2 * j + n % 2])
    }

    /// The integrals from -1 to each node.
    #[inline(always)]
    pub fn integrals<V: Lanes, const N: usize>(&self, values: [V; N]) -> [V; N] {
        self.integration.times(values)
    }

    #[inline(always)]
    pub fn derivatives<V: Lanes, const N: usize>(&self, values: [V; N]) -> [V; N] {
        self.differentiation.times(values)
    }
}

/// By T_n = 2x T_(n-1) - T_(n-2).
fn powers_of_chebyshev_polynomials() -> HalfMatrix {
    let mut t = [Row::default(); LANES];
    (t[0][0], t[1][1]) = (1.0, 1.0);
    for n in 2..LANES {
        t[n] = Row::from_fn(|k| if k > 0 { 2.0 * t[n - 1][k - 1] } else { 0.0 } - t[n - 2][k]);
    }
    HalfMatrix(std::array::from_fn(|j| Row::from_fn(|k| t[2 * j + k % 2][k])))
}

/// Newton's method on the Legendre polynomial of degree 16, from the asymptotic place of root `i`.
fn legendre_root(i: usize) -> f64 {
    let degree = LANES as f64;
    let mut x = -(PI * (i as f64 + 0.75) / (degree + 0.5)).cos();
    for _ in 0..6 {
        let (mut lower, mut p) = (1.0, x);
        for n in (2..=LANES).map(|n| n as f64) {
            (lower, p) = (p, ((2.0 * n - 1.0) * x * p - (n - 1.0) * lower) / n);
        }
        x -= p * (x * x - 1.0) / (degree * (x * p - lower));
    }
    x
}
