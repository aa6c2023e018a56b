//! The sums over one strip: its components against the data, and against each other.

use super::components::{Components, PARTS};
use super::moments::{Kind, Moments, Nodal, Place};
use super::strip::{Chirp, Strip};
use crate::error::Result;
use crate::likelihood::cells::Cells;
use crate::likelihood::detector::Group;
use crate::likelihood::products::Products;
use crate::model::modes::MODES;
use crate::numerics::{Cx, Grid, LANES, Lanes, Pack, Singles, TryGrow, vectorized};
use num_complex::{Complex32, Complex64};
use std::f64::consts::{PI, TAU};

/// The product of two terms is left out of a strip if it is sure to be below this share of the signal's power.
const NEGLIGIBLE: f32 = 1e-8;
/// The same for one that oscillates, and so does not add up from strip to strip.
const OSCILLATING: f32 = 1e-7;

#[derive(Default)]
pub(super) struct Sums {
    pub moments: Moments,
    /// For each two parts and then each detector: the sums of one times the other's conjugate, for one order of each pair.
    products: Vec<Nodal>,
    /// For each part: the present strip's sums with each detector's data.
    with_data: Vec<Nodal>,
    /// The pairs of components that matter in it, each with the least product of two terms that does.
    pairs: Vec<([usize; 2], f32)>,
    places: Vec<Place>,
    /// For each mode: its weighted power, and that times the square of the frequency.
    spreads: [[f64; 2]; MODES.len()],
}

impl Sums {
    pub fn reset(&mut self, detectors: usize) -> Result<()> {
        self.spreads = Default::default();
        self.products.try_refill(PARTS * PARTS * detectors, Nodal::default())?;
        Ok(self.with_data.try_refill(PARTS * detectors, Nodal::default())?)
    }

    /// `roughness` is that of the strip's weights.
    #[inline(never)]
    pub fn add_products<V: Lanes>(
        &mut self,
        group: &Group,
        strip: Strip,
        roughness: f32,
        found: &Components,
    ) -> Result<()> {
        vectorized!(V, {
            let per_slope = OSCILLATING / roughness;
            self.pairs.clear();
            for (index, first) in found.all.iter().enumerate() {
                let others = found.all.iter().enumerate().skip(index + 1);
                for (other, second) in others.take_while(|(_, second)| first.size * second.size >= NEGLIGIBLE) {
                    let least = (per_slope * (first.chirp - second.chirp).least_slope(strip) as f32).max(NEGLIGIBLE);
                    if first.size * second.size >= least {
                        // The lattice is needed only on one side of zero.
                        self.pairs.try_push((
                            if first.chirp < second.chirp { [other, index] } else { [index, other] },
                            least,
                        ))?;
                    }
                }
                self.pairs.try_push(([index; 2], NEGLIGIBLE))?;
            }
            let chirps =
                self.pairs.iter().map(|&([first, second], _)| found.all[first].chirp - found.all[second].chirp);
            self.moments.find::<V>((group, Kind::Weights, strip), chirps, &mut self.places)?;
            for (&(pair, least), &place) in self.pairs.iter().zip(&self.places) {
                add_pair::<V>(found, pair, least, self.moments.at(place, group), &mut self.products);
            }
            for term in &found.terms {
                let (power, spread) = (f64::from(term.size).powi(2), &mut self.spreads[term.part % MODES.len()]);
                *spread = [spread[0] + power, spread[1] + power * (strip.middle() / group.duration).powi(2)];
            }
            Ok(())
        })
    }

    /// Adds to each detector's cells, with a factor.
    #[inline(never)]
    pub fn add_data<V: Lanes>(
        &mut self,
        group: &Group,
        strip: Strip,
        found: &Components,
        scale: f64,
        cells: &mut [Cells],
    ) -> Result<()> {
        vectorized!(V, {
            let (count, mut has_side) = (cells.len(), [false; 2]);
            let arrival = Chirp::linear(-PI * cells[0].centre / group.duration * strip.width as f64);
            let chirps = found.all.iter().map(|component| component.chirp - arrival);
            self.moments.find::<V>((group, Kind::Strain, strip), chirps, &mut self.places)?;
            for (component, &place) in found.all.iter().zip(&self.places) {
                let moments = self.moments.at(place, group);
                for term in &found.terms[component.terms.clone()] {
                    has_side[term.part / MODES.len()] = true;
                    for (sum, moment) in self.with_data[term.part * count..].iter_mut().zip(moments) {
                        sum.add::<V>(term.values.load::<V>(), moment.load::<V>());
                    }
                }
            }
            let (bins, taken_out) = (strip.nodes::<V>(), arrival.at(V::load(&Grid::gauss().nodes)) * TAU.recip());
            for (side, sign) in [1.0, -1.0].into_iter().enumerate().filter(|(side, _)| has_side[*side]) {
                let (kernels, mut packs) = (cells[0].kernels(bins * (sign / group.duration)), [Pack::default(); LANES]);
                for (index, (cells, detector)) in cells.iter_mut().zip(group.detectors).enumerate() {
                    for mode in 0..MODES.len() {
                        let Nodal(sum) =
                            std::mem::take(&mut self.with_data[(side * MODES.len() + mode) * count + index]);
                        for (lane, pack) in packs.iter_mut().enumerate() {
                            pack[mode] = Complex32::new(sum.re[lane], sum.im[lane] * sign as f32);
                        }
                    }
                    let centre = cells.centre + (detector.start_time - group.detectors[0].start_time);
                    let factors =
                        Cx::turned(bins.mul_add(centre / group.duration, taken_out) * sign).scaled(V::splat(scale));
                    cells.add::<V>(&packs, &Nodal::of(factors).0, &kernels);
                }
            }
            Ok(())
        })
    }

    /// Of one detector among `count`, with a factor.
    #[inline(never)]
    pub fn products<V: Lanes>(&self, (detector, count): (usize, usize), scale: f64) -> Products {
        vectorized!(V, {
            let (mut sums, mut products) = ([[Complex64::ZERO; PARTS]; PARTS], Products::default());
            for (index, sum) in self.products.iter().skip(detector).step_by(count).enumerate() {
                let (Cx { re, im }, a, b) = (sum.load::<V>(), index / PARTS, index % PARTS);
                let sum = Complex64::new(re.sum().into(), im.sum().into()) * scale;
                sums[a][b] += sum;
                sums[b][a] += sum.conj();
            }
            const MIRRORED: usize = MODES.len();
            for k in 0..MODES.len() {
                for l in 0..MODES.len() {
                    products.hermitian[k][l] = sums[k][l] + sums[MIRRORED + k][MIRRORED + l].conj();
                    products.symmetric[k][l] = sums[k][MIRRORED + l] + sums[l][MIRRORED + k];
                }
                let [power, moment] = self.spreads[k];
                products.second_moments[k] = products.hermitian[k][k].re * moment / power.max(f64::MIN_POSITIVE);
            }
            products
        })
    }

    pub fn heap_bytes(&self) -> usize {
        self.moments.heap_bytes() + (self.products.capacity() + self.with_data.capacity()) * size_of::<Nodal>()
    }
}

/// Adds the products of two components' terms that reach the `least` size, or of one's terms with each other.
#[inline(always)]
fn add_pair<V: Lanes>(found: &Components, pair: [usize; 2], least: f32, moments: &[Nodal], sums: &mut [Nodal]) {
    let (is_one, pair) = (pair[0] == pair[1], pair.map(|index| &found.all[index]));
    for index in pair[0].terms.clone() {
        for other in if is_one { index } else { pair[1].terms.start }..pair[1].terms.end {
            let (first, second) = (&found.terms[index], &found.terms[other]);
            if first.size * second.size < least && index != other {
                continue;
            }
            // The conjugate of each sum is added in the end.
            let (b, share) = (second.values.load::<V>(), V::Singles::splat(if index == other { 0.5 } else { 1.0 }));
            let product =
                first.values.load::<V>().times(Cx { re: b.re * share, im: V::Singles::zero() - b.im * share });
            for (sum, moment) in sums[(first.part * PARTS + second.part) * moments.len()..].iter_mut().zip(moments) {
                sum.add::<V>(product, moment.load::<V>());
            }
        }
    }
}
