//! What a solve leaves besides the stored series.

use super::params::Request;
use super::summary::{MergerSummary, Outcome, Summary, Warnings};
use super::taper::Taper;
use crate::error::{Error, Number, Refusal, Result, exceeds, positive};
use crate::model::dynamics::{Hamiltonian, Start};
use crate::model::merger::{MAX_FINAL_SPIN, StrongField};
use crate::model::modes::{MODES, Model, PerMode};
use crate::numerics::Lanes;
use crate::signal::{Extremes, LOUD_MERGER};
use crate::solver::{Ending, Merger, Orbit, TRUSTED_PERIOD};
use std::f64::consts::{PI, TAU};

// Where the warnings begin; `Warnings` says what each means.
const TRUSTED_MASS_RATIO: f64 = 100.0;
/// Rounding moves the eccentricity by about 1e-12 over a long past.
const TRUSTED_SENSITIVITY: f64 = 5e8;
/// Every catalog run for which the model radiates over 1.5 times too much is above 0.03; see docs/strong-fields.md.
const TRUSTED_EXCESS_INFALL: f64 = 0.025;
/// A scattering's burst reaches about this many harmonics above a mode's own.
const BURST_HARMONICS: usize = 4;

/// What sampling needs besides the stored series.
#[derive(Debug)]
pub(crate) struct Solution {
    pub summary: Summary,
    pub request: Request,
    pub hamiltonian: Hamiltonian,
    /// The time of the peak, in M after the initial state.
    pub t_peak: f64,
    pub taper: Taper,
    /// The highest angular frequency of each mode, in the caller's units.
    pub top_frequencies: PerMode<f64>,
    /// Why a scattering has only its orbit.
    pub refused_modes: Option<Error>,
}

/// What the recipe found; times are in M from the initial state.
pub(super) struct Findings<'a> {
    pub model: &'a Model,
    pub orbit: &'a Orbit,
    pub merger: Option<&'a Merger>,
    pub extremes: Extremes,
    /// The time from the signal's start to its peak.
    pub lead: f64,
    pub t_peak: f64,
    pub end: f64,
    pub taper_duration: f64,
}

impl Solution {
    pub(super) fn new<V: Lanes>(request: &Request, findings: &Findings) -> Self {
        let &Request { scale, selected, .. } = request;
        let &Findings { model, orbit, merger, lead, t_peak, end, taper_duration, .. } = findings;
        let to_caller = |t: f64| (t - t_peak) * scale.time;
        let start_time = 0.0 - lead * scale.time;
        let taper = Taper::new(request, (start_time, to_caller(end)), taper_duration, merger.is_some());
        let top_frequencies = top_frequencies::<V>(model, orbit, merger, t_peak).map(|w| w / scale.time);
        let highest = (0..MODES.len()).filter(|&i| selected[i]).map(|i| top_frequencies[i]).fold(0.0, f64::max);
        let (outcome, scattering_angle) = outcome(&request.start, orbit.ending);
        let summary = Summary {
            outcome,
            warnings: warnings::<V>(findings, request.strong_field),
            start_time,
            end_time: to_caller(end),
            reference_time: to_caller(0.0 - orbit.skipped),
            orbit_end_time: to_caller(orbit.end.t),
            taper_start_time: taper.start,
            taper_end_time: (taper.start + taper.rise).min(to_caller(end)),
            orbits: orbit.end.state.phi / TAU,
            max_step: PI / highest,
            merger: merger.map(|merger| MergerSummary {
                matching_time: to_caller(merger.t_match),
                final_mass: merger.remnant.mass * scale.mass,
                final_spin: merger.remnant.spin,
                ringdown_frequencies: merger.ringdown.frequencies.map(|w| w / scale.time),
            }),
            scattering_angle,
        };
        Self {
            summary,
            request: request.clone(),
            hamiltonian: model.hamiltonian.clone(),
            t_peak,
            taper,
            top_frequencies,
            refused_modes: None,
        }
    }

    /// Applies the refusals that the caller has asked for.
    pub(super) fn check(&self) -> Result<()> {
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

    /// From the signal's start to `end`, widened by a rounding so that a grid built from the ends includes them.
    pub(super) fn span_until(&self, end: f64) -> (f64, f64) {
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
        final_spin: merger.is_some_and(|merger| merger.remnant.spin > MAX_FINAL_SPIN),
        merger_amplitude: is_paper && merger.is_some_and(|merger| extremes.excess_over(merger) > LOUD_MERGER),
        higher_modes: is_paper && extremes.higher_modes_outweigh(),
        direct_plunge: is_paper && merger.is_some_and(|merger| merger.excess_infall > TRUSTED_EXCESS_INFALL),
    }
}

/// The ringdown's frequencies; for a scattering, a few harmonics above each mode's own at the closest approach.
fn top_frequencies<V: Lanes>(model: &Model, orbit: &Orbit, merger: Option<&Merger>, t_peak: f64) -> PerMode<f64> {
    if let Some(merger) = merger {
        return merger.ringdown.frequencies.map(|w| w.re);
    }
    let closest = model.motion_at(&orbit.trajectory.cursor().state::<V>(t_peak));
    MODES.map(|(_, m)| (m + BURST_HARMONICS) as f64 * (closest.omega + closest.rdot.abs() * closest.u))
}

fn outcome(start: &Start, ending: Ending) -> (Outcome, Option<f64>) {
    match (ending, start) {
        (Ending::Scattering { angle }, _) => (Outcome::Scattering, angle),
        (Ending::Merger, Start::Generic { energy, .. }) if *energy >= 1.0 => (Outcome::Capture, None),
        (Ending::Merger, _) => (Outcome::Merger, None),
    }
}
