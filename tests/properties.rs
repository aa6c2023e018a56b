//! The paper's own checks of the model, on random binaries. docs/robustness.md says where the model itself breaks them.

mod common;

use common::*;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use seobnrv6ehm::*;
use std::f64::consts::TAU;

fn config() -> Config {
    Config { rng_seed: RngSeed::Fixed(2026), failure_persistence: None, ..Config::default() }
}

fn binary(max_q: f64, max_spin: f64) -> impl Strategy<Value = (f64, f64, f64)> {
    ((0.0..max_q.ln()).prop_map(f64::exp), -max_spin..max_spin, -max_spin..max_spin)
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn the_22_mode_dominates((q, chi1, chi2) in binary(100.0, 0.999), e in 0.0..0.8, zeta in 0.0..TAU) {
        let Ok(waveform) = try_solve(&bound(q, chi1, chi2, 0.015 * f64::powf(1.0 - e * e, 1.5), e, zeta)) else { return Ok(()) };
        let times = (Times::Uniform { t0: -3000.0, dt: 1.0 }, 3200);
        let peaks = MODES.map(|(l, m)| peak(&mode(&waveform, l, m as i32, times)));
        prop_assert!(peaks[1..].iter().all(|&other| other < peaks[0]), "{peaks:?}");
    }

    #[test]
    fn a_plunge_whose_22_mode_does_not_dominate_is_flagged((q, chi1, chi2) in binary(100.0, 0.99), excess in 0.001..0.5, l in 0.3..1.5) {
        let binary = Binary::new(q, 1.0, chi1, chi2).unwrap();
        let nu = binary.symmetric_mass_ratio();
        let Ok(waveform) = try_solve(&generic(q, chi1, chi2, 300.0, 1.0 + nu * excess, nu * l + binary.total_spin())) else { return Ok(()) };
        let peaks = MODES.map(|(l, m)| peak(&mode(&waveform, l, m as i32, grid(&waveform, 0.5))));
        prop_assert!(peak(&peaks[1..]) < 1.05 * peaks[0] || summary(&waveform).warnings.higher_modes, "{peaks:?}");
    }

    #[test]
    fn circular_amplitude_and_frequency_rise_up_to_the_peak((q, chi1, chi2) in binary(10.0, 0.9)) {
        let waveform = at_accuracy(&bound(q, chi1, chi2, 0.012, 0.0, 0.0), Accuracy::High).unwrap();
        let h = mode(&waveform, 2, 2, (Times::Uniform { t0: summary(&waveform).merger.unwrap().matching_time - 2000.0, dt: 1.0 }, 2001));
        let frequencies: Vec<f64> = h.windows(2).map(|pair| (pair[0] * pair[1].conj()).arg()).collect();
        prop_assert!(h.is_sorted_by_key(|h| h.norm()), "amplitude");
        prop_assert!(frequencies.is_sorted(), "frequency");
    }

    #[test]
    fn a_tiny_change_of_a_bound_orbit_changes_little((q, chi1, chi2) in binary(20.0, 0.99), e in 0.0..0.7, zeta in 0.0..TAU, which in 0..6usize) {
        let mut inputs = [q, chi1, chi2, 0.01 * f64::powf(1.0 - e * e, 1.5), e, zeta];
        let run = |[q, chi1, chi2, omega, e, zeta]: [f64; 6]| solve(&bound(q, chi1, chi2, omega, e, zeta));
        let before = run(inputs);
        inputs[which] += 1e-9 * if which == 3 { inputs[3] } else { 1.0 };
        prop_assert!(plain_mismatch(&run(inputs), &before, &VIEW) < 1e-6);
    }

    #[test]
    fn a_tiny_change_of_a_generic_orbit_changes_little((q, chi1, chi2) in binary(10.0, 0.9), excess in 0.002..0.1, l in 2.5..8.0, which in 0..6usize) {
        let binary = Binary::new(q, 1.0, chi1, chi2).unwrap();
        let nu = binary.symmetric_mass_ratio();
        let mut inputs = [q, chi1, chi2, 200.0, 1.0 + nu * excess, nu * l + binary.total_spin()];
        let run = |[q, chi1, chi2, r, energy, j]: [f64; 6]| try_solve(&generic(q, chi1, chi2, r, energy, j));
        let Ok(before) = run(inputs) else { return Ok(()) };
        // Near the threshold of capture the first return takes long, and hangs on a tiny binding energy.
        prop_assume!(summary(&before).end_time - summary(&before).start_time < 1e4);
        inputs[which] += 1e-9;
        prop_assert!(plain_mismatch(&run(inputs).unwrap(), &before, &VIEW) < 1e-6);
    }

    #[test]
    fn the_duration_falls_as_e_grows((q, chi1, chi2) in binary(100.0, 0.999), e in 0.0..0.7, zeta in 0.0..TAU) {
        let duration = |e: f64| -summary(&solve(&bound(q, chi1, chi2, 0.002, e, zeta))).start_time;
        prop_assert!(duration(e + 0.03) < duration(e));
    }
}
