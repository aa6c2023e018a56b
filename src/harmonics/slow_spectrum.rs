//! The spectrum of a signal's slow part, between two windows.

use super::edge::{Edge, Site};
use super::expansion::Expander;
use super::handover::{handovers, node_near};
use super::moving::as_detected;
use super::selection::Selection;
use super::stretch::Stretches;
use super::sums::Sums;
use super::track::{Track, expansion_parameter};
use crate::error::Result;
use crate::model::modes::MODES;
use crate::numerics::{Kernel, Lanes, TryGrow, vectorized};
use crate::solver::Precision;
use crate::waveform::{Handover, Tapered};
use num_complex::Complex64;
use std::f64::consts::TAU;
use std::ops::Range;

/// A term with its track takes about as much memory as this many samples do in a transform.
const SAMPLES_PER_TERM: usize = 8;

#[derive(Default)]
pub(crate) struct SlowSpectrum {
    expander: Expander,
    source: Stretches,
    /// The same as a moving detector sees them.
    detected: Stretches,
    tracks: Vec<Track>,
    edges: Vec<Edge>,
    sums: Sums,
    /// The solve, the harmonics and the intervals that `source` holds.
    known: Option<(u64, Selection, Range<usize>)>,
    /// The windows of the tracks and edges, if those are for no detector.
    windows: Option<Option<[Handover; 2]>>,
}

impl SlowSpectrum {
    /// Prepares the runs among these intervals, and returns the windows between which it serves, in the source's time.
    /// Each mode may lack `threshold` of the power.
    pub fn prepare(
        &mut self,
        source: &Tapered,
        intervals: Range<usize>,
        threshold: f64,
    ) -> Result<Option<[Handover; 2]>> {
        self.sums.reserve()?;
        let windows = source.instruction_set().run(Preparation { spectrum: self, source, intervals, threshold })?;
        let (unit, t_peak) = (source.time_unit(), source.solution.t_peak);
        Ok(windows.map(|both| both.map(|it| Handover { middle: (it.middle - t_peak) * unit, width: it.width * unit })))
    }

    /// For frequencies that are not negative, `add` gets a mode, a place among them, and there the transforms of the
    /// mode's real and imaginary part. It gets nothing where they are zero.
    pub fn evaluate(
        &mut self,
        source: &Tapered,
        frequencies: impl Iterator<Item = f64>,
        mut add: impl FnMut(usize, usize, [Complex64; 2]),
    ) {
        let (Self { tracks, edges, sums, .. }, unit) = (self, source.time_unit());
        let tops =
            edges.iter().map(|edge| edge.omega.abs() + edge.reach).chain(tracks.iter().map(|track| track.band.end));
        let top = tops.fold(0.0, f64::max);
        let mut reached = frequencies.map(|f| f * (TAU * unit)).zip(0..).filter(|pair| pair.0 <= top);
        while sums.fill(&mut reached) {
            source.instruction_set().run(Evaluation { tracks, edges, sums });
            for mode in (0..MODES.len()).filter(|&mode| source.modes[mode]) {
                sums.transforms(mode).for_each(|(index, parts)| add(mode, index, parts.map(|part| part * unit)));
            }
        }
    }

    /// What it sums. They give the integral of a mode against exp(i w t), in M and from the peak.
    pub fn parts(&self) -> (&[Track], &[Edge]) {
        (&self.tracks, &self.edges)
    }

    /// How many samples of a series would take the memory that its present harmonics need.
    pub fn samples(&self) -> usize {
        (self.source.terms.len() + self.detected.terms.len()) * SAMPLES_PER_TERM
    }

    pub fn heap_bytes(&self) -> usize {
        self.expander.heap_bytes()
            + self.sums.heap_bytes()
            + self.source.heap_bytes()
            + self.detected.heap_bytes()
            + self.tracks.capacity() * size_of::<Track>()
            + self.edges.capacity() * size_of::<Edge>()
    }
}

struct Preparation<'a> {
    spectrum: &'a mut SlowSpectrum,
    source: &'a Tapered<'a>,
    intervals: Range<usize>,
    threshold: f64,
}

impl Kernel for Preparation<'_> {
    type Output = Result<Option<[Handover; 2]>>;

    fn run<V: Lanes>(self) -> Self::Output {
        let Self { spectrum, source, intervals, threshold } = self;
        let SlowSpectrum { expander, source: own, detected, tracks, edges, known, windows, .. } = spectrum;
        let (solution, selection) = (source.solution, Selection::Spectra(source.modes, threshold));
        let wanted = Some((solution.serial, selection, intervals.clone()));
        if *known != wanted {
            (*known, *windows) = (None, None);
            let runs = source.signal().slow_runs(f64::MIN).filter(|run| intervals.contains(&run.interval));
            let error = Precision::of(solution.request.accuracy).modes;
            expander.expand::<V>(runs, (&selection, error), own)?;
            *known = wanted;
        }
        if let (Some(windows), None) = (*windows, &source.response) {
            return Ok(windows);
        }
        *windows = None;
        let all = if source.response.is_some() {
            as_detected::<V>(own, source, detected).map(|()| &*detected)?
        } else {
            &*own
        };
        let found = handovers::<V>(all, &selection, source.in_orbits_time(source.flat()));
        if let Some(found) = found {
            lay_out::<V>(all, found, solution.t_peak, tracks, edges)?;
        }
        *windows = source.response.is_none().then_some(found);
        Ok(found)
    }
}

/// Makes the tracks between two windows, and the edges of both.
#[inline(never)]
fn lay_out<V: Lanes>(
    all: &Stretches,
    windows: [Handover; 2],
    t_peak: f64,
    tracks: &mut Vec<Track>,
    edges: &mut Vec<Edge>,
) -> Result<()> {
    tracks.clear();
    edges.clear();
    let ends = windows.map(|window| all.holding(window.middle));
    let sites = [0, 1].map(|end| {
        let stretch = &all.stretches[ends[end]];
        (Site::new::<V>(stretch, windows[end], t_peak), node_near::<V>(stretch, windows[end].middle))
    });
    for index in ends[0]..=ends[1] {
        let (stretch, next) = (&all.stretches[index], all.stretches.get(index + 1));
        for term in all.terms_of(stretch) {
            let Some(mut track) = Track::new::<V>(stretch, term, t_peak, next) else { continue };
            let (parameters, band) =
                (vectorized!(V, expansion_parameter::<V>(stretch, term).row()), track.band.clone());
            for (end, (site, node)) in sites.iter().enumerate().filter(|(end, _)| ends[*end] == index) {
                let omega = site.frequency::<V>(term) * track.sign;
                if parameters[*node].is_finite() && (0.99 * band.start..1.01 * band.end).contains(&omega) {
                    *[&mut track.band.start, &mut track.band.end][end] = omega;
                    track.has_edges[end] = true;
                    edges.try_push(site.edge::<V>(term, term.share[*node], [1.0, -1.0][end]))?;
                } else if [omega > band.end, omega < band.start][end] {
                    track.band = 0.0..0.0;
                }
            }
            if !track.band.is_empty() {
                tracks.try_push(track)?;
            }
        }
    }
    Ok(())
}

struct Evaluation<'a> {
    tracks: &'a [Track],
    edges: &'a [Edge],
    sums: &'a mut Sums,
}

impl Kernel for Evaluation<'_> {
    type Output = ();

    fn run<V: Lanes>(self) {
        self.sums.sum::<V>(self.tracks, self.edges);
    }
}
