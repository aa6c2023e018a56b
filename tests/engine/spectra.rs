//! Every way of asking for a spectrum gives the same one.

use crate::common::*;
use seobnrv6ehm::*;
use std::f64::consts::{PI, TAU};

fn parameters() -> [Params; 3] {
    [
        bound(3.0, 0.5, -0.2, 0.004, 0.4, 1.0),
        generic(1.0, 0.3, -0.1, 500.0, 1.000001, 1.225),
        generic(2.0, 0.0, 0.0, 300.0, 1.02, 1.5),
    ]
}

fn cases() -> [Waveform; 3] {
    parameters().map(|params| solve(&params))
}

fn frequencies(count: usize) -> Vec<f64> {
    let mut random = Random::new(1);
    (0..count).map(|_| random.log_uniform(1e-4, 0.3)).chain([0.0]).collect()
}

fn on_grid(waveform: &Waveform, delta_f: f64, bins: usize) -> ([Vec<Complex64>; 2], bool) {
    let [mut plus, mut cross] = [0; 2].map(|_| vec![Complex64::ONE; bins]);
    let wraps = Fourier::new().polarizations(waveform, &VIEW, delta_f, &mut plus, &mut cross).unwrap();
    ([plus, cross], wraps)
}

fn duration(waveform: &Waveform) -> f64 {
    summary(waveform).end_time - summary(waveform).start_time
}

#[test]
fn a_frequency_gives_the_same_value_whatever_else_is_asked_for() {
    for waveform in cases() {
        let mut all = frequencies(1000);
        all.sort_by(f64::total_cmp);
        let (expected, mut random) = (spectra_at(&waveform, &VIEW, &all), Random::new(2));
        for count in [1, 15, 16, 17, 3000] {
            let picks = Vec::from_iter((0..count).map(|_| random.uniform(0.0, all.len() as f64) as usize));
            let found = spectra_at(&waveform, &VIEW, &Vec::from_iter(picks.iter().map(|&i| all[i])));
            assert_eq!(found, expected.each_ref().map(|h| Vec::from_iter(picks.iter().map(|&i| h[i]))));
        }
    }
}

#[test]
fn grids_of_any_step_equal_the_list_of_their_frequencies() {
    for waveform in cases() {
        for segments in [0.03, 0.7, 1.001, 2.7, 9.0, 300.0] {
            let delta_f = 1.0 / (segments * duration(&waveform));
            let bins = ((0.2 / delta_f) as usize).min(200_000);
            let listed = spectra_at(&waveform, &VIEW, &Vec::from_iter((0..bins).map(|k| k as f64 * delta_f)));
            let (found, wraps) = on_grid(&waveform, delta_f, bins);
            assert_eq!(wraps, segments < 1.0);
            assert!(found.iter().chain(&listed).all(|h| h[0].im == 0.0), "a real series has a real mean");
            assert!(deviation(&found[0], &listed[0]) < 1e-9 && deviation(&found[1], &listed[1]) < 1e-9);
        }
    }
}

/// The harmonics of spin weight -2 at inclination pi/2 and zero azimuth (Ajith et al. 2007, arXiv:0709.0093), for m
/// and -m, in the order of `MODES`.
fn edge_on_harmonics() -> [[f64; 2]; 6] {
    let root = |x: f64| (x / PI).sqrt();
    [
        [root(5.0 / 64.0); 2],
        [root(5.0 / 16.0); 2],
        [-root(10.5) / 8.0, root(10.5) / 8.0],
        [-root(7.0) / 4.0, root(7.0) / 4.0],
        [3.0 * root(7.0) / 16.0; 2],
        [3.0 * root(3.5) / 8.0; 2],
    ]
}

#[test]
fn the_modes_sum_to_the_polarizations() {
    let (view, positive) = (View { phi_ref: 0.4, ..View::new(1.0, 0.5 * PI) }, frequencies(300));
    let both = Vec::from_iter(positive.iter().flat_map(|&f| [f, -f]));
    for waveform in cases().into_iter().chain([solve(&bound(0.4, 0.1, 0.3, 0.01, 0.2, 0.0))]) {
        let mut strain = vec![Complex64::ZERO; both.len()];
        for ((l, m), harmonics) in MODES.into_iter().zip(edge_on_harmonics()) {
            for (m, harmonic) in [m as i32, -(m as i32)].into_iter().zip(harmonics) {
                let weight = Complex64::from_polar(harmonic, f64::from(m) * (0.5 * PI - view.phi_ref));
                strain.iter_mut().zip(mode_spectrum_at(&waveform, l, m, &both)).for_each(|(sum, h)| *sum += weight * h);
            }
        }
        let [plus, cross] = spectra_at(&waveform, &view, &positive);
        let pair = |(p, c): (&Complex64, &Complex64)| [p - Complex64::I * c, p.conj() - Complex64::I * c.conj()];
        let difference = deviation(&strain, &Vec::from_iter(plus.iter().zip(&cross).flat_map(pair)));
        assert!(difference < 1e-12, "{difference}");
    }
}

#[test]
fn a_mode_is_the_integral_of_its_samples_on_a_grid_and_on_a_list() {
    let mut params = bound(3.0, 0.5, -0.2, 0.012, 0.3, 1.0);
    // The selection has no part in a mode's spectrum.
    let waveform = solve(params.set_modes([(2, 2)]).unwrap());
    let (s, dt, delta_f) = (summary(&waveform), 0.25, 0.8 / duration(&waveform));
    let side = (0.2 / delta_f) as usize;
    let all = Vec::from_iter((0..=2 * side).map(|k| (k as f64 - side as f64) * delta_f));
    for (l, m) in [(2, 1), (3, -3), (4, 4)] {
        let mut found = vec![Complex64::ONE; all.len()];
        assert_eq!(Fourier::new().mode(&waveform, l as i32, m, 1.0, delta_f, &mut found), Ok(false));
        assert!(deviation(&found, &mode_spectrum_at(&waveform, l, m, &all)) < 1e-9);

        let samples = mode(&waveform, l, m, grid(&waveform, dt));
        let integral = |f: &f64| {
            let term = |(i, h): (usize, &Complex64)| {
                let x = i as f64 * dt / (s.taper_end_time - s.start_time);
                let window = if x < 1.0 { 1.0 / (1.0 + (1.0 / x - 1.0 / (1.0 - x)).exp()) } else { 1.0 };
                h * Complex64::from_polar(window * dt, -TAU * f * (s.start_time + i as f64 * dt))
            };
            samples.iter().enumerate().map(term).sum::<Complex64>()
        };
        let expected = Vec::from_iter(all.iter().step_by(23).map(integral));
        assert!(deviation(&Vec::from_iter(found.iter().copied().step_by(23)), &expected) < 1e-4);
        let [below, above] = [&found[..side], &found[side..]].map(peak);
        assert!(if m > 0 { below > 10.0 * above } else { above > 10.0 * below });
    }
}

/// The reference accuracy's grids come from one plain FFT, and its lists are sampled as finely.
#[test]
fn both_methods_agree_on_any_grid() {
    for params in parameters() {
        let [high, reference] = [Accuracy::High, Accuracy::Reference].map(|level| at_accuracy(&params, level).unwrap());
        for share in [1.3, 0.4, 0.05] {
            let delta_f = 1.0 / (share * duration(&high));
            let bins = (0.5 / delta_f) as usize;
            let ((found, _), (expected, _)) = (on_grid(&high, delta_f, bins), on_grid(&reference, delta_f, bins));
            assert!(deviation(&found[0], &expected[0]) < 1e-4);
        }
        let [found, expected] = [&high, &reference].map(|waveform| spectra_at(waveform, &VIEW, &frequencies(200)));
        assert!(deviation(&found[1], &expected[1]) < 1e-4);
    }
}

/// At f = 0 the transform is the integral of the samples.
#[test]
fn the_reference_accuracy_resolves_a_segment_shorter_than_its_step() {
    let mut params = bound(2.0, 0.0, 0.0, 0.02, 0.1, 0.0);
    let waveform = at_accuracy(params.set_segment_duration(0.5).unwrap(), Accuracy::Reference).unwrap();
    let [mut plus, mut cross] = [[0.0; 1000]; 2];
    waveform.tapered_polarizations(&VIEW, Times::Uniform { t0: -0.5, dt: 1e-3 }, &mut plus, &mut cross).unwrap();
    let integral = 1e-3 * plus.iter().sum::<f64>();
    assert!((on_grid(&waveform, 1e-3, 2).0[0][0].re / integral - 1.0).abs() < 1e-4);
}

#[test]
fn a_bad_frequency_is_named_by_its_index_and_nothing_is_written() {
    let ([waveform, ..], mut fourier) = (cases(), Fourier::new());
    let (mut plus, mut cross) = ([Complex64::ONE; 3], [Complex64::ONE; 3]);
    let refuses =
        |result: Result<()>, words: &str| matches!(result, Err(Error::Argument(text)) if text.contains(words));
    for bad in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY, -1e-300] {
        let list = [0.01, 0.02, bad];
        assert!(refuses(fourier.polarizations_at(&waveform, &VIEW, &list, &mut plus, &mut cross), "frequencies[2]"));
        if !bad.is_finite() {
            assert!(refuses(fourier.mode_at(&waveform, 2, 2, 1.0, &list, &mut plus), "frequencies[2]"));
        }
    }
    assert!(refuses(fourier.polarizations_at(&waveform, &VIEW, &[0.01], &mut plus, &mut cross), "length of hplus"));
    assert!(refuses(fourier.mode_at(&waveform, 5, 5, 1.0, &[0.01; 3], &mut plus), "(5,5)"));
    assert!(refuses(fourier.mode(&waveform, 2, 2, 1.0, 1e-4, &mut plus[..2]).map(drop), "odd"));
    assert!(plus == [Complex64::ONE; 3] && cross == plus);
    assert_eq!(fourier.polarizations_at(&waveform, &VIEW, &[], &mut [], &mut []), Ok(()));
}

#[test]
fn extreme_requests_give_finite_values() {
    let finite = |spectra: &[Vec<Complex64>; 2]| spectra.iter().flatten().all(|h| h.is_finite());
    for params in parameters() {
        for taper in [0.0, 1e-300, 1e-3, 1e300] {
            let waveform = solve(params.clone().set_taper(taper, TaperPlacement::Inside).unwrap());
            let found = spectra_at(&waveform, &VIEW, &[-0.0, 5e-324, 0.01, 1e3, 1e30, f64::MAX]);
            assert!(finite(&found) && found[0][2].norm() > 0.0 && found[0][5].norm() == 0.0, "{taper}: {found:?}");
            for delta_f in [1e-300, 1e-12, 1.0, 1e12, 1e270] {
                assert!(finite(&on_grid(&waveform, delta_f, 40).0), "{taper}, {delta_f}");
            }
        }
    }
}

#[test]
fn a_reused_workspace_equals_a_new_one() {
    let (mut fourier, mut random, list) = (Fourier::new(), Random::new(3), frequencies(100));
    let mut draws = Vec::from_iter(cases());
    draws.extend((0..12).map(|_| solve(&bound(2.0, 0.0, 0.0, random.log_uniform(1e-3, 0.02), 0.2, 0.0))));
    for waveform in draws {
        let [mut plus, mut cross] = [0; 2].map(|_| vec![Complex64::ONE; list.len()]);
        fourier.polarizations_at(&waveform, &VIEW, &list, &mut plus, &mut cross).unwrap();
        assert_eq!([plus, cross], spectra_at(&waveform, &VIEW, &list));
    }
}
