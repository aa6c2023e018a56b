//! Two real series under a taper, as the frequency domain reads them.

use super::handle::Waveform;
use super::handover::{Handover, Side};
use super::projection::{View, modes_within};
use super::response::Response;
use super::solution::Solution;
use super::taper::Taper;
use super::times::Times;
use crate::error::Result;
use crate::model::modes::PerMode;
use crate::numerics::{InstructionSet, Kernel, LANES, Lanes, Pack, Singles, vectorized};
use crate::signal::{Detail, Nodes, Projection, RowReader, Signal, Visit};
use crate::solver::Accuracy;
use std::f64::consts::PI;

/// A Planck ramp of duration T widens the spectrum by this over T; it falls as exp(-sqrt(2 w T)), to 1e-6 there.
const RAMP_REACH: f64 = 100.0;
/// The burst and the ramps of a scattering are followed this many times higher. No merger comes after them, so their
/// faint tails are all that there is at those frequencies.
const SCATTERING_REACH: f64 = 4.0;

/// Times and frequencies are in the caller's units.
#[derive(Clone, Copy)]
pub(crate) struct Tapered<'a> {
    waveform: &'a Waveform,
    pub solution: &'a Solution,
    pub projection: Projection,
    /// Those that any view could weigh.
    pub modes: PerMode<bool>,
    /// With one, the first series is what that detector records, in its own time, and the second is zero.
    pub response: Option<Response<'a>>,
    taper: Taper,
    pub side: Side,
}

impl<'a> Tapered<'a> {
    fn new(waveform: &'a Waveform, solution: &'a Solution, projection: Projection, modes: PerMode<bool>) -> Self {
        Self { waveform, solution, projection, modes, response: None, taper: solution.taper, side: Side::Whole }
    }

    /// h+ and hx.
    pub fn polarizations(waveform: &'a Waveform, view: &View) -> Result<Self> {
        let solution = waveform.solution()?;
        Ok(Self::new(waveform, solution, Projection::polarizations(solution, view)?, solution.request.selected))
    }

    /// The real and the imaginary part of a mode.
    pub fn mode(waveform: &'a Waveform, l: i32, m: i32, distance: f64) -> Result<Self> {
        let solution = waveform.solution()?;
        let modes = modes_within(solution, l, m)?;
        Ok(Self::new(waveform, solution, Projection::mode(solution, l, m, distance)?, modes))
    }

    pub fn detected(waveform: &'a Waveform, view: &View, response: &Response<'a>) -> Result<Self> {
        let polarizations = Self::polarizations(waveform, view)?;
        response.check(polarizations.span())?;
        Ok(Self { response: Some(*response), ..polarizations })
    }

    /// The same without a detector, and so without a side if that is in a detector's time.
    pub fn at_origin(&self) -> Self {
        Self { response: None, side: if self.response.is_some() { Side::Whole } else { self.side }, ..*self }
    }

    /// Only what lies on one side of a window.
    pub fn on(&self, side: Side) -> Self {
        Self { side, ..*self }
    }

    /// Whether the series are longer than this.
    pub fn outlasts(&self, duration: f64) -> bool {
        self.taper.outlasts(duration)
    }

    /// The first and the last instant, and the duration of the segment that holds them.
    pub fn extent(&self) -> (f64, f64, f64) {
        (self.taper.start, self.taper.end, self.solution.request.segment.duration)
    }

    /// Series that equal these from `first` to `last`, and vanish beyond ramps of this duration where they can.
    pub fn part(&self, (first, last): (f64, f64), ramp: f64) -> Self {
        let mut taper = self.taper;
        let flat = taper.start + taper.rise..=self.span().1.min(taper.end - taper.fall);
        if flat.contains(&(first - ramp)) && flat.contains(&first) {
            (taper.start, taper.rise) = (first - ramp, ramp);
        }
        if flat.contains(&last) && flat.contains(&(last + ramp)) {
            (taper.end, taper.fall) = (last + ramp, ramp);
        }
        Self { taper, ..*self }
    }

    /// Outside this span the series are zero, or have rung down.
    pub fn span(&self) -> (f64, f64) {
        let faded = (self.signal().faded() - self.solution.t_peak) * self.time_unit();
        self.side.within(self.arrivals((self.taper.start, self.taper.end.min(faded))))
    }

    /// Within this one the taper is 1.
    pub fn flat(&self) -> (f64, f64) {
        self.arrivals((self.taper.start + self.taper.rise, self.taper.end - self.taper.fall))
    }

    /// From the caller's time to the stored signal's.
    pub fn in_orbits_time(&self, (start, end): (f64, f64)) -> (f64, f64) {
        [start, end].map(|time| time / self.time_unit() + self.solution.t_peak).into()
    }

    fn arrivals(&self, (start, end): (f64, f64)) -> (f64, f64) {
        self.response.map_or((start, end), |response| (response.arrival(start), response.arrival(end)))
    }

    pub fn signal(&self) -> &'a Signal {
        self.waveform.signal()
    }

    /// The total mass, as a time.
    pub fn time_unit(&self) -> f64 {
        self.solution.request.scale.time
    }

    /// In cycles: the ringdown's or the closest approach's, over the modes that enter.
    pub fn top_frequency(&self) -> f64 {
        let of_modes = (0..self.modes.len()).filter(|&i| self.modes[i]).map(|i| self.solution.top_frequencies[i]);
        (0.5 / self.solution.summary.max_step).max(of_modes.fold(0.0, f64::max) / (2.0 * PI))
    }

    pub fn shortest_ramp(&self) -> f64 {
        let of_taper = if self.taper.fall > 0.0 { self.taper.rise.min(self.taper.fall) } else { self.taper.rise };
        self.side.handover().map_or(of_taper, |handover| of_taper.min(2.0 * Handover::REACH * handover.width))
    }

    pub fn is_reference(&self) -> bool {
        self.solution.request.accuracy == Accuracy::Reference
    }

    pub fn instruction_set(&self) -> InstructionSet {
        self.solution.request.instruction_set
    }

    /// The times must rise.
    pub fn sample(&self, times: Times, [first, second]: [&mut [f64]; 2]) {
        match &self.response {
            Some(response) => self.record(response, times, [first, second]),
            None => self.sample_at_origin(times, [first, second]),
        }
        let Some((start, end)) = self.side.handover().map(Handover::span) else { return };
        let (low, high) = if let Side::Before(_) = self.side { (start, f64::INFINITY) } else { (f64::MIN, end) };
        for index in times.indices_between(first.len(), low, high) {
            let window = self.side.at(times.at(index));
            (first[index], second[index]) = (first[index] * window, second[index] * window);
        }
    }

    /// Visits the stored modes over the span as [`Signal::parts`] does, but in the caller's time.
    pub fn parts<V: Lanes>(&self, longest: f64, visit: Nodes<V>) {
        let (unit, t_peak, (start, end)) = (self.time_unit(), self.solution.t_peak, self.span());
        let to_caller = |time: f64| ((time - t_peak) * unit).clamp(start, end);
        let span = self.in_orbits_time((start, end));
        self.signal()
            .parts(span, longest / unit, &mut |part, modes| visit((to_caller(part.0), to_caller(part.1)), modes));
    }

    /// Reads the stored modes under the window, at times of the origin that suit a [`RowReader`]. It spoils those.
    #[inline(never)]
    pub fn read_rows<V: Lanes>(&self, reader: &mut RowReader, times: &mut [f64], rows: &mut [Pack]) -> Result<()> {
        vectorized!(V, {
            let (source, rate, t_peak) = (self.at_origin(), self.time_unit().recip(), self.solution.t_peak);
            let (risen, falling) = source.side.flat_within(source.flat());
            let [risen, falling] =
                [risen, falling].map(|limit| times[..rows.len()].partition_point(|&time| time < limit));
            times[..rows.len() + LANES].iter_mut().for_each(|time| *time = *time * rate + t_peak);
            reader.read::<V>(self.signal(), times, rows)?;
            for ramp in [0..risen, falling.max(risen)..rows.len()] {
                for (rows, first) in rows[ramp.clone()].chunks_mut(LANES).zip(ramp.step_by(LANES)) {
                    let windows =
                        source.window((V::load_from(&times[first..]) - t_peak) * self.time_unit()).singles().reals();
                    for (row, &window) in rows.iter_mut().zip(windows.iter()) {
                        *row = (V::Singles::load(row) * V::Singles::splat(window)).pack();
                    }
                }
            }
            Ok(())
        })
    }

    /// What multiplies them at rising times.
    #[inline(always)]
    pub fn window<V: Lanes>(&self, times: V) -> V {
        let (row, (risen, falling), mut window) = (times.row(), self.flat(), V::splat(1.0));
        if row[0] < risen || row[LANES - 1] > falling {
            window = times.map(&|time| self.taper.at(time));
        }
        let is_reached = |(start, end): (f64, f64)| row[0] < end && row[LANES - 1] > start;
        if self.side.handover().is_some_and(|handover| is_reached(handover.span())) {
            window * self.side.at(times)
        } else {
            window
        }
    }

    fn sample_at_origin(&self, times: Times, [first, second]: [&mut [f64]; 2]) {
        self.waveform.sample(self.solution, &self.projection, times, 0, [first, second]);
        self.taper.apply(times, first, second);
    }

    fn record(&self, response: &Response, times: Times, [strain, zeros]: [&mut [f64]; 2]) {
        const CHUNK: usize = 512;
        let (mut reader, mut at_origin, mut factors) = (response.reader(), [0.0; CHUNK], [[0.0; 2]; CHUNK]);
        for (number, (plus, cross)) in strain.chunks_mut(CHUNK).zip(zeros.chunks_mut(CHUNK)).enumerate() {
            for index in 0..plus.len() {
                let time = times.at(number * CHUNK + index);
                let [plus, cross, delay] = reader.at(time);
                (at_origin[index], factors[index]) = (time - delay, [plus, cross]);
            }
            self.sample_at_origin(Times::List(&at_origin[..plus.len()]), [plus, cross]);
            for ((plus, cross), factors) in plus.iter_mut().zip(cross).zip(factors) {
                // Beyond the signal a polynomial of the response may overflow.
                let is_silent = *plus == 0.0 && *cross == 0.0;
                (*plus, *cross) = (if is_silent { 0.0 } else { factors[0] * *plus + factors[1] * *cross }, 0.0);
            }
        }
    }

    /// Visits spans that cover the series, in the order of their starts, with the top angular frequency in each.
    ///
    /// Bursts that recur within `radians` of their top frequency may share a span. The view has no part in this,
    /// so that spectra are linear in its weights to the rounding.
    pub fn bandwidths(&self, radians: f64, visit: Visit) -> Result<()> {
        let (unit, t_peak, Taper { start, rise, end, fall }) = (self.time_unit(), self.solution.t_peak, self.taper);
        let boost = if self.solution.summary.merger.is_none() { SCATTERING_REACH } else { 1.0 };
        let (stretch, widening) = self.response.map_or((1.0, 0.0), |response| response.widening());
        let whole = self.side.within(self.arrivals((start, end)));
        let ramp =
            |span: (f64, f64), duration: f64| (duration > 0.0).then(|| (self.arrivals(span), RAMP_REACH / duration));
        let window = self.side.handover().map(|handover| (handover.span(), Handover::REACH / handover.width));
        let parts = [Some((whole, 0.0)), ramp((start, start + rise), rise), ramp((end - fall, end), fall), window];
        let mut with_ramps = |span: (f64, f64), top: f64| {
            let span = self.arrivals(((span.0 - t_peak) * unit, (span.1 - t_peak) * unit));
            for (part, reach) in parts.into_iter().flatten() {
                let (first, last) = (part.0.max(span.0).max(whole.0), part.1.min(span.1).min(whole.1));
                if first <= last {
                    visit((first, last), boost * (top / unit + reach) * stretch + widening)?;
                }
            }
            Ok(())
        };
        let departure = |time: f64| time - self.response.map_or(0.0, |response| response.reader().at(time)[2]);
        let span = self.in_orbits_time((departure(whole.0), departure(whole.1)));
        let detail = Detail { radians, has_only_weak_modes: !self.modes[0] };
        self.instruction_set().run(Bandwidths { signal: self.signal(), span, detail, visit: &mut with_ramps })
    }
}

struct Bandwidths<'a> {
    signal: &'a Signal,
    span: (f64, f64),
    detail: Detail,
    visit: Visit<'a>,
}

impl Kernel for Bandwidths<'_> {
    type Output = Result<()>;

    fn run<V: Lanes>(self) -> Result<()> {
        self.signal.bandwidths::<V>(self.span, self.detail, self.visit)
    }
}
