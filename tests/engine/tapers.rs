//! The automatic taper, judged by the leakage that it leaves in the spectrum.

use crate::common::*;
use seobnrv6ehm::*;
use std::f64::consts::{PI, TAU};

/// A circular orbit's frequency at the signal's start.
fn omega_at_start(waveform: &Waveform) -> f64 {
    orbit(waveform, OrbitVariable::Frequency, list(&[summary(waveform).start_time]))[0]
}

/// A circular orbit's (2,2) mode has nothing at the frequencies of the other sign. This is the largest value there,
/// over the octave that mirrors its first, as a fraction of the largest in that first octave.
fn leakage(waveform: &Waveform) -> f64 {
    let f22 = omega_at_start(waveform) / PI;
    let [own, mirrored] = [-f22, f22].map(|f| {
        let octave = Vec::from_iter((0..200).map(|k| f * (1.0 + f64::from(k) / 200.0)));
        peak(&mode_spectrum_at(waveform, 2, 2, &octave))
    });
    mirrored / own
}

/// The same circular orbit by r, E and J.
fn as_generic(omega: f64) -> Params {
    let waveform = solve(&bound(1.0, 0.0, 0.0, omega, 0.0, 0.0));
    let at_start = |variable| orbit(&waveform, variable, list(&[summary(&waveform).start_time]))[0];
    let [r, energy, l] =
        [OrbitVariable::Separation, OrbitVariable::Energy, OrbitVariable::AngularMomentum].map(at_start);
    generic(1.0, 0.0, 0.0, r, energy, 0.25 * l)
}

#[test]
fn a_circular_orbit_leaks_little_however_its_start_is_given() {
    let circular = bound(1.0, 0.0, 0.0, 0.015, 0.0, 0.0);
    let starts = [
        bound(1.0, 0.0, 0.0, 0.005, 0.0, 0.0),
        circular.clone().set_backward_time(1e6).unwrap().clone(),
        circular.clone().set_time_before_peak(1e6).unwrap().clone(),
        begun_earlier(&circular, 0.002, (0.015, 0.0, 0.0)),
        as_generic(0.005),
        as_generic(0.015).set_backward_time(1e6).unwrap().clone(),
    ];
    for mut params in starts {
        for placement in [TaperPlacement::Inside, TaperPlacement::Before] {
            let waveform = solve(params.set_taper(0.0, placement).unwrap());
            let (s, period) = (summary(&waveform), TAU / omega_at_start(&waveform));
            // The measure must see a ramp that is too short.
            let abrupt = solve(params.set_taper(0.3 * period, placement).unwrap());
            let [found, abrupt] = [&waveform, &abrupt].map(leakage);
            assert!(found < 2e-5 && abrupt > 100.0 * found, "{found}, {abrupt}: {params:?}");
            assert!(((s.taper_end_time - s.start_time) / period - 2.0).abs() < 0.1, "{s:?}: {params:?}");
        }
    }
}

/// Going back, the ramp follows the period, which has grown, and not the speed at wherever the start happens to fall.
#[test]
fn an_eccentric_orbit_gets_two_orbits_at_any_anomaly() {
    for step in 0..24 {
        let mut params = bound(2.0, 0.3, 0.0, 0.01, 0.08, 1.0);
        let waveform = solve(params.set_backward_time(1e6 + 400.0 * f64::from(step)).unwrap());
        let s = summary(&waveform);
        let ten_ramps = s.start_time + 10.0 * (s.taper_end_time - s.start_time);
        let phases = orbit(&waveform, OrbitVariable::Phase, list(&[s.start_time, ten_ramps]));
        assert!(((phases[1] - phases[0]) / TAU / 20.0 - 1.0).abs() < 0.06, "{phases:?}");
    }
}

#[test]
fn a_scattering_falls_over_the_last_third_after_its_peak() {
    let waveform = solve(&generic(1.0, 0.0, 0.0, 1000.0, 1.0025, 1.5));
    let times = [0.66, 5.0 / 6.0, 1.0].map(|share| share * summary(&waveform).end_time);
    let (whole, mut tapered) = (mode(&waveform, 2, 2, list(&times)), [Complex64::ZERO; 3]);
    waveform.tapered_mode(2, 2, 1.0, Times::List(&times), &mut tapered).unwrap();
    assert!(deviation(&tapered, &[whole[0], 0.5 * whole[1], Complex64::ZERO]) < 1e-12);
}

/// A body at r with speed v takes r/v to cross its own separation.
#[test]
fn a_passage_gets_half_its_crossing_time_at_the_start() {
    for backward_time in [0.0, 1e5] {
        let mut params = generic(1.0, 0.0, 0.0, 1000.0, 1.0025, 1.5);
        params.set_taper(0.0, TaperPlacement::Before).unwrap();
        let waveform = solve(params.set_backward_time(backward_time).unwrap());
        let s = summary(&waveform);
        let r = orbit(&waveform, OrbitVariable::Separation, list(&[s.taper_end_time, s.taper_end_time + 1.0]));
        assert!(((s.taper_end_time - s.start_time) * 2.0 * (r[0] - r[1]) / r[0] - 1.0).abs() < 0.06, "{s:?}, {r:?}");
    }
}

#[test]
fn a_cut_keeps_the_ramp_within_a_third_of_the_time_to_the_peak() {
    let params = bound(1.0, 0.0, 0.0, 0.005, 0.0, 0.0);
    let s = summary(&solve(&params));
    let ramp = s.taper_end_time - s.start_time;
    let window = |duration: f64, time: f64| {
        let (waveform, mut tapered) =
            (solve(params.clone().set_segment_duration(duration).unwrap()), [Complex64::ZERO]);
        waveform.tapered_mode(2, 2, 1.0, Times::List(&[time]), &mut tapered).unwrap();
        tapered[0].norm() / mode(&waveform, 2, 2, list(&[time]))[0].norm()
    };
    // A Planck ramp is one half in its middle.
    assert!((window(10.0 * ramp, s.end_time - 9.5 * ramp) - 0.5).abs() < 1e-9);
    assert!((window(ramp, (s.end_time - ramp) * 5.0 / 6.0) - 0.5).abs() < 1e-9);
}
