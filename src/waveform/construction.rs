//! Builds the signal of a solved orbit, from the start that was asked for.

use super::beginning::{Backward, Beginning};
use super::params::{Request, TaperPlacement};
use super::taper::{NaturalRamp, mean_frequency};
use crate::error::Result;
use crate::model::dynamics::Start;
use crate::model::merger::StrongField;
use crate::model::modes::Factorized;
use crate::numerics::Lanes;
use crate::signal::{Builder, Extremes, Inspiral, SampledCycle, Signal, burst_time, last_peak, late_start};
use crate::solver::{Background, Band, Ending, Extension, Merger, Monitor, Orbit, OrbitProblem};

/// Without a segment, a band's signal goes back at most this many times as long as a circular orbit stays in the band,
/// or this many cycles of its edge if that is longer. A very eccentric orbit's first passage can be any time ago.
const HORIZON_CHIRPS: f64 = 64.0;
const HORIZON_CYCLES: f64 = 20480.0;

pub(super) struct Construction<'a, 'w> {
    pub request: &'a Request,
    pub problem: &'a OrbitProblem<'a>,
    pub modes: &'a Factorized,
    pub merger: Option<&'a Merger>,
    pub orbit: &'a mut Orbit,
    pub background: &'a mut Background,
    pub signal: &'a mut Signal,
    pub samples: &'a mut Vec<SampledCycle>,
    pub monitor: &'a mut Monitor<'w>,
}

/// Times are in M.
pub(super) struct Built {
    pub extremes: Extremes,
    /// From the signal's start to its peak. What is stored may begin earlier.
    pub lead: f64,
    /// By the orbit's clock.
    pub t_peak: f64,
    pub taper_duration: f64,
}

impl<'w> Construction<'_, 'w> {
    pub fn build<V: Lanes>(&mut self) -> Result<Built> {
        match self.request.beginning {
            Beginning::Initial(backward) => self.forward_from_start::<V>(backward),
            Beginning::Holding { band, segment, otherwise } => self.holding::<V>(&band, segment, otherwise),
            Beginning::BeforePeak { lead, otherwise } => {
                let built = self.backward_from_peak::<V>(lead)?;
                otherwise
                    .filter(|_| self.orbit.past.ends)
                    .map_or(Ok(built), |other| self.forward_from_start::<V>(other))
            }
        }
    }

    /// The start is known beforehand, from the initial state.
    fn forward_from_start<V: Lanes>(&mut self, backward: Backward) -> Result<Built> {
        let (request, problem) = (self.request, self.problem);
        let mut start = self.orbit.initial.t - backward.time;
        if let (Some(wanted), Start::Bound { omega_avg: reference, .. }) = (backward.omega, request.start) {
            start = start.min(self.orbit.extend::<V>(problem, Extension::Below { wanted, reference }, self.monitor)?);
        }
        let chosen = request.chosen_taper_before();
        self.orbit.extend::<V>(problem, Extension::To(start - chosen), self.monitor)?;
        let mut taper_duration =
            if request.taper_duration > 0.0 { request.taper_duration } else { self.ramp_at::<V>(start).duration };
        if request.taper_placement == TaperPlacement::Before {
            if chosen == 0.0 {
                taper_duration = self.make_room_for_ramp::<V>(start)?;
            }
            start -= taper_duration;
        }
        self.build_from::<V>(start, taper_duration)
    }

    /// The start is where the band's signal begins, less a ramp.
    fn holding<V: Lanes>(&mut self, band: &Band, segment: f64, backward: Backward) -> Result<Built> {
        let (request, ramp) = (self.request, self.request.ramp().unwrap_or(0.0));
        // A segment ends with the ringdown, or else holds half of itself before the peak. That of a scattering is not
        // known yet, but seldom comes before its initial state.
        let late = self.merger.map_or(0.0, |merger| {
            (merger.t_match + merger.ringdown.duration()).min(late_start(merger.t_match) + 0.5 * segment)
        });
        let horizon = (HORIZON_CHIRPS * band.chirp_time(request.binary.nu)).max(HORIZON_CYCLES / band.edge);
        let floor = late - if segment.is_finite() { segment } else { horizon };
        let bounds = (floor.min(self.orbit.initial.t), self.background.final_radius());
        let Some(start) = self.orbit.band_start::<V>(self.problem, band, bounds, self.monitor)? else {
            return self.forward_from_start::<V>(backward);
        };
        let start = if backward.time > 0.0 { start.min(self.orbit.initial.t - backward.time) } else { start };
        let mut start = self.reach::<V>((start - ramp).max(late - segment))?;
        // Another calibration can put the matching time before the band.
        if let Some(merger) = self.merger.filter(|merger| start >= merger.t_match) {
            start = late_start(merger.t_match);
        }
        self.build_from::<V>(start, ramp)
    }

    fn build_from<V: Lanes>(&mut self, start: f64, taper_duration: f64) -> Result<Built> {
        let (builder, signal) = self.builder::<V>()?;
        let mut extremes = builder.build::<V>(signal, start)?;
        let t_peak = self.peak::<V>(&mut extremes).unwrap_or(0.0);
        Ok(Built { extremes, lead: t_peak - start, t_peak, taper_duration })
    }

    /// The start follows from the peak, so the end of the signal is built first.
    fn backward_from_peak<V: Lanes>(&mut self, time_before_peak: f64) -> Result<Built> {
        let late = self.merger.map_or(0.0, |merger| late_start(merger.t_match));
        let (builder, signal) = self.builder::<V>()?;
        let mut extremes = builder.build::<V>(signal, late)?;
        let mut peak = self.peak::<V>(&mut extremes);
        // A signal that only fades may have had its peak before that, or even before the initial state.
        for earlier in [0.0, -time_before_peak] {
            if peak.is_none() {
                let reached = self.reach::<V>(earlier)?;
                self.prepend::<V>(reached, &mut extremes)?;
                peak = self.peak::<V>(&mut extremes);
            }
        }
        let t_peak = peak.unwrap_or(0.0);

        let start = self.reach::<V>(t_peak - time_before_peak)?;
        let taper_duration = self.request.ramp().unwrap_or_else(|| self.ramp_at::<V>(start).duration);
        let extra = if self.request.taper_placement == TaperPlacement::Before { taper_duration } else { 0.0 };
        let wanted = time_before_peak + extra;
        let start = self.reach::<V>(t_peak - wanted)?;
        self.prepend::<V>(start, &mut extremes)?;
        // The time that was asked for is reported without the rounding of these sums.
        let lead = if start > t_peak - wanted { t_peak - start } else { wanted };
        Ok(Built { extremes, lead, t_peak, taper_duration })
    }

    fn peak<V: Lanes>(&self, extremes: &mut Extremes) -> Option<f64> {
        match (self.orbit.ending, self.request.strong_field) {
            (Ending::Scattering { angle: Some(_) }, StrongField::Default) => {
                burst_time::<V>(self.signal, f64::INFINITY)
            }
            // An outward start has passed its periastron, so its burst peaks within a light-crossing time.
            (Ending::Scattering { angle: None }, StrongField::Default) => {
                burst_time::<V>(self.signal, 1.0 / self.orbit.initial.state.u)
            }
            _ => last_peak::<V>(self.signal, extremes),
        }
    }

    fn ramp_at<V: Lanes>(&self, start: f64) -> NaturalRamp {
        let motion = self.problem.model.motion_at(&self.orbit.state_at::<V>(start));
        let omega_avg = match self.request.start {
            Start::Bound { omega_avg, .. } if start == self.orbit.initial.t => omega_avg,
            _ => mean_frequency(&motion),
        };
        let until_merger = self.merger.map_or(0.0, |merger| merger.t_match - start);
        NaturalRamp::new(&motion, omega_avg, until_merger)
    }

    /// Continues the orbit back for the natural ramp before `start`, and returns the ramp's duration.
    fn make_room_for_ramp<V: Lanes>(&mut self, start: f64) -> Result<f64> {
        let NaturalRamp { duration, shortest } = self.ramp_at::<V>(start);
        let reached = self.reach::<V>(start - duration)?;
        // A past that ends in the strong field is loud there, so the ramp keeps to its later half.
        let duration = if reached > start - duration { shortest.max(0.5 * (start - reached)) } else { duration };
        self.orbit.extend::<V>(self.problem, Extension::To(start - duration), self.monitor)?;
        Ok(duration)
    }

    /// Continues the orbit back towards `time`, and returns how far it reaches.
    fn reach<V: Lanes>(&mut self, time: f64) -> Result<f64> {
        let extension = Extension::Towards { time, final_radius: self.background.final_radius() };
        self.orbit.extend::<V>(self.problem, extension, self.monitor)
    }

    /// Continues the signal back to `start`, unless it begins earlier.
    fn prepend<V: Lanes>(&mut self, start: f64, extremes: &mut Extremes) -> Result<()> {
        if start >= self.signal.start {
            return Ok(());
        }
        let (builder, signal) = self.builder::<V>()?;
        builder.build_earlier::<V>(signal, start, extremes)
    }

    fn builder<V: Lanes>(&mut self) -> Result<(Builder<'_, 'w>, &mut Signal)> {
        let inspiral = Inspiral::new::<V>(self.problem, self.orbit, self.modes, self.merger, self.background)?;
        Ok((Builder { inspiral, orbit: self.orbit, monitor: self.monitor, samples: self.samples }, self.signal))
    }
}
