//! Signals of years: their limits, and the end of an observation.

use crate::common::*;
use rayon::prelude::*;
use seobnrv6ehm::*;
use std::f64::consts::TAU;

const YEAR: f64 = 3.15576e7;

fn observed(params: &Params, duration: f64) -> Params {
    params.clone().set_observation_time(duration).unwrap().clone()
}

#[test]
fn stellar_masses_from_a_millihertz_have_spectra() {
    let mut random = Random::new(1);
    let draws = Vec::from_iter((0..120).map(|index| {
        let (m1, f22_start) =
            (random.log_uniform(1.2, 100.0), if index < 40 { 1e-3 } else { random.log_uniform(1e-3, 0.03) });
        let (m2, e) =
            (random.log_uniform((m1 / 20.0).max(1.2), m1), random.uniform(0.0, [0.0, 0.1, 0.5, 0.9][index % 4]));
        let params = physical(
            m1,
            m2,
            random.uniform(-0.9, 0.9),
            random.uniform(-0.9, 0.9),
            f22_start,
            e,
            random.uniform(0.0, TAU),
        );
        (observed(&params, [0.0, 0.0, 4.0 * YEAR][index % 3]), f22_start)
    }));
    draws.par_iter().enumerate().for_each(|(index, (params, f22_start))| {
        let (waveform, (l, m)) = (solve(params), MODES[index / 12 % MODES.len()]);
        let frequencies = geometric_list(*f22_start, 1e3 * f22_start, 100);
        let [plus, cross] = spectra_at(&waveform, &VIEW, &frequencies);
        for spectrum in [plus, cross, mode_spectrum_at(&waveform, l, -(m as i32), &frequencies)] {
            assert!(spectrum.iter().all(|h| h.is_finite()) && peak(&spectrum) > 0.0, "{params:?}");
        }
    });
}

#[test]
fn the_first_four_years_keep_the_accuracy_promise() {
    let mut random = Random::new(2);
    for index in 0..40 {
        let (m1, f22_start) = (random.log_uniform(1.2, 100.0), random.log_uniform(1e-3, 0.01));
        let e = random.uniform(0.0, [0.1, 0.8][index % 2]);
        let params = observed(&physical(m1, random.log_uniform(1.2, m1), 0.5, -0.2, f22_start, e, 1.0), 4.0 * YEAR);
        // On a grid that is exact so long before the peak, and counts from the start.
        let [usual, high] = [Accuracy::Default, Accuracy::High].map(|accuracy| {
            let waveform = at_accuracy(&params, accuracy).unwrap();
            let Summary { start_time: t0, end_time, .. } = summary(&waveform);
            mode(&waveform, 2, 2, (Times::Uniform { t0, dt: 65_536.0 }, (0.99 * (end_time - t0) / 65_536.0) as usize))
        });
        let mismatch = 0.5 * squared_error(&usual, &high);
        assert!(mismatch < 1e-6, "{mismatch}: {params:?}");
    }
}

/// Peters 1964 (Phys. Rev. 136, B1224).
#[test]
fn a_circular_orbit_lasts_as_long_as_peters_found() {
    let (mass, waveform) = (2.8 * MTSUN_SI, solve(&physical(1.4, 1.4, 0.0, 0.0, 1e-3, 0.0, 0.0)));
    let (s, omega) = (summary(&waveform), 0.5 * TAU * 1e-3 * mass);
    assert!((-s.start_time / (5.0 / 64.0 * mass * omega.powf(-8.0 / 3.0)) - 1.0).abs() < 2e-4);
    assert!((s.orbits * TAU / (omega.powf(-5.0 / 3.0) / 8.0) - 1.0).abs() < 2e-4);
}

#[test]
fn the_merger_after_millions_of_years_is_that_after_seconds() {
    let (long, short) =
        (solve(&physical(36.0, 29.0, 0.3, 0.0, 1e-3, 0.0, 0.0)), solve(&physical(36.0, 29.0, 0.3, 0.0, 5.0, 0.0, 0.0)));
    let sizes = |h: Vec<Complex64>| Vec::from_iter(h.iter().map(|h| h.norm()));
    let [a, b] =
        [&long, &short].map(|waveform| sizes(mode(waveform, 2, 2, (Times::Uniform { t0: -1.0, dt: 1e-3 }, 1030))));
    assert!(deviation(&a, &b) < 1e-3);
    let [a, b] =
        [&long, &short].map(|waveform| sizes(mode_spectrum_at(waveform, 2, -2, &geometric_list(15.0, 300.0, 50))));
    assert!(deviation(&a, &b) < 1e-3);
}

#[test]
fn a_grid_over_all_of_one_is_refused() {
    let params = physical(36.0, 29.0, 0.0, 0.0, 5e-3, 0.01, 0.0);
    let waveform = solve(&params);
    for result in [
        waveform.length(1.0 / 4096.0),
        Fourier::series_length(&waveform, 1.0),
        FrequencyGrid::holding(&waveform).map(|_| 0),
    ] {
        assert!(matches!(&result, Err(Error::Limit(text)) if text.contains("observation_time")), "{result:?}");
    }
    assert_eq!(solve(&observed(&params, YEAR)).length(10.0), Ok(3_155_761));
}

#[test]
fn an_observation_is_the_first_part_of_the_signal() {
    let (energy, j) = totals((2.0, 0.0, 0.0), 0.05, 7.0);
    for params in [
        bound(2.0, 0.3, 0.0, 2e-3, 0.3, 1.0),
        generic(2.0, 0.0, 0.0, 100.0, 1.002, 0.9),
        generic(2.0, 0.0, 0.0, 100.0, energy, j),
    ] {
        let whole = solve(&params);
        let all = summary(&whole);
        for duration in [-0.4 * all.start_time, 10.0 - all.start_time] {
            let part = solve(&observed(&params, duration));
            let (s, step) = (summary(&part), duration / 1000.5);
            assert_eq!((s.start_time, s.end_time, s.merger), (all.start_time, all.start_time + duration, all.merger));
            let times = (Times::Uniform { t0: s.start_time, dt: step }, 1100);
            let (found, expected) = (mode(&part, 3, 3, times), mode(&whole, 3, 3, times));
            assert!(
                found[..1001] == expected[..1001] && peak(&found[1001..]) == 0.0 && s.harmonics_end_time <= s.end_time
            );
        }
        let outlasting = solve(&observed(&params, 2.0 * (all.end_time - all.start_time)));
        assert_eq!(summary(&outlasting), all);
        assert_eq!(spectra_at(&outlasting, &VIEW, &[0.01]), spectra_at(&whole, &VIEW, &[0.01]));
    }
}

#[test]
fn the_spectrum_of_an_observation_is_the_integral_of_its_samples() {
    for (e, f22_start, years) in [(0.01, 0.02, 0.5), (0.3, 0.012, 0.3), (0.1, 1e-3, 4.0)] {
        let waveform = solve(&observed(&physical(36.0, 29.0, 0.2, 0.0, f22_start, e, 1.0), years * YEAR));
        // A power of two, by which the times so long before the peak can step exactly.
        let (dt, size) = ((0.03 / f22_start).log2().ceil().exp2(), 1 << 23);
        let (start, mut series) = ((summary(&waveform).start_time / dt).floor() * dt, [0; 2].map(|_| vec![0.0; size]));
        let [plus, cross] = &mut series;
        waveform.tapered_polarizations(&VIEW, Times::Uniform { t0: start, dt }, plus, cross).unwrap();
        assert!(dt * size as f64 > years * YEAR);
        // Few bins hold the power, so take the loudest and as many others.
        let plain = plain_spectrum(plus, (start, dt));
        let mut bins = Vec::from_iter(0..plain.len() / 2);
        bins.select_nth_unstable_by(20_000, |&a, &b| plain[b].norm_sqr().total_cmp(&plain[a].norm_sqr()));
        let bins =
            Vec::from_iter(bins[..20_000].iter().step_by(20).chain(bins[20_000..].iter().step_by(2000)).copied());
        let frequencies = Vec::from_iter(bins.iter().map(|&k| k as f64 / (dt * size as f64)));
        let error = squared_error(
            &spectra_at(&waveform, &VIEW, &frequencies)[0],
            &Vec::from_iter(bins.iter().map(|&k| plain[k])),
        );
        println!("{years} years from {f22_start} Hz: {error:.1e}");
        assert!(error < 1e-6);
    }
}

#[test]
fn a_bad_observation_time_is_refused() {
    for duration in [-1.0, f64::NAN, f64::INFINITY, 1e-300] {
        assert!(
            Params::new()
                .set_observation_time(duration)
                .is_err_and(|error| error.to_string().contains("observation_time"))
        );
    }
    // It would end before the segment begins.
    let mut params = observed(&physical(1.4, 1.4, 0.0, 0.0, 20.0, 0.1, 0.0), 10.0);
    params.set_segment_duration(4.0).unwrap().set_segment_start(-3.0).unwrap();
    assert!(matches!(try_solve(&params), Err(Error::Argument(text)) if text.contains("reach into the segment")));
}
