//! An orbit as a function of time.

use super::interpolant::Interpolant;
use super::panels::{Harmonic, Panel};
use crate::error::Result;
use crate::model::dynamics::State;
use crate::numerics::{Lanes, TryGrow, bracketed_root, places_of, vectorized};
use std::f64::consts::TAU;

// Interpolants are nearly all of a trajectory, so boxing them would save nothing and allocate for each.
#[allow(clippy::large_enum_variant)]
#[derive(Clone, Debug)]
pub(crate) enum OrbitInterval {
    Interpolant(Interpolant),
    Panel(Panel),
}

/// Intervals in the order of time.
#[derive(Clone, Debug, Default)]
pub(crate) struct Trajectory {
    pub intervals: Vec<OrbitInterval>,
    /// The first and the last time of each interval.
    pub spans: Vec<(f64, f64)>,
    /// The coefficients of all panels.
    pub harmonics: Vec<Harmonic>,
}

impl Trajectory {
    pub fn clear(&mut self) {
        self.intervals.clear();
        self.spans.clear();
        self.harmonics.clear();
    }

    /// Keeps its own memory.
    pub fn copy_from(&mut self, other: &Self) -> Result<()> {
        self.clear();
        other.harmonics.iter().try_for_each(|harmonic| self.harmonics.try_push(*harmonic))?;
        other.intervals.iter().zip(&other.spans).try_for_each(|(interval, &span)| self.push(interval.clone(), span))
    }

    pub fn push(&mut self, interval: OrbitInterval, span: (f64, f64)) -> Result<()> {
        self.intervals.try_push(interval)?;
        Ok(self.spans.try_push(span)?)
    }

    pub fn push_interpolant(&mut self, interpolant: &Interpolant) -> Result<()> {
        self.push(OrbitInterval::Interpolant(*interpolant), (interpolant.t.first(), interpolant.t.last()))
    }

    /// Moves the intervals from `first` on, which were pushed going back in time, to the front.
    pub fn move_to_front(&mut self, first: usize) {
        fn reorder<T>(items: &mut [T], first: usize) {
            items[..first].reverse();
            items.reverse();
        }
        if first < self.intervals.len() {
            reorder(&mut self.intervals, first);
            reorder(&mut self.spans, first);
        }
    }

    /// Removes the intervals before `time`. The harmonics of their panels must be the last ones.
    pub fn remove_before(&mut self, time: f64) {
        let count = self.spans.partition_point(|span| span.0 + span.1 < 2.0 * time);
        for interval in self.intervals.drain(..count) {
            if let OrbitInterval::Panel(panel) = interval {
                self.harmonics.truncate(panel.harmonics.start);
            }
        }
        self.spans.drain(..count);
    }

    /// Adds constants to the time and the phase.
    pub fn shift(&mut self, time: f64, phase: f64) {
        for (interval, span) in self.intervals.iter_mut().zip(&mut self.spans) {
            let (t, phi) = match interval {
                OrbitInterval::Interpolant(step) => (&mut step.t, &mut step.state.phi),
                OrbitInterval::Panel(panel) => (&mut self.harmonics[panel.harmonics.start][3][0], &mut panel.phi),
            };
            (*t, *phi, *span) = (t.plus(time), phi.plus(phase), (span.0 + time, span.1 + time));
        }
    }

    /// The intervals that reach between two times, with their spans.
    pub fn between(&self, start: f64, end: f64) -> impl Iterator<Item = (&OrbitInterval, (f64, f64))> {
        let first = self.spans.partition_point(|span| span.1 <= start);
        let spans = self.spans[first..].iter().copied().take_while(move |span| span.0 < end);
        self.intervals[first..].iter().zip(spans)
    }

    pub fn interpolants(&self) -> impl DoubleEndedIterator<Item = &Interpolant> {
        self.intervals.iter().filter_map(|interval| match interval {
            OrbitInterval::Interpolant(interpolant) => Some(interpolant),
            OrbitInterval::Panel(_) => None,
        })
    }

    pub fn heap_bytes(&self) -> usize {
        self.intervals.capacity() * size_of::<OrbitInterval>()
            + self.spans.capacity() * size_of::<(f64, f64)>()
            + self.harmonics.capacity() * size_of::<Harmonic>()
    }

    pub fn cursor(&self) -> Cursor<'_> {
        Cursor { trajectory: self, part: None }
    }
}

/// Reads a trajectory. It keeps the part of a panel that it last expanded, since the next times are usually near.
pub(crate) struct Cursor<'a> {
    trajectory: &'a Trajectory,
    part: Option<Interpolant>,
}

impl Cursor<'_> {
    /// The states at any times; outside the trajectory, those of its nearer end.
    #[inline(never)]
    pub fn states<V: Lanes>(&mut self, times: V) -> State<V> {
        vectorized!(V, {
            let zero = V::splat(0.0);
            let mut states = State { u: zero, phi: zero, prstar: zero, l: zero };
            let mut earliest = times.smallest();
            while earliest < f64::INFINITY {
                let (interpolant, end) = self.interpolant_at::<V>(earliest);
                let found = interpolant.at(places_of(&interpolant.t, times));
                let limit = V::splat(earliest);
                states = State {
                    u: times.if_below(limit, states.u, found.u),
                    phi: times.if_below(limit, states.phi, found.phi),
                    prstar: times.if_below(limit, states.prstar, found.prstar),
                    l: times.if_below(limit, states.l, found.l),
                };
                earliest = V::splat(end.max(earliest)).if_below(times, times, V::splat(f64::INFINITY)).smallest();
            }
            states
        })
    }

    pub fn state<V: Lanes>(&mut self, time: f64) -> State<f64> {
        vectorized!(V, {
            let State { u, phi, prstar, l } = self.states(V::splat(time));
            State { u: u.row()[0], phi: phi.row()[0], prstar: prstar.row()[0], l: l.row()[0] }
        })
    }

    /// The interpolant that holds a time, and the last time for which it does.
    #[inline(always)]
    fn interpolant_at<V: Lanes>(&mut self, time: f64) -> (&Interpolant, f64) {
        let Trajectory { intervals, spans, harmonics } = self.trajectory;
        let index = spans[..spans.len() - 1].partition_point(|span| span.1 < time);
        match &intervals[index] {
            OrbitInterval::Interpolant(interpolant) => (interpolant, spans[index].1),
            OrbitInterval::Panel(panel) => {
                self.part.take_if(|part| !(part.t.first()..=part.t.last()).contains(&time));
                let part = self.part.get_or_insert_with(|| part_at::<V>(panel, harmonics, time));
                (part, part.t.last())
            }
        }
    }
}

/// The mean time gives the part to within a cycle; bisection finds it.
#[inline(never)]
fn part_at<V: Lanes>(panel: &Panel, harmonics: &[Harmonic], time: f64) -> Interpolant {
    /// In x; a cycle of the longest panel is far wider.
    const TOLERANCE: f64 = 1e-10;
    let mean_time = &harmonics[panel.harmonics.start][3][0];
    let sigma = panel.slow.sigma(bracketed_root(|x| mean_time.at(x) - time, -1.0, 1.0, TOLERANCE));
    let per_cycle = panel.interpolants_per_cycle();
    let guess = (sigma / TAU * per_cycle as f64) as usize;
    let last = panel.cycles * per_cycle - 1;
    let (mut low, mut high) = (guess.saturating_sub(per_cycle).min(last), (guess + per_cycle).min(last));
    loop {
        let index = (low + high) / 2;
        let part = panel.interpolant::<V>(harmonics, TAU * (index / per_cycle) as f64, index % per_cycle);
        if time < part.t.first() && index > low {
            high = index - 1;
        } else if time > part.t.last() && index < high {
            low = index + 1;
        } else {
            return part;
        }
    }
}
