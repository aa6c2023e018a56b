//! What a solve leaves besides the stored series.

use super::params::Request;
use super::summary::{MergerSummary, Outcome, Summary, Warnings};
use super::taper::{Taper, closing_ramp};
use crate::error::{Error, Number, Refusal, Result, exceeds, positive, require};
use crate::model::dynamics::{Hamiltonian, Motion, Start};
use crate::model::merger::{MAX_FINAL_SPIN, StrongField};
use crate::model::modes::{MODES, Model, PerMode};
use crate::model::precession::TiltedRingdown;
use crate::numerics::Lanes;
use crate::signal::{Extremes, LOUD_MERGER};
use crate::solver::{Ending, Merger, Orbit, TRUSTED_PERIOD};
use std::f64::consts::{PI, TAU};
use std::sync::atomic::{AtomicU64, Ordering};

// Where the warnings begin; `Warnings` says what each means.
const TRUSTED_MASS_RATIO: f64 = 100.0;
/// Rounding moves the eccentricity by about 1e-12 over a long past.
const TRUSTED_SENSITIVITY: f64 = 5e8;
/// Every catalog run for which the model radiates over 1.5 times too much is above 0.03; see docs/strong-fields.md.
const TRUSTED_EXCESS_INFALL: f64 = 0.025;
/// A scattering's burst reaches about this many harmonics above a mode's own.
const BURST_HARMONICS: usize = 4;
/// Of a signal that only panels make affordable. That many take 8 GB for each series.
const MOST_SAMPLES: f64 = (1u64 << 30) as f64;

/// What sampling needs besides the stored series.
#[derive(Debug)]
pub(crate) struct Solution {
    /// No other solve of this process has it, so what was computed from this one can be recognised.
    pub serial: u64,
    pub summary: Summary,
    pub request: Request,
    pub hamiltonian: Hamiltonian,
    /// The time of the peak, in M by the orbit's clock.
    pub t_peak: f64,
    pub taper: Taper,
    /// The highest angular frequency of each mode, in the caller's units.
    pub top_frequencies: PerMode<f64>,
    /// Why a scattering has only its orbit.
    pub refused_modes: Option<Error>,
    needs_panels: bool,
}

/// What the recipe found; times are in M by the orbit's clock.
pub(super) struct Findings<'a> {
    pub model: &'a Model,
    pub orbit: &'a Orbit,
    pub merger: Option<&'a Merger>,
    /// If the spins precess.
    pub tilted: Option<&'a TiltedRingdown>,
    pub extremes: Extremes,
    /// The time from the signal's start to its peak.
    pub lead: f64,
    pub t_peak: f64,
    pub end: f64,
    /// Where the slow part ends, if the signal begins with one.
    pub slow_end: Option<f64>,
    pub taper_duration: f64,
    /// Whether the signal is so long that only its panels make it affordable.
    pub needs_panels: bool,
}

impl Solution {
    pub(super) fn new<V: Lanes>(request: &Request, findings: &Findings) -> Self {
        let &Request { scale, selected, .. } = request;
        let &Findings { model, orbit, merger, tilted, lead, t_peak, end, slow_end, taper_duration, .. } = findings;
        let to_caller = |t: f64| (t - t_peak) * scale.time;
        let start_time = 0.0 - lead * scale.time;
        let end_time = to_caller(end).min(start_time + request.observation_time);
        // The orbit where an observation ends before the signal does.
        let last = (end_time < to_caller(end)).then(|| end_time / scale.time + t_peak);
        let last = last.map(|time| (time, model.motion_at(&orbit.state_at::<V>(time.min(orbit.end.t)))));
        let cut =
            last.map(|(_, motion)| if request.taper_duration > 0.0 { taper_duration } else { closing_ramp(&motion) });
        let taper = Taper::new(request, (start_time, end_time), taper_duration, merger.is_some(), cut);
        let top_frequencies = top_frequencies::<V>(findings, last).map(|w| w / scale.time);
        let highest = (0..MODES.len()).filter(|&i| selected[i]).map(|i| top_frequencies[i]).fold(0.0, f64::max);
        let (outcome, scattering_angle) = outcome(&request.start, orbit.ending);
        let summary = Summary {
            outcome,
            is_precessing: tilted.is_some(),
            warnings: warnings::<V>(findings, request.strong_field),
            start_time,
            end_time,
            reference_time: to_caller(orbit.initial.t - orbit.skipped),
            orbit_end_time: to_caller(orbit.end.t),
            taper_start_time: taper.start,
            taper_end_time: (taper.start + taper.rise).min(end_time),
            harmonics_end_time: slow_end.map_or(start_time, |time| to_caller(time).clamp(start_time, end_time)),
            orbits: orbit.phase_at_end() / TAU,
            max_step: PI / highest,
            merger: merger.map(|merger| MergerSummary {
                matching_time: to_caller(merger.t_match),
                final_mass: merger.remnant.mass * scale.mass,
                final_spin: merger.remnant.spin,
                final_spin_vector: tilted
                    .map_or([0.0, 0.0, merger.remnant.spin], |it| model.binary.for_caller(it.final_spin)),
                ringdown_frequencies: tilted
                    .map_or(merger.ringdown.frequencies, |it| it.quasinormal)
                    .map(|w| w / scale.time),
            }),
            scattering_angle,
        };
        static SOLVES: AtomicU64 = AtomicU64::new(1);
        Self {
            serial: SOLVES.fetch_add(1, Ordering::Relaxed),
            summary,
            request: request.clone(),
            hamiltonian: model.hamiltonian.clone(),
            t_peak,
            taper,
            top_frequencies,
            refused_modes: None,
            needs_panels: findings.needs_panels,
        }
    }

    /// Applies the refusals that the caller has asked for.
    pub(super) fn check(&self) -> Result<()> {
        let (observed, rule) =
            (self.request.observation_time, "reach into the segment, and past the rounding of its start; raise it");
        require(self.taper.start < self.taper.end || observed.is_infinite(), "observation_time", observed, rule)?;
        let (mut found, mut refused) = (self.summary.warnings, self.request.refused_warnings);
        if let Some(((name, _), _)) = found.named().into_iter().zip(refused.named()).find(|(a, b)| *a.1 && *b.1) {
            let remedy = "take it out of skip_warnings to keep such signals";
            return Err(
                Refusal::Warning.because(format!("the signal has the warning {name}, and may be far off; {remedy}"))
            );
        }
        // Whether the step is fine enough depends on the binary, so a sampler should skip the point.
        let resolved = self.request.resolution.map_or(Ok(()), |(dt, max_degree)| self.check_step(dt, max_degree));
        resolved.map_err(|error| Refusal::Nyquist.because(error.to_string()))
    }

    pub(super) fn check_step(&self, dt: f64, max_degree: usize) -> Result<()> {
        positive("dt", dt)?;
        let checked = (0..MODES.len()).filter(|&i| self.request.selected[i] && MODES[i].0 <= max_degree);
        match checked.map(|i| (PI / self.top_frequencies[i], MODES[i])).min_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((needed, (l, m))) if dt > needed => Err(Error::Argument(format!(
                "dt = {}: the ({l},{m}) mode is above the Nyquist frequency and needs a step of at most {needed:.6e}; \
                 use that step, or leave the mode out",
                Number(dt)
            ))),
            _ => Ok(()),
        }
    }

    /// Refuses a grid over the whole of a signal that is admitted only because nothing needs one.
    pub(crate) fn check_samples(&self, count: f64) -> Result<()> {
        if self.needs_panels && count > MOST_SAMPLES {
            return Err(Error::Limit(format!(
                "a grid over the whole signal would have {count:.2e} points, over the limit of 2^30; ask for the times \
                 or frequencies that you need, or shorten the signal by observation_time or time_before_peak"
            )));
        }
        Ok(())
    }

    /// From the signal's start to `end`, widened by a rounding so that a grid built from the ends includes them.
    pub(crate) fn span_until(&self, end: f64) -> (f64, f64) {
        let slack = 4.0 * f64::EPSILON * (self.summary.start_time.abs() + end.abs());
        (self.summary.start_time - slack, end + slack)
    }
}

fn warnings<V: Lanes>(
    &Findings { model, orbit, merger, extremes, lead, t_peak, .. }: &Findings,
    strong_field: StrongField,
) -> Warnings {
    let past = orbit.past_timing::<V>(model, t_peak - lead);
    // By default these three faults are cured or refused.
    let is_paper = strong_field == StrongField::Paper;
    Warnings {
        mass_ratio: exceeds(model.binary.mass_ratio(), TRUSTED_MASS_RATIO),
        long_period: orbit.longest_period.max(past.period) > TRUSTED_PERIOD || past.sensitivity > TRUSTED_SENSITIVITY,
        final_spin: merger.is_some_and(|merger| merger.remnant.spin.abs() > MAX_FINAL_SPIN),
        merger_amplitude: is_paper && merger.is_some_and(|merger| extremes.excess_over(merger) > LOUD_MERGER),
        higher_modes: is_paper && extremes.higher_modes_outweigh(),
        direct_plunge: is_paper && merger.is_some_and(|merger| merger.excess_infall > TRUSTED_EXCESS_INFALL),
    }
}

/// The ringdown's frequencies. For a scattering, or an inspiral that is `last` observed at some time and point, a few
/// harmonics above each mode's own at the closest approach.
fn top_frequencies<V: Lanes>(findings: &Findings, last: Option<(f64, Motion<f64>)>) -> PerMode<f64> {
    let burst = |omega: f64| MODES.map(|(_, m)| (m + BURST_HARMONICS) as f64 * omega);
    let Some(merger) = findings.merger else {
        let closest = findings.model.motion_at(&findings.orbit.trajectory.cursor().state::<V>(findings.t_peak));
        return burst(closest.omega + closest.rdot.abs() * closest.u);
    };
    let inspiral = last.filter(|last| last.0 < merger.t_match).map(|(_, motion)| burst(periastron_frequency(&motion)));
    let ringing = findings.tilted.map_or(merger.ringdown.frequencies.map(|w| w.re), TiltedRingdown::top_frequencies);
    std::array::from_fn(|i| ringing[i].min(inspiral.map_or(f64::INFINITY, |tops| tops[i])))
}

/// Kepler's, for a semilatus rectum that is less than L^2 by up to 4, as about a black hole.
fn periastron_frequency(&Motion { heff, l, omega, .. }: &Motion<f64>) -> f64 {
    let e = (1.0 - 2.0 * (1.0 - heff) * l * l).max(0.0).sqrt();
    omega.max((1.0 + e).powi(2) / (l * l - 4.0).max(1.0).powf(1.5))
}

fn outcome(start: &Start, ending: Ending) -> (Outcome, Option<f64>) {
    match (ending, start) {
        (Ending::Scattering { angle }, _) => (Outcome::Scattering, angle),
        (Ending::Merger, Start::Generic { energy, .. }) if *energy >= 1.0 => (Outcome::Capture, None),
        (Ending::Merger, _) => (Outcome::Merger, None),
    }
}
