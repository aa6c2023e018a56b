//! The mismatch tools, on signals whose answers are known in closed form or by construction.

use crate::common::*;
use seobnrv6ehm::analysis::*;
use seobnrv6ehm::*;
use std::f64::consts::{PI, TAU};

fn packet(n: usize, centre: f64, width: f64, phase: f64) -> Vec<Complex64> {
    let sample = |t: f64| Complex64::from_polar((-0.5 * (t / width).powi(2)).exp(), TAU * 0.1 * t + phase);
    (0..n).map(|i| sample(i as f64 - centre)).collect()
}

#[test]
fn gaussian_packets_have_the_textbook_match_and_shifts() {
    for (centre, length) in [(420.37, 900), (610.81, 1500)] {
        let (a, b) = (packet(1000, 500.0, 30.0, 0.7), packet(length, centre, 40.0, 0.0));
        let real = |h: &[Complex64]| h.iter().map(|h| 1e-21 * h.re).collect::<Vec<_>>();
        let metric = Metric::new();
        for found in
            [metric.match_modes(&a, &b, 0.5).unwrap(), metric.match_strains(&real(&a), &real(&b), 0.5).unwrap()]
        {
            assert!((found.mismatch - (1.0 - f64::sqrt(2.0 * 30.0 * 40.0 / 2500.0))).abs() < 1e-10);
            assert!((found.time_shift - 0.5 * (500.0 - centre)).abs() < 1e-5 && (found.phase_shift - 0.7).abs() < 1e-5);
        }
    }
    let turned =
        Metric::new().match_modes(&packet(1000, 500.0, 30.0, 2.0), &packet(1000, 500.0, 30.0, 0.0), 1.0).unwrap();
    assert!((turned.overlap - 2.0f64.cos()).abs() < 1e-12 && turned.mismatch < 1e-12);
}

#[test]
fn the_noise_curve_and_the_band_weigh_the_frequencies() {
    let low = packet(4000, 2000.0, 200.0, 0.0);
    // The same packet at three times the frequency is orthogonal to it.
    let both: Vec<_> = low.iter().enumerate().map(|(i, h)| h * (1.0 + Complex64::cis(TAU * 0.2 * i as f64))).collect();
    let mismatch = |metric: &Metric| metric.match_modes(&low, &both, 1.0).unwrap().mismatch;
    assert!((mismatch(&Metric::new()) - (1.0 - f64::sqrt(0.5))).abs() < 1e-10);
    assert!(mismatch(Metric::new().set_band(0.0, 0.2).unwrap()) < 1e-12);
    let noisy = mismatch(Metric::new().set_noise(&[0.0, 0.15, 0.25, 0.5], &[1e-46, 1e-46, 3e-46, 3e-46]).unwrap());
    assert!((noisy - (1.0 - f64::sqrt(0.75))).abs() < 1e-10);
    assert!(matches!(Metric::new().set_band(0.6, 0.7).unwrap().match_modes(&low, &both, 1.0), Err(Error::Argument(_))));
}

const WINDOW: (Times, usize) = (Times::Uniform { t0: -2500.0, dt: 1.0 }, 2700);

fn tapered() -> Metric {
    Metric::new().set_taper(500.0, 20.0).unwrap().set_band(0.008, 0.25).unwrap().clone()
}

#[test]
fn the_sky_average_ignores_time_and_azimuth_and_sees_a_missing_mode() {
    let waveform = solve(&bound(4.0, 0.3, 0.0, 0.015, 0.1, 0.0));
    // A smooth envelope that moves with the signal keeps the shifted copy exact.
    let copy = |shift: f64, azimuth: f64| {
        MODES.map(|(l, m)| {
            let h = mode(&waveform, l, m as i32, (Times::Uniform { t0: -2500.0 + shift, dt: 1.0 }, 2800));
            let envelope = |i: usize| (-((i as f64 - 2500.0 + shift) / 450.0).powi(2)).exp();
            h.iter()
                .enumerate()
                .map(|(i, h)| h * Complex64::from_polar(envelope(i), m as f64 * azimuth))
                .collect::<Vec<_>>()
        })
    };
    let (signal, mut template) = (copy(0.0, 0.0), copy(13.4, 2.2));
    let mismatch = |template: &[Vec<Complex64>; 6], inclination: f64| {
        let pair = |i: usize| ModePair {
            mode: (MODES[i].0 as i32, MODES[i].1 as i32),
            signal: &signal[i],
            template: &template[i],
        };
        Metric::new().sky_averaged_mismatch(&[0, 1, 2, 3, 4, 5].map(pair), 1.0, inclination).unwrap()
    };
    assert!([0.0, 1.0, PI / 2.0].into_iter().all(|inclination| mismatch(&template, inclination) < 1e-7));

    // Face-on the (3,3) mode is invisible. Edge-on, leaving it out loses about its share of the power.
    template[2].fill(Complex64::ZERO);
    let power = |modes: &[(i32, i32)]| {
        let chosen = solve(bound(4.0, 0.3, 0.0, 0.015, 0.1, 0.0).set_modes(modes.iter().copied()).unwrap());
        let [plus, _] = polarizations(&chosen, &View::new(1.0, PI / 2.0), WINDOW);
        plus.iter().enumerate().map(|(i, h)| (h * (-((i as f64 - 2500.0) / 450.0).powi(2)).exp()).powi(2)).sum::<f64>()
    };
    let expected = 1.0 - (1.0 - power(&[(3, 3)]) / power(&MODES.map(|(l, m)| (l as i32, m as i32)))).sqrt();
    assert!(mismatch(&template, 0.0) < 1e-7 && (mismatch(&template, PI / 2.0) / expected - 1.0).abs() < 0.1);
}

#[test]
fn the_eccentric_fit_recovers_an_injection_and_can_be_cancelled() {
    let injected = solve(&bound(2.0, 0.2, 0.0, 0.0151, 0.213, PI));
    let (target, guess) = (mode(&injected, 2, 2, grid(&injected, 1.0)), bound(2.0, 0.2, 0.0, 0.01, 0.0, PI));
    let run = |progress: &mut dyn FnMut(f64) -> bool| {
        fit_eccentric(&guess, &tapered(), &target, 1.0, (0.1, 0.3), (0.0148 / PI, 0.0153 / PI), progress)
    };
    let mut last = 0.0;
    let fit = run(&mut |fraction| std::mem::replace(&mut last, fraction) <= fraction).unwrap();
    assert!(last == 1.0 && fit.mismatch < 1e-6, "{fit:?}");
    assert!((fit.eccentricity - 0.213).abs() < 1e-3 && (fit.f22_start * PI / 0.0151 - 1.0).abs() < 1e-3, "{fit:?}");
    assert_eq!(run(&mut |fraction| fraction < 0.6), Err(Error::Cancelled));
}

#[test]
fn the_likelihoods_mismatch_is_the_largest_of_the_masses() {
    let target = mode(&solve(&bound(1.5, 0.2, 0.1, 0.015, 0.0, 0.0)), 2, 2, WINDOW);
    let params = bound(1.6, 0.2, 0.1, 0.015, 0.0, 0.0);
    let metric = Metric::new().set_taper(500.0, 20.0).unwrap().set_band(10.0, 2048.0).unwrap().clone();
    let mismatch =
        |masses: &[f64]| calibration_likelihood(&params, &metric, &target, 1.0, 0.008, masses).unwrap().mismatch;
    let (light, heavy) = (mismatch(&[20.0]), mismatch(&[400.0]));
    assert!((light / heavy).ln().abs() > 0.1, "{light}, {heavy}");
    assert_eq!([mismatch(&[20.0, 400.0]), mismatch(&[400.0, 20.0])], [light.max(heavy); 2]);
}

#[test]
fn the_likelihood_peaks_at_the_calibration_of_the_injection() {
    let published = bound(1.5, 0.2, 0.1, 0.015, 0.0, 0.0);
    let target = mode(&solve(&published), 2, 2, WINDOW);
    let metric = Metric::new().set_taper(500.0, 20.0).unwrap().set_band(10.0, 2048.0).unwrap().clone();
    let likelihood =
        |params: &Params| calibration_likelihood(params, &metric, &target, 1.0, 0.008, &[20.0, 100.0]).unwrap();
    assert!(likelihood(&published).log_likelihood > -1e-3);
    let c = published.calibration().unwrap();
    for (parameter, value) in [
        (CalibrationParameter::A6, c.a6 + 100.0),
        (CalibrationParameter::SpinOrbit, c.d_so + 50.0),
        (CalibrationParameter::DtIsco, c.dt_isco + 5.0),
        (CalibrationParameter::Flux22V8, c.flux_22_v8 + 100.0),
        (CalibrationParameter::Flux22V10, c.flux_22_v10 + 1000.0),
    ] {
        let mut changed = published.clone();
        let found = likelihood(changed.set_calibration(parameter, Some(value)).unwrap());
        assert!(found.log_likelihood < -0.1, "{parameter:?}: {found:?}");
        assert_eq!(changed.set_calibration(parameter, None).unwrap().calibration(), Ok(c));
    }
    // A larger dt_isco brings the peak forward; the NQC corrections pass part of that on to the early phase.
    let [early, earlier] = [5.0, 9.0].map(|shift| {
        likelihood(published.clone().set_calibration(CalibrationParameter::DtIsco, Some(c.dt_isco + shift)).unwrap())
    });
    let errors = [-9.0, earlier.merger_time_error, early.merger_time_error, -1.0];
    assert!(errors.is_sorted(), "{errors:?}");
}
