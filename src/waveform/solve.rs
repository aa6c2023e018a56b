//! The recipe: from parameters to a signal.

use super::handle::Solution;
use super::params::{Request, TaperPlacement};
use super::summary::{MergerSummary, Outcome, Summary, Warnings};
use super::taper::{Taper, natural_duration};
use crate::error::{Result, exceeds};
use crate::model::dynamics::Start;
use crate::model::merger::MAX_FINAL_SPIN;
use crate::model::modes::{Factorized, MODES, Model};
use crate::numerics::{Kernel, Lanes};
use crate::signal::{Builder, Extremes, Inspiral, MergerShape, Signal, last_peak};
use crate::solver::{
    Background, Ending, Extension, Merger, Monitor, Orbit, OrbitProblem, Precision, Trajectory, check_duration,
    expect_bound,
};
use std::f64::consts::{PI, TAU};

/// Everything that grows with the signal.
#[derive(Debug, Default)]
pub(super) struct Memory {
    pub orbit: Orbit,
    background: Background,
    pub signal: Signal,
    cycles: Vec<Trajectory>,
}

impl Memory {
    pub fn heap_bytes(&self) -> usize {
        let trajectories = self.cycles.iter().chain([&self.background.trajectory]);
        self.orbit.heap_bytes() + self.signal.heap_bytes() + trajectories.map(Trajectory::heap_bytes).sum::<usize>()
    }
}

pub(super) fn solve(request: &Request, memory: &mut Memory, progress: &mut dyn FnMut(f64) -> bool) -> Result<Solution> {
    request.instruction_set.run(Solve { request, memory, monitor: Monitor::new(request.limits, progress) })
}

struct Solve<'a> {
    request: &'a Request,
    memory: &'a mut Memory,
    monitor: Monitor<'a>,
}

impl Kernel for Solve<'_> {
    type Output = Result<Solution>;

    #[inline(never)]
    fn run<V: Lanes>(self) -> Result<Solution> {
        let Self { request, memory: Memory { orbit, background, signal, cycles }, mut monitor } = self;
        let (monitor, precision) = (&mut monitor, &Precision::of(request.accuracy));
        check_expected_length(request, monitor)?;
        monitor.report(0.0)?;

        let model = &Model::new(&request.binary, &request.calibration);
        let problem = &OrbitProblem { model, precision, start: &request.start, scattering_end: request.scattering_end };
        let initial = request.start.state(model)?;
        background.solve::<V>(model, precision, monitor)?;
        orbit.solve::<V>(problem, initial, background.final_radius(), monitor)?;
        check_duration::<V>(problem, orbit, background, monitor)?;

        let mut modes = Factorized::new(model);
        let merges = orbit.ending == Ending::Merger;
        let merger = merges.then(|| Merger::new::<V>(problem, orbit, background, &mut modes)).transpose()?;
        let (start, taper_duration) = go_back::<V>(request, problem, orbit, monitor)?;
        if let Some(merger) = &merger {
            background.cover::<V>(model, precision, orbit.earliest.t + merger.background_lead)?;
        }

        let shape = merger.as_ref().map(|merger| MergerShape { merger, background: background.trajectory.cursor() });
        let inspiral = Inspiral { model, modes: &modes, shape, reference: precision.reference };
        let mut extremes = Builder::new(inspiral, precision, signal, cycles, monitor).build::<V>(orbit, start)?;
        let t_peak = last_peak::<V>(signal, &mut extremes.power).unwrap_or(0.0);
        let warnings = warnings(request, orbit, merger.as_ref(), &extremes);
        monitor.report(1.0)?;

        let top_frequencies =
            top_frequencies::<V>(model, orbit, merger.as_ref(), t_peak).map(|w| w / request.scale.time);
        let to_caller = |t: f64| (t - t_peak) * request.scale.time;
        let taper = Taper::new(request, (to_caller(start), to_caller(signal.end)), taper_duration, merges);
        let highest = (0..MODES.len()).filter(|&i| request.selected[i]).map(|i| top_frequencies[i]).fold(0.0, f64::max);
        let (outcome, scattering_angle) = outcome(&request.start, orbit.ending);
        let summary = Summary {
            outcome,
            warnings,
            start_time: to_caller(start),
            end_time: to_caller(signal.end),
            reference_time: to_caller(0.0),
            orbit_end_time: to_caller(orbit.end.t),
            taper_end_time: taper.start + taper.rise,
            orbits: orbit.end.state.phi / TAU,
            max_step: PI / highest,
            merger: merger.map(|merger| MergerSummary {
                matching_time: to_caller(merger.t_match),
                final_mass: merger.remnant.mass * request.scale.mass,
                final_spin: merger.remnant.spin,
                ringdown_frequencies: merger.ringdown.frequencies.map(|w| w / request.scale.time),
            }),
            scattering_angle,
        };
        let &Request { binary, scale, selected, instruction_set, .. } = request;
        let (hamiltonian, swapped) = (model.hamiltonian.clone(), binary.swapped);
        Ok(Solution { summary, hamiltonian, swapped, scale, t_peak, taper, selected, top_frequencies, instruction_set })
    }
}

/// Refuses at once what is sure to exceed the limits.
fn check_expected_length(request: &Request, monitor: &mut Monitor) -> Result<()> {
    let extra = if request.taper_placement == TaperPlacement::Before { request.taper_duration } else { 0.0 };
    monitor.limits.check(0.0, request.backward_time + extra)?;
    match request.start {
        Start::Bound { omega_avg, e, .. } => {
            expect_bound(request.binary.nu, (omega_avg, e), request.omega_start, request.backward_time + extra, monitor)
        }
        Start::Generic { .. } => Ok(()),
    }
}

/// Extends the orbit before its initial state as asked; returns the signal's start and the taper's duration.
fn go_back<V: Lanes>(
    request: &Request,
    problem: &OrbitProblem,
    orbit: &mut Orbit,
    monitor: &mut Monitor,
) -> Result<(f64, f64)> {
    let mut start = -request.backward_time;
    if let (Some(wanted), Start::Bound { omega_avg: reference, .. }) = (request.omega_start, request.start) {
        start = start.min(orbit.extend::<V>(problem, Extension::Below { wanted, reference }, monitor)?);
    }
    let natural = natural_duration(request, &orbit.initial);
    let taper_duration = if request.taper_duration > 0.0 { request.taper_duration } else { natural };
    if request.taper_placement == TaperPlacement::Before {
        start -= taper_duration;
    }
    Ok((orbit.extend::<V>(problem, Extension::To(start), monitor)?, taper_duration))
}

fn warnings(request: &Request, orbit: &Orbit, merger: Option<&Merger>, extremes: &Extremes) -> Warnings {
    Warnings {
        mass_ratio: exceeds(request.binary.mass_ratio(), 100.0),
        long_period: orbit.longest_period > 1e7,
        final_spin: merger.is_some_and(|merger| merger.remnant.spin > MAX_FINAL_SPIN),
        merger_amplitude: extremes.amplitude_excess > 1.5,
        higher_modes: extremes.power > 2.0 * extremes.power_22,
    }
}

/// The ringdown's frequencies; for a scattering, a few harmonics above each mode's own at the closest approach.
fn top_frequencies<V: Lanes>(model: &Model, orbit: &Orbit, merger: Option<&Merger>, t_peak: f64) -> [f64; 6] {
    if let Some(merger) = merger {
        return merger.ringdown.frequencies.map(|w| w.re);
    }
    let closest = model.motion_at(&orbit.trajectory.cursor().state::<V>(t_peak));
    MODES.map(|(_, m)| (m + 4) as f64 * (closest.omega + closest.rdot.abs() * closest.u))
}

fn outcome(start: &Start, ending: Ending) -> (Outcome, Option<f64>) {
    match (ending, start) {
        (Ending::Scattering { angle }, _) => (Outcome::Scattering, angle),
        (Ending::Merger, Start::Generic { energy, .. }) if *energy >= 1.0 => (Outcome::Capture, None),
        (Ending::Merger, _) => (Outcome::Merger, None),
    }
}
