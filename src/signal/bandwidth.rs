//! The highest frequency that the signal holds, as a function of time.
//!
//! It is read off the arcs, whose series have already met whatever the modes do, so it needs no picture of the orbit.

use super::arc::Arc;
use super::run::Run;
use super::stored::{Signal, SignalInterval};
use crate::error::Result;
use crate::numerics::{Lanes, Row, vectorized};
use std::f64::consts::TAU;

/// Where a mode's tail is `TAIL` of its size, all but that much of it is below an angular frequency that is 6.2 over
/// the arc's half width for a single tone, and 13 for a burst, whose spectrum falls only exponentially.
const BURST_REACH: f64 = 14.0;
/// A run gets this much for each slot, up to that. A nearly circular orbit has three, and a more eccentric one more.
const REACH_PER_SLOT: f64 = 3.3;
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

/// Gets a span of time and the top angular frequency in it.
pub(crate) type Visit<'a> = &'a mut dyn FnMut((f64, f64), f64) -> Result<()>;

impl Signal {
    /// The time after which nothing is left that a spectrum would show.
    pub fn faded(&self) -> f64 {
        let Some(ringdown) = &self.ringdown else { return self.end };
        let slowest = ringdown.frequencies.iter().map(|w| -w.im).fold(f64::INFINITY, f64::min);
        self.end.min(self.inspiral_end() + DAMPING_TIMES / slowest)
    }

    /// Visits, in the order of time, at least the part of the signal from `start` on.
    ///
    /// The bursts of a run are told apart only if its cycles last over `radians` of their top frequency.
    #[inline(never)]
    pub fn bandwidths<V: Lanes>(&self, start: f64, radians: f64, visit: Visit) -> Result<()> {
        vectorized!(V, {
            for (index, interval) in self.intervals.iter().enumerate().filter(|&(index, _)| self.ends[index] >= start) {
                let span = self.span_of(index);
                match interval {
                    SignalInterval::Arc(arc) => visit(span, top::<V>(&self.arcs[*arc], span, BURST_REACH))?,
                    SignalInterval::Run(run) => self.run_bandwidths::<V>(run, start, radians, visit)?,
                }
            }
            let Some(ringdown) = &self.ringdown else { return Ok(()) };
            let highest = ringdown.frequencies.iter().map(|w| w.re.abs()).fold(0.0, f64::max);
            let t_match = self.inspiral_end();
            visit((t_match, t_match), JOIN_REACH * highest)?;
            visit((t_match, self.faded()), highest + RINGDOWN_WIDTH)
        })
    }

    #[inline(always)]
    fn run_bandwidths<V: Lanes>(&self, run: &Run, start: f64, radians: f64, visit: Visit) -> Result<()> {
        let cycle = |number: usize| run.cycle::<V>(&self.cuts[run.cuts.clone()], number);
        let shares = (run.cycles.len() / CYCLES_PER_SHARE).clamp(FEWEST_SHARES, MOST_SHARES);
        let mut first = cycle(run.cycles.start);
        let mut top_before = self.cycle_top::<V>(run, &first.basis, None)?;
        for share in 1..=shares {
            let sigma = run.slow.sigma(2.0 * share as f64 / shares as f64 - 1.0);
            let last = cycle(((sigma / TAU).round() as usize).clamp(run.cycles.start, run.cycles.end - 1));
            let top_after = self.cycle_top::<V>(run, &last.basis, None)?;
            // Neighbouring shares meet at the start of a cycle.
            let (end, after) = if share == shares { (last.end, last.number + 1) } else { (last.start, last.number) };
            if (last.end - last.start) * top_after <= radians {
                visit((first.start, end), top_before.max(top_after))?;
            } else if end >= start {
                for number in first.number..after {
                    self.cycle_top::<V>(run, &cycle(number).basis, Some(visit))?;
                }
            }
            (first, top_before) = (last, top_after);
        }
        Ok(())
    }

    /// The top frequency of the cycle with these Chebyshev polynomials of the slow variable; can visit its arcs.
    #[inline(never)]
    fn cycle_top<V: Lanes>(&self, run: &Run, basis: &Row, mut visit: Option<Visit>) -> Result<f64> {
        vectorized!(V, {
            let (mut highest, reach) = (0.0f64, BURST_REACH.min(REACH_PER_SLOT * (run.cuts.len() - 1) as f64));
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
