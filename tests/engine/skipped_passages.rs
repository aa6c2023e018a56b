//! The late signal of a barely bound orbit, whose early passages are skipped.

use crate::common::*;
use rayon::prelude::*;
use seobnrv6ehm::*;

fn captures(seed: u64, count: usize) -> Vec<Params> {
    let mut random = Random::new(seed);
    (0..count).map(|_| random.capture()).collect()
}

/// Equal masses on a parabola with this L.
fn parabola(l: f64, time_before_peak: f64) -> Params {
    generic(1.0, 0.0, 0.0, 1e4, 1.0, 0.25 * l).set_time_before_peak(time_before_peak).unwrap().clone()
}

fn whole(params: &Params) -> Params {
    params.clone().set_time_before_peak(0.0).unwrap().clone()
}

/// The mismatch also holds the azimuth, which is the sum of all the orbits.
#[track_caller]
fn assert_same_end(late: &Waveform, whole: &Waveform, params: &Params) {
    let (mismatch, [s, expected]) = (plain_mismatch(whole, late, &VIEW), [late, whole].map(summary));
    assert!(mismatch < 1e-6, "{mismatch}: {params:?}");
    assert!((s.orbits - expected.orbits).abs() < 1e-5, "{s:?}, {expected:?}");
    assert!((s.reference_time / expected.reference_time - 1.0).abs() < 1e-4, "{s:?}, {expected:?}");
    assert_eq!((s.outcome, s.warnings.long_period), (expected.outcome, expected.warnings.long_period));
}

#[test]
fn the_capture_prior_is_never_too_long() {
    let results: Vec<_> =
        captures(1, 1500).par_iter().map(|params| try_solve(&paper(params)).map(|w| summary(&w))).collect();
    assert!(!results.iter().any(|result| matches!(result, Err(Error::Limit(_)))));
    assert_most(results.iter().flatten().count(), results.len());
    assert!(results.iter().flatten().all(|s| (s.start_time + 2.0).abs() < 1e-9));
}

#[test]
fn it_ends_as_the_whole_signal_does() {
    let mut random = Random::new(2);
    let spinning = (0..30).map(|_| {
        let (binary @ (q, chi1, chi2), l) = (random.binary(1.0, 10.0), random.uniform(7.0, 11.0));
        let (energy, j) = totals(binary, -random.log_uniform(1e-9, 3e-5), l);
        let (mut params, direction) = (geometric(q, chi1, chi2), random.pick(&[Direction::Inward, Direction::Outward]));
        params.set_generic_orbit(random.log_uniform(200.0, 2e4), energy, j, direction).unwrap();
        params.set_time_before_peak(random.log_uniform(100.0, 1e6)).unwrap().clone()
    });
    let draws: Vec<Params> = spinning.chain(captures(3, 40)).collect();
    let compare = |params: &Params| {
        let longer = at_accuracy(&whole(params), Accuracy::High).ok()?;
        assert_same_end(&solve(params), &longer, params);
        Some(summary(&longer).warnings.long_period)
    };
    let flagged: Vec<bool> = draws.par_iter().filter_map(compare).collect();
    // Only a signal with a long period skips passages.
    assert_most(flagged.iter().filter(|&&flag| flag).count(), draws.len());
}

#[test]
fn it_ends_as_the_reference_stepper_does() {
    let params = parabola(8.0, 3000.0);
    let reference = at_accuracy(&params, Accuracy::Reference).unwrap();
    assert!(summary(&reference).warnings.long_period);
    // Without the skip too, the warning leaves the promise for the late signal.
    assert_same_end(&reference, &solve(&whole(&params)), &params);
    for set in instruction_sets() {
        assert_same_end(&solve(params.clone().set_instruction_set(Some(set)).unwrap()), &reference, &params);
    }
}

#[test]
fn the_limits_count_what_is_computed() {
    let mut params = parabola(20.0, 3000.0);
    assert!(matches!(try_solve(&whole(&params)), Err(Error::Limit(_))));
    let waveform = solve(params.set_limits(100.0, 1e9).unwrap());
    let s = summary(&waveform);
    assert!(s.orbits > 4e4 && s.reference_time < -5e11 && s.warnings.long_period, "{s:?}");
    assert!(waveform.memory_bytes() < 1_000_000, "{}", waveform.memory_bytes());
    for (orbits, duration) in [(10.0, 1e9), (100.0, 1e4)] {
        assert!(matches!(try_solve(params.set_limits(orbits, duration).unwrap()), Err(Error::Limit(_))));
    }
    // Too many orbits to keep their phase, and a signal that is wanted from before the second passage.
    for params in [parabola(130.0, 3000.0), parabola(20.0, 1e12)] {
        assert!(matches!(try_solve(&params), Err(Error::Limit(_))));
    }
}

/// The first period is Kepler's for the energy that a parabola radiates, 85 pi nu^2/(12 sqrt(2) r_p^(7/2)) (Turner 1977),
/// and the n-th is n^(-3/2) of that.
#[test]
fn the_time_of_a_wide_orbit_is_a_sum_of_keplers_periods() {
    let l: f64 = 50.0;
    let binding = 85.0 * std::f64::consts::PI * 0.25 / (12.0 * 2f64.sqrt() * (0.5 * l * l).powf(3.5));
    let expected = 2.612 * std::f64::consts::TAU * (2.0 * binding).powf(-1.5);
    let mut params = generic(1.0, 0.0, 0.0, 1e6, 1.0, 0.25 * l);
    let waveforms = [Accuracy::Default, Accuracy::High]
        .map(|accuracy| at_accuracy(params.set_time_before_peak(3000.0).unwrap(), accuracy).unwrap());
    assert!((summary(&waveforms[0]).reference_time / expected + 1.0).abs() < 0.03, "{:?}", summary(&waveforms[0]));
    assert_same_end(&waveforms[0], &waveforms[1], &params);
}

#[test]
fn its_elements_start_the_same_signal() {
    // The whole orbit is within the limits, and beyond them.
    for l in [9.0, 20.0] {
        let (late, mut found) = (solve(&parabola(l, 5000.0)), [Err(NoElements::NotReached)]);
        late.elements(Times::List(&[-4000.0]), &mut found).unwrap();
        let Elements { f22, eccentricity, relativistic_anomaly, phase, .. } = found[0].unwrap();
        let again = solve(&bound(1.0, 0.0, 0.0, std::f64::consts::PI * f22, eccentricity, relativistic_anomaly));
        assert!((summary(&again).reference_time + 4000.0).abs() < 1.0, "{:?}", summary(&again));
        let mismatch = mismatch_between((&late, &VIEW), (&again, &View { phi_ref: VIEW.phi_ref + phase, ..VIEW }));
        assert!(mismatch < 1e-6, "{mismatch} for L = {l}");
    }
}
