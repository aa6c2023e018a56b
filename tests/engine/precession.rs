//! The laws, limits and refusals of spins in any direction. Their accuracy is tested beside the aligned spins'.

use crate::common::*;
use seobnrv6ehm::*;
use std::f64::consts::{PI, TAU};

const SPINS: [[f64; 3]; 2] = [[0.5, 0.4, 0.2], [-0.3, 0.5, -0.1]];
const ELEMENTS: (f64, f64, f64) = (0.008, 0.3, 1.0);

fn dot(a: [f64; 3], b: [f64; 3]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn angle(a: [f64; 3], b: [f64; 3]) -> f64 {
    (dot(a, b) / (dot(a, a) * dot(b, b)).sqrt()).clamp(-1.0, 1.0).acos()
}

fn normal(spins: &Spins) -> [f64; 3] {
    rotated(spins.frame, [0.0, 0.0, 1.0])
}

/// From the start to the matching time.
fn inspiral(waveform: &Waveform, count: usize) -> (Times<'static>, usize) {
    let s = summary(waveform);
    (Times::Uniform { t0: s.start_time, dt: (s.merger.unwrap().matching_time - s.start_time) / count as f64 }, count)
}

#[test]
fn tiny_in_plane_spins_join_the_aligned_signal() {
    // The second remnant spins against the orbit.
    for (q, z1, z2) in [(2.0, 0.4, -0.3), (10.0, -0.8, 0.2), (0.3, 0.0, 0.0)] {
        let with = |size: f64| precessing(q, [[size, -0.5 * size, z1], [0.3 * size, size, z2]], ELEMENTS);
        let aligned = at_accuracy(&with(0.0), Accuracy::High).unwrap();
        let times = grid(&aligned, 5.0);
        let [expected, _] = polarizations(&aligned, &VIEW, times);
        for size in [1e-11, 1e-9, 1e-7, 1e-5] {
            let waveform = at_accuracy(&with(size), Accuracy::High).unwrap();
            let [found, _] = polarizations(&waveform, &VIEW, times);
            let change = deviation(&found[1..], &expected[1..]);
            assert!(change < 1e-7 + 30.0 * size, "{change} for {size} at q = {q}");
            assert_eq!((summary(&waveform).is_precessing, change > 0.0), (size > 1e-10, size > 1e-10));
        }
    }
}

#[test]
fn the_spins_hold_where_the_orbit_is_defined_and_keep_their_sizes() {
    for q in [3.0, 0.25] {
        let waveform = solve(&begun_earlier(&precessing(q, SPINS, ELEMENTS), 0.002, ELEMENTS));
        let given = spins(&waveform, list(&[summary(&waveform).reference_time]))[0];
        assert!(deviation([given.chi1, given.chi2].as_flattened(), SPINS.as_flattened()) < 1e-6, "{given:?}");
        assert!(deviation(&given.frame, &[0.0, 0.0, 0.0, 1.0]) < 1e-6);
        for at in spins(&waveform, inspiral(&waveform, 500)) {
            let sizes = [dot(at.chi1, at.chi1), dot(at.chi2, at.chi2), at.frame.iter().map(|x| x * x).sum()];
            assert!(deviation(&sizes, &[0.45, 0.35, 1.0]) < 1e-5, "{at:?}");
        }
        assert_eq!(spins(&waveform, list(&[1e9])), [Spins::default()]);
    }
}

/// Radiation barely turns J, while the normal goes round it. The remnant's spin lies along J.
#[test]
fn the_total_angular_momentum_keeps_its_direction() {
    let (q, waveform) = (3.0, solve(&precessing(3.0, SPINS, (0.001, 0.3, 1.0))));
    let times = inspiral(&waveform, 2000);
    let (all, momenta) = (spins(&waveform, times), orbit(&waveform, OrbitVariable::AngularMomentum, times));
    let total =
        |i: usize| [0, 1, 2].map(|k| q * momenta[i] * normal(&all[i])[k] + q * q * all[i].chi1[k] + all[i].chi2[k]);
    assert!((0..times.1).all(|i| angle(total(i), total(0)) < 0.02));
    assert!(all.iter().any(|at| angle(normal(at), [0.0, 0.0, 1.0]) > 0.35));
    let MergerSummary { final_spin, final_spin_vector: vector, .. } = summary(&waveform).merger.unwrap();
    assert!(angle(vector, total(0)) < 0.1 && (dot(vector, vector).sqrt() / final_spin - 1.0).abs() < 1e-5);
}

/// Apostolatos et al. 1994, Phys. Rev. D 49, 6274: the normal goes round J at (2 + 3 m2/(2 m1)) J/r^3. Over an eccentric
/// orbit that is (2 + 3 m2/(2 m1)) J/L^3 per radian, with L per reduced mass.
#[test]
fn a_wide_orbit_precesses_at_the_leading_order_rate() {
    for e in [0.0, 0.3, 0.7] {
        let (q, chi) = (4.0, [0.8, 0.0, 0.3]);
        let waveform = solve(&precessing(q, [chi, [0.0; 3]], (3e-6, e, 2.0)));
        let times = [0.0, 2e9].map(|later| summary(&waveform).start_time + later);
        let (at, l) =
            (spins(&waveform, list(&times)), orbit(&waveform, OrbitVariable::AngularMomentum, list(&times))[0]);
        let j = [q * q * chi[0], 0.0, q * q * chi[2] + q * l].map(|component| component / (1.0 + q).powi(2));
        let chord = (0..3).map(|k| (normal(&at[1])[k] - normal(&at[0])[k]).powi(2)).sum::<f64>().sqrt();
        let swept = 2.0 * (0.5 * chord / angle(j, [0.0, 0.0, 1.0]).sin()).asin();
        let expected =
            (2.0 + 1.5 / q) * dot(j, j).sqrt() / l.powi(3) * orbit(&waveform, OrbitVariable::Phase, list(&times))[1];
        assert!(expected > 0.3 && (swept / expected - 1.0).abs() < 0.01, "{swept} for {expected} at e = {e}");
    }
}

/// x points from body 2 to body 1, so the exchange is a turn of the axes by pi.
#[test]
fn exchanging_the_bodies_turns_the_observer() {
    let mut exchanged = precessing(1.0, [SPINS[1], SPINS[0]].map(|[x, y, z]| [-x, -y, z]), ELEMENTS);
    exchanged.set_binary(1.0, 3.0, SPINS[1][2], SPINS[0][2]).unwrap();
    let [first, second] = [precessing(3.0, SPINS, ELEMENTS), exchanged].map(|params| solve(&params));
    let (times, turned) = (grid(&first, 5.0), View { phi_ref: VIEW.phi_ref + PI, ..VIEW });
    let [expected, found] = [polarizations(&first, &VIEW, times), polarizations(&second, &turned, times)];
    assert!(deviation(&found.concat(), &expected.concat()) < 1e-12);
}

/// In J's frame the remnant rings at its own frequency, whichever way it spins.
#[test]
fn the_ringdown_along_the_final_spin_has_the_quasinormal_frequency() {
    for (q, z, m) in [(3.0, 0.2, 2), (12.0, -0.7, -2)] {
        let mut params = precessing(q, [[0.3, 0.0, z], [0.0; 3]], (0.02, 0.0, 0.0));
        let waveform = solve(params.set_modes([(2, 2)]).unwrap());
        let merger = summary(&waveform).merger.unwrap();
        let [x, y, z] = merger.final_spin_vector;
        let view = View { phi_ref: 0.5 * PI - y.atan2(x), ..View::new(1.0, x.hypot(y).atan2(z)) };
        let [plus, cross] = polarizations(&waveform, &view, (Times::Uniform { t0: 60.0, dt: 0.1 }, 601));
        let h = |i: usize| Complex64::new(plus[i], -cross[i]);
        let frequency = (0..600).map(|i| (h(i) / h(i + 1)).arg()).sum::<f64>() / 60.0;
        let expected = f64::from(m / 2) * merger.ringdown_frequencies[0].re;
        assert!((frequency / expected - 1.0).abs() < 3e-3, "{frequency} for {expected}");
    }
}

#[test]
fn the_spectrum_of_a_mode_is_that_of_its_samples() {
    let waveform = solve(&precessing(0.3, SPINS, (0.015, 0.2, 1.0)));
    let (times, n) = grid(&waveform, 0.25);
    let (start, frequencies) = (summary(&waveform).start_time, [-0.05, -0.011, 0.007, 0.011, 0.02, 0.05]);
    for (l, m) in [(2, 2), (2, 0), (3, -1), (4, -4)] {
        let mut h = vec![Complex64::ZERO; n];
        waveform.tapered_mode(l as i32, m, 1.0, times, &mut h).unwrap();
        let at = |f: f64| {
            h.iter()
                .zip(0..)
                .map(|(h, i)| h * Complex64::from_polar(0.25, -TAU * f * (start + 0.25 * f64::from(i))))
                .sum()
        };
        assert!(squared_error(&mode_spectrum_at(&waveform, l, m, &frequencies), &frequencies.map(at)) < 1e-6);
    }
}

#[test]
fn the_late_signal_has_all_the_precession_before_it() {
    for elements in [(2e-4, 0.3, 1.0), (3e-7, 0.998, 3.0)] {
        let params = precessing(3.0, SPINS, elements);
        let late = solve(params.clone().set_time_before_peak(3000.0).unwrap());
        assert!(plain_mismatch(&solve(&params), &late, &VIEW) < 1e-6);
    }
}

/// They are those of the planar orbit.
#[test]
fn the_elements_at_the_start_are_those_that_were_given() {
    let waveform = solve(&precessing(3.0, SPINS, ELEMENTS));
    let mut found = [Err(NoElements::Unbound)];
    waveform.elements(Times::List(&[summary(&waveform).reference_time]), &mut found).unwrap();
    let found = found[0].unwrap();
    assert!(deviation(&[found.eccentricity, found.relativistic_anomaly], &[0.3, 1.0]) < 1e-6, "{found:?}");
}

#[test]
fn what_cannot_precess_is_refused_by_name() {
    let text = |result: Result<()>| result.unwrap_err().to_string();
    let mut capture = generic(1.0, 0.0, 0.0, 100.0, 1.002, 1.1);
    assert!(text(try_solve(capture.set_in_plane_spins([0.1, 0.0], [0.0; 2]).unwrap()).map(drop)).contains("in-plane"));
    assert!(text(try_solve(&precessing(2.0, [[0.0; 3], [0.6, 0.6, 0.6]], ELEMENTS)).map(drop)).contains("|chi2|"));
    assert!(text(capture.set_in_plane_spins([f64::NAN, 0.0], [0.0; 2]).map(drop)).contains("chi1x"));
    let waveform = solve(&precessing(3.0, SPINS, ELEMENTS));
    assert!(text(Harmonics::new().find(&waveform, 1e-3)).contains("in-plane"));
    assert!(waveform.mode(5, 0, 1.0, Times::List(&[0.0]), &mut [Complex64::ZERO]).is_err());
    let one_mode = solve(precessing(3.0, SPINS, ELEMENTS).set_modes([(4, 4)]).unwrap());
    assert!(text(one_mode.mode(3, 3, 1.0, Times::List(&[0.0]), &mut [Complex64::ZERO])).contains("selected"));
    assert!(Fourier::series_length(&one_mode, 1.0).is_ok());
    let (long, mut spectra) = (solve(&precessing(1.2, SPINS, (4e-6, 0.0, 0.0))), [[Complex64::ZERO]; 2]);
    let [plus, cross] = &mut spectra;
    assert!(text(Fourier::new().polarizations_at(&long, &VIEW, &[1e-3], plus, cross)).contains("orbits with in-plane"));
    let endless = try_solve(&precessing(3.0, SPINS, (1e-7, 0.0, 0.0)));
    assert!(matches!(&endless, Err(Error::Limit(text)) if text.contains("precess")), "{:?}", endless.err());
}

#[test]
fn a_handle_forgets_the_precession_of_its_last_solve() {
    let (mut used, aligned) = (solve(&precessing(3.0, SPINS, ELEMENTS)), bound(3.0, 0.2, -0.1, 0.008, 0.3, 1.0));
    used.solve(&aligned).unwrap();
    let times = grid(&used, 5.0);
    assert_eq!(polarizations(&used, &VIEW, times), polarizations(&solve(&aligned), &VIEW, times));
    let expected = Spins { chi1: [0.0, 0.0, 0.2], chi2: [0.0, 0.0, -0.1], frame: [0.0, 0.0, 0.0, 1.0] };
    assert_eq!(spins(&used, list(&[-100.0])), [expected]);
}
