//! The warning for orbits that fall in more steeply than the merger that the paper attaches. `make validate` holds it
//! to the catalogs.

use crate::common::*;
use seobnrv6ehm::*;
use std::f64::consts::{PI, TAU};

fn on_paper(q: f64, chi1: f64, chi2: f64, separation: f64, energy: f64, j: f64) -> Params {
    paper(&generic(q, chi1, chi2, separation, energy, j))
}

fn is_flagged(waveform: &Waveform) -> bool {
    summary(waveform).warnings.direct_plunge
}

/// The orbits since the separation last fell through 25 M.
fn last_orbits(waveform: &Waveform) -> f64 {
    let (end, n) = (summary(waveform).orbit_end_time, 1000);
    let times = (Times::Uniform { t0: end - (n - 1) as f64, dt: 1.0 }, n);
    let [r, phi] = [OrbitVariable::Separation, OrbitVariable::Phase].map(|variable| orbit(waveform, variable, times));
    r.iter().rposition(|&r| r > 25.0).map_or(f64::INFINITY, |i| summary(waveform).orbits - phi[i] / TAU)
}

/// Equal masses at E = M from 50 M, as in SXS:BBH:3883, 3885, 3887 and 3889, which radiate 0.8%, 1.6%, 3.0% and 5.4% of
/// their mass. The paper's remnant has lost 4.8%.
#[test]
fn the_simulations_that_radiate_far_less_are_flagged() {
    let flags = [0.658, 0.759, 0.849, 0.930].map(|j| is_flagged(&solve(&on_paper(1.0, 0.0, 0.0, 51.0, 1.0, j))));
    assert_eq!(flags, [true, true, true, false]);
    assert!(is_flagged(&solve(&on_paper(1.0, 0.0, 0.0, 200.0, 1.0, 1e-6))), "head-on");
}

#[test]
fn steep_plunges_are_flagged_and_whirls_and_scatterings_are_not() {
    let (mut random, mut counts) = (Random::new(14), [0; 3]);
    for _ in 0..1500 {
        let binary @ (q, chi1, chi2) = random.binary(1.0, 50.0);
        let (energy, j) = totals(binary, random.uniform(-0.004, 0.05), random.uniform(0.0, 5.0));
        let Ok(waveform) = try_solve(&on_paper(q, chi1, chi2, 200.0, energy, j)) else { continue };
        let kind = match (summary(&waveform).outcome, last_orbits(&waveform)) {
            (Outcome::Scattering, _) => 0,
            (_, ..0.45) => 1,
            (_, 1.1..2.0) => 2,
            _ => continue,
        };
        assert_eq!(is_flagged(&waveform), kind == 1, "{binary:?}, E = {energy}, J = {j}");
        counts[kind] += 1;
    }
    assert!(counts.iter().all(|&count| count >= 20), "{counts:?}");
}

#[test]
fn inspirals_are_not_flagged() {
    let mut random = Random::new(15);
    for _ in 0..300 {
        let (q, chi1, chi2) = random.binary(1.0, 1000.0);
        let (omega_avg, e, _) = random.elements((0.005, 0.01), 0.4);
        assert!(
            !is_flagged(&solve(&paper(&bound(q, chi1, chi2, omega_avg, e, PI)))),
            "{q}, {chi1}, {chi2}, {omega_avg}, {e}"
        );
    }
}

/// Each orbit is started again from later states of its own, as long as the model accepts them.
#[test]
fn the_flag_does_not_depend_on_the_start() {
    let (mut random, mut counts) = (Random::new(16), [0; 2]);
    for _ in 0..300 {
        let binary @ (q, chi1, chi2) = random.binary(1.0, 10.0);
        let (energy, j) = totals(binary, random.uniform(0.0, 0.01), random.uniform(2.5, 4.3));
        let Ok(whole) = at_accuracy(&on_paper(q, chi1, chi2, 1000.0, energy, j), Accuracy::High) else { continue };
        for time in [-2000.0, -300.0, -60.0] {
            use OrbitVariable::*;
            let [r, prstar, l, energy] =
                [Separation, RadialMomentum, AngularMomentum, Energy].map(|v| orbit(&whole, v, list(&[time]))[0]);
            let later = on_paper(q, chi1, chi2, r, energy, totals(binary, 0.0, l).1);
            if let Some(later) = try_solve(&later).ok().filter(|_| prstar < 0.0) {
                assert_eq!(is_flagged(&later), is_flagged(&whole), "{binary:?}, from r = {r}");
                counts[usize::from(is_flagged(&whole))] += 1;
            }
        }
    }
    assert!(counts.iter().all(|&count| count >= 100), "{counts:?}");
}
