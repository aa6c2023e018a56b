//! What a network refuses, what it ignores, and what its users may do at once.

use crate::common::observation::*;
use crate::common::*;
use rayon::prelude::*;
use seobnrv6ehm::*;
use std::f64::consts::{PI, TAU};

fn scene() -> (Observation, Waveform, Sight) {
    let mut random = Random::new(8);
    let mut observation = Observation::new(4.0, (F_MIN, 512.0), Noise::Smooth, &mut random);
    let (waveform, mut sight) = (observation.solve(&Source::new(30.0, 20.0, 0.3)).unwrap(), Sight::random(&mut random));
    observation.inject(&waveform, &mut sight, 20.0);
    (observation, waveform, sight)
}

fn evaluate(network: &Network, waveform: &Waveform, sight: &Sight) -> Result<f64> {
    sight.with(|at| Overlaps::new().evaluate(network, waveform, at)).map(|found| found.log_likelihood_ratio)
}

#[track_caller]
fn assert_refused<T>(result: Result<T>, words: &str) {
    let error = result.err().expect(words);
    assert!(matches!(error, Error::Argument(_)) && error.to_string().contains(words), "{error}");
}

#[test]
fn bad_recordings_are_refused_and_change_nothing() {
    let (observation, waveform, sight) = scene();
    let (mut network, strain, psd) = (observation.network(), &observation.strains[0], &observation.psds[0]);
    let (before, good) = (
        evaluate(&network, &waveform, &sight),
        Recording { start_time: 0.0, delta_f: 0.25, strain, psd, f_min: 20.0, f_max: 500.0 },
    );
    let (mut gap, mut hole, mut nothing, silence) =
        (strain.clone(), psd.clone(), psd.clone(), vec![f64::INFINITY; psd.len()]);
    (gap[400].im, hole[404], nothing[80]) = (f64::NAN, f64::NAN, 0.0);
    for (recording, words) in [
        (Recording { strain: &gap, ..good }, "strain[400] = NaN, at the frequency 100"),
        (Recording { psd: &hole, ..good }, "psd[404] = NaN"),
        (Recording { psd: &nothing, ..good }, "psd[80] = 0"),
        (Recording { psd: &psd[1..], ..good }, "the length of psd = 2048"),
        (Recording { f_min: 600.0, f_max: 700.0, ..good }, "the band is empty"),
        (Recording { f_min: 100.0, f_max: 50.0, ..good }, "the band is empty"),
        (Recording { psd: &silence, ..good }, "the band is empty"),
        (Recording { strain: &[], psd: &[], ..good }, "the band is empty"),
        (Recording { delta_f: 0.125, ..good }, "the first detector's 0.25"),
        (Recording { start_time: f64::NAN, ..good }, "start_time"),
    ] {
        assert_refused(network.add(&recording), words);
    }
    assert_eq!(evaluate(&network, &waveform, &sight), before);
}

#[test]
fn bad_placements_and_priors_are_refused() {
    let (observation, waveform, sight) = scene();
    let mut network = observation.network();
    assert_refused(evaluate(&Network::new(), &waveform, &sight), "no detector");
    assert_refused(evaluate(&network, &Waveform::new(), &sight), "unsolved");
    assert_refused(evaluate(&network, &waveform, &Sight { time: 2.0, ..sight.clone() }), "the clock of start_time");
    assert_refused(
        evaluate(&network, &waveform, &Sight { responses: sight.responses[1..].into(), ..sight.clone() }),
        "responses = 2",
    );
    let over = Marginals { time: true, ..Marginals::default() };
    assert_refused(sight.with(|at| Overlaps::new().marginalize(&network, &waveform, at, over)), "no prior of the time");
    for (values, densities, words) in [
        (&[2.0, 1.0][..], &[1.0, 1.0][..], "distances[1] = 1"),
        (&[-1.0, 1.0], &[1.0, 1.0], "distances[0] = -1"),
        (&[1.0, 2.0], &[1.0, -1.0], "densities[1] = -1"),
        (&[1.0, 2.0], &[0.0, 0.0], "the integral"),
        (&[1.0], &[1.0], "at least 2"),
    ] {
        assert_refused(network.set_distance_prior(&Prior { values, densities }), words);
    }
}

/// Whatever the strain is where it has no weight; and each detector may have a start and a band of its own.
#[test]
fn infinite_noise_means_no_weight() {
    let (mut observation, waveform, sight) = scene();
    let (bands, mut network) = ([(20.0, 512.0), (31.0, 60.0), (130.0, f64::INFINITY)], Network::new());
    for (detector, (f_min, f_max)) in bands.into_iter().enumerate() {
        let (psd, shift) = (&mut observation.psds[detector], 0.3 * detector as f64);
        psd[200..230].fill(f64::INFINITY);
        let shifted = |(bin, d): (usize, &Complex64)| d * Complex64::cis(TAU * 0.25 * bin as f64 * shift);
        let mut strain = Vec::from_iter(observation.strains[detector].iter().enumerate().map(shifted));
        (strain[210], strain[10], psd[5]) = (f64::NAN.into(), f64::INFINITY.into(), f64::NAN);
        let start_time = TRIGGER - 2.0 + shift;
        network.add(&Recording { start_time, delta_f: 0.25, strain: &strain, psd, f_min, f_max }).unwrap();
        (0..psd.len())
            .filter(|&bin| !(f_min..=f_max).contains(&(0.25 * bin as f64)))
            .for_each(|bin| psd[bin] = f64::INFINITY);
    }
    let (found, expected) =
        (evaluate(&network, &waveform, &sight).unwrap(), observation.log_likelihood_ratio(&waveform, &sight));
    assert!((found - expected).abs() < 0.02, "{found} for {expected}");
}

#[test]
fn threads_share_a_network_and_a_workspace_serves_several() {
    let (mut observation, waveform, sight) = scene();
    let first = observation.network();
    observation.strains.swap(0, 1);
    let networks = [first, observation.network()];
    let expected = networks.each_ref().map(|network| evaluate(network, &waveform, &sight).unwrap());
    assert!(expected[0] > expected[1] + 10.0);
    (0..64).into_par_iter().for_each_init(Overlaps::new, |overlaps, index| {
        let found = sight.with(|at| overlaps.evaluate(&networks[index % 2], &waveform, at)).unwrap();
        assert_eq!(found.log_likelihood_ratio, expected[index % 2]);
    });
}

/// A change of the chirp mass that turns both angles at the reference by many radians leaves the late ones in place.
#[test]
fn the_advances_unwind_the_angles() {
    const LEAD: f64 = 0.5;
    let (late_anomaly, late_phase, mut initial) = (2.0, 1.0, Vec::new());
    for mass in [10.0, 10.1, 10.2, 10.3] {
        let mut params = physical(mass, 8.0, 0.2, 0.0, 10.0, 0.2, 4.0);
        let Advances { anomaly, phase, .. } = Waveform::new().advances(&params, LEAD).unwrap();
        params.set_bound_orbit(10.0, 0.2, Anomaly::Mean(late_anomaly - anomaly)).unwrap();
        let mut found = [Ok(Elements::default())];
        solve(&params).elements(Times::List(&[-LEAD]), &mut found).unwrap();
        let Elements { mean_anomaly, phase: orbital, .. } = found[0].unwrap();
        let gap = |a: f64, b: f64| ((a - b + PI).rem_euclid(TAU) - PI).abs();
        // The phase is that of the orbit, which runs ahead of its mean by up to 2e.
        assert!(
            gap(mean_anomaly, late_anomaly) < 0.3 && gap(late_phase - phase + orbital, late_phase) < 0.7,
            "{found:?}"
        );
        initial.push(orbital);
    }
    assert!(initial[0] - initial[3] > 3.0 * TAU, "{initial:?}");
}
