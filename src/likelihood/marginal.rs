//! The likelihood summed over the time, the phase and the distance, with all modes.
//!
//! A turn by phi multiplies the modes of order m by exp(-i m phi). So (d|h) is a short Fourier series in phi, whose
//! terms depend on the time, and (h|h) is another. The phase takes the trapezoid rule, and the other two Gauss's; each
//! is as fine as the peak is sharp.

use super::cells::Sampled;
use super::distances::{Distances, NEGLIGIBLE, Nodes, log_add};
use super::prior::{Density, ORDER, Panel, WIDEST, draw_index};
use crate::error::{Error, Number, Result};
use crate::model::modes::MODES;
use crate::numerics::{Cx, LANES, Lanes, Pack, Row, TryGrow, vectorized};
use num_complex::Complex64;
use std::f64::consts::TAU;

/// m goes from 1 to this.
pub(super) const ORDERS: usize = {
    let (mut highest, mut mode) = (0, 0);
    while mode < MODES.len() {
        (highest, mode) = (if MODES[mode].1 > highest { MODES[mode].1 } else { highest }, mode + 1);
    }
    highest
};
/// The times resolve at least the peak of this SNR, which noise alone reaches.
const LEAST_SHARPNESS: f64 = 3.0;
/// They are refined by at most this factor at once, since most of the new ones will be dropped again.
const MOST_REFINEMENT: f64 = 6.0;
/// Between its nodes an envelope can rise by this share of its largest value, over the square of the sharpness.
const RISE_BETWEEN_NODES: f64 = 0.3;
/// In standard deviations of the peak: the trapezoid rule then has an error of 1e-4.
const PHASE_STEP: f64 = 1.4;
const FEWEST_PHASES: usize = 16;
/// That many phases belong to an SNR of 30,000.
const MOST_PHASES: f64 = 3e5;
/// That many times take 300 MB, and span several minutes.
const MOST_TIMES: f64 = 4e6;
/// A draw is uniform near a node, so its nodes are this many times closer.
const FINENESS_OF_DRAWS: usize = 8;

/// Which parameters are summed over. The phase has a uniform prior, and the others those of the network.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Marginals {
    /// The view's distance.
    pub distance: bool,
    /// The time of the peak.
    pub time: bool,
    /// The view's `phi_ref`. It is refused if the spins precess.
    pub phase: bool,
    /// A turn of the orbit within its plane, with the spins and the observer at rest: `phi_ref` rises, and the in-plane
    /// spins turn back by as much. That is the phase of bilby and LALInference. The view's own `phi_ref` is read, and a
    /// draw has the sum. For aligned spins it is `phase`.
    pub orbital_phase: bool,
}

/// Values of those parameters.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Draw {
    /// In the units of a view.
    pub distance: f64,
    /// By the detectors' clock.
    pub time: f64,
    /// If it is drawn: from 0 to 2 pi, or for the orbital phase that much above the view's.
    pub phi_ref: f64,
}

/// A signal as the network sees it. Without the phase, all of it stands in the first order.
pub(super) struct Integrand<'a> {
    /// (h|h) = Re sum_j norms_j exp(-i j phi).
    pub norms: [Complex64; 2 * ORDERS + 1],
    /// The root of the mean square of its angular frequency.
    pub omega: f64,
    pub distances: Distances<'a>,
    pub has_phase: bool,
    pub times: Times<'a>,
}

pub(super) enum Times<'a> {
    /// The terms of (d|h).
    Fixed([Complex64; ORDERS]),
    /// Each detector's terms, with its time at the prior's origin.
    Over(&'a Density, &'a [(Sampled, f64)]),
}

/// Some nodes of the time. The lanes that are left over repeat the last, without any weight.
#[derive(Clone, Copy, Default)]
struct Set {
    weights: Row,
    terms: [Cx<Row>; ORDERS],
    /// No phase gives a larger (d|h).
    envelope: Row,
}

/// The memory of the sums.
#[derive(Default)]
pub(super) struct Marginal {
    panels: Vec<Panel>,
    finer: Vec<Panel>,
    sets: Vec<Set>,
    /// For each phase, the largest (d|h), and the logarithm of its sum.
    phases: Vec<(f64, f64)>,
    nodes: Nodes,
}

impl Integrand<'_> {
    fn norm(&self, phase: f64) -> f64 {
        let turn = Complex64::cis(-phase);
        self.norms.iter().rev().fold(Complex64::ZERO, |sum, norm| sum * turn + norm).re.max(0.0)
    }

    fn least_norm(&self) -> f64 {
        (self.norms[0].re - self.norms[1..].iter().map(|norm| norm.norm()).sum::<f64>()).max(0.0)
    }

    /// The number of phases that resolves the peak for terms of these sizes, at the distance `u`.
    fn phase_count(&self, sizes: [f64; ORDERS], u: f64) -> Result<usize> {
        if !self.has_phase {
            return Ok(1);
        }
        let bend = |(size, order): (f64, u32)| size * f64::from(order * order);
        let of_norm: f64 = self.norms.iter().map(|norm| norm.norm()).zip(0..).map(bend).sum();
        let curvature = u * sizes.into_iter().zip(1..).map(bend).sum::<f64>() + 0.5 * u * u * of_norm;
        let count = TAU / PHASE_STEP * curvature.sqrt();
        check_count(count, MOST_PHASES, "phases").map(|()| count as usize + FEWEST_PHASES)
    }
}

fn check_count(count: f64, most: f64, name: &str) -> Result<()> {
    if count <= most {
        return Ok(());
    }
    let [count, most] = [count.ceil(), most].map(Number);
    Err(Error::Limit(format!(
        "the marginal likelihood would need {count} {name}, over the limit of {most}; check the units of the distance \
         and the noise, or narrow the priors"
    )))
}

impl Set {
    #[inline(always)]
    fn at<V: Lanes>(&self, turns: &[Complex64; ORDERS]) -> V {
        let mut sum = V::splat(0.0);
        for (term, turn) in self.terms.iter().zip(turns) {
            sum = V::load(&term.re).mul_add(turn.re, V::load(&term.im).mul_add(-turn.im, sum));
        }
        sum
    }

    #[inline(always)]
    fn new<V: Lanes>(weights: Row, terms: [Cx<Row>; ORDERS]) -> Self {
        let mut envelope = V::splat(0.0);
        for term in &terms {
            envelope = envelope + Cx::new(V::load(&term.re), V::load(&term.im)).norm_sqr().sqrt();
        }
        Self { weights, terms, envelope: envelope.row() }
    }
}

fn turns(phase: f64) -> [Complex64; ORDERS] {
    let (turn, mut power) = (Complex64::cis(-phase), Complex64::ONE);
    [(); ORDERS].map(|()| {
        power *= turn;
        power
    })
}

impl Marginal {
    /// The logarithm of the mean likelihood ratio. The phases begin at a `share` of their step.
    #[inline(never)]
    pub fn sum<V: Lanes>(&mut self, integrand: &Integrand, share: f64) -> Result<f64> {
        self.choose_times::<V>(integrand)?;
        let (sizes, u) = self.strongest::<V>(integrand);
        let count = integrand.phase_count(sizes, u)?;
        let phase = |index: usize| if integrand.has_phase { TAU * (index as f64 + share) / count as f64 } else { 0.0 };
        self.phases.try_resize(count, (0.0, 0.0))?;
        for index in 0..count {
            let largest = self.largest::<V>(phase(index));
            self.phases[index] = (largest, integrand.distances.best(largest, integrand.norm(phase(index))).1);
        }
        // The best first, so that most others are seen to be negligible.
        let best = (0..count).max_by(|&a, &b| self.phases[a].1.total_cmp(&self.phases[b].1)).unwrap_or(0);
        let (weight, mut total) = (self.sets.iter().flat_map(|set| set.weights.0).sum::<f64>().ln(), f64::NEG_INFINITY);
        for index in (best..count).chain(0..best) {
            let ((largest, bound), mut sum) = (self.phases[index], 0.0);
            if bound + weight > total - NEGLIGIBLE {
                integrand.distances.lay_out((largest, integrand.norm(phase(index))), 1.0, &mut self.nodes)?;
                sum = vectorized!(V, {
                    let (turns, mut sums) = (turns(phase(index)), V::splat(0.0));
                    for set in &self.sets {
                        sums = self.nodes.sums(set.at::<V>(&turns)).mul_add(V::load(&set.weights), sums);
                    }
                    sums.sum()
                });
            }
            self.phases[index].1 = if sum > 0.0 { self.nodes.log_sum + sum.ln() } else { f64::NEG_INFINITY };
            total = log_add(total, self.phases[index].1);
        }
        Ok(total - (count as f64).ln())
    }

    /// From the posterior, by three numbers between 0 and 1. The time counts from its prior's origin.
    #[inline(never)]
    pub fn draw<V: Lanes>(
        &mut self,
        integrand: &Integrand,
        [for_distance, for_time, for_phase]: [f64; 3],
    ) -> Result<Draw> {
        // On a grid with a random start, a phase has just the right distribution.
        let share = (for_phase * f64::from(1 << 20)).fract();
        let total = self.sum::<V>(integrand, share)?;
        let index = draw_index(self.phases.iter().map(|phase| (phase.1 - total).exp()), for_phase).0;
        let phi_ref = if integrand.has_phase { TAU * (index as f64 + share) / self.phases.len() as f64 } else { 0.0 };
        let (turns, norm, mut time) = (turns(phi_ref), integrand.norm(phi_ref), 0.0);
        if let Times::Over(prior, detectors) = integrand.times {
            self.refine::<V>(prior, detectors, |_, _| FINENESS_OF_DRAWS)?;
            integrand.distances.lay_out((self.largest::<V>(phi_ref), norm), 1.0, &mut self.nodes)?;
            for set in &mut self.sets {
                set.weights = vectorized!(V, (self.nodes.sums(set.at::<V>(&turns)) * V::load(&set.weights)).row());
            }
            let (index, share) = draw_index(self.sets.iter().flat_map(|set| set.weights.0), for_time);
            time = self.panels[index / ORDER].near_node(index % ORDER, share);
            self.sets.truncate(1);
            self.sets[0] = sample::<V>(detectors, &[(time, 1.0)]);
        }
        let a = self.largest::<V>(phi_ref);
        integrand.distances.lay_out((a, norm), FINENESS_OF_DRAWS as f64, &mut self.nodes)?;
        Ok(Draw { distance: integrand.distances.draw(a, &self.nodes, for_distance), time, phi_ref })
    }

    /// Leaves the nodes that resolve every peak that matters.
    fn choose_times<V: Lanes>(&mut self, integrand: &Integrand) -> Result<()> {
        let (prior, detectors) = match integrand.times {
            Times::Over(prior, detectors) => (prior, detectors),
            Times::Fixed(terms) => {
                let terms = terms.map(|term| Cx { re: Row([term.re; LANES]), im: Row([term.im; LANES]) });
                let set = vectorized!(V, Set::new::<V>(Row([1.0 / LANES as f64; LANES]), terms));
                return Ok(self.sets.try_refill(1, set)?);
            }
        };
        let mut sharpness = LEAST_SHARPNESS;
        let per_time = sharpness * integrand.omega / WIDEST;
        check_count(ORDER as f64 * per_time * prior.span().width(), MOST_TIMES, "times")?;
        self.panels.clear();
        prior.panels.iter().try_for_each(|panel| self.panels.try_push(panel.0))?;
        self.refine::<V>(prior, detectors, |panel, _| (per_time * panel.width()) as usize + 1)?;
        loop {
            let (sizes, u) = self.strongest::<V>(integrand);
            let (size, phases) = (sizes.iter().sum::<f64>(), integrand.phase_count(sizes, u)?);
            let parts = ((u * size).sqrt() / sharpness - 0.25).ceil().min(MOST_REFINEMENT);
            if parts <= 1.0 {
                return Ok(());
            }
            // The peak is narrower than its node's part of the prior.
            let floor = self.attained::<V>(integrand, phases)? - ((u * size).sqrt() / sharpness).ln() - NEGLIGIBLE;
            let (rise, norm) = (size * RISE_BETWEEN_NODES / (sharpness * sharpness), integrand.least_norm());
            let matters = |envelope: f64| integrand.distances.best(envelope + rise, norm).1 > floor;
            self.refine::<V>(prior, detectors, |_, envelope| if matters(envelope) { parts as usize } else { 0 })?;
            sharpness *= parts;
        }
    }

    /// Replaces each panel by some `parts`, which may depend on its largest envelope, and samples them.
    #[inline(never)]
    fn refine<V: Lanes>(
        &mut self,
        prior: &Density,
        detectors: &[(Sampled, f64)],
        parts: impl Fn(Panel, f64) -> usize,
    ) -> Result<()> {
        self.finer.clear();
        let mut envelopes = self.sets.iter().flat_map(|set| set.envelope.chunks(ORDER));
        for &panel in &self.panels {
            let envelope = envelopes.next().map_or(0.0, |values| values.iter().copied().fold(0.0, f64::max));
            panel.parts(parts(panel, envelope)).try_for_each(|part| self.finer.try_push(part))?;
        }
        check_count((ORDER * self.finer.len()) as f64, MOST_TIMES, "times")?;
        std::mem::swap(&mut self.panels, &mut self.finer);
        self.sets.clear();
        for panels in self.panels.chunks(LANES / ORDER) {
            let mut nodes = [[(0.0, 0.0); ORDER]; LANES / ORDER];
            nodes.iter_mut().zip(panels).for_each(|(nodes, &panel)| *nodes = prior.nodes(panel));
            self.sets.try_push(sample::<V>(detectors, nodes[..panels.len()].as_flattened()))?;
        }
        Ok(())
    }

    /// The sizes of the terms where the envelope is largest, and the nearest distance that matters there.
    fn strongest<V: Lanes>(&self, integrand: &Integrand) -> ([f64; ORDERS], f64) {
        let (set, lane) = self.best_node(|set, lane| set.envelope[lane]);
        let sizes = set.terms.map(|term| term.re[lane].hypot(term.im[lane]));
        let norm = integrand.least_norm().max(0.25 * integrand.norms[0].re);
        (sizes, integrand.distances.best(set.envelope[lane], norm).0)
    }

    fn best_node(&self, merit: impl Fn(&Set, usize) -> f64 + Copy) -> (&Set, usize) {
        let nodes = self.sets.iter().flat_map(|set| (0..LANES).map(move |lane| (merit(set, lane), set, lane)));
        nodes.max_by(|a, b| a.0.total_cmp(&b.0)).map_or((&self.sets[0], 0), |(_, set, lane)| (set, lane))
    }

    /// The logarithm of a large term of the sum, with this many phases.
    fn attained<V: Lanes>(&mut self, integrand: &Integrand, phases: usize) -> Result<f64> {
        let strength =
            |set: &Set, lane: usize| if integrand.has_phase { set.envelope[lane] } else { set.terms[0].re[lane] };
        let (set, lane) =
            self.best_node(|set, lane| if set.weights[lane] > 0.0 { strength(set, lane) } else { f64::MIN });
        let at = |phase: f64| {
            let terms = set.terms.iter().zip(turns(phase));
            (terms.map(|(term, turn)| term.re[lane] * turn.re - term.im[lane] * turn.im).sum(), integrand.norm(phase))
        };
        let pairs = (0..phases).map(|index| at(TAU * index as f64 / phases as f64));
        let merit = |&(a, b): &(f64, f64)| integrand.distances.best(a, b).1;
        let (best, weight) = (pairs.max_by(|a, b| merit(a).total_cmp(&merit(b))), set.weights[lane] / phases as f64);
        integrand.distances.lay_out(best.unwrap_or_default(), 1.0, &mut self.nodes)?;
        Ok(self.nodes.log_sum + weight.ln())
    }

    /// Of (d|h), over the times.
    #[inline(never)]
    fn largest<V: Lanes>(&self, phase: f64) -> f64 {
        vectorized!(V, {
            let (turns, mut largest) = (turns(phase), V::splat(f64::MIN));
            for set in &self.sets {
                largest = largest.max(set.at(&turns));
            }
            largest.largest()
        })
    }

    pub fn heap_bytes(&self) -> usize {
        (self.panels.capacity() + self.finer.capacity() + self.phases.capacity()) * size_of::<Panel>()
            + self.sets.capacity() * size_of::<Set>()
    }
}

/// At up to 16 times, which come with their weights.
#[inline(never)]
fn sample<V: Lanes>(detectors: &[(Sampled, f64)], nodes: &[(f64, f64)]) -> Set {
    vectorized!(V, {
        let (times, mut sums) = (Row::from_fn(|lane| nodes[lane.min(nodes.len() - 1)].0), [Pack::default(); LANES]);
        let unit = detectors.iter().map(|(sampled, _)| sampled.scale).fold(0.0, f64::max);
        for (sampled, origin) in detectors {
            sampled.add(V::load(&times) + *origin, unit, &mut sums);
        }
        let mut terms = [Cx::<Row>::default(); ORDERS];
        for (order, term) in terms.iter_mut().enumerate() {
            for (lane, sum) in sums.iter().enumerate() {
                (term.re[lane], term.im[lane]) = (f64::from(sum[order].re) * unit, f64::from(sum[order].im) * unit);
            }
        }
        Set::new::<V>(Row::from_fn(|lane| nodes.get(lane).map_or(0.0, |node| node.1)), terms)
    })
}
