//! The harmonics: their sums, and their amplitudes and spectra against closed forms.

use crate::common::*;
use rayon::prelude::*;
use seobnrv6ehm::*;
use std::f64::consts::{PI, TAU};

type Index = (i32, i32, i32);

fn harmonics(waveform: &Waveform, threshold: f64) -> Harmonics {
    let mut harmonics = Harmonics::new();
    harmonics.find(waveform, threshold).unwrap();
    harmonics
}

fn in_time(harmonics: &Harmonics, index: Index, times: &[f64]) -> Vec<HarmonicPoint> {
    let mut points = vec![HarmonicPoint::default(); times.len()];
    harmonics.in_time(index, 1.0, Times::List(times), &mut points).unwrap();
    points
}

fn in_frequency(harmonics: &Harmonics, index: Index, frequencies: &[f64]) -> Vec<HarmonicPoint> {
    let mut points = vec![HarmonicPoint::default(); frequencies.len()];
    harmonics.in_frequency(index, 1.0, frequencies, &mut points).unwrap();
    points
}

/// The strain of all harmonics of a mode.
fn sum(
    harmonics: &Harmonics,
    (l, m): (usize, usize),
    count: usize,
    of: impl Fn(Index) -> Vec<HarmonicPoint>,
) -> Vec<Complex64> {
    let mut sums = vec![Complex64::ZERO; count];
    for &index in harmonics.indices().iter().filter(|index| (index.0, index.1) == (l as i32, m as i32)) {
        sums.iter_mut().zip(of(index)).for_each(|(sum, point)| *sum += point.strain);
    }
    sums
}

fn remainder(
    waveform: &Waveform,
    harmonics: &Harmonics,
    (l, m): (usize, usize),
    frequencies: &[f64],
) -> Vec<Complex64> {
    let mut rest = vec![Complex64::ONE; frequencies.len()];
    Fourier::new().remainder_at(waveform, harmonics, (l as i32, m as i32), 1.0, frequencies, &mut rest).unwrap();
    rest
}

/// The conjugate of a mode's spectrum at -f.
fn mirrored_spectrum(waveform: &Waveform, (l, m): (usize, usize), frequencies: &[f64]) -> Vec<Complex64> {
    let negative = Vec::from_iter(frequencies.iter().map(|f| -f));
    mode_spectrum_at(waveform, l, m as i32, &negative).iter().map(Complex64::conj).collect()
}

/// The largest squared error of any mode's sum, over the whole slow part and over its last thousandth.
fn error_of_sums(waveform: &Waveform, threshold: f64) -> f64 {
    let (Summary { start_time: start, harmonics_end_time: end, .. }, mut random) = (summary(waveform), Random::new(0));
    assert!(end > start);
    let (found, mut errors) = (harmonics(waveform, threshold), Vec::new());
    for first in [start, end - 1e-3 * (end - start)] {
        let times = Vec::from_iter([first, end].into_iter().chain((0..400).map(|_| random.uniform(first, end))));
        errors.extend(MODES.map(|(l, m)| {
            let sums = sum(&found, (l, m), times.len(), |index| in_time(&found, index, &times));
            squared_error(&sums, &mode(waveform, l, m as i32, list(&times)))
        }));
    }
    peak(&errors)
}

#[test]
fn they_sum_to_the_modes_for_any_eccentricity_and_start() {
    let mut random = Random::new(1);
    let draws = Vec::from_iter((0..40).map(|index| {
        let (e, q) = (0.1 * (index % 10) as f64, random.log_uniform(1.1, 10.0));
        let (omega, zeta) = (((1.0 - e) / random.log_uniform(60.0, 3000.0)).powf(1.5), random.uniform(0.0, TAU));
        let mut params = bound(q, random.uniform(-0.9, 0.9), random.uniform(-0.9, 0.9), omega, e, zeta);
        match index / 10 {
            1 => drop(params.set_binary(1.0, q, 0.3, -0.5).unwrap().set_accuracy(Accuracy::High)),
            2 => params = begun_earlier(&params, 0.8 * omega, (omega, e, zeta)),
            3 => {
                let lead = -summary(&solve(&params)).start_time;
                params.set_time_before_peak(lead * [0.5, 1.3][index % 2]).unwrap();
            }
            _ => {}
        }
        params
    }));
    let errors = draws.par_iter().map(|params| {
        let waveform = solve(params);
        let (s, error) = (summary(&waveform), error_of_sums(&waveform, Harmonics::THRESHOLD));
        assert!(error < 1e-6 && s.harmonics_end_time > 0.05 * s.start_time, "{error}, {s:?}: {params:?}");
        error
    });
    println!("the largest squared error is {:.1e}", peak(&errors.collect::<Vec<_>>()));
}

#[test]
fn the_threshold_bounds_what_is_left_out() {
    let waveform = solve(bound(3.0, 0.3, 0.0, 2e-4, 0.5, 1.0).set_accuracy(Accuracy::High));
    let thresholds = [1e-2, 1e-4, 1e-7, 1e-9];
    assert!(thresholds.map(|threshold| harmonics(&waveform, threshold).indices().len()).is_sorted_by(|a, b| a < b));
    for threshold in thresholds {
        let error = error_of_sums(&waveform, threshold);
        assert!((0.01 * threshold..threshold).contains(&error), "{threshold}: {error}");
    }
}

#[test]
fn a_circular_orbit_of_equal_masses_has_one_harmonic_for_each_even_mode() {
    let waveform = solve(bound(1.0, 0.0, 0.0, 1e-4, 0.0, 0.0).set_accuracy(Accuracy::High));
    assert_eq!(harmonics(&waveform, 1e-5).indices(), [(2, 2, 0), (3, 2, 0), (4, 4, 0)]);
}

#[test]
fn phases_are_unwrapped_however_few_the_points() {
    let waveform = solve(&bound(2.0, 0.5, 0.1, 1e-3, 0.3, 2.0));
    let (found, s) = (harmonics(&waveform, 1e-4), summary(&waveform));
    let step = (s.harmonics_end_time - s.start_time) / 40_000.0;
    let times = Vec::from_iter((0..40_000).map(|i| s.start_time + step * f64::from(i)));
    for index in [(2, 2, 0), (2, 2, 1), (2, 2, -1), (2, 1, 0), (3, 3, 2)] {
        let points = in_time(&found, index, &times);
        for pair in points.windows(2) {
            let (expected, point) = (PI * step * (pair[0].frequency + pair[1].frequency), pair[0]);
            assert!((pair[1].phase - point.phase - expected).abs() < 0.05, "{index:?}: {pair:?}");
            assert!(
                (Complex64::from_polar(point.amplitude, -point.phase) - point.strain).norm() <= 1e-9 * point.amplitude
            );
        }
        assert_eq!(in_time(&found, index, &[times[39_999], times[7]]), [points[39_999], points[7]]);
    }
    let outside = in_time(&found, (2, 2, 0), &[s.start_time - 1.0, s.harmonics_end_time + 1.0]);
    assert!(outside.iter().all(|point| *point == HarmonicPoint { time: point.time, ..Default::default() }));
}

/// Bessel's integral, for which the trapezoidal rule converges geometrically.
fn bessel(order: i32, x: f64) -> f64 {
    let angles = (0..2048).map(|i| TAU * f64::from(i) / 2048.0);
    angles.map(|angle| (f64::from(order) * angle - x * angle.sin()).cos()).sum::<f64>() / 2048.0
}

/// Peters and Mathews 1963 (Phys. Rev. 131, 435): the size of the quadrupole at k times the orbit's frequency, relative
/// to that of a circular orbit. Those at negative k turn backward.
fn peters_mathews(k: i32, e: f64) -> f64 {
    let (multiple, sign) = (f64::from(k.abs()), f64::from(k.signum()));
    let j = |shift: i32| bessel(k.abs() + shift, multiple * e);
    let even = j(-2) - 2.0 * e * j(-1) + 2.0 / multiple * j(0) + 2.0 * e * j(1) - j(2);
    let odd = (1.0 - e * e).sqrt() * (j(-2) - 2.0 * j(0) + j(2));
    0.25 * multiple * (even + sign * odd).abs()
}

#[test]
fn far_out_the_amplitudes_are_those_of_peters_and_mathews() {
    // The first post-Newtonian order is some ten times the inverse of the semilatus rectum.
    for (e, inverse) in [0.01f64, 0.1, 0.3, 0.6, 0.9].into_iter().flat_map(|e| [1e-3, 3e-5].map(|inverse| (e, inverse)))
    {
        let x = inverse * (1.0 - e * e);
        let waveform = solve(bound(1.5, 0.0, 0.0, x.powf(1.5), e, 1.0).set_accuracy(Accuracy::High));
        let (found, start) = (harmonics(&waveform, 1e-9), summary(&waveform).start_time);
        let (circular, mut own, mut expected) = (8.0 * (PI / 5.0).sqrt() * 0.24 * x, Vec::new(), Vec::new());
        for &index @ (_, _, n) in found.indices().iter().filter(|index| index.0 == 2 && index.1 == 2 && index.2 != -2) {
            let point = in_time(&found, index, &[start])[0];
            assert!(
                (TAU * point.frequency / x.powf(1.5) / f64::from(2 + n) - 1.0).abs() < 12.0 * inverse,
                "{e}: {point:?}"
            );
            own.push(point.amplitude / circular);
            expected.push(peters_mathews(2 + n, e));
        }
        println!(
            "e = {e}, p = {:.0}: {} harmonics agree to {:.1e}",
            1.0 / inverse,
            own.len(),
            deviation(&own, &expected)
        );
        assert!(own.len() >= 4 && deviation(&own, &expected) < 12.0 * inverse);
    }
}

/// Cutler and Flanagan 1994 (arXiv:gr-qc/9402014): the Newtonian chirp by the method of stationary phase.
#[test]
fn far_out_a_circular_spectrum_is_the_newtonian_one() {
    let (nu, omega): (f64, f64) = (0.24, 1e-7);
    let (waveform, frequencies) =
        (solve(&bound(1.5, 0.0, 0.0, omega, 0.0, 0.0)), [1.1, 1.7, 3.0].map(|k| k * omega / PI));
    let [plus, cross] = spectra_at(&waveform, &View::new(1.0, 0.0), &frequencies);
    let points = in_frequency(&harmonics(&waveform, Harmonics::THRESHOLD), (2, 2, 0), &frequencies);
    for (i, f) in frequencies.into_iter().enumerate() {
        let face_on = (5.0 * nu / 24.0).sqrt() * PI.powf(-2.0 / 3.0) * f.powf(-7.0 / 6.0);
        let time = -5.0 / (256.0 * nu) * (PI * f).powf(-8.0 / 3.0);
        let of_mode = points[i].amplitude * 0.25 * (5.0 / PI).sqrt();
        assert!(deviation(&[plus[i].norm(), cross[i].norm(), of_mode], &[face_on; 3]) < 3e-4);
        assert!((points[i].time / time - 1.0).abs() < 5e-4, "{} and {time}", points[i].time);
    }
}

#[test]
fn a_spectrum_tends_to_the_stationary_point_of_the_harmonic_in_time() {
    let error_from = |omega: f64| {
        let waveform = solve(bound(2.0, 0.2, 0.0, omega, 0.4, 1.0).set_accuracy(Accuracy::High));
        let (found, time) = (harmonics(&waveform, Harmonics::THRESHOLD), 0.6 * summary(&waveform).start_time);
        peak(&[(2, 2, 0), (2, 2, 1), (2, 2, -1), (2, 2, -4), (3, 3, 3)].map(|index| {
            let near = in_time(&found, index, &[1.0001 * time, time, 0.9999 * time]);
            let (HarmonicPoint { frequency, amplitude, phase, .. }, span) = (near[1], -2e-4 * time);
            let (chirp, point) =
                ((near[2].frequency - near[0].frequency) / span, in_frequency(&found, index, &[frequency])[0]);
            assert!((point.time / time - 1.0).abs() < 1e-6, "{index:?}: {point:?}");
            let turned = point.phase - (TAU * frequency * time - phase - 0.25 * PI * chirp.signum());
            (Complex64::new(point.amplitude * chirp.abs().sqrt() / amplitude, turned) - 1.0).norm()
        }))
    };
    // The next order falls as the power 5/3 of the frequency.
    let (near, far) = (error_from(2e-3), error_from(2e-4));
    assert!(near < 1e-2 && far < near / 20.0, "{near}, {far}");
}

#[test]
fn with_the_remainder_they_are_the_whole_spectrum() {
    let waveform = solve(&physical(1.45, 1.32, 0.1, 0.0, 20.0, 0.2, 1.0));
    let found = harmonics(&waveform, Harmonics::THRESHOLD);
    let frequencies = Vec::from_iter(geometric_list(10.0, 8000.0, 500).into_iter().chain([0.0, -30.0]));
    for mode in MODES {
        let sums = sum(&found, mode, frequencies.len(), |index| in_frequency(&found, index, &frequencies));
        let (rest, whole) =
            (remainder(&waveform, &found, mode, &frequencies), mirrored_spectrum(&waveform, mode, &frequencies));
        assert!(deviation(&Vec::from_iter(sums.iter().zip(&rest).map(|(a, b)| a + b)), &whole) < 1e-12);
        // Away from the start and the end the harmonics are nearly all, and the merger is not theirs.
        let (middle, merger) = (frequencies.partition_point(|&f| f > 0.0 && f < 100.0), 490..500);
        let middle = middle - 10..middle + 10;
        assert!(peak(&rest[middle.clone()]) < 0.1 * peak(&whole[middle]), "{mode:?}");
        assert!(deviation(&rest[merger.clone()], &whole[merger]) < 1e-3, "{mode:?}");
    }
}

#[test]
fn a_signal_with_no_slow_part_is_all_remainder() {
    let (energy, j) = totals((2.0, 0.0, 0.0), 0.05, 7.0);
    for params in [
        bound(2.0, 0.0, 0.0, 0.025, 0.1, 0.0),
        generic(2.0, 0.0, 0.0, 100.0, 1.002, 0.9),
        generic(2.0, 0.0, 0.0, 100.0, energy, j),
    ] {
        let (waveform, frequencies) = (solve(&params), geometric_list(1e-3, 0.1, 50));
        let (found, s) = (harmonics(&waveform, Harmonics::THRESHOLD), summary(&waveform));
        assert!(found.indices().is_empty() && s.harmonics_end_time == s.start_time);
        let whole = mirrored_spectrum(&waveform, (3, 3), &frequencies);
        assert!(deviation(&remainder(&waveform, &found, (3, 3), &frequencies), &whole) < 1e-12);
    }
}

#[test]
fn bad_requests_are_named_and_nothing_is_written() {
    let (waveform, other) =
        (solve(&bound(2.0, 0.0, 0.0, 1e-3, 0.1, 0.0)), solve(&bound(2.0, 0.0, 0.0, 1e-3, 0.2, 0.0)));
    let (mut found, mut points, mut rest) = (Harmonics::new(), [HarmonicPoint::default()], [Complex64::ZERO]);
    let says = |result: Result<()>, phrase: &str| {
        assert!(result.as_ref().unwrap_err().to_string().contains(phrase), "{result:?}")
    };
    says(found.in_frequency((2, 2, 0), 1.0, &[1e-3], &mut points), "empty");
    for threshold in [0.0, 1.0, -1e-7, f64::NAN] {
        says(found.find(&waveform, threshold), "threshold");
    }
    found.find(&waveform, Harmonics::THRESHOLD).unwrap();
    says(found.in_frequency((2, 2, 90), 1.0, &[1e-3], &mut points), "(2,2,90)");
    says(found.in_frequency((2, -2, 0), 1.0, &[1e-3], &mut points), "m > 0");
    says(found.in_frequency((2, 2, 0), 1.0, &[f64::NAN], &mut points), "frequencies[0]");
    says(found.in_time((2, 2, 0), -1.0, Times::List(&[-1e4]), &mut points), "distance");
    says(Fourier::new().remainder_at(&other, &found, (2, 2), 1.0, &[1e-3], &mut rest), "another solve");
    assert_eq!((points, rest), Default::default());
}
