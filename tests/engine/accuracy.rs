//! The promise of the default accuracy: a flat-spectrum mismatch below 1e-6 against the reference path.

use crate::common::*;
use rayon::prelude::*;
use seobnrv6ehm::*;

/// The largest mismatch of any instruction set. Only the model's refusals and the limits excuse a draw, or the warning
/// that the promise does not cover its long period; and only at both accuracies.
fn compare(params: &Params, against: Accuracy) -> Option<f64> {
    let converged = match (at_accuracy(params, against), try_modes(params)) {
        (Err(Error::Domain(..)), Err(Error::Domain(..))) | (Err(Error::Limit(_)), Err(Error::Limit(_))) => {
            return None;
        }
        (Ok(converged), Ok(default)) if [&converged, &default].iter().all(|w| summary(w).warnings.long_period) => {
            return None;
        }
        (Ok(converged), Ok(_)) => converged,
        (converged, default) => panic!("{:?}, but {:?} by default: {params:?}", converged.err(), default.err()),
    };
    let on = |set| plain_mismatch(&solve(params.clone().set_instruction_set(Some(set)).unwrap()), &converged, &VIEW);
    let mismatches: Vec<f64> = instruction_sets().map(on).collect();
    assert!(mismatches.iter().all(|&mismatch| mismatch < 1e-6), "{mismatches:?}: {params:?}");
    Some(peak(&mismatches))
}

/// Compares the paper's formulas, and the default model where it differs. Returns how many draws each has compared.
fn compared(draws: &[Params], against: Accuracy) -> [usize; 2] {
    let both = |params: &Params| {
        let [default, papers] = [params, &paper(params)].map(|params| try_modes(params).map(|w| summary(&w)));
        let of_paper = compare(&paper(params), against);
        [of_paper, if default == papers { of_paper } else { compare(params, against) }]
    };
    let found: Vec<_> = draws.par_iter().map(both).collect();
    [0, 1].map(|model| {
        let mismatches = Vec::from_iter(found.iter().filter_map(|both| both[model]));
        println!("{} of {} against {against:?}, up to {:.1e}", mismatches.len(), draws.len(), peak(&mismatches));
        mismatches.len()
    })
}

/// The default model may refuse such a case, but the paper's formulas must accept each.
#[track_caller]
fn check_all(draws: Vec<Params>, against: Accuracy) {
    assert_eq!(compared(&draws, against)[0], draws.len());
}

#[track_caller]
fn check_most(draws: Vec<Params>, against: Accuracy) {
    compared(&draws, against).into_iter().for_each(|count| assert_most(count, draws.len()));
}

fn draws(seed: u64, count: usize, draw: impl Fn(&mut Random) -> Params) -> Vec<Params> {
    let mut random = Random::new(seed);
    (0..count).map(|_| draw(&mut random)).collect()
}

fn eccentric(random: &mut Random, max_q: f64, frequencies: (f64, f64)) -> Params {
    let binary = random.binary(1.0, max_q);
    random.bound(binary, frequencies, 0.9)
}

#[test]
#[ignore = "slow"]
fn the_benchmarks_draws() {
    check_all(draws(1, 40, Random::benchmark), Accuracy::Reference);
}

#[test]
#[ignore = "slow"]
fn eccentricities_up_to_nine_tenths() {
    check_most(draws(2, 60, |random| eccentric(random, 30.0, (1e-3, 0.03))), Accuracy::Reference);
}

fn tilted(random: &mut Random, max_q: f64, frequencies: (f64, f64)) -> Params {
    let binary @ (_, chi1, chi2) = random.binary(1.0, max_q);
    let aligned = random.bound(binary, frequencies, 0.8);
    random.tilted(&aligned, [chi1, chi2], 0.9999)
}

#[test]
#[ignore = "slow"]
fn precessing_spins() {
    check_all(draws(8, 16, |random| random.benchmark_pair(Units::Si)[1].clone()), Accuracy::Reference);
    let with_past = |random: &mut Random| tilted(random, 20.0, (3e-3, 0.02)).set_backward_time(3e5).unwrap().clone();
    check_most(draws(9, 24, with_past), Accuracy::Reference);
    check_most(draws(10, 40, |random| tilted(random, 30.0, (5e-5, 1e-3))), Accuracy::High);
}

#[test]
fn captures_and_scatterings() {
    let generic = |random: &mut Random| {
        let binary = random.binary(1.0, 10.0);
        random.generic(binary).set_limits(300.0, 1e11).unwrap().clone()
    };
    check_most(draws(3, 100, generic), Accuracy::Reference);
}

/// From steep plunges to whirls, with the correction setting in at the end of that range.
#[test]
fn noncircular_mergers() {
    let plunge = |random: &mut Random| {
        let binary @ (q, chi1, chi2) = (random.uniform(1.0, 8.0), random.uniform(-0.6, 0.6), random.uniform(-0.6, 0.6));
        let (energy, j) = totals(binary, random.uniform(-0.015, 0.0), random.uniform(1.6, 4.2));
        generic(q, chi1, chi2, 30.0, energy, j)
    };
    let compared = draws(7, 60, plunge).par_iter().filter_map(|params| compare(params, Accuracy::Reference)).count();
    assert_most(compared, 60);
}

#[test]
#[ignore = "slow"]
fn the_longest_signals() {
    let longest = vec![
        physical(1.4, 1.4, 0.0, 0.0, 10.0, 0.1, 0.0),
        physical(50.0 / 11.0, 5.0 / 11.0, 0.9, 0.9, 10.0, 0.0, 0.0),
        physical(1.4, 1.4, 0.3, -0.2, 2.0, 0.9, 3.0),
    ];
    check_all(longest, Accuracy::Reference);
}

#[test]
#[ignore = "slow"]
fn backward_in_time_and_in_frequency() {
    let mut by_time = bound(2.0, 0.4, -0.3, 0.004, 0.3, 1.0);
    by_time.set_backward_time(1e6).unwrap();
    let mut by_frequency = physical(5.0, 3.0, 0.2, 0.1, 10.0, 0.1, 2.0);
    by_frequency.set_reference_frequency(30.0).unwrap();
    check_all(vec![by_time, by_frequency], Accuracy::Reference);
}

/// An error of the eccentricity grows on the way back, and the period with it.
#[test]
#[ignore = "slow"]
fn far_back_from_an_eccentric_orbit() {
    let mut simplest = bound(1.0, 0.0, 0.0, 0.01, 0.5, 3.0);
    check_all(vec![simplest.set_backward_time(1e6).unwrap().clone()], Accuracy::Reference);

    type Begin = fn(&mut Params, (f64, f64, f64), &mut Random) -> Params;
    let ways: [Begin; 3] = [
        |params, _, random| params.set_backward_time(random.log_uniform(1e5, 1e8)).unwrap().clone(),
        |params, _, random| params.set_time_before_peak(random.log_uniform(1e5, 1e8)).unwrap().clone(),
        |params, elements, random| begun_earlier(params, elements.0 * random.log_uniform(0.02, 0.3), elements),
    ];
    for begin in ways {
        let draw = |random: &mut Random| {
            let ((q, chi1, chi2), elements @ (omega, e, zeta)) =
                (random.binary(1.0, 10.0), random.elements((2e-3, 0.01), 0.6));
            begin(&mut bound(q, chi1, chi2, omega, e, zeta), elements, random)
        };
        check_most(draws(5, 60, draw), Accuracy::High);
    }
}

/// Kepler's period of the energy at the start, with (E - 1)/nu = -1/(2a).
#[test]
fn a_long_period_in_the_past_is_flagged() {
    let params = bound(1.0, 0.0, 0.0, 1e-6, 0.99, 3.0);
    for (time, flagged) in [(1e6, false), (2e9, true)] {
        let (mut backward, mut before_peak) = (params.clone(), params.clone());
        let lead = time - summary(&solve(&params)).start_time;
        for params in [backward.set_backward_time(time).unwrap(), before_peak.set_time_before_peak(lead).unwrap()] {
            let waveform = solve(params);
            let s = summary(&waveform);
            let energy = orbit(&waveform, OrbitVariable::Energy, list(&[s.start_time]))[0];
            let period = std::f64::consts::TAU * (8.0 * (1.0 - energy)).powf(-1.5);
            assert_eq!((s.warnings.long_period, period > 1e7), (flagged, flagged), "{period} after {time}");
        }
    }
}

/// Beyond the flag, two instruction sets at the high accuracy differ by rounding as much as the promise allows.
#[test]
fn a_past_that_hangs_on_the_last_digits_of_e_is_flagged() {
    let mut params = bound(5.26, -0.148, 0.826, 0.011076, 0.012629, 1.848);
    check_all(vec![params.set_backward_time(5e9).unwrap().clone()], Accuracy::High);
    assert!(summary(&solve(params.set_backward_time(2e10).unwrap())).warnings.long_period);
    assert!(
        !summary(&solve(bound(5.26, 0.0, 0.0, 0.011, 0.0, 0.0).set_backward_time(2e10).unwrap())).warnings.long_period
    );
}

/// Each of these magnifies the error of the orbit.
#[test]
fn ill_conditioned_signals() {
    let nearly_head_on = generic(3.0730933, -0.1100407, 0.2889037, 15729.887, 1.00024176, -0.03298717);
    let with_a_flat_peak = generic(46.91780748169359, 0.56769001, -0.30074176, 1591.0515, 1.00325561953, 2.68778725);
    let mut whirling = generic(22.75601968, 0.29910311, 0.47144963, 656.758423, 1.0000069693083, 0.44524142364514);
    whirling.set_modes([(4, 4), (4, 3)]).unwrap();
    let mut matched_late = bound(1.4407872, 0.6673584, 0.1494197, 0.03958576, 0.142019, -2.970118);
    matched_late.set_calibration(CalibrationParameter::DtIsco, Some(-19.468487)).unwrap();
    let mut from_a_runaway = geometric(9.543593, -0.32236, 0.906283);
    from_a_runaway.set_generic_orbit(138.18092, 1.01232427, 0.07190619, Direction::Outward).unwrap();
    from_a_runaway.set_scattering_end(5.0).unwrap().set_time_before_peak(1e6).unwrap();
    let plunging_from_a_whirl = bound(1.66832633, 0.71294878, 0.74743283, 0.031169373, 0.62607217, -1.5561727);
    let mut its_merger_alone = bound(56.5992859, -0.50738765, 0.4181138, 0.018404147, 0.47109145, -0.75649152);
    its_merger_alone.set_time_before_peak(27.0).unwrap();
    check_all(vec![plunging_from_a_whirl, its_merger_alone], Accuracy::Reference);
    let cases = vec![nearly_head_on, with_a_flat_peak, whirling, matched_late, from_a_runaway];
    check_all(cases, Accuracy::Reference);
}

/// The condition that ends each of these holds for a small part of a step.
#[test]
#[ignore = "slow"]
fn endings_that_are_only_grazed() {
    let background = bound(4.8199499165, 0.1273481522, 0.8902058583, 0.0121738, 0.2552849, 1.3487847);
    let plunges = [
        generic(8.107065611, -0.001020455732, 0.1312351619, 148.9987724, 1.0, 0.09273179297),
        generic(7.88157898, 0.5516336721, -0.1545549091, 118.382547, 1.0, 0.4942733566),
    ];
    check_all([background].into_iter().chain(plunges).collect(), Accuracy::Reference);
}

#[test]
#[ignore = "slow"]
fn other_calibrations() {
    let recalibrated = |random: &mut Random| {
        let mut params = eccentric(random, 10.0, (0.01, 0.02));
        recalibrate(&mut params, random, 1.0);
        params
    };
    check_most(draws(6, 60, recalibrated), Accuracy::Reference);
}

/// The NQC corrections turn (2,2) by 1700 radians here. Each change of the spin rounds their coefficients anew.
#[test]
#[ignore = "slow"]
fn large_corrections_do_not_magnify_rounding() {
    let recalibrated = |k| {
        let mut params = bound(4.37369826, 0.999, 0.53981929 + 1e-13 * f64::from(k), 0.01285218, 0.0259618, -2.529767);
        params.set_calibration(CalibrationParameter::SpinOrbit, Some(47.759659)).unwrap();
        params
    };
    check_all((0..16).map(recalibrated).collect(), Accuracy::Reference);
}

/// Stepping through a million orbits would take the reference path half an hour, so the high accuracy stands in.
#[test]
#[ignore = "slow"]
fn up_to_the_limit_on_orbits() {
    let round = [0.0, 1e-9, 1e-6, 1e-4, 1e-3, 0.01, 0.05].map(|e| bound(30.0, 0.5, 0.0, 1.3e-4, e, 1.0));
    check_all(round.to_vec(), Accuracy::High);
    check_most(draws(4, 100, |random| eccentric(random, 100.0, (2e-5, 1e-3))), Accuracy::High);
}
