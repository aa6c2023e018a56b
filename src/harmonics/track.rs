//! A harmonic's transform over one stretch, by the method of stationary phase.
//!
//! At the time t at which the harmonic A exp(-i Phi) has the angular frequency w, with a = Phi'' and to second order
//! (Droz et al. 1999, arXiv:gr-qc/9901076):
//!
//! ```text
//! integral A exp(i (w t - Phi)) dt = G exp(i (w t - Phi))
//! G = sqrt(2 pi/(i a)) (A - i/(2a) (A'' - A' Phi'''/a + A (5/12 (Phi'''/a)^2 - Phi''''/(4a))))
//! ```

use super::stretch::{Stretch, Term};
use crate::numerics::{Basis, Cx, Grid, LANES, Lanes, Powers, Row, Series, places_of, vectorized};
use std::f64::consts::{PI, TAU};
use std::ops::Range;

/// Beyond this the expansion says nothing.
const LARGEST_PARAMETER: f64 = 1.0;

/// The parameter of the expansion at a stretch's nodes: the time 1/sqrt(a) for which a harmonic stays in phase with one
/// frequency, over the time in which its chirp changes. It is infinite where the frequency does not rise.
#[inline(always)]
pub(super) fn expansion_parameter<V: Lanes>(stretch: &Stretch, term: &Term) -> V {
    let (omega, chirp): (V, V) = (stretch.node_rate(term, 0), stretch.node_rate(term, 1));
    let (jerk, snap) = (stretch.node_rate::<V>(term, 2) / chirp, stretch.node_rate::<V>(term, 3) / chirp);
    // For a Newtonian chirp the first two are equal.
    let squared = jerk.square().max(snap.abs() * (11.0 / 19.0)).max(V::load(&stretch.haste).square()) / chirp.abs();
    let regular =
        squared.if_below(V::splat(LARGEST_PARAMETER * LARGEST_PARAMETER), squared.sqrt(), V::splat(f64::INFINITY));
    V::splat(0.0).if_below(omega * chirp, regular, V::splat(f64::INFINITY))
}

#[derive(Clone, Debug)]
pub(crate) struct Track {
    pub mode: usize,
    pub n: i32,
    /// Whether an edge goes on from the start of its band, and from the end.
    pub has_edges: [bool; 2],
    /// That of its frequencies.
    pub sign: f64,
    /// The magnitudes of the angular frequencies that it serves.
    pub band: Range<f64>,
    /// They map the logarithm of such a magnitude to [-1, 1].
    middle: f64,
    slope: f64,
    /// In that variable: x, and the two parts of G.
    by_frequency: [Powers; 3],
    /// In x: the time from the peak, and Phi. An error of x changes the phase only in second order.
    by_place: [Powers; 2],
}

/// A track at 16 frequencies.
pub(crate) struct Stationary<V> {
    pub place: V,
    pub time: V,
    pub factor: Cx<V>,
    /// w t - Phi.
    pub phase: V,
}

impl Track {
    /// Over the part of the stretch in which the expansion holds and the harmonic is strongest, if there is one.
    #[inline(never)]
    pub(super) fn new<V: Lanes>(stretch: &Stretch, term: &Term, t_peak: f64, next: Option<&Stretch>) -> Option<Self> {
        vectorized!(V, {
            let (grid, node_omega) = (Grid::lobatto(), stretch.node_rate::<V>(term, 0).row());
            let (first, last) = regular_nodes(&expansion_parameter::<V>(stretch, term).row(), &term.share)?;
            let (sign, mut band) = (node_omega[first].signum(), node_omega[first].abs()..node_omega[last].abs());
            let (low, high) = (band.start.ln(), band.end.ln());
            if band.is_empty() {
                return None;
            }
            if let Some(next) = next.filter(|_| last == LANES - 1) {
                // Each frequency must fall to exactly one of the two.
                band.end = next.node_rate::<V>(term, 0).row()[0].abs();
            }

            let (frequency, from, to) = (stretch.rate::<V>(term, 0), grid.nodes[first], grid.nodes[last]);
            let rising = grid.series(frequency.at(grid.between::<V>(from, to)) * sign);
            let x = (places_of(&rising, grid.between::<V>(low, high).exp()) + 1.0).mul_add(0.5 * (to - from), from);
            let factor = factor_at(stretch, term, &Basis::new(x), sign);
            let powers = |values: V| Powers::new::<V>(&grid.series(values));
            Some(Self {
                mode: term.mode,
                n: term.n,
                has_edges: [false; 2],
                sign,
                band,
                middle: 0.5 * (high + low),
                slope: 2.0 / (high - low),
                by_frequency: [powers(x), powers(factor.re), powers(factor.im)],
                by_place: [Powers::new::<V>(&stretch.time.plus(-t_peak)), Powers::new::<V>(&stretch.phase::<V>(term))],
            })
        })
    }

    /// At magnitudes of the angular frequency in its band, which come with their logarithms.
    #[inline(always)]
    pub fn at<V: Lanes>(&self, omega: V, logarithm: V) -> Stationary<V> {
        let [place, re, im] = Powers::each_at(&self.by_frequency, (logarithm - self.middle) * self.slope);
        let [time, phase] = Powers::each_at(&self.by_place, place);
        Stationary { place, time, factor: Cx::new(re, im), phase: (omega * self.sign).mul_add(time, -phase) }
    }
}

/// The first and the last of the regular nodes around the strongest of them.
fn regular_nodes(parameter: &Row, share: &Row) -> Option<(usize, usize)> {
    let is_regular = |node: &usize| parameter[*node].is_finite();
    let strongest = (0..LANES).filter(is_regular).max_by(|&a, &b| share[a].total_cmp(&share[b]))?;
    let first = (0..=strongest).rev().take_while(is_regular).last()?;
    Some((first, (strongest..LANES).take_while(is_regular).last()?))
}

#[inline(always)]
fn factor_at<V: Lanes>(stretch: &Stretch, term: &Term, basis: &Basis<V>, sign: f64) -> Cx<V> {
    let speed = basis.sum(&stretch.rates[0][2]);
    let inverse = (basis.sum(&stretch.rate::<V>(term, 1)) * speed).recip();
    let jerk = basis.sum(&stretch.rate::<V>(term, 2)) * speed.square() * inverse;
    let snap = basis.sum(&stretch.rate::<V>(term, 3)) * speed.square() * speed * inverse;
    let acceleration = basis.sum(&stretch.rates[1][2]) * speed;
    let weights = [jerk.square().mul_add(5.0 / 12.0, snap * -0.25), acceleration - speed * jerk, speed.square()];
    let mut parts = [[inverse; 2]; 2];
    for ([amplitude, correction], series) in parts.iter_mut().zip(&term.amplitude) {
        let slope: Series = series.derivative();
        *amplitude = basis.sum(series);
        let curvature = basis.sum(&slope.derivative()) * weights[2];
        *correction = amplitude.mul_add(weights[0], basis.sum(&slope).mul_add(weights[1], curvature)) * inverse * 0.5;
    }
    let corrected = Cx::new(parts[0][0] + parts[1][1], parts[1][0] - parts[0][1]);
    let turn = Cx::splat(num_complex::Complex64::cis(-0.25 * PI * sign));
    (corrected * turn).scaled((inverse.abs() * TAU).sqrt())
}
