//! A series' spectrum between the bins of its FFT: the non-uniform FFT of Dutt and Rokhlin 1993 (SIAM J. Sci. Comput.
//! 14, 1368), with a Kaiser-Bessel kernel psi.
//!
//! For samples x_n centred on n = 0, an FFT of size N, and a place p in bins:
//!
//! ```text
//! sum_n x_n exp(-2 pi i p n/N) = sum_k psi(p - k) FFT[x_n/psi^(n/N)]_k
//! ```

use super::chebyshev::{Grid, Series};
use super::horner::Powers;
use super::kaiser::{kaiser, kaiser_transform};
use super::lanes::{LANES, Lanes, Row};
use super::real::{Real, polynomial};
use super::singles::{Reals, Singles};
use nalgebra::{SMatrix, SVector};
use once_cell::race::OnceBox;
use std::f64::consts::PI;

/// The kernel spans this many bins, and the FFT is at least `OVERSAMPLING` times as long as the series. The error is
/// then about 1e-6 of the spectrum nearby, and ten times that for what lies at the very ends of the series.
pub(crate) const KERNEL_BINS: usize = 8;
pub(crate) const OVERSAMPLING: f64 = 1.5;
/// The kernel's transform ends where the first image of the series begins.
const BETA: f64 = PI * KERNEL_BINS as f64 * (1.0 - 0.5 / OVERSAMPLING);
/// Between two bins the kernel is a polynomial with this many terms, to 2e-7.
pub(crate) const KERNEL_TERMS: usize = 8;

/// For 16 places: the bin below each, and the weights of the bins around it.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(crate) struct Kernels {
    pub below: [u32; LANES],
    pub weights: [Reals; KERNEL_BINS],
}

pub(crate) struct Gridding {
    /// For each of the bins around a place, in rising order, its weight in powers of the place's distance from the
    /// middle between two bins.
    pub weights: [[f64; KERNEL_TERMS]; KERNEL_BINS],
    rough_weights: [[f32; KERNEL_TERMS]; KERNEL_BINS],
    /// 1/psi^, as a series in n/N times 2 `OVERSAMPLING`, squared and mapped to [-1, 1].
    correction: Series,
    /// The whole of psi, in the square of the distance from its middle, mapped likewise.
    kernel: Powers,
}

impl Gridding {
    pub fn get() -> &'static Self {
        static GRIDDING: OnceBox<Gridding> = OnceBox::new();
        GRIDDING.get_or_init(|| Box::new(Self::new()))
    }

    #[inline(never)]
    fn new() -> Self {
        let (half, peak) = (0.5 * KERNEL_BINS as f64, kaiser(BETA, 0.0));
        let node = |i: usize| -0.5 * (PI * (i as f64 + 0.5) / KERNEL_TERMS as f64).cos();
        let powers = SMatrix::<f64, KERNEL_TERMS, KERNEL_TERMS>::from_fn(|i, n| node(i).powi(n as i32));
        let inverse = powers.try_inverse().expect("distinct nodes determine a polynomial");
        let weights = std::array::from_fn(|bin| {
            let psi = |i: usize, _| kaiser(BETA, (node(i) + half - 0.5 - bin as f64) / half) / peak;
            (inverse * SVector::<f64, KERNEL_TERMS>::from_fn(psi)).into()
        });
        let grid = Grid::lobatto();
        let phase = |i: usize| PI * half / OVERSAMPLING * (0.5 * (grid.nodes[i] + 1.0)).sqrt();
        let correction = grid.series_of_row(&Row::from_fn(|i| peak / (half * kaiser_transform(BETA, phase(i)))));
        let kernel = Row::from_fn(|i| kaiser(BETA, (0.5 * (grid.nodes[i] + 1.0)).sqrt()) / peak);
        let rough_weights = weights.map(|terms: [f64; KERNEL_TERMS]| terms.map(|term| term as f32));
        Self { weights, rough_weights, correction, kernel: Powers::without_lanes(&grid.series_of_row(&kernel)) }
    }

    /// 1/psi^ at n/N.
    #[inline(always)]
    pub fn correction<R: Real>(&self, places: R) -> R {
        self.correction.at((places * (2.0 * OVERSAMPLING)).square().mul_add(2.0, -1.0))
    }

    /// For places that are not negative: the bin below each, and the weights of the bins around it.
    #[inline(always)]
    pub fn around<V: Lanes>(&self, places: V) -> ([u32; LANES], [Row; KERNEL_BINS]) {
        let from_middles = places - 0.5;
        let (bins, mut weights) = (from_middles.rounded().max(V::splat(0.0)), [Row::default(); KERNEL_BINS]);
        for (row, terms) in weights.iter_mut().zip(&self.weights) {
            *row = polynomial(from_middles - bins, terms).row();
        }
        (bins.row().map(|bin| bin as u32), weights)
    }

    /// The same in single precision.
    #[inline(always)]
    pub fn roughly_around<V: Lanes>(&self, places: V) -> Kernels {
        let from_middles = places - 0.5;
        let (bins, mut weights) = (from_middles.rounded().max(V::splat(0.0)), [Reals::default(); KERNEL_BINS]);
        let x = (from_middles - bins).singles();
        for (row, terms) in weights.iter_mut().zip(&self.rough_weights) {
            let mut sum = V::Singles::splat(terms[KERNEL_TERMS - 1]);
            for &term in terms[..KERNEL_TERMS - 1].iter().rev() {
                sum = sum.times_plus(x, V::Singles::splat(term));
            }
            *row = sum.reals();
        }
        // This leaves an integer in the low bits, which takes fewer instructions than a cast.
        Kernels { below: (bins + (1u64 << 52) as f64).row().map(|bin| bin.to_bits() as u32), weights }
    }

    /// psi at any distances from its middle.
    #[inline(always)]
    pub fn kernel<V: Lanes, const N: usize>(&self, mut distances: [V; N]) -> [V; N] {
        for distance in &mut distances {
            *distance = distance.square().mul_add(8.0 / (KERNEL_BINS * KERNEL_BINS) as f64, -1.0);
        }
        let mut values = self.kernel.at_each(distances);
        for (value, x) in values.iter_mut().zip(distances) {
            *value = x.if_below(V::splat(1.0), *value, V::splat(0.0));
        }
        values
    }
}
