//! The paper's own checks of the model, on random binaries. docs/robustness.md says where the model itself breaks them.

use crate::common::*;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestCaseResult, TestRunner};
use seobnrv6ehm::*;
use std::cell::Cell;
use std::f64::consts::TAU;

/// The property must hold on 256 draws. Skipped ones do not count, and more than `max_skipped` fail the test.
fn check<S: Strategy>(draws: S, max_skipped: u32, property: impl Fn(S::Value) -> TestCaseResult) {
    let mut runner = TestRunner::new(Config {
        cases: 256,
        max_global_rejects: max_skipped,
        rng_seed: RngSeed::Fixed(2026),
        failure_persistence: None,
        ..Config::default()
    });
    runner.run(&draws, property).unwrap_or_else(|error| panic!("{error}\n{runner}"));
}

/// Skips a draw that is refused for one of the expected reasons, and fails on any other error.
fn accepted(params: &Params, expected: &[Refusal]) -> std::result::Result<Waveform, TestCaseError> {
    try_solve(params).map_err(|error| match error {
        Error::Domain(reason, _) if expected.contains(&reason) => TestCaseError::reject(format!("{reason:?}")),
        other => TestCaseError::fail(other.to_string()),
    })
}

fn binary(max_q: f64, max_spin: f64) -> impl Strategy<Value = (f64, f64, f64)> {
    ((0.0..max_q.ln()).prop_map(f64::exp), -max_spin..max_spin, -max_spin..max_spin)
}

#[test]
fn the_22_mode_dominates() {
    check((binary(100.0, 0.999), 0.0..0.8, 0.0..TAU), 0, |((q, chi1, chi2), e, zeta)| {
        let waveform = solve(&bound(q, chi1, chi2, 0.015 * f64::powf(1.0 - e * e, 1.5), e, zeta));
        let times = (Times::Uniform { t0: -3000.0, dt: 1.0 }, 3200);
        let peaks = MODES.map(|(l, m)| peak(&mode(&waveform, l, m as i32, times)));
        prop_assert!(peaks[1..].iter().all(|&other| other < peaks[0]), "{peaks:?}");
        Ok(())
    });
}

#[test]
fn a_plunge_whose_22_mode_does_not_dominate_is_flagged() {
    let (outweighed, unflagged) = (Cell::new(0), Cell::new(0));
    check((binary(100.0, 0.99), 0.001..0.5, 0.3..1.5), 100, |((q, chi1, chi2), excess, l)| {
        let (energy, j) = totals((q, chi1, chi2), excess, l);
        let expected = [Refusal::EquationsFail, Refusal::AmplitudeTooLarge];
        let waveform = accepted(&paper(&generic(q, chi1, chi2, 300.0, energy, j)), &expected)?;
        let peaks = MODES.map(|(l, m)| peak(&mode(&waveform, l, m as i32, grid(&waveform, 0.5))));
        let (dominates, flagged) = (peak(&peaks[1..]) < 1.05 * peaks[0], summary(&waveform).warnings.higher_modes);
        prop_assert!(dominates || flagged, "{peaks:?}");
        outweighed.set(outweighed.get() + u32::from(!dominates));
        unflagged.set(unflagged.get() + u32::from(!flagged));
        Ok(())
    });
    assert!(outweighed.get() >= 10 && unflagged.get() >= 10, "{outweighed:?}, {unflagged:?}");
}

#[test]
fn circular_amplitude_and_frequency_rise_up_to_the_peak() {
    check(binary(10.0, 0.9), 0, |(q, chi1, chi2)| {
        let waveform = at_accuracy(&bound(q, chi1, chi2, 0.012, 0.0, 0.0), Accuracy::High).unwrap();
        let t0 = summary(&waveform).merger.unwrap().matching_time - 2000.0;
        let h = mode(&waveform, 2, 2, (Times::Uniform { t0, dt: 1.0 }, 2001));
        let frequencies: Vec<f64> = h.windows(2).map(|pair| (pair[0] * pair[1].conj()).arg()).collect();
        prop_assert!(h.is_sorted_by_key(|h| h.norm()), "amplitude");
        prop_assert!(frequencies.is_sorted(), "frequency");
        Ok(())
    });
}

#[test]
fn a_tiny_change_of_a_bound_orbit_changes_little() {
    check((binary(20.0, 0.99), 0.0..0.7, 0.0..TAU, 0..6usize), 0, |((q, chi1, chi2), e, zeta, which)| {
        let mut inputs = [q, chi1, chi2, 0.01 * f64::powf(1.0 - e * e, 1.5), e, zeta];
        let run = |[q, chi1, chi2, omega, e, zeta]: [f64; 6]| solve(&bound(q, chi1, chi2, omega, e, zeta));
        let before = run(inputs);
        inputs[which] += 1e-9 * if which == 3 { inputs[3] } else { 1.0 };
        prop_assert!(plain_mismatch(&run(inputs), &before, &VIEW) < 1e-6);
        Ok(())
    });
}

#[test]
fn a_tiny_change_of_a_generic_orbit_changes_little() {
    check((binary(10.0, 0.9), 0.002..0.1, 2.5..8.0, 0..6usize), 0, |((q, chi1, chi2), excess, l, which)| {
        let (energy, j) = totals((q, chi1, chi2), excess, l);
        let mut inputs = [q, chi1, chi2, 200.0, energy, j];
        let params = |[q, chi1, chi2, r, energy, j]: [f64; 6]| paper(&generic(q, chi1, chi2, r, energy, j));
        let before = solve(&params(inputs));
        inputs[which] += 1e-9;
        prop_assert!(plain_mismatch(&solve(&params(inputs)), &before, &VIEW) < 1e-6);
        Ok(())
    });
}

#[test]
fn the_duration_falls_as_e_grows() {
    check((binary(100.0, 0.999), 0.0..0.7, 0.0..TAU), 0, |((q, chi1, chi2), e, zeta)| {
        let duration = |e: f64| -summary(&solve(&bound(q, chi1, chi2, 0.002, e, zeta))).start_time;
        prop_assert!(duration(e + 0.03) < duration(e));
        Ok(())
    });
}
