//! The highest frequency that the signal holds, as a function of time.
//!
//! It is read off the arcs, whose series have already met whatever the modes do, so it needs no picture of the orbit.

use super::arc::Arc;
use super::run::Run;
use super::stored::{Signal, SignalInterval};
use crate::error::Result;
use crate::model::precession::{TiltedRingdown, widening};
use crate::numerics::{Lanes, Row, vectorized};
use std::f64::consts::TAU;

/// Where a mode's tail is `TAIL` of its size, all but that much of it is below an angular frequency that is 6.2 over
/// the arc's half width for a single tone, and 13 for a burst, whose spectrum falls only exponentially.
const BURST_REACH: f64 = 14.0;
/// A run gets this much for each slot, up to that. A nearly circular orbit has three, and a more eccentric one more.
const REACH_PER_SLOT: f64 = 3.3;
/// A run has few slots even with bursts if the modes that need more are weak: where a cycle lasts over this many M, or
/// is more eccentric than that.
const WIDE_CYCLE: f64 = 2000.0;
const ECCENTRIC: f64 = 0.45;
/// For those modes alone it gets at least the first of these if it is circular, and the second if it is that eccentric.
const REACH_OF_WEAK_MODES: [f64; 2] = [8.0, 18.0];
const TAIL: f64 = 1e-4;
/// The tail is that of the terms 14 and 15, and so grows as this power of the width.
const TAIL_ORDER: f64 = 14.5;
/// A run is looked at in shares. It raises the frequency at most threefold, so each of the fewest by about a seventh.
/// More of them save samples where a run is long; a look costs as much as sampling a cycle or two.
const FEWEST_SHARES: usize = 8;
const MOST_SHARES: usize = 32;
const CYCLES_PER_SHARE: usize = 16;
/// In 1/M: how far the ringdown reaches above its frequencies, since its shape changes over some 15 M.
const RINGDOWN_WIDTH: f64 = 1.0;
/// A mode has then fallen to about 1e-8 of its peak.
const DAMPING_TIMES: f64 = 21.0;
/// The curvature of the modes jumps at the matching time, so their spectra fall only as f^-3. They are followed to this
/// multiple of the ringdown's frequency, from where 1e-4 of the octave above the ringdown would alias.
const JOIN_REACH: f64 = 10.0;
/// A frame's angular velocity jumps there, so with precession they fall as f^-2.
const CORNER_REACH: f64 = 30.0;

/// Gets a span of time and the top angular frequency in it.
pub(crate) type Visit<'a> = &'a mut dyn FnMut((f64, f64), f64) -> Result<()>;

#[derive(Clone, Copy)]
pub(crate) struct Detail {
    /// The bursts of a run are told apart only if its cycles last over this phase of their top frequency.
    pub radians: f64,
    /// Whether (2,2) is left out.
    pub has_only_weak_modes: bool,
}

impl Signal {
    /// The time after which nothing is left that a spectrum would show.
    pub fn faded(&self) -> f64 {
        let Some(ringdown) = &self.ringdown else { return self.end };
        let slowest = ringdown.frequencies.iter().map(|w| -w.im).fold(f64::INFINITY, f64::min);
        self.end.min(self.inspiral_end() + DAMPING_TIMES / slowest)
    }

    /// Visits, in the order of time, at least the part of the signal that is `wanted`.
    #[inline(never)]
    pub fn bandwidths<V: Lanes>(&self, wanted: (f64, f64), detail: Detail, visit: Visit) -> Result<()> {
        vectorized!(V, {
            let (first, tilted) = (self.ends.partition_point(|&end| end < wanted.0), self.frame.ringdown.as_ref());
            let mut widened =
                |span: (f64, f64), top: f64| visit(span, if tilted.is_some() { top * widening(top) } else { top });
            for (index, interval) in self.intervals.iter().enumerate().skip(first) {
                let span = self.span_of(index);
                if span.0 > wanted.1 {
                    return Ok(());
                }
                match interval {
                    SignalInterval::Arc(arc) => widened(span, top::<V>(&self.arcs[*arc], span, BURST_REACH))?,
                    SignalInterval::Run(run) => self.run_bandwidths::<V>(run, wanted, detail, &mut widened)?,
                }
            }
            let Some(ringdown) = &self.ringdown else { return Ok(()) };
            let tops = tilted.map_or(ringdown.frequencies.map(|w| w.re.abs()), TiltedRingdown::top_frequencies);
            let (highest, t_match) = (tops.into_iter().fold(0.0, f64::max), self.inspiral_end());
            visit((t_match, t_match), tilted.map_or(JOIN_REACH, |_| CORNER_REACH) * highest)?;
            visit((t_match, self.faded()), highest + RINGDOWN_WIDTH)
        })
    }

    #[inline(always)]
    fn run_bandwidths<V: Lanes>(&self, run: &Run, wanted: (f64, f64), detail: Detail, visit: Visit) -> Result<()> {
        let cuts = &self.cuts[run.cuts.clone()];
        let (starts, cycle) = (&cuts[0].time, |number: usize| run.cycle::<V>(cuts, number));
        let mut first =
            if wanted.0 > starts.first() { run.cycle_at::<V>(cuts, wanted.0, None) } else { cycle(run.cycles.start) };
        let final_number =
            if wanted.1 < starts.last() { run.cycle_at::<V>(cuts, wanted.1, None).number } else { run.cycles.end - 1 };
        let [from, to] = [first.number, final_number].map(|number| run.slow.x(TAU * number as f64));
        let shares = ((final_number - first.number) / CYCLES_PER_SHARE).min(MOST_SHARES);
        let shares = shares.max((0.5 * (to - from) * FEWEST_SHARES as f64).round() as usize).max(1);
        let reach = reach_of(run, first.end - first.start, detail);
        let mut top_before = self.cycle_top::<V>(run, reach, &first.basis, None)?;
        for share in 1..=shares {
            let sigma = run.slow.sigma(from + (to - from) * share as f64 / shares as f64);
            let last = cycle(((sigma / TAU).round() as usize).clamp(first.number, final_number));
            let top_after = self.cycle_top::<V>(run, reach, &last.basis, None)?;
            // Neighbouring shares meet at the start of a cycle.
            let (end, after) = if share == shares { (last.end, last.number + 1) } else { (last.start, last.number) };
            if (last.end - last.start) * top_after <= detail.radians {
                visit((first.start, end), top_before.max(top_after))?;
            } else {
                for number in first.number..after {
                    self.cycle_top::<V>(run, reach, &cycle(number).basis, Some(visit))?;
                }
            }
            (first, top_before) = (last, top_after);
        }
        Ok(())
    }

    /// The top frequency of the cycle with these Chebyshev polynomials of the slow variable; can visit its arcs.
    #[inline(never)]
    fn cycle_top<V: Lanes>(&self, run: &Run, reach: f64, basis: &Row, mut visit: Option<Visit>) -> Result<f64> {
        vectorized!(V, {
            let mut highest = 0.0f64;
            for (slot, cuts) in self.cuts[run.cuts.clone()].windows(2).enumerate() {
                let span = (V::load(basis).dot(&cuts[0].time.0), V::load(basis).dot(&cuts[1].time.0));
                let here = top::<V>(&run.slot_arc::<V>(&self.arcs, slot, basis), span, reach);
                visit.as_mut().map_or(Ok(()), |visit| visit(span, here))?;
                highest = highest.max(here);
            }
            Ok(highest)
        })
    }
}

fn reach_of(run: &Run, period: f64, detail: Detail) -> f64 {
    let of_slots = BURST_REACH.min(REACH_PER_SLOT * (run.cuts.len() - 1) as f64);
    if !(detail.has_only_weak_modes && (period > WIDE_CYCLE || run.eccentricity > ECCENTRIC)) {
        return of_slots;
    }
    let [low, high] = REACH_OF_WEAK_MODES;
    of_slots.max(low + (high - low) * (run.eccentricity / ECCENTRIC).min(1.0))
}

/// The top angular frequency of an arc. Each mode counts by itself, since it may be used alone.
#[inline(always)]
fn top<V: Lanes>(arc: &Arc, (start, end): (f64, f64), reach: f64) -> f64 {
    let mut largest = f64::EPSILON;
    for [re, im] in arc {
        let size = (V::load(&re.0).abs() + V::load(&im.0).abs()).sum();
        // For a mode that vanishes this is NaN, which `max` drops.
        largest = largest.max((re.tail() + im.tail()) / size);
    }
    reach * (largest / TAIL).powf(1.0 / TAIL_ORDER) / (0.5 * (end - start))
}
