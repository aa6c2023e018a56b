//! Which times are sampled at which rate.
//!
//! Each level has twice the rate of the one below, and serves the octave below `PASSBAND` times that rate. Its windows
//! are 1 wherever the signal has anything in that octave or above.

use crate::error::{Error, Result};
use crate::numerics::{PASSBAND, TryGrow};
use crate::waveform::Tapered;
use std::f64::consts::TAU;
use std::ops::Range;

/// The length of a window's ramps, in samples of its level.
pub(super) const RAMP: i64 = 96;
/// Windows that are under this many samples apart are joined. Sampling the gap takes about as long as a burst's own
/// windows do, and it spares every frequency a second interpolation.
const SHORTEST_GAP: i64 = 8192;
/// A level whose windows cover this much of the signal takes all of it, which costs less than a level below would.
const MOST_COVERED: f64 = 0.6;
/// The coarsest level has at least this many samples in the signal, since a shorter FFT would save nothing.
const FEWEST_SAMPLES: f64 = 256.0;
/// Beyond this many levels the step would drown in the rounding of the times.
pub(crate) const MOST_LEVELS: usize = 40;
/// That many samples take about a quarter of a minute.
const MOST_SAMPLES: i64 = 1 << 30;

/// The samples n, at t = n dt, over which a window is 1; the ramps lie outside. Both ends are even.
pub(crate) type Window = Range<i64>;

/// The levels that there are to choose from.
pub(crate) struct Ladder {
    /// The step of level 0, and the lowest level that is of use.
    pub coarsest_step: f64,
    pub lowest: usize,
    /// The share of the signal's top frequencies that is followed.
    pub reach: f64,
    /// A shorter signal uses all levels down to the lowest.
    pub least_span: f64,
}

#[derive(Default)]
pub(crate) struct Levels {
    /// The step of level 0.
    coarsest_step: f64,
    /// The signal's first and last instant.
    span: (f64, f64),
    /// The levels that are used. The first has one window, over the whole signal.
    pub used: Range<usize>,
    /// For each level, in the order of time.
    windows: Vec<Vec<Window>>,
    /// Memory for joining two levels' windows.
    joined: Vec<Window>,
}

impl Levels {
    pub fn step(&self, level: usize) -> f64 {
        self.coarsest_step / (1u64 << level) as f64
    }

    /// The highest frequency that a level serves.
    pub fn top(&self, level: usize) -> f64 {
        PASSBAND / self.step(level)
    }

    /// The level that serves a frequency; it may be one that is not used.
    #[inline(always)]
    fn level_of(&self, frequency: f64) -> usize {
        (((frequency / self.top(0)).log2().ceil()) as usize).min(MOST_LEVELS - 1)
    }

    pub fn windows(&self, level: usize) -> &[Window] {
        if self.used.contains(&level) { &self.windows[level] } else { &[] }
    }

    /// The samples of a level that hold the whole signal.
    pub fn whole(&self, level: usize) -> Window {
        self.around(level, self.span)
    }

    fn around(&self, level: usize, (start, end): (f64, f64)) -> Window {
        let pair = 2.0 * self.step(level);
        2 * (start / pair).floor() as i64..2 * (end / pair).floor() as i64 + 2
    }

    /// Chooses the windows for a signal. They do not depend on the frequencies that are asked for.
    pub fn lay_out(&mut self, source: &Tapered) -> Result<()> {
        // A power of two times the mass, so that a change of units changes nothing else.
        let (unit, (start, end)) = (source.time_unit(), source.span());
        self.coarsest_step = unit * ((end - start) / (FEWEST_SAMPLES * unit)).log2().floor().exp2();
        // At the reference accuracy nothing is sampled below the plain FFT's rate.
        let lowest = if source.is_reference() { self.level_of(2.0 * source.top_frequency()) } else { 0 };
        self.lay_out_on(source, &Ladder { coarsest_step: self.coarsest_step, lowest, reach: 1.0, least_span: 0.0 })
    }

    /// The same for given steps.
    pub fn lay_out_on(&mut self, source: &Tapered, ladder: &Ladder) -> Result<()> {
        let &Ladder { coarsest_step, lowest, reach, least_span } = ladder;
        (self.span, self.coarsest_step) = (source.span(), coarsest_step);
        self.windows.try_resize(MOST_LEVELS, Vec::new())?;
        self.windows.iter_mut().for_each(Vec::clear);
        let may_stop_early = self.span.1 - self.span.0 >= least_span;

        let (whole, mut samples) = (self.whole(lowest), 0);
        samples += append(&mut self.windows[lowest], whole)?;
        source.bandwidths(TAU * PASSBAND * SHORTEST_GAP as f64, &mut |span, top| {
            let level = self.level_of(reach * top / TAU);
            let window = self.around(level, span);
            samples += append(&mut self.windows[level], window)?;
            check_samples(samples)
        })?;

        let finest = self.windows.iter().rposition(|windows| !windows.is_empty()).unwrap_or(lowest);
        let (mut level, mut samples) = (finest, 0);
        loop {
            let whole = self.whole(level);
            let covered = self.windows[level].iter().map(|window| window.end - window.start).sum::<i64>();
            samples += covered + 2 * RAMP * self.windows[level].len() as i64;
            check_samples(samples)?;
            if level == lowest || (may_stop_early && covered as f64 >= MOST_COVERED * (whole.end - whole.start) as f64)
            {
                self.windows[level].truncate(1);
                self.windows[level][0] = whole;
                self.used = level..finest + 1;
                return Ok(());
            }
            level -= 1;
            self.include_finer(level)?;
        }
    }

    /// Widens a level's windows to hold those of the next.
    fn include_finer(&mut self, level: usize) -> Result<()> {
        let halved = |window: &Window| 2 * window.start.div_euclid(4)..2 * (window.end + 3).div_euclid(4);
        let mut own = self.windows[level].iter().cloned().peekable();
        self.joined.clear();
        for finer in self.windows[level + 1].iter().map(halved) {
            while let Some(window) = own.next_if(|window| window.start < finer.start) {
                append(&mut self.joined, window)?;
            }
            append(&mut self.joined, finer)?;
        }
        own.try_for_each(|window| append(&mut self.joined, window).map(drop))?;
        self.windows[level].try_resize(self.joined.len(), 0..0)?;
        self.windows[level].clone_from_slice(&self.joined);
        Ok(())
    }

    pub fn heap_bytes(&self) -> usize {
        self.windows.capacity() * size_of::<Vec<Window>>()
            + self.windows.iter().chain([&self.joined]).map(Vec::capacity).sum::<usize>() * size_of::<Window>()
    }
}

/// Adds a window that starts no earlier than about the last, and returns how many samples that adds.
fn append(windows: &mut Vec<Window>, window: Window) -> Result<i64> {
    match windows.last_mut() {
        Some(last) if window.start - last.end < SHORTEST_GAP => {
            let before = last.end - last.start;
            *last = last.start.min(window.start)..last.end.max(window.end);
            Ok(last.end - last.start - before)
        }
        _ => {
            let samples = window.end - window.start + 2 * RAMP;
            Ok(windows.try_push(window).map(|()| samples)?)
        }
    }
}

fn check_samples(samples: i64) -> Result<()> {
    if samples > MOST_SAMPLES {
        return Err(Error::Limit(format!(
            "the spectrum would need {:.2e} samples or more, over the limit of 2^30; shorten the signal by its time \
             before the peak or by a higher start frequency",
            samples as f64
        )));
    }
    Ok(())
}
