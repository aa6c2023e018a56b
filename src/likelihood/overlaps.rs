//! The likelihood of a solved signal, and the overlaps that it is made of.

use super::cells::Sampled;
use super::distances::Distances;
use super::found::{Found, Wanted};
use super::marginal::{Draw, Integrand, Marginal, Marginals, ORDERS, Times};
use super::network::Network;
use super::placement::{Placed, Placement, Weights, of_order};
use super::prior::Density;
use crate::error::{Error, Result, require};
use crate::numerics::{Kernel, Lanes, TryGrow};
use crate::waveform::Waveform;
use num_complex::Complex64;
use std::f64::consts::TAU;

/// The Gaussian likelihood of one point, summed over the detectors.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Evaluation {
    /// Against noise alone: (d|h) - (h|h)/2.
    pub log_likelihood_ratio: f64,
    /// (d|h) = 4 Re sum conj(d) h delta_f/S.
    pub data_with_signal: f64,
    /// (h|h), the square of the optimal SNR.
    pub signal_with_signal: f64,
}

/// The overlaps of a signal's modes with a [`Network`], and the memory for finding them. Use one for each thread.
///
/// They are found once for each solve, so another view, sky position or time of the same signal costs almost nothing.
/// If the spins precess, that holds only for the distance and the time.
#[derive(Default)]
pub struct Overlaps {
    pub(super) found: Found,
    /// For each detector, with a time of its own.
    pub(super) sampled: Vec<(Sampled, f64)>,
    marginal: Marginal,
}

impl Overlaps {
    /// An empty workspace.
    pub fn new() -> Self {
        Self::default()
    }

    /// The likelihood of the tapered signal: that of its spectrum, summed over all of the data's frequencies.
    pub fn evaluate(&mut self, network: &Network, waveform: &Waveform, placement: &Placement) -> Result<Evaluation> {
        let placed = &Placed::new(network, waveform, placement)?;
        self.find(placed, (0.0, 0.0))?;
        let (mut with_data, mut with_itself) = (0.0, 0.0);
        for (detector, products) in self.found.products.iter().enumerate() {
            let weights = placed.weights(detector);
            with_data += self.with_data(placed, detector).iter().zip(weights).map(|(z, c)| (z * c).re).sum::<f64>();
            with_itself += products.between(&weights, &weights).iter().sum::<Complex64>().re;
        }
        let log_likelihood_ratio = not_overflown(with_data - 0.5 * with_itself)?;
        Ok(Evaluation { log_likelihood_ratio, data_with_signal: with_data, signal_with_signal: with_itself.max(0.0) })
    }

    /// The logarithm of the likelihood ratio's mean over some priors. The placement's own values of those are not read.
    pub fn marginalize(
        &mut self,
        network: &Network,
        waveform: &Waveform,
        placement: &Placement,
        over: Marginals,
    ) -> Result<f64> {
        self.sum(network, waveform, placement, over, None).map(|(sum, _)| sum)
    }

    /// Draws those parameters from their posterior, by three uniform random numbers from 0 to 1. The others are the
    /// placement's.
    pub fn draw(
        &mut self,
        network: &Network,
        waveform: &Waveform,
        placement: &Placement,
        over: Marginals,
        uniforms: [f64; 3],
    ) -> Result<Draw> {
        uniforms
            .iter()
            .try_for_each(|&it| require((0.0..=1.0).contains(&it), "a random number", it, "lie from 0 to 1"))?;
        self.sum(network, waveform, placement, over, Some(uniforms)).map(|(_, draw)| draw)
    }

    /// The memory that the workspace holds, in bytes; that of its FFT plans is an estimate.
    pub fn memory_bytes(&self) -> usize {
        let sampled = self.sampled.iter().map(|(sampled, _)| sampled.heap_bytes()).sum::<usize>();
        size_of::<Self>() + self.found.heap_bytes() + sampled + self.marginal.heap_bytes()
    }

    /// For the times from `earliest` to `latest` after the placement's.
    pub(super) fn find(&mut self, placed: &Placed, (earliest, latest): (f64, f64)) -> Result<()> {
        let times = &|detector: usize| (placed.arrival(detector) + earliest, placed.arrival(detector) + latest);
        self.found.update(&Wanted {
            network: placed.network,
            waveform: placed.waveform,
            moving: placed.moving(),
            times,
        })
    }

    fn with_data(&self, placed: &Placed, detector: usize) -> Weights {
        struct Reading<'a>(&'a super::cells::Cells, f64);
        impl Kernel for Reading<'_> {
            type Output = Weights;

            fn run<V: Lanes>(self) -> Weights {
                self.0.at::<V>(self.1)
            }
        }
        placed.instruction_set.run(Reading(&self.found.cells[detector], placed.arrival(detector)))
    }

    fn sum(
        &mut self,
        network: &Network,
        waveform: &Waveform,
        placement: &Placement,
        over: Marginals,
        uniforms: Option<[f64; 3]>,
    ) -> Result<(f64, Draw)> {
        let distance_prior = prior_if(over.distance, &network.distance_prior, "distance")?;
        let time_prior = prior_if(over.time, &network.time_prior, "time")?;
        let (distances, mut base) =
            (distance_prior.map_or(Distances::fixed(placement.view.distance), Distances::of), *placement);
        base.view.distance = distances.reference;
        base.view.phi_ref = if over.phase && !over.orbital_phase { 0.0 } else { base.view.phi_ref };
        base.time = time_prior.map_or(base.time, |prior| prior.origin);
        let placed = &Placed::new(network, waveform, &base)?;
        if over.phase && placed.is_precessing() {
            let message = "the signal has in-plane spins, so phi_ref is no phase that can be marginalised alone; \
                           marginalise orbital_phase, with which those spins turn, or sample phi_ref";
            return Err(Error::Argument(message.into()));
        }
        self.find(placed, time_prior.map_or((0.0, 0.0), |prior| (prior.span().start, prior.span().end)))?;
        let has_phase = over.phase || over.orbital_phase;
        let sum = Sum { overlaps: self, placed, distances, time_prior, has_phase, uniforms };
        let (sum, draw) = placed.instruction_set.run(sum)?;
        let draw = Draw { time: base.time + draw.time, phi_ref: base.view.phi_ref + draw.phi_ref, ..draw };
        Ok((not_overflown(sum)?, draw))
    }
}

fn prior_if<'a>(is_wanted: bool, prior: &'a Option<Density>, name: &str) -> Result<Option<&'a Density>> {
    let missing =
        || Error::Argument(format!("the network has no prior of the {name}: set one, to marginalise over it"));
    is_wanted.then(|| prior.as_ref().ok_or_else(missing)).transpose()
}

pub(super) fn not_overflown(value: f64) -> Result<f64> {
    let rule = "be finite; check the units of the distance, the antenna factors and the noise";
    require(value.is_finite(), "the signal's overlap", value, rule).map(|()| value)
}

struct Sum<'a> {
    overlaps: &'a mut Overlaps,
    placed: &'a Placed<'a>,
    distances: Distances<'a>,
    time_prior: Option<&'a Density>,
    has_phase: bool,
    uniforms: Option<[f64; 3]>,
}

impl Kernel for Sum<'_> {
    type Output = Result<(f64, Draw)>;

    fn run<V: Lanes>(self) -> Self::Output {
        let Self { overlaps: Overlaps { found, sampled, marginal }, placed, distances, time_prior, has_phase, .. } =
            self;
        let (mut norms, mut terms, mut moments) =
            ([Complex64::ZERO; 2 * ORDERS + 1], [Complex64::ZERO; ORDERS], [0.0; 2]);
        sampled.try_resize(found.cells.len(), Default::default())?;
        for (detector, ((cells, products), (sampled, origin))) in
            found.cells.iter().zip(&found.products).zip(&mut *sampled).enumerate()
        {
            let (weights, arrival) = (placed.weights(detector), placed.arrival(detector));
            let orders: [Weights; ORDERS] = std::array::from_fn(|index| of_order(&weights, index + 1));
            let sums = if has_phase { &orders[..] } else { std::slice::from_ref(&weights) };
            for (m, first) in sums.iter().enumerate() {
                for (n, second) in sums.iter().enumerate() {
                    let [hermitian, symmetric] = products.between(first, second);
                    norms[m.abs_diff(n)] += if m < n { hermitian.conj() } else { hermitian };
                    norms[if has_phase { m + n + 2 } else { 0 }] += symmetric;
                }
            }
            for (mode, weight) in weights.iter().enumerate() {
                moments[0] += weight.norm_sqr() * products.hermitian[mode][mode].re;
                moments[1] += weight.norm_sqr() * products.second_moments[mode];
            }
            if time_prior.is_some() {
                cells.sample::<V>(&mut found.plans, sums, sampled)?;
                *origin = arrival;
            } else {
                let modes = cells.at::<V>(arrival);
                for (term, weights) in terms.iter_mut().zip(sums) {
                    *term += modes.iter().zip(weights).map(|(z, c)| z * c).sum::<Complex64>();
                }
            }
        }
        not_overflown(moments[0] + moments[1])?;
        let omega = if moments[0] > 0.0 { TAU * (moments[1] / moments[0]).abs().sqrt() } else { 0.0 };
        let times = time_prior.map_or(Times::Fixed(terms), |prior| Times::Over(prior, sampled));
        let integrand = &Integrand { norms, omega, distances, has_phase, times };
        match self.uniforms {
            Some(uniforms) => Ok((0.0, marginal.draw::<V>(integrand, uniforms)?)),
            None => Ok((marginal.sum::<V>(integrand, 0.0)?, Draw::default())),
        }
    }
}
