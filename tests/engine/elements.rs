//! Orbital elements: the inverse of the map to the initial state, at any time or averaged frequency.

use crate::common::*;
use crate::sweep::draws;
use seobnrv6ehm::*;
use std::f64::consts::{PI, TAU};

type Found = std::result::Result<Elements, NoElements>;
type Spins = (f64, f64, f64);

fn at_times(waveform: &Waveform, times: &[f64]) -> Vec<Found> {
    let mut found = vec![Err(NoElements::NotReached); times.len()];
    waveform.elements(Times::List(times), &mut found).unwrap();
    found
}

fn at_frequencies(waveform: &Waveform, f22: &[f64]) -> Vec<Found> {
    let mut found = vec![Err(NoElements::NotReached); f22.len()];
    waveform.elements_at_frequencies(f22, &mut found).unwrap();
    found
}

fn restarted((q, chi1, chi2): Spins, elements: &Elements, anomaly: Anomaly) -> Waveform {
    let mut params = geometric(q, chi1, chi2);
    solve(params.set_bound_orbit(elements.f22, elements.eccentricity, anomaly).unwrap().set_limits(2e6, 1e13).unwrap())
}

/// The mismatch, with the peaks together and nothing optimised, between a signal and one that starts from its elements.
#[track_caller]
fn restart_mismatch(binary: Spins, waveform: &Waveform, elements: &Elements) -> f64 {
    let again = restarted(binary, elements, Anomaly::Relativistic(elements.relativistic_anomaly));
    let start = summary(&again).start_time;
    assert!((start / elements.time - 1.0).abs() < 1e-3, "starts at {start}, for {elements:?}");
    mismatch_between((waveform, &VIEW), (&again, &View { phi_ref: VIEW.phi_ref + elements.phase, ..VIEW }))
}

#[test]
fn a_solve_from_the_elements_gives_the_same_signal() {
    let (mut random, mut compared) = (Random::new(140), 0);
    for draw in 0..150 {
        let binary = random.binary(1.0, if draw % 5 == 0 { 1000.0 } else { 20.0 });
        let Ok(waveform) = try_solve(&random.bound(binary, (5e-4, 0.03), 0.9)) else { continue };
        let start = summary(&waveform).start_time;
        let times = [random.uniform(1.0, 2.0), random.uniform(0.0, 1.0), random.log_uniform(1e-3, 1.0)];
        let mut found = at_times(&waveform, &times.map(|fraction| fraction * start));
        let f22 = at_times(&waveform, &[start])[0].unwrap().f22;
        found.extend(at_frequencies(&waveform, &[f22 * random.uniform(0.7, 1.0), f22 * random.uniform(1.0, 2.0)]));
        for elements in found.iter().flatten() {
            let again = restarted(binary, elements, Anomaly::Mean(elements.mean_anomaly));
            if summary(&again).warnings.long_period {
                continue;
            }
            let mismatch = restart_mismatch(binary, &waveform, elements);
            assert!(mismatch < 1e-6, "{mismatch:e} for {binary:?} from {elements:?}");
            compared += 1;
        }
    }
    assert_most(compared, 5 * 150);
}

/// An error of the state is magnified by all the phase that is left.
#[test]
fn that_holds_over_a_million_orbits_and_after_a_capture() {
    let binary = (3.0, 0.4, -0.2);
    let (energy, j) = totals(binary, 1e-5, 5.5);
    for (params, orbits) in
        [(bound(3.0, 0.4, -0.2, 2e-5, 0.3, 1.0), 1e6), (generic(3.0, 0.4, -0.2, 1e3, energy, j), 10.0)]
    {
        let waveform = solve(params.clone().set_limits(2e6, 1e13).unwrap());
        let s = summary(&waveform);
        assert!(s.orbits > orbits, "{}", s.orbits);
        for elements in at_times(&waveform, &[0.81, 0.5, 0.23].map(|fraction| fraction * s.start_time)) {
            let mismatch = restart_mismatch(binary, &waveform, &elements.unwrap());
            assert!(mismatch < 1e-6, "{mismatch:e} from {elements:?}");
        }
    }
}

/// At the initial state itself the input is returned; a moment later the map must be inverted.
#[test]
fn the_map_is_inverted_and_both_anomalies_give_the_state() {
    let mut random = Random::new(141);
    for _ in 0..100 {
        let (binary @ (q, chi1, chi2), (omega, e, zeta)) =
            (random.binary(1.0, 30.0), random.elements((2e-3, 8e-3), 0.5));
        let waveform = solve(bound(q, chi1, chi2, omega, e, zeta).set_accuracy(Accuracy::High));
        let start = summary(&waveform).reference_time;
        let found = at_times(&waveform, &[start, start + 1e-6, 0.6 * start]);
        for elements in found[..2].iter().map(|found| found.unwrap()) {
            let vector = Complex64::from_polar(elements.eccentricity, elements.relativistic_anomaly);
            assert!((vector - Complex64::from_polar(e, zeta)).norm() < 1e-7, "{elements:?} for {e}, {zeta}");
            assert!((elements.f22 * PI / omega - 1.0).abs() < 1e-8 && elements.phase.abs() < 1e-7);
        }
        let later = found[2].unwrap();
        assert!([later.relativistic_anomaly, later.mean_anomaly].iter().all(|angle| (0.0..=TAU).contains(angle)));
        for anomaly in [Anomaly::Relativistic(later.relativistic_anomaly), Anomaly::Mean(later.mean_anomaly)] {
            let again = restarted(binary, &later, anomaly);
            for variable in [OrbitVariable::Separation, OrbitVariable::RadialMomentum, OrbitVariable::AngularMomentum] {
                let there = orbit(&again, variable, list(&[summary(&again).reference_time]))[0];
                let here = orbit(&waveform, variable, list(&[later.time]))[0];
                assert!((there - here).abs() < 1e-5 * here.abs().max(1.0), "{variable:?}: {there} for {here}");
            }
        }
    }
}

/// Peters 1964, Eq. (5.11): a (1 - e^2) e^(-12/19) (1 + 121 e^2/304)^(-870/2299) is constant, with a ~ f^(-2/3).
#[test]
fn a_wide_orbit_follows_peters_in_both_directions() {
    let invariant = |&Elements { f22, eccentricity: e, .. }: &Elements| {
        f22.powf(-2.0 / 3.0)
            * (1.0 - e * e)
            * e.powf(-12.0 / 19.0)
            * (1.0 + 121.0 / 304.0 * e * e).powf(-870.0 / 2299.0)
    };
    let waveform = solve(&physical(1.4, 1.3, 0.0, 0.0, 1.0, 0.3, 0.0));
    let found: Vec<_> = at_frequencies(&waveform, &[1.0, 0.6, 2.0]).into_iter().map(|found| found.unwrap()).collect();
    assert!(found[1].eccentricity > 0.4 && found[2].eccentricity < 0.2);
    assert!(found.iter().all(|elements| (invariant(elements) / invariant(&found[0]) - 1.0).abs() < 3e-3), "{found:?}");
}

#[test]
fn times_and_frequencies_agree_wherever_the_signal_begins() {
    let params = physical(20.0, 12.0, 0.3, -0.4, 12.0, 0.2, 2.0);
    let f22 = [25.0, 8.0, 12.0, 17.0];
    let expected = at_frequencies(&solve(&params), &f22);
    for time_before_peak in [0.0, 0.2, 100.0] {
        let waveform = solve(params.clone().set_time_before_peak(time_before_peak).unwrap());
        for (&f, expected) in f22.iter().zip(expected.iter().map(|found| found.unwrap())) {
            for found in [at_frequencies(&waveform, &[f])[0], at_times(&waveform, &[expected.time])[0]] {
                let found = found.unwrap();
                assert!(
                    (found.f22 / f - 1.0).abs() < 1e-6 && (found.eccentricity - expected.eccentricity).abs() < 1e-6
                );
                assert!((found.phase - expected.phase).abs() < 1e-4, "{found:?} for {expected:?}");
            }
        }
    }
}

/// With a light body the frequency rises more slowly than it wobbles.
#[test]
fn of_several_passes_the_nearest_to_the_initial_state_is_taken() {
    let waveform = solve(&bound(100.0, 0.0, 0.0, 0.012, 0.5, 3.0));
    let start = summary(&waveform).start_time;
    for side in [-1.0, 1.0] {
        let times: Vec<f64> = (0..3000).map(|i| start + side * 5.0 * f64::from(i)).collect();
        let f22: Vec<f64> = at_times(&waveform, &times).iter().map(|found| found.unwrap().f22).collect();
        let wanted = f22[1500..2000].iter().sum::<f64>() / 500.0;
        let passes: Vec<_> = (1..3000).filter(|&i| (f22[i] > wanted) != (f22[i - 1] > wanted)).collect();
        let time = at_frequencies(&waveform, &[wanted])[0].unwrap().time;
        assert!(passes.len() > 2 && (time - times[passes[0]]).abs() <= 5.0, "{time} for {passes:?} from {start}");
    }
}

#[test]
fn a_past_that_fails_leaves_the_known_one_as_it_was() {
    let (mut random, mut failed) = (Random::new(141), 0);
    for _ in 0..100 {
        let (binary, most_orbits) = (random.binary(1.0, 10.0), random.log_uniform(400.0, 4000.0));
        let waveform = solve(random.bound(binary, (0.008, 0.01), 0.3).set_limits(most_orbits, 1e11).unwrap());
        let near = 1.5 * summary(&waveform).start_time;
        let found = at_times(&waveform, &[near, near * random.log_uniform(10.0, 1e4), near]);
        failed += usize::from(found[1] == Err(NoElements::NotReached));
        assert!(found[0].is_ok() && (found[1] != Err(NoElements::NotReached) || found[0] == found[2]), "{found:?}");
    }
    assert!(failed > 0);
}

#[test]
fn a_point_without_elements_says_why_and_spoils_no_other() {
    use NoElements::*;
    let reasons = |found: Vec<Found>| found.iter().map(|found| found.err()).collect::<Vec<_>>();
    let inspiral = solve(&bound(2.0, 0.0, 0.0, 0.01, 0.2, 0.0));
    let times = [-1e5, -f64::MAX, -2e5, -1e20, -1e3, -5.0, 40.0, f64::MAX];
    let (early, late) = (Some(NotReached), Some(StrongField));
    assert_eq!(reasons(at_times(&inspiral, &times)), [None, early, None, early, None, late, late, late]);
    let f22 = [2e-3, 5e-324, 1e-3, 1e-12, 5e-3, 0.05, f64::MAX];
    // Far enough back, this binary was captured.
    assert_eq!(reasons(at_frequencies(&inspiral, &f22)), [None, Some(Unbound), None, Some(Unbound), None, late, late]);

    let limited = solve(bound(2.0, 0.0, 0.0, 0.01, 0.2, 0.0).set_limits(200.0, 1e11).unwrap());
    assert_eq!(reasons(at_frequencies(&limited, &[2e-3, 1e-4, 2e-3])), [None, early, None]);
    let found = at_times(&limited, &[-1e5, -1e7, -1e5]);
    assert_eq!(reasons(found.clone()), [None, early, None]);
    assert!((found[0].unwrap().phase - found[2].unwrap().phase).abs() < 1e-6);

    let capture = solve(&generic(1.0, 0.0, 0.0, 1e3, 1.00001, 1.15));
    let start = summary(&capture).start_time;
    assert_eq!(reasons(at_times(&capture, &[2.0 * start, start, 0.3 * start])), [Some(Unbound), Some(Unbound), None]);
    let flyby = solve(&generic(1.0, 0.0, 0.0, 200.0, 1.02, 1.6));
    assert_eq!(reasons(at_times(&flyby, &[-500.0, 0.0, 1e9])), [Some(Unbound); 3]);
    assert_eq!(reasons(at_frequencies(&flyby, &[1e-3, 0.1])), [Some(Unbound); 2]);
}

/// Densely through the last orbits, where each of the model's refusals begins.
#[test]
fn the_model_accepts_all_elements_that_are_returned() {
    let (mut random, mut counts) = (Random::new(142), [0; 2]);
    for _ in 0..40 {
        let binary @ (q, chi1, chi2) = random.binary(1.0, 10.0);
        let waveform = solve(&bound(q, chi1, chi2, 0.006, random.uniform(0.0, 0.7), PI));
        let times: Vec<f64> = (0..40).map(|_| -random.log_uniform(5.0, 3000.0)).collect();
        for found in at_times(&waveform, &times) {
            counts[usize::from(found.is_ok())] += 1;
            if let Ok(elements) = found {
                assert!(restart_mismatch(binary, &waveform, &elements) < 1e-6, "{binary:?} from {elements:?}");
            }
        }
    }
    assert!(counts.iter().all(|&count| count > 400), "{counts:?}");
}

/// The sweep's draws, with all their options; SEOB6_ELEMENT_DRAWS asks for more of them.
#[test]
fn any_signal_gives_finite_elements_or_a_reason() {
    let total = std::env::var("SEOB6_ELEMENT_DRAWS").map_or(200, |text| text.parse().unwrap());
    let mut counts = [0; 2];
    for seed in 0..total {
        let random = &mut Random::new(seed);
        let draw = if seed % 2 == 0 { draws::bound_draw } else { draws::generic_draw };
        let Ok(waveform) = try_solve(&draw(random, 1.0, 100.0).params) else { continue };
        let times = [-random.log_uniform(1.0, 1e9), summary(&waveform).reference_time * random.uniform(0.0, 2.0)];
        let (mut by_time, mut by_frequency) = ([Err(NoElements::Unbound); 2], [Err(NoElements::Unbound)]);
        let found = waveform.elements(Times::List(&times), &mut by_time);
        let found = found.and(waveform.elements_at_frequencies(&[random.log_uniform(1e-5, 0.03)], &mut by_frequency));
        assert_eq!(found, Ok(()), "seed {seed}");
        for found in by_time.iter().chain(&by_frequency) {
            counts[usize::from(found.is_ok())] += 1;
            let Ok(Elements { time, f22, eccentricity, relativistic_anomaly, mean_anomaly, phase, .. }) = *found else {
                continue;
            };
            let is_finite = [time, relativistic_anomaly, mean_anomaly, phase].iter().all(|x| x.is_finite());
            assert!(is_finite && f22 > 0.0 && (0.0..1.0).contains(&eccentricity), "seed {seed}: {found:?}");
        }
    }
    assert!(counts.iter().all(|&count| 2 * count > total), "{counts:?}");
}
