//! The stored signal, in M by the orbit's clock.

use super::arc::Arc;
use super::run::{Cut, Run};
use crate::error::Result;
use crate::model::merger::Ringdown;
use crate::numerics::{Series, TryGrow};
use crate::solver::Frame;

#[derive(Clone, Debug)]
pub(crate) enum SignalInterval {
    /// The index of one arc.
    Arc(usize),
    Run(Run),
}

#[derive(Debug, Default)]
pub(crate) struct Signal {
    pub start: f64,
    pub end: f64,
    /// The inspiral in the order of time, and the end of each interval.
    pub intervals: Vec<SignalInterval>,
    pub ends: Vec<f64>,
    pub arcs: Vec<Arc>,
    pub cuts: Vec<Cut>,
    /// Follows the last interval.
    pub ringdown: Option<Ringdown>,
    /// The modes are those of this frame, which is solved before them and outlasts a restart.
    pub frame: Frame,
    /// If that turns: for each of the arcs, the orbital phase that is left in it.
    pub phases: Vec<Series>,
}

impl Signal {
    pub fn restart(&mut self, start: f64) {
        (self.start, self.end, self.ringdown) = (start, start, None);
        self.intervals.clear();
        self.ends.clear();
        self.arcs.clear();
        self.cuts.clear();
        self.phases.clear();
    }

    pub fn is_precessing(&self) -> bool {
        self.frame.ringdown.is_some()
    }

    pub fn push(&mut self, interval: SignalInterval, end: f64) -> Result<()> {
        self.end = end;
        self.intervals.try_push(interval)?;
        Ok(self.ends.try_push(end)?)
    }

    #[inline(always)]
    pub fn set_phase(&mut self, arc: usize, phase: &Option<Series>) -> Result<()> {
        if let Some(phase) = phase {
            self.phases.try_resize(self.arcs.len(), Series::default())?;
            self.phases[arc] = *phase;
        }
        Ok(())
    }

    /// Puts the intervals that `add` pushes, from `start` to the present start, before the others.
    pub fn prepend(&mut self, start: f64, add: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        let (count, end) = (self.intervals.len(), self.end);
        (self.start, self.end) = (start, start);
        add(self)?;
        self.intervals.rotate_left(count);
        self.ends.rotate_left(count);
        self.end = end;
        Ok(())
    }

    pub fn add_ringdown(&mut self, ringdown: Ringdown) {
        self.end += ringdown.duration();
        self.ringdown = Some(ringdown);
    }

    pub fn inspiral_end(&self) -> f64 {
        self.ends.last().copied().unwrap_or(self.start)
    }

    pub fn span_of(&self, interval: usize) -> (f64, f64) {
        (if interval == 0 { self.start } else { self.ends[interval - 1] }, self.ends[interval])
    }

    pub fn heap_bytes(&self) -> usize {
        self.intervals.capacity() * size_of::<SignalInterval>()
            + self.ends.capacity() * size_of::<f64>()
            + self.arcs.capacity() * size_of::<Arc>()
            + self.cuts.capacity() * size_of::<Cut>()
            + self.phases.capacity() * size_of::<Series>()
            + self.frame.heap_bytes()
    }
}
