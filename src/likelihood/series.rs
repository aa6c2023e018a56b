//! The overlaps of a signal's parts with the data and with each other, for a caller who marginalises.

use super::marginal::ORDERS;
use super::network::Network;
use super::overlaps::{Overlaps, not_overflown};
use super::placement::{Placed, Placement, Weights, of_order};
use crate::error::{Error, Result, not_negative, require, same_length};
use crate::model::modes::MODES;
use crate::numerics::{Kernel, LANES, Lanes, PACKED, Pack, Row, TryGrow, vectorized};
use crate::waveform::{Amplitudes, Waveform};
use num_complex::Complex64;

/// How a signal is split into complex parts g_k. A turn of `phi_ref` by phi multiplies each by exp(-i m phi).
///
/// A precessing signal splits only by the orders of the co-precessing frame, and that turn is of its
/// [orbital phase](crate::Marginals::orbital_phase).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Split {
    /// For m from 1 to 4, the parts whose real parts sum to what each detector records.
    Orders,
    /// The modes H_lm in the order of [`MODES`](crate::MODES), or zeros if they are not selected. Of the placement, they
    /// have only the distance, the time and the delays.
    Modes,
    /// For m from 1 to 4, the parts whose real parts sum to h+; and then those of hx. They have no antenna factors.
    Polarizations,
}

impl Split {
    /// The number of parts.
    pub fn count(self) -> usize {
        match self {
            Self::Orders => ORDERS,
            Self::Modes => MODES.len(),
            Self::Polarizations => 2 * ORDERS,
        }
    }

    /// The first of these are its parts in a detector.
    fn parts(self, placed: &Placed, detector: usize) -> Result<[Weights; PACKED]> {
        if self != Self::Orders && placed.moving().is_some() {
            let rule = if placed.is_precessing() { "the spins may not precess" } else { "no detector may move" };
            let message = format!("split = {self:?}: these parts have no antenna factors, so {rule}; split by orders");
            return Err(Error::Argument(message));
        }
        let solution = placed.waveform.solution()?;
        let scales = Amplitudes::of(solution)?.at(placed.placement.view.distance)?;
        let of_mode =
            |part: usize, mode: usize| if part == mode && solution.request.selected[mode] { scales[mode] } else { 0.0 };
        let in_units = |weights: Weights| weights.map(|weight| weight / placed.unit(detector));
        Ok(std::array::from_fn(|part| match self {
            Self::Orders => of_order(&placed.weights(detector), part + 1),
            Self::Modes => in_units(std::array::from_fn(|mode| of_mode(part, mode).into())),
            Self::Polarizations => in_units(of_order(&placed.projection.weights[part / ORDERS], part % ORDERS + 1)),
        }))
    }
}

impl Overlaps {
    /// For a strain h(t) = Re sum_k c_k g_k(t - t_peak) in one detector,
    ///
    /// ```text
    /// (d|h) = Re sum_k c_k z_k(t_peak)      (h|h) = Re sum_kl (c_k conj(c_l) U_kl + c_k c_l V_kl)
    /// ```
    ///
    /// The first output gets z by detector, part and time; its length says for how many times, which go from the
    /// placement's in steps of `dt`. The second gets U and then V for each detector, row by row.
    pub fn series(
        &mut self,
        network: &Network,
        waveform: &Waveform,
        placement: &Placement,
        (split, dt): (Split, f64),
        [with_data, with_each_other]: [&mut [Complex64]; 2],
    ) -> Result<()> {
        let (placed, series) = (&Placed::new(network, waveform, placement)?, network.count() * split.count());
        not_negative("dt", dt)?;
        let rule = "be a multiple of the number of detectors times that of the parts, and not zero";
        let is_whole = with_data.len() % series == 0 && !with_data.is_empty();
        require(is_whole, "the length of with_data", with_data.len() as f64, rule)?;
        same_length(
            "with_each_other",
            with_each_other.len(),
            "detectors x 2 x parts x parts",
            2 * series * split.count(),
        )?;
        split.parts(placed, 0)?;
        self.find(placed, (0.0, (with_data.len() / series - 1) as f64 * dt))?;
        placed.instruction_set.run(Reading { overlaps: self, placed, split, dt, with_data, with_each_other })
    }
}

struct Reading<'a> {
    overlaps: &'a mut Overlaps,
    placed: &'a Placed<'a>,
    split: Split,
    dt: f64,
    with_data: &'a mut [Complex64],
    with_each_other: &'a mut [Complex64],
}

impl Kernel for Reading<'_> {
    type Output = Result<()>;

    fn run<V: Lanes>(self) -> Result<()> {
        let Self { overlaps: Overlaps { found, sampled, .. }, placed, split, dt, with_data, with_each_other } = self;
        let (parts, count) = (split.count(), with_data.len() / (split.count() * found.cells.len()));
        // Whatever can fail comes before anything is written.
        sampled.try_resize(found.cells.len(), Default::default())?;
        for (detector, (sampled, _)) in sampled.iter_mut().enumerate() {
            let weights = &split.parts(placed, detector)?[..parts];
            let norms = weights.iter().flat_map(|part| found.products[detector].between(part, part));
            not_overflown(norms.sum::<Complex64>().norm_sqr())?;
            found.cells[detector].sample::<V>(&mut found.plans, weights, sampled)?;
        }
        let outputs = with_data.chunks_mut(parts * count).zip(with_each_other.chunks_mut(2 * parts * parts));
        for (detector, (with_data, with_each_other)) in outputs.enumerate() {
            let (weights, sampled) = (split.parts(placed, detector)?, &sampled[detector].0);
            for index in 0..parts * parts {
                let [u, v] = found.products[detector].between(&weights[index / parts], &weights[index % parts]);
                (with_each_other[index], with_each_other[parts * parts + index]) = (u, v);
            }
            for first in (0..count).step_by(LANES) {
                let (mut packs, last) = ([Pack::default(); LANES], (first + LANES).min(count) - 1);
                let times = Row::from_fn(|lane| placed.arrival(detector) + (first + lane).min(last) as f64 * dt);
                vectorized!(V, sampled.add(V::load(&times), sampled.scale, &mut packs));
                for (index, pack) in (first..=last).zip(packs) {
                    let values = pack.first::<PACKED>().map(|value| value * sampled.scale);
                    with_data.chunks_mut(count).zip(values).for_each(|(series, value)| series[index] = value);
                }
            }
        }
        Ok(())
    }
}
