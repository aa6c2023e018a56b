//! Arcs and runs: their orders on known functions, their residuals against the model's modes, and their cost.

use super::arc::{Arc, arc_tail, fit_arc, total_power};
use super::builder::Builder;
use super::inspiral::Inspiral;
use super::projection::Projection;
use super::reader::{Folded, Reader};
use super::run::{sample_place, to_slow_series};
use super::stored::{Signal, SignalInterval};
use crate::model::dynamics::Start;
use crate::model::merger::StrongField;
use crate::model::modes::{Factorized, MODES, Model};
use crate::numerics::{Basis, Cx, Grid, Lanes, Powers, Row};
use crate::solver::{
    Accuracy, Background, Limits, Merger, Monitor, Orbit, OrbitInterval, OrbitProblem, Precision, SlowVariable,
};
use crate::test_data::{assert_at_most, assert_within, largest, largest_of, model, on_every_instruction_set, order};
use num_complex::Complex64;
use serde_json::json;

#[test]
fn an_arc_has_order_16_and_its_tail_bounds_its_error() {
    fn check<V: Lanes>() {
        // The (2,2) mode of a circular orbit, over some radians of the orbit.
        let error = |radians: f64| {
            let mut modes = [Cx::zero(); MODES.len()];
            modes[0] = Cx::from_polar(V::splat(1.0), Grid::lobatto().between(radians, -radians));
            let mut arc = Arc::default();
            fit_arc(&modes, &mut arc);
            let found = |x| Complex64::new(arc[0][0].at(x), arc[0][1].at(x));
            let error = largest(|x| (found(x) - Complex64::cis(-radians * x)).norm());
            assert_at_most("error", error, arc_tail(&arc));
            error
        };
        assert_within("order", order(2.5, 4.0, error), 16.0, 0.5);
    }
    on_every_instruction_set!(check);
}

#[test]
fn the_order_of_a_run_is_the_number_of_its_sampled_cycles() {
    fn check<V: Lanes>() {
        // The amplitude of a circular inspiral goes as the power -2/5 of the phase left.
        let amplitude = |slow: &SlowVariable, x: f64| (1.0 - slow.sigma(x)).powf(-0.4);
        for count in [3, 5, 7] {
            let error = |log_ratio: f64| {
                let slow = SlowVariable::new(1.0 - (0.5 * log_ratio).exp(), 1.0 - (-0.5 * log_ratio).exp(), 1.0);
                let (mut arcs, mut bases) = (vec![Arc::default(); count], Vec::new());
                for (index, arc) in arcs.iter_mut().enumerate() {
                    arc[5][1].0[3] = amplitude(&slow, sample_place(index, count));
                    bases.push(Row(Basis::new(sample_place(index, count)).0));
                }
                let last_term = to_slow_series::<V>(&mut arcs, &bases);
                let found = |x| arcs.iter().zip(Basis::new(x).0).map(|(arc, t)| arc[5][1].0[3] * t).sum::<f64>();
                let error = largest(|x| found(x) - amplitude(&slow, x));
                assert_at_most("error", error, last_term);
                error
            };
            assert_within("order", order(1.0, 2.0, error), count as f64, 0.2);
        }
    }
    on_every_instruction_set!(check);
}

/// A binary that is solved up to its merger.
struct Solved {
    model: Model,
    precision: Precision,
    start: Start,
    orbit: Orbit,
    background: Background,
    modes: Factorized,
    merger: Merger,
}

impl Solved {
    fn new<V: Lanes>(omega_avg: f64, accuracy: Accuracy) -> Self {
        let (model, precision) = (model(3.0, 0.5, -0.2), Precision::of(accuracy));
        let (start, mut carry_on) = (Start::Bound { omega_avg, e: 0.4, zeta: 2.0 }, |_| true);
        let problem = OrbitProblem {
            model: &model,
            precision: &precision,
            start: &start,
            strong_field: StrongField::Default,
            scattering_end: 0.0,
            time_wanted: f64::INFINITY,
        };
        let monitor = &mut Monitor::new(Limits::default(), &mut carry_on);
        let (mut orbit, mut background, modes) = (Orbit::default(), Background::default(), Factorized::new(&model));
        background.solve::<V>(&model, &precision, problem.strong_field, monitor).unwrap();
        orbit.solve::<V>(&problem, start.state(&model).unwrap(), background.final_radius(), monitor).unwrap();
        let merger =
            Merger::new::<V>(&problem, &orbit, &mut background, &modes, (&mut Default::default(), monitor)).unwrap();
        Self { model, precision, start, orbit, background, modes, merger }
    }

    fn inspiral<V: Lanes>(&mut self) -> (Inspiral<'_>, &Orbit) {
        let Self { model, precision, start, orbit, background, modes, merger } = self;
        let strong_field = StrongField::Default;
        let problem =
            OrbitProblem { model, precision, start, strong_field, scattering_end: 0.0, time_wanted: f64::INFINITY };
        (Inspiral::new::<V>(&problem, orbit, modes, Some(merger), background).unwrap(), orbit)
    }

    /// The signal, and the evaluations of the modes that it took.
    fn signal<V: Lanes>(&mut self) -> (Signal, f64) {
        self.modes.evaluations.set(0);
        let (mut signal, mut carry_on, (inspiral, orbit)) = (Signal::default(), |_| true, self.inspiral::<V>());
        let (monitor, samples) = (&mut Monitor::new(Limits::default(), &mut carry_on), &mut Vec::new());
        Builder { inspiral, orbit, monitor, samples }.build::<V>(&mut signal, 0.0).unwrap();
        (signal, self.modes.evaluations.get() as f64)
    }

    /// The largest distance of the stored modes from the model's within some intervals, relative to the amplitude.
    fn residual<V: Lanes>(&mut self, signal: &Signal, chosen: fn(&SignalInterval) -> bool) -> f64 {
        // At the high accuracy the model reads the background itself, and not its table.
        let asked = std::mem::replace(&mut self.precision, Precision::of(Accuracy::High));
        let ((mut inspiral, orbit), mut distances) = (self.inspiral::<V>(), Vec::new());
        for (start, end) in
            (0..signal.intervals.len()).filter(|&i| chosen(&signal.intervals[i])).map(|i| signal.span_of(i))
        {
            for time in (0..200).map(|i| start + (end - start) * (f64::from(i) + 0.5) / 200.0) {
                let modes =
                    inspiral.at(V::splat(time), &orbit.trajectory.cursor().states(V::splat(time)), V::splat(0.0));
                let mut squared = 0.0;
                for (index, mode) in modes.iter().enumerate() {
                    let Folded { outputs, span, .. } = Reader::new(signal, &parts_of(index)).fold::<V>(time);
                    let x = 2.0 * (time - span.0) / (span.1 - span.0) - 1.0;
                    let [re, im] = Powers::each_at(&outputs, x);
                    squared += (re - mode.re.row()[0]).powi(2) + (im - mode.im.row()[0]).powi(2);
                }
                distances.push((squared / total_power(&modes).row()[0]).sqrt());
            }
        }
        self.precision = asked;
        largest_of(distances)
    }
}

/// The real and the imaginary part of one mode.
fn parts_of(index: usize) -> Projection {
    let mut parts = [[Complex64::ZERO; MODES.len()]; 2];
    (parts[0][index], parts[1][index]) = (Complex64::ONE, -Complex64::I);
    Projection::fixed(parts)
}

fn is_run(interval: &SignalInterval) -> bool {
    matches!(interval, SignalInterval::Run(_))
}

#[test]
fn single_arcs_hold_the_modes_between_their_nodes_within_a_budget() {
    fn check<V: Lanes>() {
        for (accuracy, budget) in [(Accuracy::Default, 42.0), (Accuracy::High, 115.0)] {
            let mut solved = Solved::new::<V>(0.015, accuracy);
            let (signal, evaluations) = solved.signal::<V>();
            assert!(!signal.intervals.iter().any(is_run));
            assert_at_most("evaluations", evaluations, budget);
            assert_at_most("residual", solved.residual::<V>(&signal, |_| true), solved.precision.modes);
        }
    }
    on_every_instruction_set!(check);
}

#[test]
fn runs_hold_the_modes_of_cycles_that_they_never_saw_within_a_budget() {
    fn check<V: Lanes>() {
        // 530 orbits, and 76,000.
        let cases = [(2e-3, Accuracy::Default, 50.0), (1e-4, Accuracy::Default, 72.0), (2e-3, Accuracy::High, 290.0)];
        for (omega_avg, accuracy, budget) in cases {
            let mut solved = Solved::new::<V>(omega_avg, accuracy);
            let (signal, evaluations) = solved.signal::<V>();
            assert_at_most("evaluations", evaluations, budget);
            assert_at_most("residual", solved.residual::<V>(&signal, is_run), solved.precision.modes);
        }
    }
    on_every_instruction_set!(check);
}

/// A jump of the size of the arcs' error would ring in the spectrum of a faint mode.
#[test]
fn the_arcs_of_a_run_join_each_other_and_its_neighbours() {
    fn check<V: Lanes>() {
        let (signal, _) = Solved::new::<V>(0.004, Accuracy::Default).signal::<V>();
        assert!(signal.intervals.iter().any(is_run));
        for index in 0..MODES.len() {
            let (parts, mut jumps) = (parts_of(index), Vec::new());
            let at = |time: f64, x: f64| {
                let Folded { outputs, until, .. } = Reader::new(&signal, &parts).fold::<V>(time);
                let [re, im] = Powers::each_at(&outputs, x);
                (Complex64::new(re, im), until)
            };
            let mut time = 1e-3;
            while time < signal.inspiral_end() - 200.0 {
                let (before, end) = at(time, 1.0);
                time = end + 1e-3;
                jumps.push((at(time, -1.0).0 / before - 1.0).norm());
            }
            assert!(jumps.len() > 300, "{} seams", jumps.len());
            assert_at_most("the largest jump", largest_of(jumps), 1e-2 * Precision::of(Accuracy::Default).modes);
        }
    }
    on_every_instruction_set!(check);
}

/// A sliver between two runs would make the signal's bandwidth seem huge there.
#[test]
fn the_runs_of_successive_panels_meet_without_an_arc_between() {
    fn check<V: Lanes>() {
        let mut seams = 0;
        for omega_avg in (0..30).map(|i| 1e-3 + 2e-5 * f64::from(i)) {
            let mut solved = Solved::new::<V>(omega_avg, Accuracy::Default);
            let (signal, _) = solved.signal::<V>();
            let spans = (0..signal.intervals.len()).map(|index| signal.span_of(index));
            assert_at_most("the inverse of the narrowest", largest_of(spans.map(|(a, b)| 1.0 / (b - a))), 1.0);
            seams += solved.orbit.trajectory.intervals.len() - solved.orbit.trajectory.interpolants().count() - 1;
        }
        assert!(seams >= 30, "{seams} seams");
    }
    on_every_instruction_set!(check);
}

/// `make scheme-figure` draws these intervals, which it has written to the file SEOB6_SCHEMES.
#[test]
fn panels_and_runs_hand_over_to_steps_and_arcs_before_the_merger() {
    fn check<V: Lanes>() {
        let mut solved = Solved::new::<V>(0.002, Accuracy::Default);
        let (signal, _) = solved.signal::<V>();
        let Solved { orbit: Orbit { trajectory, end, .. }, background, merger, .. } = &solved;
        let name = |interval: &OrbitInterval| if let OrbitInterval::Panel(_) = interval { "panel" } else { "step" };
        let orbit: Vec<_> = trajectory.intervals.iter().map(name).zip(trajectory.spans.iter().copied()).collect();
        let name = |interval| if is_run(interval) { "run" } else { "arc" };
        let modes: Vec<_> =
            signal.intervals.iter().map(name).enumerate().map(|(i, name)| (name, signal.span_of(i))).collect();
        for (intervals, first, last) in [(&orbit, "panel", "step"), (&modes, "run", "arc")] {
            let turns: Vec<_> = intervals.chunk_by(|a, b| a.0 == b.0).map(|same| same[0].0).collect();
            assert_eq!(turns, [first, last]);
        }
        let handover = orbit.iter().find(|interval| interval.0 == "step").unwrap().1.0;
        let stepped = end.state.phi - trajectory.cursor().state::<V>(handover).phi;
        assert_at_most("the orbits that are stepped through", stepped / std::f64::consts::TAU, 25.0);

        if let Some(path) = std::env::var_os("SEOB6_SCHEMES") {
            let lead = merger.background_lead;
            let named = |&(a, b): &(f64, f64)| (if a < 0.0 { "post-adiabatic" } else { "step" }, (a - lead, b - lead));
            let background: Vec<_> = background.trajectory.spans.iter().map(named).collect();
            let (binary, Start::Bound { omega_avg, e, zeta }) = (solved.model.binary, solved.start) else {
                unreachable!()
            };
            let parameters = json!({
                "mass1": binary.x1, "mass2": binary.x2, "spin1z": binary.chi1, "spin2z": binary.chi2,
                "f22_start": omega_avg / std::f64::consts::PI, "eccentricity": e, "anomaly": zeta,
            });
            let text = json!({ "parameters": parameters, "Orbit": orbit, "Background": background, "Modes": modes })
                .to_string();
            std::fs::write(path, text).unwrap();
        }
    }
    on_every_instruction_set!(check);
}
