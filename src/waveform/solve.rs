//! The recipe: from parameters to a signal.

use super::beginning::Backward;
use super::budget::check_budget;
use super::construction::{Built, Construction};
use super::params::Request;
use super::sensitivity::{is_ill_conditioned, precision_for};
use super::solution::{Findings, Solution};
use crate::error::Result;
use crate::model::dynamics::Start;
use crate::model::merger::StrongField;
use crate::model::modes::{Factorized, Model};
use crate::numerics::{Kernel, Lanes};
use crate::signal::{SampledCycle, Signal};
use crate::solver::{Accuracy, Background, Ending, Merger, Monitor, Orbit, OrbitProblem, check_duration, expect_bound};

/// Everything that grows with the signal.
#[derive(Debug, Default)]
pub(super) struct Memory {
    pub orbit: Orbit,
    background: Background,
    pub signal: Signal,
    samples: Vec<SampledCycle>,
}

impl Memory {
    pub fn heap_bytes(&self) -> usize {
        self.orbit.heap_bytes()
            + self.background.heap_bytes()
            + self.signal.heap_bytes()
            + self.samples.capacity() * size_of::<SampledCycle>()
            + self.samples.iter().map(SampledCycle::heap_bytes).sum::<usize>()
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

    fn run<V: Lanes>(mut self) -> Result<Solution> {
        let request = self.request;
        check_expected_length(request, &mut self.monitor)?;
        self.monitor.report(0.0)?;
        let model = &Model::new(&request.binary, &request.calibration);
        // The default tolerances are set for the published calibration; another can make the merger far more sensitive.
        let is_default = request.accuracy == Accuracy::Default;
        let accuracy = if is_default && model.is_recalibrated { Accuracy::High } else { request.accuracy };
        let (mut solution, ill_conditioned) = self.at::<V>(model, accuracy)?;
        if accuracy == Accuracy::Default && ill_conditioned {
            (solution, _) = self.at::<V>(model, Accuracy::High)?;
        }
        solution.check()?;
        self.monitor.report(1.0)?;
        Ok(solution)
    }
}

impl Solve<'_> {
    /// Also returns whether the signal is ill-conditioned.
    #[inline(never)]
    fn at<V: Lanes>(&mut self, model: &Model, accuracy: Accuracy) -> Result<(Solution, bool)> {
        let Self { request, memory: Memory { orbit, background, signal, samples }, monitor } = self;
        let precision = &precision_for(request, accuracy);
        let problem = &OrbitProblem {
            model,
            precision,
            start: &request.start,
            strong_field: request.strong_field,
            scattering_end: request.scattering_end,
            time_wanted: request.time_wanted(),
        };
        let initial = request.start.state(model)?;
        background.solve::<V>(model, precision, request.strong_field, monitor)?;
        orbit.solve::<V>(problem, initial, background.final_radius(), monitor)?;
        check_duration::<V>(problem, orbit, background, monitor)?;

        let modes = &Factorized::new(model);
        let merges = orbit.ending == Ending::Merger;
        signal.frame.clear();
        let merger = merges.then(|| Merger::new::<V>(problem, orbit, background, modes, (&mut signal.frame, monitor)));
        let merger = merger.transpose()?;
        let merger = merger.as_ref();

        let mut construction =
            Construction { request, problem, modes, merger, orbit, background, signal, samples, monitor };
        let Built { extremes, lead, t_peak, taper_duration } = construction.build::<V>()?;
        if signal.is_precessing() {
            signal.frame.add_past::<V>((problem, orbit, background, monitor), orbit.state_at::<V>(signal.start).phi)?;
        }

        let (end, needs_panels) = (signal.end, monitor.needs_panels());
        let slow_end = signal.opening_runs(t_peak - lead).last().map(|run| run.span.1);
        let tilted = signal.frame.ringdown.as_ref();
        let findings = Findings {
            model,
            orbit,
            merger,
            tilted,
            extremes,
            lead,
            t_peak,
            end,
            slow_end,
            taper_duration,
            needs_panels,
        };
        let mut solution = Solution::new::<V>(request, &findings);
        if request.strong_field == StrongField::Default {
            match check_budget::<V>(&findings, signal) {
                // A scattering's orbit and angle hold whatever its modes do.
                Err(refusal) if !merges => solution.refused_modes = Some(refusal),
                checked => checked?,
            }
        }
        let ill_conditioned = is_ill_conditioned(&findings, solution.summary.warnings);
        Ok((solution, ill_conditioned))
    }
}

/// Refuses at once what is sure to exceed the limits.
fn check_expected_length(request: &Request, monitor: &mut Monitor) -> Result<()> {
    let Backward { time, omega } = request.beginning.backward();
    let extra = time + request.chosen_taper_before();
    monitor.limits.check(0.0, extra)?;
    match request.start {
        Start::Bound { omega_avg, e, .. } => expect_bound(request.binary.nu, (omega_avg, e), omega, extra, monitor),
        Start::Generic { .. } => Ok(()),
    }
}
