//! Signals that hold a band, segments of data, and time series without aliasing. python/tests/test_bands.py weights the
//! band by LAL's noise curve.

use crate::common::*;
use seobnrv6ehm::*;
use std::f64::consts::TAU;

fn holding(params: &Params, edge: f64) -> Params {
    params.clone().set_minimum_frequency(edge).unwrap().clone()
}

fn squared_error(found: &[Complex64], expected: &[Complex64]) -> f64 {
    let errors = found.iter().zip(expected).map(|(a, b)| (a - b).norm_sqr());
    errors.sum::<f64>() / expected.iter().map(Complex64::norm_sqr).sum::<f64>()
}

#[test]
fn the_top_frequency_follows_the_orbit() {
    // Peters 1964, Eq. (5.10): a circle of radius a merges after 5 a^4/(256 nu); the highest order is 4.
    let found = bound(1.0, 0.0, 0.0, 1e-3, 0.0, 0.0).top_frequency(5.0 * 1e8 / 64.0).unwrap();
    assert!((found * TAU / 4e-3 - 1.0).abs() < 1e-9, "{found}");

    // The model's own orbit, far out, where the post-Newtonian terms are some percent.
    let params = bound(2.0, 0.0, 0.0, 1e-4, 0.4, 0.0);
    let (waveform, mut elements) = (solve(&params), [Ok(Elements::default())]);
    let time = 0.5 * summary(&waveform).start_time;
    waveform.elements(Times::List(&[time]), &mut elements).unwrap();
    let Elements { f22, eccentricity: e, .. } = elements[0].unwrap();
    let expected = 0.5 * f22 * (4.0 + 5.0 * ((1.0 + e).sqrt() / (1.0 - e).powf(1.5) - 1.0));
    assert!((params.top_frequency(-time).unwrap() / expected - 1.0).abs() < 0.05);
    assert!((params.top_frequency(0.0).unwrap() * summary(&waveform).max_step - 0.75).abs() < 1e-12);
    assert!(matches!(generic(1.0, 0.0, 0.0, 300.0, 1.002, 1.0).top_frequency(1.0), Err(Error::Argument(_))));
}

#[test]
fn the_orbit_stays_where_it_is_defined() {
    let mut random = Random::new(1);
    for _ in 0..30 {
        let params = random.benchmark();
        let (plain, complete) = (solve(&params), solve(&holding(&params, random.log_uniform(10.0, 40.0))));
        assert!((summary(&complete).reference_time - summary(&plain).reference_time).abs() < 1e-4);
        assert!(plain_mismatch(&plain, &complete, &VIEW) < 1e-6, "{params:?}");
    }
}

#[test]
fn a_higher_edge_gives_a_shorter_signal_until_it_begins_after_the_initial_state() {
    for e in [0.0, 0.1, 0.3] {
        let params = physical(10.0, 8.0, 0.2, 0.0, 20.0, e, 1.0);
        let summaries = [20.0, 25.0, 40.0, 80.0, 160.0, 1e4].map(|edge| summary(&solve(&holding(&params, edge))));
        assert!(summaries.is_sorted_by(|a, b| a.start_time < b.start_time), "{summaries:?}");
        assert!(summaries[0].start_time < summaries[0].reference_time && summaries[5].start_time > -0.1);
    }
}

/// A likelihood would jump with it.
#[test]
fn the_start_moves_smoothly_with_the_eccentricity() {
    let start = |step: u32| {
        summary(&solve(&holding(&physical(3.0, 2.0, 0.0, 0.0, 20.0, 2e-4 * f64::from(step), 0.0), 20.0))).start_time
    };
    let starts = Vec::from_iter((10..500).map(start));
    assert!(starts.windows(2).all(|pair| (pair[1] / pair[0] - 1.0).abs() < 0.02) && starts[489] < 5.0 * starts[0]);
}

#[test]
fn a_generic_orbit_gets_what_came_before_its_initial_state() {
    let frequencies = Vec::from_iter((0..2000).map(|k| 0.005 + 5e-5 * f64::from(k)));
    // A capture and a scattering that start close, and a scattering that starts after its periastron.
    for (l, excess, direction) in
        [(4.0, 0.004, Direction::Inward), (5.5, 0.05, Direction::Inward), (5.5, 0.05, Direction::Outward)]
    {
        let ((energy, j), mut params) = (totals((1.0, 0.0, 0.0), excess, l), geometric(1.0, 0.0, 0.0));
        params.set_generic_orbit(20.0, energy, j, direction).unwrap();
        let whole = solve(params.clone().set_time_before_peak(3e4).unwrap().set_scattering_end(3e4).unwrap());
        let [expected, _] = spectra_at(&whole, &VIEW, &frequencies);
        let error = |params: &Params| squared_error(&spectra_at(&solve(params), &VIEW, &frequencies)[0], &expected);
        assert!(error(&holding(&params, 0.005)) < 1e-4, "{} for L = {l}", error(&holding(&params, 0.005)));
        assert!(error(params.set_scattering_end(100.0).unwrap()) > 1e-3);
    }
}

#[test]
fn a_past_that_comes_out_of_the_strong_field_is_left_out() {
    let plunge = generic(1.5, 0.3, -0.1, 40.0, 0.995, 0.8);
    let mut in_data = holding(&plunge, 0.005);
    in_data.set_segment_duration(2e4).unwrap().set_segment_start(-1e4).unwrap();
    for params in [holding(&plunge, 0.005), in_data] {
        assert_eq!(summary(&solve(&params)), summary(&solve(&plunge)));
    }
}

#[test]
fn a_segment_bounds_the_signal_and_its_start_fills_it() {
    let mut params = holding(&physical(36.0, 29.0, 0.0, 0.0, 20.0, 0.3, 3.0), 20.0);
    let ended = summary(&solve(params.set_segment_duration(4.0).unwrap()));
    assert!((ended.end_time - ended.taper_start_time - 4.0).abs() < 0.3 && ended.start_time > ended.end_time - 4.001);
    let placed = summary(&solve(params.set_segment_start(-2.0).unwrap()));
    assert!((placed.taper_start_time + 2.0).abs() < 1e-12 && (placed.taper_end_time + 1.8).abs() < 1e-12);

    // A scattering is also cut at the data's end.
    let mut flyby = generic(1.0, 0.0, 0.0, 1e3, 1.02, 1.5);
    let waveform = solve(flyby.set_segment_duration(1000.0).unwrap().set_segment_start(-800.0).unwrap());
    let mut mode = [Complex64::ONE; 4];
    waveform.tapered_mode(2, 2, 1.0, Times::List(&[-800.1, -700.0, 150.0, 200.1]), &mut mode).unwrap();
    assert_eq!(mode.map(|h| h.norm() > 0.0), [false, true, true, false]);
    let error = try_solve(flyby.set_segment_start(-1000.0).unwrap()).err();
    assert!(matches!(error, Some(Error::Argument(message)) if message.contains("leave the peak within the segment")));
}

fn series(waveform: &Waveform, dt: f64) -> Vec<f64> {
    let [mut plus, mut cross] = [0; 2].map(|_| vec![f64::NAN; Fourier::series_length(waveform, dt).unwrap()]);
    Fourier::new().series(waveform, &VIEW, dt, &mut plus, &mut cross).unwrap();
    cross
}

/// The plain sum over the samples shares nothing with the library's transforms.
#[test]
fn a_series_has_the_spectrum_below_its_nyquist_frequency() {
    // Aliased in the merger alone; in every burst, over several blocks; and below the orbital frequency.
    let bursts = bound(2.0, 0.0, 0.0, 3e-4, 0.85, 3.0);
    for (params, dt) in
        [(bound(2.0, 0.3, 0.0, 2e-3, 0.1, 0.0), 13.0), (bursts, 40.0), (bound(1.0, 0.0, 0.0, 0.004, 0.0, 0.0), 200.0)]
    {
        let waveform = solve(&params);
        let (t0, frequencies) =
            (summary(&waveform).taper_start_time, Vec::from_iter((1..=49).map(|k| 0.01 * f64::from(k) / dt)));
        let error = |samples: &[f64]| {
            let term = |f: f64, (i, h): (usize, &f64)| Complex64::from_polar(h * dt, -TAU * f * (t0 + i as f64 * dt));
            let sums = frequencies.iter().map(|&f| samples.iter().enumerate().map(|sample| term(f, sample)).sum());
            squared_error(&Vec::from_iter(sums), &spectra_at(&waveform, &VIEW, &frequencies)[1])
        };
        let filtered = series(&waveform, dt);
        let [mut plus, mut plain] = [0; 2].map(|_| vec![0.0; filtered.len()]);
        waveform.tapered_polarizations(&VIEW, Times::Uniform { t0, dt }, &mut plus, &mut plain).unwrap();
        assert!(error(&filtered) < 1e-7 && error(&plain) > 1e-4, "{} and {} for {dt}", error(&filtered), error(&plain));
    }
}

#[test]
fn a_series_that_its_step_resolves_is_the_tapered_signal() {
    let waveform = solve(&bound(2.0, 0.3, 0.0, 0.01, 0.2, 0.0));
    let ((times, n), found) = (grid(&waveform, 0.5), series(&waveform, 0.5));
    let [mut plus, mut cross] = [0; 2].map(|_| vec![0.0; n]);
    waveform.tapered_polarizations(&VIEW, times, &mut plus, &mut cross).unwrap();
    assert_eq!(found, cross);
}

#[test]
fn a_band_above_an_early_matching_time_holds_the_ringdown() {
    let mut params = bound(24.445, -0.6955, -0.637, 0.01115, 0.2962, -1.367);
    params.set_minimum_frequency(0.08935).unwrap().set_calibration(CalibrationParameter::DtIsco, Some(4544.8)).unwrap();
    for in_plane in [0.0, 0.3] {
        let waveform = solve(params.set_in_plane_spins([0.0, in_plane], [0.0; 2]).unwrap());
        let (s, [plus, _]) = (summary(&waveform), polarizations(&waveform, &VIEW, grid(&waveform, 1.0)));
        assert!(s.start_time < s.merger.unwrap().matching_time && peak(&plus) > 0.0, "{s:?}");
    }
}
