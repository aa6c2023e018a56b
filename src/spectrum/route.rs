//! Which runs of a signal cost less through their harmonics than through the FFT.

use super::request::Frequencies;
use super::views::ModeSpectra;
use crate::harmonics::{harmonics_at, samples_at};
use crate::model::modes::MODES;
use crate::signal::SlowRun;
use crate::solver::Precision;
use crate::waveform::Tapered;
use std::f64::consts::TAU;
use std::ops::Range;

// In microseconds, as measured; only their ratios matter.
/// To sample and transform an arc for one view, and to transform all its modes.
const PER_ARC: f64 = 0.5;
const PER_ARC_OF_MODES: f64 = 1.5;
/// A frequency is interpolated anew for each block of the FFT, which holds some 15,000 arcs.
const PER_ARC_AND_FREQUENCY: f64 = 7e-7;
/// To expand a run, for each sample of its mean anomaly.
const PER_SAMPLE: f64 = 1.6;
/// To lay out a harmonic's track, and to evaluate it at a frequency.
const PER_TRACK: f64 = 1.0;
const PER_VALUE: f64 = 0.008;
/// To sort a frequency that any harmonic reaches, and to gather its sums.
const PER_FREQUENCY: f64 = 0.09;
/// For the edges, and for the FFTs before and after them.
const PER_SPECTRUM: f64 = 450.0;
/// No FFT has more arcs than this for the sake of an error that the modes have anyway.
const MOST_ARCS: f64 = 1e5;
/// The frequencies are counted in a sample of about this many.
const SAMPLED_FREQUENCIES: usize = 128;

/// The neighbouring intervals whose harmonics save the most, if any do.
pub(super) fn cheaper_as_harmonics(source: &Tapered, frequencies: Frequencies) -> Option<Range<usize>> {
    let span @ (start, end) = source.in_orbits_time(source.flat());
    let runs = source.signal().slow_runs(start).take_while(|run| run.span.0 < end);
    let lowest = runs.clone().next()?.frequencies().0;
    let runs = runs.take_while(|run| !drowns_the_start(source, run, lowest));
    let costs = Costs { source, frequencies, span };

    let (mut best, mut row) = ((PER_SPECTRUM, None), (0.0, 0..0));
    for run in runs.clone() {
        if row.0 <= 0.0 || row.1.end != run.interval {
            row = (0.0, run.interval..run.interval);
        }
        let (arcs, reached) = (run.arcs_within(span), costs.frequencies_reached(&run));
        let by_fft = arcs * (PER_ARC + PER_ARC_AND_FREQUENCY * reached);
        row = (row.0 + by_fft - costs.of_harmonics(&run, by_fft), row.1.start..run.interval + 1);
        let saved = row.0 - PER_FREQUENCY * reached;
        if saved > best.0 {
            best = (saved, Some(row.1.clone()));
        }
    }
    let mut intervals = best.1?;
    // What follows is then transformed for all modes, which costs more.
    for run in runs.filter(|_| ModeSpectra::suits(source, frequencies)) {
        let by_fft = PER_ARC_OF_MODES * run.arcs_within(span);
        if run.interval == intervals.end && costs.of_harmonics(&run, by_fft) < by_fft {
            intervals.end += 1;
        }
    }
    Some(intervals)
}

/// The modes with l = 4 grow so fast that, if they are used alone, their stored error in a late run shows in the first
/// octave. It gets there at m times the periastron's frequency, and jumps between runs, which only the FFT follows.
fn drowns_the_start(source: &Tapered, run: &SlowRun, lowest: f64) -> bool {
    // Einstein's advance of the periastron.
    let precession = || 3.0 * run.frequencies().1.powf(5.0 / 3.0) / (1.0 - run.eccentricity().powi(2));
    let is_faint = MODES.iter().zip(source.modes).all(|(&(l, _), is_used)| l == 4 || !is_used);
    is_faint && 3.0 * precession() > lowest && run.arcs_within(run.span) < MOST_ARCS
}

struct Costs<'a> {
    source: &'a Tapered<'a>,
    frequencies: Frequencies<'a>,
    span: (f64, f64),
}

impl Costs<'_> {
    /// It is not worked out beyond `enough`.
    fn of_harmonics(&self, run: &SlowRun, enough: f64) -> f64 {
        let (e, error) = (run.eccentricity(), Precision::of(self.source.solution.request.accuracy).modes);
        let per_mode = harmonics_at(e);
        let tracks = per_mode * self.source.modes.iter().filter(|&&is_used| is_used).count() as f64;
        let set_up = PER_SAMPLE * samples_at(e, error).max(16.0) + PER_TRACK * tracks;
        if set_up > enough {
            return set_up;
        }
        // A middling harmonic stands for all.
        let (multiple, (low, high)) = (3.0 + 0.25 * per_mode, run.frequencies_within(self.span));
        set_up + PER_VALUE * tracks * self.count(multiple * low..multiple * high)
    }

    /// How many lie below the run's highest harmonic.
    fn frequencies_reached(&self, run: &SlowRun) -> f64 {
        self.count(0.0..(4.0 + harmonics_at(run.eccentricity())) * run.frequencies_within(self.span).1)
    }

    /// About how many lie in a range of angular frequencies in 1/M.
    fn count(&self, band: Range<f64>) -> f64 {
        let (all, scale) = (self.frequencies, TAU * self.source.time_unit());
        let stride = all.len().div_ceil(SAMPLED_FREQUENCIES);
        let sample = (stride / 2..all.len()).step_by(stride).map(|index| scale * all.magnitude(index));
        (stride * sample.filter(|omega| band.contains(omega)).count()) as f64
    }
}
