//! The data and the weights of a strip, summed against a chirp and against the polynomial of each node.
//!
//! With those, a sum over all of the strip's bins of a smooth function times that chirp needs the function only at the
//! nodes. They depend on no signal, and are kept once they have been asked for.

use super::strip::{Chirp, Strip};
use crate::error::Result;
use crate::likelihood::detector::{Detector, Group, common};
use crate::numerics::{Cx, Grid, LANES, Lanes, Reals, Row, Singles, TryGrow, chebyshev_singles, vectorized};
use once_cell::race::OnceBox;
use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hash, Hasher};

/// In bytes. Beyond this all are forgotten, and those that are still wanted are found again.
const MOST_KEPT: usize = 96 << 20;
/// They are kept in blocks of about this many, which never move.
const BLOCK: usize = 4096;
/// So many bins are summed at once, in the fastest cache and without losing digits.
const CHUNK: usize = 512;

/// A value for each node.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct Nodal(pub Cx<Reals>);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// The weighted strain, by the clock of the group's first detector.
    Strain,
    Weights,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Key {
    /// The group's first detector and its size, and the kind.
    what: u32,
    strip: u32,
    chirp: Chirp,
}

impl Hash for Key {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let [a, b, c] = self.chirp.0.map(|term| term as u64);
        state.write_u64(u64::from(self.strip) << 32 ^ a ^ b << 44 ^ c << 54 ^ u64::from(self.what) << 24);
    }
}

/// The standard one would cost more than the sums that it leads to.
#[derive(Default)]
struct Multiplying(u64);

impl Hasher for Multiplying {
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u64(byte.into()));
    }

    fn write_u64(&mut self, number: u64) {
        let product = u128::from(self.0 ^ number) * 0x9E37_79B9_7F4A_7C15;
        self.0 = (product >> 64) as u64 ^ product as u64;
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

type Map<T> = HashMap<Key, T, BuildHasherDefault<Multiplying>>;

/// A strip's weights, summed over a group's detectors.
#[derive(Clone, Copy, Default)]
pub(super) struct Weight {
    /// The sum over its bins.
    pub total: f32,
    /// The sum against a phase is at most this over the phase's least slope in x, in units of the total.
    pub roughness: f32,
}

#[derive(Default)]
pub(super) struct Moments {
    places: Map<Place>,
    blocks: Vec<Vec<Nodal>>,
    weights: Map<Weight>,
}

impl Key {
    fn new(group: &Group, kind: Kind, strip: Strip, chirp: Chirp) -> Self {
        Self {
            what: (4 * group.first + 2 * usize::from(group.detectors.len() == 1) + kind as usize) as u32,
            strip: strip.number(),
            chirp,
        }
    }
}

/// Where the moments of a group's detectors are: the block, and the first one's place in it.
#[derive(Clone, Copy, Default)]
pub(super) struct Place(u32, u32);

impl Moments {
    /// Between two strips.
    pub fn limit_memory(&mut self) {
        if self.heap_bytes() > MOST_KEPT {
            *self = Self::default();
        }
    }

    /// Finds those of each chirp, and brings them into the cache. All at once, the waits for the memory overlap.
    #[inline(always)]
    pub fn find<V: Lanes>(
        &mut self,
        (group, kind, strip): (&Group, Kind, Strip),
        chirps: impl ExactSizeIterator<Item = Chirp>,
        places: &mut Vec<Place>,
    ) -> Result<()> {
        places.try_resize(chirps.len(), Place::default())?;
        for (place, chirp) in places.iter_mut().zip(chirps) {
            let key = Key::new(group, kind, strip, chirp);
            *place = match self.places.get(&key) {
                Some(&place) => place,
                None => self.add::<V>(key, group, kind, strip)?,
            };
        }
        let all = places.iter().flat_map(|&place| self.at(place, group));
        std::hint::black_box(all.fold(0, |bits, Nodal(values)| bits ^ values.re[0].to_bits() ^ values.im[0].to_bits()));
        Ok(())
    }

    /// For each detector.
    #[inline(always)]
    pub fn at(&self, Place(block, first): Place, group: &Group) -> &[Nodal] {
        &self.blocks[block as usize][first as usize..][..group.detectors.len()]
    }

    #[inline(never)]
    fn add<V: Lanes>(&mut self, key: Key, group: &Group, kind: Kind, strip: Strip) -> Result<Place> {
        self.places.try_reserve(1)?;
        if self.blocks.last().is_none_or(|block| block.capacity() - block.len() < group.detectors.len()) {
            self.blocks.try_push_default()?.try_reserve_exact(BLOCK.max(group.detectors.len()))?;
        }
        let number = self.blocks.len() - 1;
        let place = Place(number as u32, self.blocks[number].len() as u32);
        for detector in group.detectors {
            let lateness = (group.detectors[0].start_time - detector.start_time) / group.duration;
            self.blocks[number].push(sum_bins::<V>(detector, kind, lateness, strip, key.chirp));
        }
        self.places.insert(key, place);
        Ok(place)
    }

    pub fn weight(&mut self, group: &Group, strip: Strip) -> Result<Weight> {
        self.weights.try_reserve(1)?;
        Ok(*self.weights.entry(Key::new(group, Kind::Weights, strip, Chirp::default())).or_insert_with(|| {
            let (mut total, mut variation) = (0.0, 0.0);
            for detector in group.detectors {
                let mut before = 0.0;
                for bin in common(&strip.bins(), &detector.bins) {
                    let weight = f64::from(detector.spectra.weights[bin]);
                    (total, variation, before) = (total + weight, variation + (weight - before).abs(), weight);
                }
                variation += before;
            }
            // By parts.
            Weight { total: total as f32, roughness: (0.5 * variation * strip.width as f64 / total) as f32 }
        }))
    }

    pub fn heap_bytes(&self) -> usize {
        self.blocks.len() * BLOCK * size_of::<Nodal>()
            + (self.places.capacity() + self.weights.capacity()) * 2 * size_of::<Key>()
    }
}

/// The strain is turned by `lateness` from bin to bin.
#[inline(never)]
fn sum_bins<V: Lanes>(detector: &Detector, kind: Kind, lateness: f64, strip: Strip, chirp: Chirp) -> Nodal {
    // For each Chebyshev polynomial, its share in each node's polynomial.
    static SHARES: OnceBox<[Row; LANES]> = OnceBox::new();
    let shares = SHARES.get_or_init(|| {
        let of_node = |node: usize| Grid::gauss().series_of_row(&Row::from_fn(|lane| f64::from(lane == node)));
        Box::new(std::array::from_fn(|n| Row::from_fn(|node| of_node(node).0[n])))
    });
    vectorized!(V, {
        let (bins, mut sums) = (common(&strip.bins(), &detector.bins), Cx::<V>::zero());
        let turns = if kind == Kind::Strain { lateness } else { 0.0 };
        for first in bins.clone().step_by(CHUNK) {
            let (chunk, mut parts) = (first..bins.end.min(first + CHUNK), [[0.0; CHUNK]; 2]);
            let [re, im] = &mut parts;
            match kind {
                Kind::Weights => re[..chunk.len()].copy_from_slice(&detector.spectra.weights[chunk.clone()]),
                Kind::Strain => {
                    for ((re, im), value) in
                        re.iter_mut().zip(im.iter_mut()).zip(&detector.spectra.strain[chunk.clone()])
                    {
                        (*re, *im) = (value.re, value.im);
                    }
                }
            }
            let mut moments = [[V::Singles::zero(); 2]; LANES];
            for ((bin, re), im) in chunk.step_by(LANES).zip(re.as_chunks().0).zip(im.as_chunks().0) {
                let places = V::load(&Row::INDICES) + bin as f64;
                let x = ((places - strip.middle()) * (2.0 / strip.width as f64)).min(V::splat(1.0));
                let turn = Cx::turned(places.mul_add(turns, chirp.at(x) * std::f64::consts::TAU.recip()));
                let value = Nodal(Cx { re: *re, im: *im })
                    .load::<V>()
                    .times(Cx { re: turn.re.singles(), im: turn.im.singles() });
                for (moment, polynomial) in moments.iter_mut().zip(chebyshev_singles(x.singles())) {
                    *moment = [value.re.times_plus(polynomial, moment[0]), value.im.times_plus(polynomial, moment[1])];
                }
            }
            for ([re, im], shares) in moments.into_iter().zip(shares) {
                let shares = V::load(shares);
                sums =
                    Cx::new(shares.mul_add(f64::from(re.sum()), sums.re), shares.mul_add(f64::from(im.sum()), sums.im));
            }
        }
        Nodal::of(sums)
    })
}

impl Nodal {
    #[inline(always)]
    pub fn of<V: Lanes>(values: Cx<V>) -> Self {
        Self(Cx { re: values.re.singles().reals(), im: values.im.singles().reals() })
    }

    #[inline(always)]
    pub fn load<V: Lanes>(&self) -> Cx<V::Singles> {
        Cx { re: V::Singles::of_reals(&self.0.re), im: V::Singles::of_reals(&self.0.im) }
    }

    #[inline(always)]
    pub fn stored<S: Singles>(values: Cx<S>) -> Self {
        Self(Cx { re: values.re.reals(), im: values.im.reals() })
    }

    /// Adds the product of two others.
    #[inline(always)]
    pub fn add<V: Lanes>(&mut self, a: Cx<V::Singles>, b: Cx<V::Singles>) {
        let Cx { re, im } = self.load::<V>();
        *self = Self::stored(Cx {
            re: a.re.times_plus(b.re, re) - a.im * b.im,
            im: a.re.times_plus(b.im, a.im.times_plus(b.re, im)),
        });
    }
}
