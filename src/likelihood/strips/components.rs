//! A signal's spectrum on one strip, as smooth functions times chirps of the lattice.
//!
//! Each harmonic that passes through the strip is a component. Two more hold the start and the end of the signal, with
//! the edges of the harmonics there, and with any harmonic that begins or ends within the strip.

use super::ends::End;
use super::moments::Nodal;
use super::strip::{Chirp, Strip};
use crate::error::Result;
use crate::harmonics::{Edge, Track};
use crate::model::modes::MODES;
use crate::numerics::{Cx, Grid, Lanes, Series, Singles, TryGrow, vectorized};
use std::f64::consts::{PI, TAU};
use std::ops::Range;

/// The modes, and then the conjugates of their spectra at the opposite frequencies.
pub(super) const PARTS: usize = 2 * MODES.len();
/// A part with less of the signal's weighted amplitude than this, in one strip, is left out there.
const FAINTEST: f32 = 2e-6;
/// So is the last part of a harmonic that stops without an edge, up to this.
const LARGEST_LOSS: f32 = 3e-5;
/// The error that a harmonic's phase may cause in one strip, in the same measure.
const TOLERANCE: f64 = 1e-5;

/// What the strips are made from.
pub(super) struct Sources<'a> {
    /// Those of each harmonic follow one another, with rising frequencies.
    pub tracks: &'a [&'a Track],
    pub edges: &'a [Edge],
    pub ends: &'a [End; 2],
    /// The angular frequency of bin 1, in 1/M.
    pub omega: f64,
}

/// One mode's share of a component.
#[derive(Clone, Copy, Default)]
pub(super) struct Term {
    pub values: Nodal,
    pub part: usize,
    /// Its weighted amplitude in the strip, over the signal's.
    pub size: f32,
}

#[derive(Clone, Default)]
pub(super) struct Component {
    pub chirp: Chirp,
    /// The largest of its terms'.
    pub size: f32,
    pub terms: Range<usize>,
}

#[derive(Default)]
pub(super) struct Components {
    /// From the largest down.
    pub all: Vec<Component>,
    pub terms: Vec<Term>,
}

/// The angular frequencies of a strip.
struct Nodes<V> {
    band: Range<f64>,
    omega: V,
    logarithm: V,
    /// From a term's sum of squares to the square of its size.
    scale: f32,
}

/// The spectra of some parts.
struct Spectra<V> {
    values: [Cx<V>; PARTS],
    is_used: [bool; PARTS],
}

fn meet(a: &Range<f64>, b: &Range<f64>) -> bool {
    a.start < b.end && b.start < a.end
}

#[inline(always)]
fn within<V: Lanes>(omega: V, band: &Range<f64>, inside: V, outside: V) -> V {
    omega.if_below(V::splat(band.start), outside, omega.if_below(V::splat(band.end), inside, outside))
}

fn part_of(mode: usize, sign: f64) -> usize {
    if sign > 0.0 { mode } else { MODES.len() + mode }
}

impl<V: Lanes> Spectra<V> {
    /// Adds the values that lie within a band, for frequencies of one sign.
    #[inline(always)]
    fn add(&mut self, (mode, sign): (usize, f64), (omega, band): (V, &Range<f64>), values: Cx<V>) {
        let (part, zero) = (part_of(mode, sign), V::splat(0.0));
        let values = Cx::new(within(omega, band, values.re, zero), within(omega, band, values.im * sign, zero));
        self.values[part] = if self.is_used[part] { self.values[part] + values } else { values };
        self.is_used[part] = true;
    }
}

impl Components {
    /// `weight` is the strip's, over the signal's weighted power. Returns the error of the worst harmonic over the
    /// tolerance; above 1, the strip is too wide and the components are incomplete.
    #[inline(never)]
    pub fn find<V: Lanes>(&mut self, sources: &Sources, strip: Strip, weight: f64) -> Result<f64> {
        vectorized!(V, {
            self.all.clear();
            self.terms.clear();
            if weight == 0.0 {
                return Ok(0.0);
            }
            let (omega, (low, high)) = (strip.nodes::<V>() * sources.omega, strip.ends());
            let band = low * sources.omega..high * sources.omega;
            let nodes = &Nodes { band, omega, logarithm: omega.abs().ln(), scale: (weight / 16.0) as f32 };
            let mut of_ends = [(); 2].map(|()| Spectra { values: [Cx::zero(); PARTS], is_used: [false; PARTS] });
            let (mut worst, mut rest) = (0.0f64, sources.tracks);
            while let Some(first) = rest.iter().position(|track| meet(&track.band, &nodes.band)) {
                let goes_on = |pair: &[&Track]| {
                    let [a, b] = [pair[0], pair[1]];
                    (a.mode, a.n) == (b.mode, b.n) && a.band.end == b.band.start && b.band.start < nodes.band.end
                };
                let count = 1 + rest[first..].windows(2).take_while(|pair| goes_on(pair)).count();
                let tracks;
                (tracks, rest) = rest[first..].split_at(count);
                worst = worst.max(self.add_harmonic(tracks, nodes, &mut of_ends)?);
                if worst > 1.0 {
                    return Ok(worst);
                }
            }
            for edge in sources.edges {
                for (side, sign, band) in edge.bands() {
                    if meet(&band, &nodes.band) {
                        let values = edge_at(edge, side, omega.clamped(band.start, band.end) * sign);
                        of_ends[edge.end].add((edge.mode, sign), (omega, &band), values);
                    }
                }
            }
            for (end, spectra) in sources.ends.iter().zip(&of_ends) {
                self.add_end(end, spectra, strip, nodes.scale)?;
            }
            self.all.sort_unstable_by(|a, b| b.size.total_cmp(&a.size));
            Ok(worst)
        })
    }

    /// From those of its tracks that meet the strip.
    #[inline(never)]
    fn add_harmonic<V: Lanes>(
        &mut self,
        tracks: &[&Track],
        nodes: &Nodes<V>,
        of_ends: &mut [Spectra<V>; 2],
    ) -> Result<f64> {
        vectorized!(V, {
            let (first, last, omega) = (tracks[0], tracks[tracks.len() - 1], nodes.omega);
            let stops = [first.band.start > nodes.band.start, last.band.end < nodes.band.end];
            let end = (0..2).find(|&end| stops[end] && [first, last][end].has_edges[end]);
            let (mut factor, mut phase) = (Cx::zero(), V::splat(0.0));
            for track in tracks {
                let point = track.at(omega, nodes.logarithm);
                phase = within(omega, &track.band, point.phase, phase);
                factor.re = within(omega, &track.band, point.factor.re, factor.re);
                factor.im = within(omega, &track.band, point.factor.im, factor.im);
            }
            if let Some(end) = end {
                of_ends[end].add(
                    (first.mode, first.sign),
                    (omega, &nodes.band),
                    factor * Cx::from_polar(V::splat(1.0), phase),
                );
                return Ok(0.0);
            }
            let size = (factor.norm_sqr().sum() as f32 * nodes.scale).sqrt();
            if size < FAINTEST {
                return Ok(0.0);
            }
            if stops.contains(&true) {
                return Ok(if size > LARGEST_LOSS { f64::INFINITY } else { 0.0 });
            }
            (factor.im, phase) = (factor.im * first.sign, phase * first.sign);
            let series = Grid::gauss().series(phase);
            let chirp = Chirp::near(&series);
            let values = factor * Cx::from_polar(V::splat(1.0), phase - chirp.at(V::load(&Grid::gauss().nodes)));
            self.all.try_push(Component { chirp, size, terms: self.terms.len()..self.terms.len() + 1 })?;
            self.terms.try_push(Term { values: Nodal::of(values), part: part_of(first.mode, first.sign), size })?;
            Ok(interpolation_error(&series) * f64::from(size) / TOLERANCE)
        })
    }

    #[inline(never)]
    fn add_end<V: Lanes>(&mut self, end: &End, of_harmonics: &Spectra<V>, strip: Strip, scale: f32) -> Result<()> {
        vectorized!(V, {
            let (has_own, frequencies) = (end.tops.map(|top| strip.ends().0 < top), strip.nodes::<V>());
            if has_own == [false; 2] && !of_harmonics.is_used.contains(&true) {
                return Ok(());
            }
            let chirp = Chirp::linear(PI * end.centre * strip.width as f64);
            let turns = chirp.at(V::load(&Grid::gauss().nodes)) * -TAU.recip();
            let (plain, centred) =
                (Cx::turned(turns), Nodal::of(Cx::turned(frequencies.mul_add(end.centre, turns))).load::<V>());
            let mut component = Component { chirp, size: 0.0, terms: self.terms.len()..self.terms.len() };
            for (side, sign) in [1.0, -1.0].into_iter().enumerate() {
                if !has_own[side] && !of_harmonics.is_used[side * MODES.len()..][..MODES.len()].contains(&true) {
                    continue;
                }
                let own = if has_own[side] { end.at(side, frequencies) } else { Default::default() };
                for (mode, own) in own.iter().enumerate() {
                    let (part, mut own) = (part_of(mode, sign), own.load::<V>());
                    own.im = own.im * V::Singles::splat(sign as f32);
                    let mut values = if of_harmonics.is_used[part] {
                        Nodal::of(of_harmonics.values[part] * plain)
                    } else {
                        Nodal::default()
                    };
                    values.add::<V>(own, centred);
                    let Cx { re, im } = values.load::<V>();
                    let size = (re.times_plus(re, im * im).sum() * scale).sqrt();
                    if size >= FAINTEST {
                        self.terms.try_push(Term { values, part, size })?;
                        (component.size, component.terms.end) = (component.size.max(size), self.terms.len());
                    }
                }
            }
            if !component.terms.is_empty() {
                self.all.try_push(component)?;
            }
            Ok(())
        })
    }

    pub fn heap_bytes(&self) -> usize {
        self.all.capacity() * size_of::<Component>() + self.terms.capacity() * size_of::<Term>()
    }
}

#[inline(never)]
fn edge_at<V: Lanes>(edge: &Edge, side: usize, omega: V) -> Cx<V> {
    vectorized!(V, edge.at(side, omega))
}

/// Of 16 nodes, for what the lattice leaves of this phase, beside a linear one of 5 radians. It is the first terms of
/// the Jacobi-Anger expansion that fall beyond degree 15.
fn interpolation_error(phase: &Series) -> f64 {
    let rest = phase.0[4].abs() + 2.0 * phase.0[5].abs() + 4.0 * phase.0[6].abs();
    2.5e-3 * rest * rest * (1.0 + rest * (3.5 + rest))
}
