//! A signal that begins a given time before its peak.

use crate::common::*;
use seobnrv6ehm::*;
use std::f64::consts::PI;

fn from(params: &Params, time: f64) -> Waveform {
    solve(params.clone().set_time_before_peak(time).unwrap())
}

fn close(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-9 * b.abs()
}

/// Compares with the same binary under a long backward time; false if the model or the limits refuse that.
fn equals_a_longer_signal(params: &Params, random: &mut Random) -> bool {
    let Ok(plain) = try_solve(params) else { return false };
    let natural = (-summary(&plain).reference_time).max(300.0);
    let Ok(long) = try_solve(params.clone().set_backward_time(4.0 * natural).unwrap()) else { return false };
    for time in [random.uniform(1.0, 150.0), random.uniform(0.1, 1.0) * natural, random.uniform(1.0, 3.0) * natural] {
        let waveform = from(params, time);
        let (s, expected) = (summary(&waveform), summary(&long));
        assert_eq!(s.start_time, -time, "{params:?}");
        assert!((s.reference_time - expected.reference_time).abs() < 0.05, "{s:?}, {expected:?}: {params:?}");
        assert_eq!((s.outcome, s.orbits), (expected.outcome, expected.orbits));
        let mismatch = plain_mismatch(&long, &waveform, &VIEW);
        assert!(mismatch < 1e-6, "{mismatch} for {time}: {params:?}");
        let edge = mode(&waveform, 2, 2, list(&[-time * (1.0 + 1e-6), -time]));
        assert!(edge[0].norm() == 0.0 && edge[1].norm() > 0.0);
    }
    true
}

#[test]
fn bound_orbits_equal_a_longer_signal() {
    let mut random = Random::new(1);
    let mut compared = |_: &i32| {
        let binary = random.binary(1.0, 10.0);
        equals_a_longer_signal(&random.bound(binary, (2e-3, 0.02), 0.7), &mut random)
    };
    assert_most((0..40).filter(|round| compared(round)).count(), 40);
}

#[test]
fn captures_and_scatterings_equal_a_longer_signal() {
    let (mut random, mut captures) = (Random::new(2), 0);
    for _ in 0..40 {
        let binary @ (q, chi1, chi2) = (random.uniform(1.0, 5.0), random.uniform(-0.5, 0.5), random.uniform(-0.5, 0.5));
        let (energy, j) = totals(binary, random.log_uniform(1e-6, 1e-2), random.uniform(3.5, 5.2));
        let params = generic(q, chi1, chi2, random.uniform(50.0, 1000.0), energy, j);
        assert!(equals_a_longer_signal(&params, &mut random), "{params:?}");
        captures += usize::from(summary(&solve(&params)).outcome == Outcome::Capture);
    }
    assert!((25..40).contains(&captures), "{captures}");
}

#[test]
fn the_orbit_is_defined_where_it_was() {
    let params = bound(2.0, 0.3, -0.1, 0.008, 0.3, 1.0);
    let (plain, longer) = (solve(&params), from(&params, 2e5));
    let initial = [summary(&plain).reference_time, summary(&longer).reference_time];
    for variable in [OrbitVariable::Separation, OrbitVariable::AngularMomentum, OrbitVariable::RadialMomentum] {
        let [expected, found] = [(&plain, 0), (&longer, 1)].map(|(w, i)| orbit(w, variable, list(&initial[i..=i])));
        assert!(deviation(&found, &expected) < 1e-9);
    }
    let shorter = summary(&from(&params, 500.0));
    assert!(shorter.reference_time < shorter.start_time && (shorter.reference_time - initial[0]).abs() < 0.05);
}

#[test]
fn it_overrides_the_other_starts_but_keeps_the_reference_frequency() {
    let at_reference = bound(2.0, 0.3, -0.1, 0.01, 0.2, 1.0);
    let mut earlier = bound(2.0, 0.3, -0.1, 0.005, 0.2, 1.0);
    earlier.set_reference_frequency(0.01 / PI).unwrap().set_backward_time(1e5).unwrap();
    for time in [1e3, 1e6] {
        assert_eq!(summary(&from(&earlier, time)), summary(&from(&at_reference, time)));
    }
    let mut reset = at_reference.clone();
    reset.set_time_before_peak(1e3).unwrap().set_time_before_peak(0.0).unwrap();
    assert_eq!(summary(&solve(&reset)), summary(&solve(&at_reference)));
    for bad in [-1.0, f64::NAN, f64::INFINITY] {
        assert!(
            matches!(reset.set_time_before_peak(bad), Err(Error::Argument(text)) if text.contains("time_before_peak"))
        );
    }
}

#[test]
fn a_taper_lies_inside_that_time_or_before_it() {
    let mut params = bound(1.0, 0.0, 0.0, 0.01, 0.0, 0.0);
    let inside = summary(&from(params.set_taper(700.0, TaperPlacement::Inside).unwrap(), 1e4));
    assert!(close(inside.start_time, -1e4) && close(inside.taper_end_time, -9300.0));
    let before = summary(&from(params.set_taper(700.0, TaperPlacement::Before).unwrap(), 1e4));
    assert!(close(before.start_time, -10_700.0) && close(before.taper_end_time, -1e4));

    // The automatic one suits the orbit where the signal starts, and leaves the peak alone.
    params.set_taper(0.0, TaperPlacement::Inside).unwrap();
    for time in [5e3, 1e7] {
        let waveform = from(&params, time);
        let phases = orbit(&waveform, OrbitVariable::Phase, list(&[-time, summary(&waveform).taper_end_time]));
        assert!((1.9..2.5).contains(&((phases[1] - phases[0]) / (2.0 * PI))), "{phases:?}");
    }
    assert!(close(summary(&from(&params, 90.0)).taper_end_time, -60.0));
}

#[test]
fn the_start_time_tells_when_there_is_less() {
    // Far enough back, an unbound orbit is silent.
    let waveform = from(&generic(1.0, 0.0, 0.0, 200.0, 1.001, 1.0), 1e30);
    let start = summary(&waveform).start_time;
    assert!(start > -1e10 && orbit(&waveform, OrbitVariable::Separation, list(&[start]))[0] >= 1e6);

    // These orbits climb out of the strong field; in the second, the spins reverse Omega there.
    for binary @ (q, chi1, chi2) in [(1.0, 0.0, 0.0), (16.0, -0.6, -0.5)] {
        let (mut params, (energy, j)) = (paper(&geometric(q, chi1, chi2)), totals(binary, -0.012, 2.5));
        params.set_generic_orbit(30.0, energy, j, Direction::Outward).unwrap();
        assert!(matches!(try_solve(params.clone().set_backward_time(1e4).unwrap()), Err(Error::Domain(..))));
        let waveform = from(&params, 1e4);
        let s = summary(&waveform);
        assert!(s.start_time < s.reference_time && s.start_time > s.reference_time - 300.0);
        assert!(orbit(&waveform, OrbitVariable::Separation, list(&[s.start_time]))[0] < 4.0);
        assert!(peak(&spectra_at(&waveform, &VIEW, &[0.01])[0]) > 0.0);
    }

    let too_long = try_solve(bound(1.0, 0.0, 0.0, 0.01, 0.0, 0.0).set_time_before_peak(2e20).unwrap());
    assert!(matches!(too_long, Err(Error::Limit(_))));
}

#[test]
fn an_outward_scattering_peaks_at_a_periastron_within_that_time() {
    let mut params = geometric(1.0, 0.0, 0.0);
    params.set_generic_orbit(200.0, 1.02, 1.5, Direction::Outward).unwrap().set_scattering_end(500.0).unwrap();
    assert_eq!(summary(&from(&params, 100.0)).reference_time, 0.0);

    let (waveform, long) = (from(&params, 2000.0), solve(params.set_backward_time(5000.0).unwrap()));
    let r = orbit(&waveform, OrbitVariable::Separation, list(&[-20.0, 0.0, 20.0]));
    assert!(r[1] < r[0] && r[1] < r[2], "{r:?}");
    assert_eq!(summary(&waveform).start_time, -2000.0);
    assert!((summary(&waveform).reference_time - summary(&long).reference_time).abs() < 0.05);
}

/// The default model leaves such a past out.
#[test]
fn no_past_turns_a_signal_into_a_refusal() {
    let (mut random, mut skipped, mut shorter) = (Random::new(3), 0, 0);
    for _ in 0..3000 {
        let binary @ (q, chi1, chi2) = random.binary(1.0, 30.0);
        let (energy, j) = totals(binary, random.uniform(-0.02, 0.005), random.uniform(0.5, 5.0));
        let mut params = paper(&geometric(q, chi1, chi2));
        params.set_generic_orbit(random.uniform(12.0, 40.0), energy, j, Direction::Outward).unwrap();
        if try_solve(params.set_scattering_end(300.0).unwrap()).is_err() {
            skipped += 1;
            continue;
        }
        let waveform =
            try_solve(params.set_time_before_peak(1e5).unwrap()).unwrap_or_else(|e| panic!("{e}: {params:?}"));
        shorter += usize::from(summary(&waveform).start_time > -1e5);
    }
    assert_most(3000 - skipped, 3000);
    assert_most(shorter, 3000 - skipped);
}

/// The progress reports of a solve, each of which stands for a fixed amount of work, and its memory.
fn work(params: &Params) -> (usize, usize) {
    let (mut waveform, mut reports) = (Waveform::new(), Vec::new());
    let mut record = |fraction| {
        reports.push(fraction);
        true
    };
    waveform.solve_with_progress(params, &mut record).unwrap();
    assert!(reports.is_sorted() && reports.last() == Some(&1.0));
    (reports.len(), waveform.memory_bytes())
}

/// This signal is solved a second time, at the high accuracy, and the first solve must be the cheaper one.
#[test]
fn a_past_that_grows_very_eccentric_is_integrated_once_per_solve() {
    let mut params = bound(311.68725, -0.999, -0.47826676, 0.01074482, 0.6740258, -1.79866497);
    let both = work(params.set_time_before_peak(3e7).unwrap()).0;
    let high = work(params.set_accuracy(Accuracy::High)).0;
    assert!(both < 2 * high, "{both} against {high}");
}

#[test]
fn the_modes_before_it_are_never_built() {
    let params = physical(1.4, 1.4, 0.0, 0.0, 0.5, 0.9, 0.0);
    let (whole, cut) = (work(&params), work(params.clone().set_time_before_peak(4.0).unwrap()));
    assert!(cut.0 < whole.0 && 2 * cut.1 < whole.1, "{cut:?} against {whole:?}");
}

/// Harmonic n passes a frequency (n/2)^(8/3) times as long before the peak as the (2,2) mode does.
#[test]
fn it_fills_a_band_that_a_start_at_its_edge_does_not() {
    let params = physical(8.0, 2.0, 0.0, 0.0, 20.0, 0.0, 0.0);
    let natural = -summary(&solve(&params)).start_time;
    let band = Vec::from_iter((0..64 * 200).map(|k| 20.0 + f64::from(k) / 64.0));
    let complete = &spectra_at(&from(&params, 30.0 * natural), &VIEW, &band)[0];
    let missing = |waveform: &Waveform| {
        let found = &spectra_at(waveform, &VIEW, &band)[0];
        found.iter().zip(complete).map(|(a, b)| (a - b).norm_sqr()).sum::<f64>()
            / complete.iter().map(Complex64::norm_sqr).sum::<f64>()
    };
    let (at_edge, filled) = (missing(&solve(&params)), missing(&from(&params, 7.0 * natural)));
    assert!(at_edge > 0.005 && filled < 1e-6, "{at_edge}, {filled}");
}
