//! The promise of the default accuracy: a flat-spectrum mismatch below 1e-6 against the reference path.

mod common;

use common::*;
use rayon::prelude::*;
use seobnrv6ehm::*;

enum Verdict {
    Compared(f64),
    Refused,
    /// The promise does not cover such a signal, and a warning says so.
    LongPeriod,
}

/// Checks every instruction set. Only the model's refusals and the limits excuse a draw, and only at both accuracies.
fn compare(params: &Params, against: Accuracy) -> Verdict {
    let converged = match (at_accuracy(params, against), try_solve(params)) {
        (Err(Error::Domain(..)), Err(Error::Domain(..))) | (Err(Error::Limit(_)), Err(Error::Limit(_))) => {
            return Verdict::Refused;
        }
        (Ok(converged), Ok(default)) if [&converged, &default].iter().all(|w| summary(w).warnings.long_period) => {
            return Verdict::LongPeriod;
        }
        (Ok(converged), Ok(_)) => converged,
        (converged, default) => panic!("{:?}, but {:?} by default: {params:?}", converged.err(), default.err()),
    };
    let on = |set| plain_mismatch(&solve(params.clone().set_instruction_set(Some(set)).unwrap()), &converged, &VIEW);
    let mismatches: Vec<f64> = instruction_sets().map(on).collect();
    assert!(mismatches.iter().all(|&mismatch| mismatch < 1e-6), "{mismatches:?}: {params:?}");
    Verdict::Compared(peak(&mismatches))
}

/// Returns how many draws were skipped as refused, and how many for a long period.
fn check(draws: Vec<Params>, against: Accuracy) -> (usize, usize) {
    let (mut largest, mut skipped) = (0.0, (0, 0));
    for verdict in draws.par_iter().map(|params| compare(params, against)).collect::<Vec<_>>() {
        match verdict {
            Verdict::Compared(mismatch) => largest = mismatch.max(largest),
            Verdict::Refused => skipped.0 += 1,
            Verdict::LongPeriod => skipped.1 += 1,
        }
    }
    println!("{} draws against {against:?}: largest mismatch {largest:.1e}; skipped {skipped:?}", draws.len());
    skipped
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
fn the_benchmarks_draws() {
    assert_eq!(check(draws(1, 40, Random::benchmark), Accuracy::Reference), (0, 0));
}

#[test]
fn eccentricities_up_to_nine_tenths() {
    let (refused, long_period) =
        check(draws(2, 60, |random| eccentric(random, 30.0, (1e-3, 0.03))), Accuracy::Reference);
    assert!(refused <= 10 && long_period == 0, "{refused}, {long_period}");
}

#[test]
fn captures_and_scatterings() {
    let generic = |random: &mut Random| {
        let binary = random.binary(1.0, 10.0);
        random.generic(binary).set_limits(300.0, 1e11).unwrap().clone()
    };
    let (refused, long_period) = check(draws(3, 100, generic), Accuracy::Reference);
    assert!(refused <= 26 && long_period == 0, "{refused}, {long_period}");
}

#[test]
fn the_longest_signals() {
    let longest = vec![
        physical(1.4, 1.4, 0.0, 0.0, 10.0, 0.1, 0.0),
        physical(50.0 / 11.0, 5.0 / 11.0, 0.9, 0.9, 10.0, 0.0, 0.0),
        physical(1.4, 1.4, 0.3, -0.2, 2.0, 0.9, 3.0),
    ];
    assert_eq!(check(longest, Accuracy::Reference), (0, 0));
}

#[test]
fn backward_in_time_and_in_frequency() {
    let mut by_time = bound(2.0, 0.4, -0.3, 0.004, 0.3, 1.0);
    by_time.set_backward_time(1e6).unwrap();
    let mut by_frequency = physical(5.0, 3.0, 0.2, 0.1, 10.0, 0.1, 2.0);
    by_frequency.set_reference_frequency(30.0).unwrap();
    assert_eq!(check(vec![by_time, by_frequency], Accuracy::Reference), (0, 0));
}

/// Stepping through a million orbits would take the reference path half an hour, so the high accuracy stands in.
#[test]
fn up_to_the_limit_on_orbits() {
    let round = [0.0, 1e-9, 1e-6, 1e-4, 1e-3, 0.01, 0.05].map(|e| bound(30.0, 0.5, 0.0, 1.3e-4, e, 1.0));
    assert_eq!(check(round.to_vec(), Accuracy::High), (0, 0));
    let (refused, long_period) = check(draws(4, 100, |random| eccentric(random, 100.0, (2e-5, 1e-3))), Accuracy::High);
    assert!(refused <= 14 && long_period == 0, "{refused}, {long_period}");
}
