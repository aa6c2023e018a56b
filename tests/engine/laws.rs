//! Physical laws and published results that the whole model must obey.

use crate::common::*;
use seobnrv6ehm::*;
use std::f64::consts::PI;

/// Peters 1964: the rates of the semimajor axis and of the semilatus rectum.
#[test]
fn a_wide_eccentric_orbit_decays_as_peters_found() {
    for e in [0.0f64, 0.3, 0.7] {
        let (nu, a) = (2.0 / 9.0, 1e4 / (1.0 - e * e));
        let mut params = bound(2.0, 0.0, 0.0, a.powf(-1.5), e, PI);
        let waveform = solve(params.set_limits(1e9, 1e16).unwrap());
        let (start, span) = (summary(&waveform).start_time, 2e4 * 2.0 * PI * a.powf(1.5));
        let times = [start, start + span];
        let [energy, l] =
            [OrbitVariable::Energy, OrbitVariable::AngularMomentum].map(|v| orbit(&waveform, v, list(&times)));
        let j2 = 1.0 - e * e;
        let power = 6.4 * nu * nu / a.powi(5) * (1.0 + 73.0 / 24.0 * e * e + 37.0 / 96.0 * e.powi(4)) / j2.powf(3.5);
        let torque = 6.4 * nu / a.powf(3.5) * (1.0 + 7.0 / 8.0 * e * e) / (j2 * j2);
        // The first post-Newtonian corrections are some ten times M/p.
        assert!(((energy[0] - energy[1]) / span / power - 1.0).abs() < 3e-3, "e = {e}");
        assert!(((l[0] - l[1]) / span / torque - 1.0).abs() < 3e-3, "e = {e}");
    }
}

#[test]
fn each_mode_and_its_derivative_are_continuous_at_the_matching_time() {
    let mut random = Random::new(5);
    let mut draws: Vec<Params> = (0..30)
        .map(|_| {
            let binary = random.binary(1.0, 20.0);
            random.bound(binary, (0.004, 0.008), 0.4)
        })
        .collect();
    draws.push(generic(1.0, 0.3, -0.1, 500.0, 1.000001, 1.225));
    for params in draws {
        let waveform = at_accuracy(&params, Accuracy::High).unwrap();
        let (t, step) = (summary(&waveform).merger.unwrap().matching_time, 0.002);
        let times = [-2.0, -1.0, -1e-7, 1e-7, 1.0, 2.0].map(|steps| t + steps * step);
        let scale = mode(&waveform, 2, 2, list(&[t]))[0].norm();
        for (l, m) in MODES {
            let h = mode(&waveform, l, m as i32, list(&times));
            let (before, after) = (3.0 * h[2] - 4.0 * h[1] + h[0], -3.0 * h[3] + 4.0 * h[4] - h[5]);
            assert!((h[3] - h[2]).norm() < 1e-7 * scale, "({l},{m}) jumps: {params:?}");
            assert!((after - before).norm() / (2.0 * step) < 1e-5 * scale, "({l},{m}) has a kink: {params:?}");
        }
    }
}

/// The quadrupole formula in LAL's convention, with the orbital phase read from the handle.
#[test]
fn a_wide_circular_orbit_radiates_as_a_quadrupole() {
    let waveform =
        solve(bound(3.0, 0.0, 0.0, 3e-5, 0.0, 0.0).set_modes([(2, 2)]).unwrap().set_limits(1e9, 1e15).unwrap());
    let times = (Times::Uniform { t0: summary(&waveform).start_time, dt: 1e4 }, 50);
    let ([plus, cross], phi) = (polarizations(&waveform, &VIEW, times), orbit(&waveform, OrbitVariable::Phase, times));
    let (amplitude, cos) = (2.0 * 3.0 / 16.0 * 3e-5f64.powf(2.0 / 3.0), VIEW.inclination.cos());
    let phases = || phi.iter().map(|phi| 2.0 * (phi + VIEW.phi_ref - PI / 2.0));
    assert!(deviation(&plus, &phases().map(|x| amplitude * (1.0 + cos * cos) * x.cos()).collect::<Vec<_>>()) < 1e-2);
    assert!(deviation(&cross, &phases().map(|x| amplitude * 2.0 * cos * x.sin()).collect::<Vec<_>>()) < 1e-2);
}

fn mean_frequency_of_first_period(waveform: &Waveform, period: f64) -> f64 {
    let times = (Times::Uniform { t0: summary(waveform).start_time, dt: period / 2e4 }, 70_000);
    let [r, phi] = [OrbitVariable::Separation, OrbitVariable::Phase].map(|variable| orbit(waveform, variable, times));
    let tops: Vec<usize> = (1..r.len() - 1).filter(|&i| r[i] > r[i - 1] && r[i] >= r[i + 1]).collect();
    (phi[tops[1]] - phi[tops[0]]) / ((tops[1] - tops[0]) as f64 * period / 2e4) / PI
}

#[test]
fn a_reference_frequency_defines_the_orbit_there_and_reaches_below_the_start() {
    for (mass, e, f22_ref) in [(10.0, 0.2, 20.0), (30.0, 0.3, 14.0), (3.0, 0.05, 60.0), (20.0, 0.2, 10.01)] {
        let plain = solve(&physical(mass, 0.7 * mass, 0.3, -0.2, f22_ref, e, 1.0));
        let extended =
            solve(physical(mass, 0.7 * mass, 0.3, -0.2, 10.0, e, 1.0).set_reference_frequency(f22_ref).unwrap());
        let times = grid(&plain, 1e-3);
        assert!(deviation(&mode(&extended, 2, 2, times), &mode(&plain, 2, 2, times)) < 1e-6);
        let first = mean_frequency_of_first_period(&extended, 0.2);
        assert!(first < 10.0 && first > 8.5, "{first} Hz for {mass} solar masses");
    }
    let lower = solve(physical(30.0, 20.0, 0.0, 0.0, 20.0, 0.1, 0.0).set_reference_frequency(15.0).unwrap());
    assert_eq!(summary(&lower), summary(&solve(&physical(30.0, 20.0, 0.0, 0.0, 15.0, 0.1, 0.0))));
}

#[test]
fn a_circular_orbit_reaches_below_the_start_as_well() {
    let waveform = solve(physical(10.0, 8.0, 0.0, 0.0, 10.0, 0.0, 0.0).set_reference_frequency(30.0).unwrap());
    let omega = orbit(&waveform, OrbitVariable::Frequency, list(&[summary(&waveform).start_time]))[0];
    assert!((9.8..10.0).contains(&(omega / (PI * 18.0 * MTSUN_SI))));
}

#[test]
fn an_outward_start_continues_a_scattering() {
    let whole = solve(generic(2.0, 0.3, 0.1, 300.0, 1.01, 1.4).set_scattering_end(5000.0).unwrap());
    let at_first_return = summary(&solve(&generic(2.0, 0.3, 0.1, 300.0, 1.01, 1.4)));
    assert!((summary(&whole).end_time - summary(&whole).reference_time - 5000.0).abs() < 1e-6);
    assert_eq!(summary(&whole).scattering_angle, at_first_return.scattering_angle);

    let state = |variable| orbit(&whole, variable, list(&[50.0]))[0];
    let j = state(OrbitVariable::AngularMomentum) * 2.0 / 9.0 + Binary::new(2.0, 1.0, 0.3, 0.1).unwrap().total_spin();
    let mut params = geometric(2.0, 0.3, 0.1);
    params
        .set_generic_orbit(state(OrbitVariable::Separation), state(OrbitVariable::Energy), j, Direction::Outward)
        .unwrap();
    assert!(matches!(try_solve(&params), Err(Error::Argument(_))));
    let rest = solve(params.set_scattering_end(1000.0).unwrap());
    assert_eq!((summary(&rest).outcome, summary(&rest).scattering_angle), (Outcome::Scattering, None));
    let later = |waveform: &Waveform, t: f64| orbit(waveform, OrbitVariable::Separation, list(&[t]));
    assert!(deviation(&later(&rest, summary(&rest).reference_time + 900.0), &later(&whole, 950.0)) < 1e-6);
}

/// Over so short a time the bodies move on at their initial rates.
#[test]
fn a_tiny_interval_works_or_is_an_argument_error() {
    let mut params = geometric(2.0, 0.0, 0.0);
    params.set_generic_orbit(500.0, 1.01, 1.5, Direction::Outward).unwrap();
    let long = solve(params.set_scattering_end(100.0).unwrap());
    let expected = mode(&long, 2, 2, list(&[0.0]));
    for time in [1e-3, 1e-8, 1e-13, 1e-17, 1e-50, 1e-100] {
        for backward_time in [0.0, time, 5e-324] {
            let waveform = solve(params.set_scattering_end(time).unwrap().set_backward_time(backward_time).unwrap());
            let s = summary(&waveform);
            assert_eq!((s.start_time, s.end_time), (-backward_time, time));
            for t in [s.start_time, 0.5 * time, time] {
                assert!(deviation(&mode(&waveform, 2, 2, list(&[t])), &expected) < 1e-4, "{time}, {t}");
            }
            assert!(spectra_at(&waveform, &VIEW, &[0.0, 0.01])[0].iter().all(|h| h.is_finite()));
        }
    }
    for time in [9e-101, 5e-324] {
        let result = try_solve(params.set_scattering_end(time).unwrap());
        assert!(matches!(result, Err(Error::Argument(text)) if text.contains("too short to represent")));
    }
}

#[test]
fn every_refusal_has_its_reason() {
    let reason = |params: &Params| match try_solve(params) {
        Err(Error::Domain(reason, _)) => Some(reason),
        _ => None,
    };
    assert_eq!(reason(&bound(1.0, 0.0, 0.0, 0.03, 0.7, 0.0)), Some(Refusal::NoInitialState));
    assert_eq!(reason(&paper(&generic(1.0, 0.0, 0.0, 20.0, 1.0, 0.3))), Some(Refusal::TooShort));
    assert_eq!(reason(&generic(1.0, 0.0, 0.0, 4.0, 1.0, 0.6)), Some(Refusal::TooShort));
    assert_eq!(reason(&generic(1.0, 0.0, 0.0, 200.0, 1.0, 0.2)), Some(Refusal::StrongField));
    assert_eq!(reason(&generic(1.0, 0.5, 0.5, 100.0, 1.0, 0.25)), Some(Refusal::AngularMomentum));
    assert_eq!(reason(&generic(1.0, 0.0, 0.0, 100.0, 0.99, 1.0)), Some(Refusal::EnergyTooLow));
    assert_eq!(reason(&generic(4.0, -0.5, -0.4, 200.0, 1.0002, -0.27)), Some(Refusal::EquationsFail));
    assert_eq!(reason(&bound(8.9, 0.75, 0.26, 0.1017, 0.11, 0.1)), Some(Refusal::StartTooClose));
    assert_eq!(reason(&bound(2.5, 0.71, -0.81, 0.0115, 0.78, 1.3)), Some(Refusal::Escapes));
    assert_eq!(reason(&bound(2.0, -0.51, -0.01, 0.0538, 0.43, 3.4)), Some(Refusal::TooLong));
    assert_eq!(reason(&paper(&generic(1.2, -0.78, 0.04, 300.0, 1.143, 1.61))), Some(Refusal::AmplitudeTooLarge));
}

/// The apastron of these orbits is just beyond the bound, so the ends of a step can both lie within it.
#[test]
fn an_escape_is_seen_wherever_the_steps_end() {
    for anomaly in (0..=20).map(|i| 1.28 + 0.001 * f64::from(i)) {
        for accuracy in [Accuracy::Default, Accuracy::High, Accuracy::Reference] {
            let result = at_accuracy(&bound(2.5, 0.71, -0.81, 0.0115, 0.78, anomaly), accuracy);
            assert!(matches!(result, Err(Error::Domain(Refusal::Escapes, _))), "{anomaly}, {accuracy:?}");
        }
    }
}

/// Each radian would take an arc, and a calibration can ask for millions.
#[test]
fn a_calibration_that_winds_the_phase_without_bound_is_refused() {
    let mut params = paper(&bound(3.6, -0.724, 0.007, 0.00481, 0.526, -2.65));
    params.set_calibration(CalibrationParameter::SpinOrbit, Some(2116.0)).unwrap();
    assert!(matches!(try_solve(&params), Err(Error::Domain(Refusal::EquationsFail, text)) if text.contains("NQC")));
}

/// Here (3,3) rises above the peak of (2,2) only once that has begun to fall.
#[test]
fn higher_modes_that_peak_after_the_22_mode_are_flagged_too() {
    let (energy, j) = totals((9.33, 0.92, 0.26), 0.0423, 0.62);
    let waveform = solve(&paper(&generic(9.33, 0.92, 0.26, 300.0, energy, j)));
    let modes = MODES.map(|(l, m)| mode(&waveform, l, m as i32, grid(&waveform, 0.5)));
    let total: Vec<f64> = (0..modes[0].len()).map(|i| modes.iter().map(|h| h[i].norm_sqr()).sum()).collect();
    assert!(peak(&modes[2]) > peak(&modes[0]) && peak(&total) < 2.0 * peak(&modes[0]).powi(2));
    assert!(summary(&waveform).warnings.higher_modes);
}
