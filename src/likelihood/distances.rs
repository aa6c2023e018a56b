//! The likelihood summed over the distance.
//!
//! With a = (d|h) and b = (h|h) at some distance, and u that distance over the true one, the log likelihood ratio is
//! u a - u^2 b/2.

use super::prior::{Density, ORDER, Panel, WIDEST, draw_index};
use crate::error::Result;
use crate::numerics::{Lanes, TryGrow};
use std::f64::consts::LN_2;

/// What is this far below a sum, in the logarithm, is left out of it.
pub(super) const NEGLIGIBLE: f64 = 12.0;
/// The nodes also integrate an exponential that falls by this over a panel.
const STEEPEST: f64 = 4.0;
/// By then a panel is as narrow as the rounding.
const MOST_HALVINGS: u32 = 48;

#[derive(Clone, Copy)]
pub(super) struct Distances<'a> {
    /// Without one, u is 1.
    prior: Option<&'a Density>,
    /// The distance of a and b.
    pub reference: f64,
    /// The least and the largest u.
    range: (f64, f64),
}

/// A quadrature for one b, and for any a up to a largest one.
#[derive(Default)]
pub(super) struct Nodes {
    panels: Vec<Panel>,
    /// u, and the logarithm of its term for a = 0.
    terms: Vec<(f64, f64)>,
    /// The logarithm of the sum for the largest a.
    pub log_sum: f64,
}

pub(super) fn log_add(a: f64, b: f64) -> f64 {
    let (low, high) = (a.min(b), a.max(b));
    if low == f64::NEG_INFINITY { high } else { high + (low - high).exp().ln_1p() }
}

/// The u in a range at which the likelihood is largest, and its logarithm there.
fn best_within((low, high): (f64, f64), a: f64, b: f64) -> (f64, f64) {
    let u = if a > low * b { (a / b).min(high) } else { low };
    (u, u * (a - 0.5 * u * b))
}

impl<'a> Distances<'a> {
    pub fn fixed(distance: f64) -> Self {
        Self { prior: None, reference: distance, range: (1.0, 1.0) }
    }

    pub fn of(prior: &'a Density) -> Self {
        let mut distances = Self { prior: Some(prior), reference: prior.origin + prior.span().end, range: (1.0, 1.0) };
        distances.range = distances.range_of(prior, prior.span());
        distances
    }

    fn range_of(&self, prior: &Density, panel: Panel) -> (f64, f64) {
        [panel.end, panel.start].map(|value| (self.reference / (prior.origin + value)).min(1e100)).into()
    }

    /// The best u, and the log likelihood ratio there, which no sum exceeds.
    pub fn best(&self, a: f64, b: f64) -> (f64, f64) {
        best_within(self.range, a, b)
    }

    /// `fineness` is how many times narrower the panels are than a sum needs.
    pub fn lay_out(&self, (a, b): (f64, f64), fineness: f64, nodes: &mut Nodes) -> Result<()> {
        nodes.panels.clear();
        nodes.terms.clear();
        let Some(prior) = self.prior else {
            nodes.log_sum = a - 0.5 * b;
            return Ok(nodes.terms.try_push((1.0, -0.5 * b))?);
        };
        nodes.log_sum = f64::NEG_INFINITY;
        let mut search = Search { distances: self, prior, a, b, fineness, nodes };
        // The best first, so that most others are seen to be negligible.
        let bounds = prior.panels.iter().map(|&panel| search.bound(panel)).enumerate();
        let best = bounds.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |best| best.0);
        let order = (best..prior.panels.len()).chain((0..best).rev());
        order.into_iter().try_for_each(|index| search.cover(prior.panels[index], MOST_HALVINGS))
    }

    /// Draws a distance from the posterior for which the nodes were laid out.
    pub fn draw(&self, a: f64, nodes: &Nodes, uniform: f64) -> f64 {
        let Some(prior) = self.prior else { return self.reference };
        // Rising numbers then give rising distances only within a panel, which is enough for a draw.
        let (index, share) =
            draw_index(nodes.terms.iter().map(|(u, rest)| (u * a + rest - nodes.log_sum).exp()), uniform);
        prior.origin + nodes.panels[index / ORDER].near_node(index % ORDER, share)
    }
}

impl Nodes {
    /// The sums for some a, over that for the largest.
    #[inline(always)]
    pub fn sums<V: Lanes>(&self, a: V) -> V {
        let mut sum = V::splat(0.0);
        for &(u, rest) in &self.terms {
            sum = sum + a.mul_add(u, rest - self.log_sum).exp();
        }
        sum
    }
}

struct Search<'a> {
    distances: &'a Distances<'a>,
    prior: &'a Density,
    a: f64,
    b: f64,
    fineness: f64,
    nodes: &'a mut Nodes,
}

impl Search<'_> {
    fn bound(&self, (panel, log_share): (Panel, f64)) -> f64 {
        log_share + best_within(self.distances.range_of(self.prior, panel), self.a, self.b).1
    }

    fn cover(&mut self, whole @ (panel, log_share): (Panel, f64), halvings: u32) -> Result<()> {
        let (below, range @ (low, high)) =
            (self.nodes.log_sum - self.bound(whole), self.distances.range_of(self.prior, panel));
        if below > NEGLIGIBLE {
            return Ok(());
        }
        // A panel with little of the sum may have a larger error.
        let (width, slope) = ((high - low) * self.fineness, self.a - best_within(range, self.a, self.b).0 * self.b);
        let is_steep = width * slope.abs() > STEEPEST + 2.0 * below.max(0.0);
        if halvings > 0 && (width > low || width * self.b.sqrt() > WIDEST || is_steep) {
            let middle = panel.start.midpoint(panel.end);
            let mut halves =
                [Panel { end: middle, ..panel }, Panel { start: middle, ..panel }].map(|half| (half, log_share - LN_2));
            if self.bound(halves[0]) < self.bound(halves[1]) {
                halves.reverse();
            }
            return halves.into_iter().try_for_each(|half| self.cover(half, halvings - 1));
        }
        let terms = self.prior.nodes(panel).map(|(value, weight)| {
            let u = self.distances.reference / (self.prior.origin + value);
            (u, weight.max(f64::MIN_POSITIVE).ln() - 0.5 * u * u * self.b)
        });
        let logarithms = terms.map(|(u, rest)| u * self.a + rest);
        let largest = logarithms.into_iter().fold(self.nodes.log_sum, f64::max);
        let sum: f64 = logarithms.into_iter().chain([self.nodes.log_sum]).map(|value| (value - largest).exp()).sum();
        self.nodes.log_sum = largest + sum.ln();
        self.nodes.panels.try_push(panel)?;
        Ok(terms.into_iter().try_for_each(|term| self.nodes.terms.try_push(term))?)
    }
}
