//! The highest frequency that the signal holds, as a function of time.
//!
//! It is read off the arcs, whose series have already met whatever the modes do, so it needs no picture of the orbit.

use super::arc::Arc;
use super::run::Run;
use super::stored::{Signal, SignalInterval};
use crate::error::Result;
use crate::numerics::{Lanes, Row, Series, vectorized};
use std::f64::consts::TAU;

/// Where a mode's tail is `TAIL` of its size, all but that much of it is below this angular frequency, in units of the
/// arc's half width. A single tone has 6.2; a burst, whose spectrum falls only exponentially, has 13.
const REACH: f64 = 11.0;
const TAIL: f64 = 1e-4;
/// The tail is that of the terms 14 and 15, and so grows as this power of the width.
const TAIL_ORDER: f64 = 14.5;
/// A run raises the frequency at most threefold, so each of this many shares by about a seventh.
const SHARES: usize = 8;
/// In 1/M: how far the ringdown reaches above its frequencies, since its shape changes over some 15 M.
const RINGDOWN_WIDTH: f64 = 1.0;
/// The curvature of the modes jumps at the matching time, so their spectra fall only as f^-3. They are followed to this
/// multiple of the ringdown's frequency, from where 1e-4 of the octave above the ringdown would alias.
const JOIN_REACH: f64 = 10.0;

/// Gets a span of time and the top angular frequency in it.
pub(crate) type Visit<'a> = &'a mut dyn FnMut((f64, f64), f64) -> Result<()>;

impl Signal {
    /// Visits, in the order of time, at least the part of the signal from `start` on.
    ///
    /// The bursts of a run are told apart only if its cycles last over `radians` of their top frequency.
    #[inline(never)]
    pub fn bandwidths<V: Lanes>(&self, start: f64, radians: f64, visit: Visit) -> Result<()> {
        vectorized!(V, {
            for (index, interval) in self.intervals.iter().enumerate().filter(|&(index, _)| self.ends[index] >= start) {
                let span = self.span_of(index);
                match interval {
                    SignalInterval::Arc(arc) => visit(span, reach::<V>(&self.arcs[*arc]) / (span.1 - span.0))?,
                    SignalInterval::Run(run) => self.run_bandwidths::<V>(run, start, radians, visit)?,
                }
            }
            let Some(ringdown) = &self.ringdown else { return Ok(()) };
            let highest = ringdown.frequencies.iter().map(|w| w.re.abs()).fold(0.0, f64::max);
            let t_match = self.inspiral_end();
            visit((t_match, t_match), JOIN_REACH * highest)?;
            visit((t_match, self.end), highest + RINGDOWN_WIDTH)
        })
    }

    #[inline(always)]
    fn run_bandwidths<V: Lanes>(&self, run: &Run, start: f64, radians: f64, visit: Visit) -> Result<()> {
        let cuts = &self.cuts[run.cuts.clone()];
        let boundary = |share: usize| {
            let x = 2.0 * share as f64 / SHARES as f64 - 1.0;
            ((run.slow.sigma(x) / TAU).round() as usize).clamp(run.cycles.start, run.cycles.end - 1)
        };
        let mut first = run.cycle::<V>(cuts, run.cycles.start);
        let mut top_before = self.cycle_top::<V>(run, &first.basis, None)?;
        for share in 1..=SHARES {
            let last = run.cycle::<V>(cuts, boundary(share));
            let top_after = self.cycle_top::<V>(run, &last.basis, None)?;
            // Neighbouring shares meet at the start of a cycle.
            let (end, numbers) = match share {
                SHARES => (last.end, first.number..last.number + 1),
                _ => (last.start, first.number..last.number),
            };
            if (last.end - last.start) * top_after <= radians {
                visit((first.start, end), top_before.max(top_after))?;
            } else if end >= start {
                for number in numbers {
                    self.cycle_top::<V>(run, &run.cycle::<V>(cuts, number).basis, Some(visit))?;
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
            let mut top: f64 = 0.0;
            for (slot, cuts) in self.cuts[run.cuts.clone()].windows(2).enumerate() {
                let span = (V::load(basis).dot(&cuts[0].time.0), V::load(basis).dot(&cuts[1].time.0));
                let mut arc = Arc::default();
                for (part, series) in arc.as_flattened_mut().iter_mut().enumerate() {
                    let mut sum = V::splat(0.0);
                    for (term, &factor) in run.slot_terms(&self.arcs, slot).iter().zip(basis.iter()) {
                        sum = V::load(&term.as_flattened()[part].0).mul_add(factor, sum);
                    }
                    *series = Series(sum.row());
                }
                let here = reach::<V>(&arc) / (span.1 - span.0);
                visit.as_mut().map_or(Ok(()), |visit| visit(span, here))?;
                top = top.max(here);
            }
            Ok(top)
        })
    }
}

/// The top angular frequency of an arc, times its width. Each mode counts by itself, since it may be used alone.
#[inline(always)]
fn reach<V: Lanes>(arc: &Arc) -> f64 {
    let mut largest = f64::EPSILON;
    for [re, im] in arc {
        let size = (V::load(&re.0).abs() + V::load(&im.0).abs()).sum();
        // For a mode that vanishes this is NaN, which `max` drops.
        largest = largest.max((re.tail() + im.tail()) / size);
    }
    2.0 * REACH * (largest / TAIL).powf(1.0 / TAIL_ORDER)
}
