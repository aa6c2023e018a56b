//! The units, ranges and conventions that docs/c-interface.md states.

use crate::common::*;
use seobnrv6ehm::*;
use std::f64::consts::{FRAC_PI_2, PI};

fn cases() -> [Params; 3] {
    [
        bound(3.0, 0.5, -0.2, 0.01, 0.4, 1.0),
        generic(1.0, 0.3, -0.1, 100.0, 1.002, 1.1),
        generic(2.0, 0.0, 0.0, 100.0, 1.01, 1.5),
    ]
}

fn all_modes(waveform: &Waveform, times: (Times, usize)) -> [Vec<Complex64>; 6] {
    MODES.map(|(l, m)| mode(waveform, l, m as i32, times))
}

#[test]
fn time_is_zero_at_the_last_maximum_above_a_tenth_of_the_largest() {
    for params in cases() {
        let waveform = solve(&params);
        let (times, n) = grid(&waveform, 0.1);
        let modes = all_modes(&waveform, (times, n));
        let size = Vec::from_iter((0..n).map(|i| modes.iter().map(|h| h[i].norm_sqr()).sum::<f64>().sqrt()));
        let floor = 0.1 * peak(&size);
        let last = size.windows(3).rposition(|s| s[1] > floor && s[1] > s[0] && s[1] >= s[2]).unwrap();
        assert!((summary(&waveform).start_time + 0.1 * (last + 1) as f64).abs() < 0.1, "{params:?}");
    }
}

/// Goldberg et al. 1967, J. Math. Phys. 8, 2155, Eq. (3.1), for spin weight -2 and with the Condon-Shortley phase.
fn harmonic(l: i32, m: i32, inclination: f64, azimuth: f64) -> Complex64 {
    let factorial = |n: i32| (1..=n).map(f64::from).product::<f64>();
    let choose = |n: i32, k: i32| factorial(n) / (factorial(k) * factorial(n - k));
    let (sin, cos) = (0.5 * inclination).sin_cos();
    let term = |r: i32| {
        let power = 2 * r - 2 - m;
        choose(l + 2, r) * choose(l - 2, r - 2 - m) * (-1f64).powi(l - r) * cos.powi(power) * sin.powi(2 * l - power)
    };
    let norm = factorial(l + m) * factorial(l - m) * f64::from(2 * l + 1) / (factorial(l - 2) * factorial(l + 2));
    let sum: f64 = ((2 + m).max(0)..=(l + m).min(l + 2)).map(term).sum();
    Complex64::from_polar((-1f64).powi(m) * (norm / (4.0 * PI)).sqrt() * sum, f64::from(m) * azimuth)
}

#[test]
fn the_polarizations_are_the_sum_over_both_signs_of_m() {
    for params in cases() {
        let waveform = solve(&params);
        let times = grid(&waveform, 3.0);
        let mut sum = vec![Complex64::ZERO; times.1];
        for ((l, m), h) in MODES.into_iter().zip(all_modes(&waveform, times)) {
            let mirrored = Vec::from_iter(h.iter().map(|h| h.conj() * (-1f64).powi(l as i32)));
            assert!(deviation(&mode(&waveform, l, -(m as i32), times), &mirrored) < 1e-14);
            let [y, y_mirrored] =
                [m as i32, -(m as i32)].map(|m| harmonic(l as i32, m, VIEW.inclination, FRAC_PI_2 - VIEW.phi_ref));
            sum.iter_mut().enumerate().for_each(|(i, sum)| *sum += h[i] * y + mirrored[i] * y_mirrored);
        }
        let [plus, cross] = polarizations(&waveform, &VIEW, times);
        assert!(deviation(&Vec::from_iter(plus.iter().zip(cross).map(|(&p, c)| Complex64::new(p, -c))), &sum) < 1e-12);
    }
}

#[test]
fn precessing_polarizations_are_the_sum_over_all_21_modes() {
    for q in [3.0, 0.4] {
        let waveform = solve(&precessing(q, [[0.5, 0.4, 0.2], [-0.3, 0.5, -0.1]], (0.008, 0.3, 1.0)));
        let (times, modes) = (grid(&waveform, 3.0), waveform.source_modes().unwrap());
        let mut sum = vec![Complex64::ZERO; times.1];
        for &(l, m) in &modes {
            let y = harmonic(l, m, VIEW.inclination, FRAC_PI_2 - VIEW.phi_ref);
            sum.iter_mut().zip(mode(&waveform, l as usize, m, times)).for_each(|(sum, h)| *sum += h * y);
        }
        let [plus, cross] = polarizations(&waveform, &VIEW, times);
        assert!(deviation(&Vec::from_iter(plus.iter().zip(cross).map(|(&p, c)| Complex64::new(p, -c))), &sum) < 1e-12);
        assert_eq!(modes.len(), 21);
    }
}

#[test]
fn a_generic_orbit_is_geometric_in_both_units() {
    let unit = summary(&solve(&cases()[2]));
    let mut params = cases()[2].clone();
    assert_eq!(summary(&solve(params.set_binary(2048.0, 1024.0, 0.0, 0.0).unwrap())), unit);
    let waveform = solve(params.set_units(Units::Si).set_binary(40.0 * MSUN_SI, 20.0 * MSUN_SI, 0.0, 0.0).unwrap());
    let s = summary(&waveform);
    assert!((s.start_time / (60.0 * MTSUN_SI * unit.start_time) - 1.0).abs() < 1e-12);
    assert!((orbit(&waveform, OrbitVariable::Separation, list(&[s.start_time]))[0] - 100.0).abs() < 1e-8);
}

#[test]
fn the_ranges_end_where_stated() {
    let below_one = 1f64.next_down();
    let mut params = cases()[2].clone();
    assert!(params.set_binary(1.0, 1000.0, below_one, -below_one).is_ok());
    assert!(params.set_binary(1.0, 1001.0, 0.0, 0.0).is_err() && params.set_binary(1.0, 1.0, 0.0, -1.0).is_err());
    for (e, accepted) in [(-1e-300, false), (0.0, true), (below_one, true), (1.0, false)] {
        assert_eq!(params.set_bound_orbit(1.0, e, Anomaly::Mean(1.0)).is_ok(), accepted, "{e}");
    }
    for (separation, accepted) in [(1e15, true), (1.01e15, false)] {
        assert_eq!(params.set_generic_orbit(separation, 1.0, 1.0, Direction::Inward).is_ok(), accepted);
    }
    for (mass, accepted) in [(0.99e-3, false), (1.01e-3, true), (0.99e12, true), (1.01e12, false)] {
        let result = try_solve(&physical(0.5 * mass, 0.5 * mass, 0.0, 0.0, 1000.0 / mass, 0.1, 0.0));
        assert!(if accepted { result.is_ok() } else { matches!(result, Err(Error::Argument(_))) }, "{mass}");
    }
}

/// Peters 1964: a circular orbit has (M Omega)^(-5/3)/(64 pi nu) orbits left.
#[test]
fn the_default_limits_follow_the_kind_of_orbit() {
    let scattering = |duration: f64| cases()[2].clone().set_scattering_end(duration).unwrap().clone();
    assert!(try_solve(&scattering(0.99e11)).is_ok());
    let limit =
        |params: &Params, words: &str| matches!(try_solve(params), Err(Error::Limit(text)) if text.contains(words));
    assert!(limit(&scattering(1.01e11), "1e11"));

    // A high mass ratio has that many orbits within the duration.
    let many = |orbits: f64| bound(100.0, 0.0, 0.0, (64.0 * PI * orbits * 100.0 / 10201.0).powf(-0.6), 0.0, 0.0);
    assert!(summary(&solve(&many(1.9e11))).orbits > 1.88e11 && limit(&many(2.1e11), "orbits"));
    assert!(limit(many(2.1e6).set_accuracy(Accuracy::Reference), "2e6"));
    assert!(limit(&bound(1.0, 0.0, 0.0, 1e-12, 0.995, 0.0), "2e6"));
}

/// A fast capture is louder before its merger than the circular orbit of the same binary is at its peak.
#[test]
fn the_papers_merger_far_from_quasi_circular_is_flagged() {
    let loudest = |params: &Params| {
        let waveform = solve(&paper(params));
        let late = (Times::Uniform { t0: -100.0, dt: 0.2 }, 600);
        (peak(&mode(&waveform, 2, 2, late)), summary(&waveform).warnings.merger_amplitude)
    };
    let circular = loudest(&bound(1.0, 0.0, 0.0, 0.02, 0.0, 0.0)).0;
    for (l, expected) in [(5.6, false), (5.8, false), (6.0, true)] {
        let (amplitude, flagged) = loudest(&generic(1.0, 0.0, 0.0, 100.0, 1.1, 0.25 * l));
        assert_eq!((flagged, amplitude > 1.5 * circular), (expected, expected), "{amplitude} against {circular}");
    }
}
