//! The slow part of a signal: its runs, over which the modes are sums of harmonics.

use super::run::Run;
use super::stored::{Signal, SignalInterval};
use crate::error::{Error, Result};
use std::f64::consts::TAU;

/// Above this eccentricity a mode has thousands of harmonics.
const MOST_ECCENTRIC: f64 = 0.95;
/// Each burst takes at least 200 samples, so the FFT would refuse more, but only after counting them.
const MOST_BURSTS: f64 = 5e6;
/// The end of one interval and the start of the next may differ by this many roundings.
const SEAM_IN_ROUNDINGS: f64 = 30.0;

#[derive(Clone, Copy)]
pub(crate) struct SlowRun<'a> {
    pub(super) signal: &'a Signal,
    pub(super) run: &'a Run,
    /// Its place among the signal's intervals; neighbours in that are neighbours in time.
    pub interval: usize,
    /// It may begin before the signal does. The last run of a row ends a cycle early, since a harmonic at any time
    /// needs the cycles on both sides.
    pub span: (f64, f64),
}

impl SlowRun<'_> {
    /// The largest.
    pub fn eccentricity(&self) -> f64 {
        self.run.eccentricity
    }

    /// The angular frequency of the mean orbit at both ends.
    pub fn frequencies(&self) -> (f64, f64) {
        let mean = &self.signal.cuts[self.run.mean];
        let (time, phi) = (mean.time.derivative(), mean.phi.derivative());
        (phi.first() / time.first(), phi.last() / time.last())
    }

    /// About the same at two times, or at the run's ends if those are between them.
    pub fn frequencies_within(&self, (start, end): (f64, f64)) -> (f64, f64) {
        let ((low, high), (first, last)) = (self.frequencies(), self.span);
        // It is nearly a power of the time left.
        let lapse = |time: f64| ((self.signal.end - time.clamp(first, last)) / (self.signal.end - first)).ln();
        [start, end].map(|time| low * (high / low).powf(lapse(time) / lapse(last))).into()
    }

    /// About how many arcs it has between two times.
    pub fn arcs_within(&self, (start, end): (f64, f64)) -> f64 {
        // Peters 1964: the phase left goes as the power 5/8 of the time left.
        let (run, (first, last)) = (self.run, self.span);
        let share = |time: f64| {
            let left = (self.signal.end - time.clamp(first, last)) / (self.signal.end - first);
            1.0 - left.powf(5.0 / 8.0)
        };
        (run.cycles.len() * (run.cuts.len() - 1)) as f64 * (share(end) - share(start)) / share(last)
    }

    /// The first radial phase of the run, at which the mean anomaly is `first_angle`, lies this far into the panel.
    pub(super) fn first_sigma(&self) -> f64 {
        TAU * self.run.cycles.start as f64
    }
}

impl Signal {
    /// The runs that are round enough for harmonics, and that end after `start`. Precession would split each harmonic
    /// into sidebands, so it leaves none.
    pub fn slow_runs(&self, start: f64) -> impl Iterator<Item = SlowRun<'_>> + Clone {
        // A signal that was built from its end can have the last cycles of a run a second time.
        let is_new = |interval: usize, run: &Run| {
            let (first, last) = (&self.cuts[run.cuts.start].time, &self.cuts[run.cuts.start + 1].time);
            interval == 0 || last.first().midpoint(first.first()) > self.ends[interval - 1]
        };
        let run_at = move |interval: usize| match self.intervals.get(interval) {
            Some(SignalInterval::Run(run)) if run.eccentricity <= MOST_ECCENTRIC && is_new(interval, run) => Some(run),
            _ => None,
        };
        let slow = (0..if self.is_precessing() { 0 } else { self.intervals.len() }).filter_map(move |interval| {
            let run = run_at(interval)?;
            let starts = &self.cuts[run.cuts.start].time;
            let end = if run_at(interval + 1).is_some() { self.ends[interval] } else { starts.last() };
            Some(SlowRun { signal: self, run, interval, span: (starts.first(), end.min(self.ends[interval])) })
        });
        slow.filter(move |run| run.span.1 > start)
    }

    /// Refuses the spectrum of a span that has too many cycles for the FFT, and no harmonics.
    pub fn check_bursts(&self, (start, end): (f64, f64)) -> Result<()> {
        let of_interval = |(index, interval): (usize, &SignalInterval)| match (interval, self.span_of(index)) {
            (SignalInterval::Run(run), (first, last)) if self.is_precessing() || run.eccentricity > MOST_ECCENTRIC => {
                run.cycles.len() as f64 * (last.min(end) - first.max(start)).max(0.0) / (last - first)
            }
            _ => 0.0,
        };
        let bursts: f64 = self.intervals.iter().enumerate().map(of_interval).sum();
        if bursts > MOST_BURSTS {
            let cause = match self.is_precessing() {
                true => "in-plane spins".into(),
                false => format!("an eccentricity above {MOST_ECCENTRIC}"),
            };
            return Err(Error::Limit(format!(
                "the signal has {bursts:.2e} orbits with {cause}, whose spectrum would need over 2^30 samples; shorten \
                 it by observation_time or time_before_peak"
            )));
        }
        Ok(())
    }

    /// Those that follow one another from `start` on.
    pub fn opening_runs(&self, start: f64) -> impl Iterator<Item = SlowRun<'_>> + Clone {
        let first = self.ends.partition_point(|&end| end <= start + SEAM_IN_ROUNDINGS * f64::EPSILON * start.abs());
        let runs = self.slow_runs(start).skip_while(move |run| run.interval < first);
        runs.zip(first..).take_while(|(run, interval)| run.interval == *interval).map(|(run, _)| run)
    }
}
