//! The likelihood against the plain sum over all frequencies, at an SNR of 20 and over whole priors.

use crate::common::observation::*;
use crate::common::*;
use seobnrv6ehm::*;

/// Within `NEAR` of the peak the error may be this; elsewhere, `FAR_SHARE` of the distance to the peak.
const TOLERANCE: f64 = 0.02;
const NEAR: f64 = 20.0;
const FAR_SHARE: f64 = 0.01;

#[derive(Default)]
struct Errors {
    near: (usize, f64),
    far: (usize, f64),
}

impl Errors {
    /// `peak` is the plain sum at the injection, which is a little below the true peak.
    fn check(&mut self, (found, expected): (f64, f64), peak: f64, label: &dyn std::fmt::Debug) {
        let (error, drop) = ((found - expected).abs(), peak - expected);
        let (record, size, limit) =
            if drop < NEAR { (&mut self.near, error, TOLERANCE) } else { (&mut self.far, error / drop, FAR_SHARE) };
        assert!(size < limit, "{found} for {expected}, beside a peak of {peak}: {label:?}");
        *record = (record.0 + 1, record.1.max(size));
    }

    fn report(&self, name: &str) {
        let Self { near: (near, error), far: (far, share) } = self;
        println!("{name}: {error:.1e} at {near} points near the peak; {share:.1e} of the drop at {far} others");
        assert!(*near > 0 && *far > 0);
    }
}

fn found(overlaps: &mut Overlaps, network: &Network, waveform: &Waveform, sight: &Sight) -> f64 {
    sight.with(|placement| overlaps.evaluate(network, waveform, placement)).unwrap().log_likelihood_ratio
}

/// Injections from a wide prior about a source, each with points from the peak out to the edges of that prior.
fn over_the_prior(duration: f64, f_max: f64, centre: Source, injections: usize) {
    let (mut random, mut errors, mut overlaps) = (Random::new(duration as u64), Errors::default(), Overlaps::new());
    let (mut checked, sets) = (0, Vec::from_iter(instruction_sets()));
    for injection in 0..injections {
        let noise = if injection % 4 == 3 { Noise::Smooth } else { Noise::Measured };
        let mut observation = Observation::new(duration, (F_MIN, f_max), noise, &mut random);
        let eccentricity = 0.6 * (injection as f64 / (injections - 1) as f64).powi(2);
        let (truth, mut sight) =
            (Source { eccentricity, ..centre.moved(1.0, &mut random) }, Sight::random(&mut random));
        let Ok(waveform) = observation.solve(&truth) else { continue };
        observation.inject(&waveform, &mut sight, 20.0);
        let (network, peak) = (observation.network(), observation.log_likelihood_ratio(&waveform, &sight));
        for share in [0.0, 1e-6, 1e-5, 1e-4, 1e-3, 1e-2, 0.1, 1.0] {
            let source = truth.moved(share, &mut random);
            let mut params = observation.params(&source);
            let Ok(waveform) = try_modes(params.set_instruction_set(Some(random.pick(&sets))).unwrap()) else {
                continue;
            };
            // The others reuse the first one's overlaps, or widen them.
            let mut sights = [sight.clone(), sight.clone(), Sight::random(&mut random)];
            sights[1].time += random.uniform(-2e-4, 2e-4);
            sights[1].view.phi_ref += random.uniform(-0.05, 0.05);
            sights[2].view.distance = sight.view.distance;
            for sight in &sights {
                let values = (
                    found(&mut overlaps, &network, &waveform, sight),
                    observation.log_likelihood_ratio(&waveform, sight),
                );
                errors.check(values, peak, &(truth, source, noise));
            }
        }
        checked += 1;
    }
    assert_most(checked, injections);
    errors.report(&format!("{duration} s"));
}

#[test]
fn heavy_binaries() {
    over_the_prior(4.0, 1024.0, Source::new(33.0, 27.0, 0.0), 60);
    over_the_prior(5.3, 512.0, Source::new(70.0, 30.0, 0.0), 40);
}

#[test]
fn light_binaries() {
    over_the_prior(16.0, 2048.0, Source::new(10.0, 8.0, 0.0), 20);
    over_the_prior(64.0, 1024.0, Source::new(4.4, 2.0, 0.0), 8);
}

#[test]
fn precessing_binaries() {
    let tilted = |source| Source { in_plane: [[0.7, -0.4], [0.3, 0.6]], ..source };
    over_the_prior(4.0, 1024.0, tilted(Source::new(40.0, 15.0, 0.0)), 24);
    over_the_prior(32.0, 1024.0, tilted(Source::new(10.0, 2.0, 0.0)), 6);
}

/// Up to about e = 0.3 these take the harmonics.
#[test]
fn neutron_stars() {
    over_the_prior(128.0, 512.0, Source::new(1.45, 1.32, 0.0), 7);
}

#[test]
#[ignore = "slow"]
fn neutron_stars_that_fill_longer_data() {
    over_the_prior(256.0, 1024.0, Source::new(1.45, 1.32, 0.0), 12);
}

/// The first binary starts in the band and ends long before the data do, and the second wraps around in them twice.
#[test]
fn long_signals_that_do_not_fill_the_data() {
    let (mut random, mut errors, mut overlaps) = (Random::new(4), Errors::default(), Overlaps::new());
    for (duration, f22_start, observed) in [(256.0, 22.0, 0.0), (64.0, 20.0, 0.0), (256.0, 20.0, 120.0)] {
        let mut params = physical(1.5, 1.2, 0.1, 0.0, f22_start, 0.08, 2.0);
        let waveform = solve(params.set_observation_time(observed).unwrap());
        let mut observation = Observation::new(duration, (F_MIN, 512.0), Noise::Measured, &mut random);
        let mut sight = Sight::random(&mut random);
        sight.time -= 0.2 * duration;
        // The detectors may be minutes of light from the origin.
        sight.responses.iter_mut().for_each(|response| response[3][0] += 400.0);
        sight.time -= 400.0;
        observation.inject(&waveform, &mut sight, 20.0);
        let (network, peak) = (observation.network(), observation.log_likelihood_ratio(&waveform, &sight));
        for shift in [0.0, 2e-4, 0.04, 0.2, 3.0] {
            sight.time += shift;
            let values = (
                found(&mut overlaps, &network, &waveform, &sight),
                observation.log_likelihood_ratio(&waveform, &sight),
            );
            errors.check(values, peak, &(duration, observed, shift));
        }
    }
    errors.report("other lengths");
}

#[test]
#[ignore = "slow"]
fn two_hours_from_five_hertz() {
    let (mut random, mut errors, mut overlaps) = (Random::new(7), Errors::default(), Overlaps::new());
    let (mut observation, truth) =
        (Observation::new(8192.0, (5.0, 256.0), Noise::Measured, &mut random), Source::new(1.45, 1.32, 0.15));
    let mut sight = Sight::random(&mut random);
    observation.inject(&observation.solve(&truth).unwrap(), &mut sight, 20.0);
    let (network, mut peak) = (observation.network(), f64::MIN);
    for share in [0.0, 1e-7, 1e-6, 0.1] {
        let waveform = observation.solve(&truth.moved(share, &mut random)).unwrap();
        let expected = observation.log_likelihood_ratio(&waveform, &sight);
        peak = peak.max(expected);
        errors.check((found(&mut overlaps, &network, &waveform, &sight), expected), peak, &share);
    }
    errors.report("two hours");
}

#[test]
fn single_modes_and_the_finer_accuracies() {
    let (mut random, mut errors, mut overlaps) = (Random::new(9), Errors::default(), Overlaps::new());
    for draw in 0..36 {
        let mut observation = Observation::new(8.0, (F_MIN, 1024.0), Noise::Measured, &mut random);
        let source = Source::new(20.0, 12.0, 0.3).moved(0.5, &mut random);
        let (mut params, (l, m)) = (observation.params(&source), MODES[draw % MODES.len()]);
        params.set_modes([(l as i32, m as i32)]).unwrap();
        let waveform =
            at_accuracy(&params, [Accuracy::Default, Accuracy::High, Accuracy::Reference][draw / 12]).unwrap();
        let mut sight = Sight::random(&mut random);
        observation.inject(&waveform, &mut sight, 20.0);
        let (network, peak) = (observation.network(), observation.log_likelihood_ratio(&waveform, &sight));
        for shift in [0.0, 0.01] {
            sight.time += shift;
            let values = (
                found(&mut overlaps, &network, &waveform, &sight),
                observation.log_likelihood_ratio(&waveform, &sight),
            );
            errors.check(values, peak, &params);
        }
    }
    errors.report("single modes");
}

#[test]
fn captures_and_scatterings() {
    let (mut random, mut errors, mut overlaps, mut checked) = (Random::new(5), Errors::default(), Overlaps::new(), 0);
    const DRAWS: usize = 150;
    for draw in 0..DRAWS {
        let mut params = random.capture();
        if draw % 2 == 1 {
            // Light ones have bursts far above the band, and may outlast the data.
            let (binary, mass) = (random.binary(1.0, 8.0), random.log_uniform(3.0, 100.0) * MSUN_SI);
            let (energy, j) = totals(binary, random.log_uniform(1e-4, 0.05), random.uniform(2.0, 6.0));
            params.set_binary(mass * binary.0, mass, binary.1, binary.2).unwrap();
            params.set_generic_orbit(300.0, energy, j, Direction::Inward).unwrap().set_time_before_peak(0.0).unwrap();
        }
        let Ok(waveform) = try_modes(&params) else { continue };
        let mut observation = Observation::new(4.0, (F_MIN, 1024.0), Noise::Measured, &mut random);
        let mut sight = Sight::random(&mut random);
        // A heavy scattering passes below the band, and has only its numerical error there.
        let spectrum = &observation.spectra(&waveform, &sight)[0];
        let [below, above] = <[_; 2]>::from(spectrum.split_at(4 * F_MIN as usize)).map(peak);
        if above < 1e-3 * below {
            continue;
        }
        observation.inject(&waveform, &mut sight, 20.0);
        let (network, peak) = (observation.network(), observation.log_likelihood_ratio(&waveform, &sight));
        for shift in [0.0, 1e-4, 0.01, 0.7] {
            sight.time += shift;
            let values = (
                found(&mut overlaps, &network, &waveform, &sight),
                observation.log_likelihood_ratio(&waveform, &sight),
            );
            errors.check(values, peak, &params);
        }
        checked += 1;
    }
    assert_most(checked, DRAWS);
    errors.report("generic orbits");
}

#[test]
fn moving_detectors() {
    let (mut random, mut errors, mut overlaps) = (Random::new(6), Errors::default(), Overlaps::new());
    let precessing = Source { in_plane: [[0.7, -0.4], [0.3, 0.6]], ..Source::new(14.0, 5.0, 0.2) };
    let sources = [(8.0, Source::new(14.0, 7.0, 0.5)), (128.0, Source::new(2.0, 1.2, 0.1)), (8.0, precessing)];
    for (duration, source) in sources {
        let mut observation = Observation::new(duration, (F_MIN, 512.0), Noise::Measured, &mut random);
        let (waveform, mut sight) = (observation.solve(&source).unwrap(), Sight::random(&mut random));
        // Two of them turn by a radian, and have a Doppler shift of 1e-3.
        for (detector, response) in sight.responses.iter_mut().enumerate().skip(1) {
            let shares = || (0..20).map(|i| f64::from(i) / 18.0 - 1.0);
            let column = |of: &dyn Fn(f64) -> f64| shares().map(of).collect();
            let angle = |share: f64| share + detector as f64;
            let delay = column(&|share| 1e-3 * duration * angle(share).sin());
            *response =
                [column(&|share| share * duration), column(&|x| angle(x).cos()), column(&|x| angle(x).sin()), delay];
        }
        observation.inject(&waveform, &mut sight, 20.0);
        let (network, peak) = (observation.network(), observation.log_likelihood_ratio(&waveform, &sight));
        let changes: [fn(&mut Sight); 7] = [
            |_| (),
            |sight| sight.view.phi_ref += 0.03,
            |sight| sight.time += 1e-4,
            |sight| sight.view.distance *= 1.1,
            |sight| sight.view.inclination += 0.1,
            |sight| sight.responses[1][1].iter_mut().for_each(|plus| *plus *= 0.8),
            |sight| sight.view.long_asc_nodes += 1.0,
        ];
        for (index, change) in changes.iter().enumerate() {
            change(&mut sight);
            let values = (
                found(&mut overlaps, &network, &waveform, &sight),
                observation.log_likelihood_ratio(&waveform, &sight),
            );
            errors.check(values, peak, &(source, index));
        }
    }
    errors.report("moving detectors");
}
