//! The noncircular merger, the energy budget, and what is refused for them. `make validate` holds the fit to the
//! catalogs, and the sweep holds random signals to the budget.

use crate::common::*;
use rayon::prelude::*;
use seobnrv6ehm::*;
use std::f64::consts::PI;

fn encounter(binary @ (q, chi1, chi2): (f64, f64, f64), energy: f64, l: f64) -> Params {
    generic(q, chi1, chi2, 300.0, energy, totals(binary, 0.0, l).1)
}

/// In geometric units, from solar masses and hertz.
fn eccentric((m1, m2): (f64, f64), (chi1, chi2): (f64, f64), f22: f64, e: f64, zeta: f64) -> Params {
    bound(m1 / m2, chi1, chi2, PI * f22 * (m1 + m2) * MTSUN_SI, e, zeta)
}

fn budget(waveform: &Waveform) -> Budget {
    Budget::of(waveform, 1e3)
}

#[track_caller]
fn assert_refused(params: &Params, words: &str) {
    let error = try_modes(params).err();
    assert!(matches!(&error, Some(Error::Domain(Refusal::StrongField, text)) if text.contains(words)), "{error:?}");
}

/// Equal masses, as in SXS:BBH:3883, 3885, 3887 and 3889 of the SXS Collaboration.
/// The paper's remnant has always lost 4.8%.
#[test]
fn plunges_radiate_what_the_simulations_do() {
    for (j, radiated) in [(0.6576, 0.0087), (0.7593, 0.0163), (0.8489, 0.0304), (0.9299, 0.0544)] {
        let waveform = solve(&generic(1.0, 0.0, 0.0, 51.0, 1.00047, j));
        let Budget { carried, lost, .. } = budget(&waveform);
        assert!((lost / radiated - 1.0).abs() < 0.12, "J = {j}: the remnant has lost {lost}");
        assert!((carried / radiated - 1.0).abs() < 0.25, "J = {j}: the modes carry {carried}");
    }
}

/// A steep plunge radiates little, so nearly all of J ends up in the remnant, whose ringdown is then Kerr's (the fit of
/// Berti, Cardoso and Will 2006, gr-qc/0512160, Table VIII, which is good to 2%).
#[test]
fn a_steep_plunge_keeps_its_angular_momentum_and_rings_down_accordingly() {
    for binary in [(1.0, 0.0, 0.0), (3.0, 0.5, -0.3), (8.0, -0.1, 0.4)] {
        let waveform = solve(&encounter(binary, 1.0, 1.6));
        let MergerSummary { final_mass, final_spin, matching_time, .. } = summary(&waveform).merger.unwrap();
        let j = totals(binary, 0.0, 1.6).1;
        assert!((final_spin * final_mass.powi(2) - j).abs() < 0.015, "{binary:?}: {final_spin} for J = {j}");
        let h = mode(&waveform, 2, 2, list(&[matching_time + 100.0, matching_time + 101.0]));
        let expected = (1.5251 - 1.1568 * (1.0 - final_spin).powf(0.1292)) / final_mass;
        assert!(((h[0] / h[1]).arg() / expected - 1.0).abs() < 0.02, "{binary:?}");
    }
}

/// A kink or a step in a mode would ring far above its band.
#[test]
fn the_modes_pass_smoothly_into_the_merger() {
    let mut random = Random::new(1);
    for _ in 0..100 {
        let binary = (random.uniform(1.0, 8.0), random.uniform(-0.5, 0.5), random.uniform(-0.5, 0.5));
        let waveform = at_accuracy(&encounter(binary, 1.0, random.uniform(1.8, 3.0)), Accuracy::High).unwrap();
        let times = (Times::Uniform { t0: -40.0, dt: 0.05 }, 1200);
        for (l, m) in MODES {
            let h = mode(&waveform, l, m as i32, times);
            let curvatures: Vec<_> = h.windows(3).map(|h| (h[0] - 2.0 * h[1] + h[2]) / (0.05 * 0.05)).collect();
            // No mode rings faster than 2/M.
            assert!(peak(&curvatures) < 4.0 * peak(&h), "{binary:?}, ({l},{m})");
        }
    }
}

#[test]
fn a_plunge_does_not_depend_on_its_start() {
    let binary = (2.0, 0.3, -0.2);
    let whole = at_accuracy(&encounter(binary, 1.001, 2.5), Accuracy::High).unwrap();
    for time in [-300.0, -30.0] {
        use OrbitVariable::*;
        let [r, phi, l, energy] =
            [Separation, Phase, AngularMomentum, Energy].map(|v| orbit(&whole, v, list(&[time]))[0]);
        let later = generic(2.0, 0.3, -0.2, r, energy, totals(binary, 0.0, l).1);
        let view = View { phi_ref: VIEW.phi_ref + phi, ..VIEW };
        assert!(mismatch_between((&whole, &VIEW), (&solve(&later), &view)) < 1e-6, "from r = {r}");
        assert!(matches!(try_solve(&paper(&later)), Err(Error::Domain(Refusal::TooShort, _))) == (time > -200.0));
    }
}

/// The number of draws whose mismatch with the paper's signal is over 1e-6; none may be refused.
fn changed(draws: Vec<Params>) -> usize {
    let is_changed = |params: &&Params| plain_mismatch(&solve(params), &solve(&paper(params)), &VIEW) > 1e-6;
    draws.par_iter().filter(is_changed).count()
}

#[test]
fn the_papers_model_stays_the_papers() {
    let mut random = Random::new(2);
    let circular = (0..300).map(|_| {
        let (q, chi1, chi2) = random.binary(1.0, 100.0);
        bound(q, chi1, chi2, random.log_uniform(0.01, 0.03), 0.0, 0.0)
    });
    // Some three circular binaries in a thousand lie where the paper's signal jumps.
    assert!(changed(circular.collect()) <= 3);
    assert!(changed((0..1000).map(|_| random.benchmark()).collect()) <= 10);
}

/// The fit of the final mass errs by more than these mergers radiate.
#[test]
fn no_remnant_outweighs_its_orbit() {
    for (q, chi1, chi2) in [(32.0, -0.9, 0.9), (100.0, 0.9, -0.9), (50.0, -0.99, 0.9)] {
        let params = bound(q, chi1, chi2, 0.02, 0.0, 0.0);
        let merger_loss = |params: &Params| {
            let waveform = solve(params);
            let merger = summary(&waveform).merger.unwrap();
            orbit(&waveform, OrbitVariable::Energy, list(&[merger.matching_time]))[0] - merger.final_mass
        };
        assert!(merger_loss(&paper(&params)) < 0.0 && merger_loss(&params) > 0.0, "q = {q}");
        assert!(budget(&solve(&params)).ratio() < 1.5, "q = {q}");
    }
}

#[test]
fn what_breaks_its_budget_by_the_papers_formulas_is_cured_or_refused() {
    let is_broken = |params: &Params| !(0.0..1.5).contains(&budget(&solve(params)).ratio());
    for (params, words) in [
        (eccentric((36.0, 24.0), (0.3, 0.3), 17.4, 0.7, 3.0), "comes back out of a periastron"),
        (encounter((20.0, -0.35, 0.0), 1.0003, 0.5), "impact parameter"),
        (encounter((2.5, 0.7, 0.6), 1.03, 0.4), "impact parameter"),
        (encounter((1.0, 0.0, 0.0), 1.25, 10.0), "the modes carry"),
    ] {
        assert!(is_broken(&paper(&params)), "{params:?}");
        assert_refused(&params, words);
    }
    let cured = encounter((10.0, 0.9, 0.0), 1.0, 3.0);
    assert!(is_broken(&paper(&cured)) && !is_broken(&cured));
    assert_eq!(summary(&solve(&cured)).warnings, Warnings::default());
}

#[test]
fn a_plunge_beyond_the_simulations_is_refused() {
    assert!(try_solve(&encounter((1.0, 0.0, 0.0), 1.015, 3.0)).is_ok());
    assert_refused(&encounter((1.0, 0.0, 0.0), 1.06, 3.0), "an energy");
    assert!(try_solve(&encounter((32.0, 0.0, 0.0), 1.0, 2.0)).is_ok());
    assert_refused(&encounter((60.0, 0.0, 0.0), 1.0, 2.0), "the mass ratio 60");
    assert_refused(&encounter((2.0, 0.9, 0.9), 1.0, 2.4), "a remnant with the spin");
}

/// The floor that keeps (4,3) from zero grows as 1/nu.
#[test]
fn a_higher_mode_that_outweighs_the_22_mode_is_refused() {
    let params = bound(800.0, 0.9, 0.0, 0.05, 0.0, 0.0);
    assert!(budget(&solve(&paper(&params))).higher_modes > 1.0);
    assert_refused(&params, "higher modes");
}

/// The passage is over 100 M before the merger, and then also before the signal's start.
#[test]
fn a_whirl_without_damping_is_refused_wherever_the_signal_begins() {
    let mut params = eccentric((36.0, 24.0), (0.3, 0.3), 17.4, 0.7, 3.0);
    assert_refused(params.set_time_before_peak(20.0).unwrap(), "comes back out of a periastron");
}

/// One benchmark draw in 10,000 has a least radius at the horizon, just before its orbit ends.
#[test]
fn a_plunge_that_stalls_is_no_whirl() {
    solve(&Random::new(22682).benchmark_in(Units::Geometric));
}

/// No real binary has such a past, in which the orbit gains what the modes carry.
#[test]
fn a_past_out_of_the_strong_field_is_left_out_or_refused() {
    let mut params = generic(1.5, 0.3, -0.1, 40.0, 0.995, 0.8);
    let papers = summary(&solve(paper(&params).set_time_before_peak(1e4).unwrap()));
    let waveform = solve(params.clone().set_time_before_peak(1e4).unwrap());
    assert!(summary(&waveform).start_time == summary(&waveform).reference_time && budget(&waveform).ratio() < 1.5);
    assert_refused(
        params.set_backward_time(papers.reference_time - papers.start_time - 1.0).unwrap(),
        "the modes carry",
    );
}

#[test]
fn a_fast_scattering_keeps_its_orbit_and_its_angle() {
    let params = encounter((1.0, 0.0, 0.0), 1.25, 10.0);
    let (waveform, papers) = (solve(&params), solve(&paper(&params)));
    assert_eq!(summary(&waveform).scattering_angle, summary(&papers).scattering_angle);
    assert!(waveform.failure().is_none() && orbit(&waveform, OrbitVariable::Separation, list(&[0.0]))[0] < 10.0);

    let (refusal, times) = (Err(waveform.missing_modes().unwrap().clone()), Times::List(&[0.0]));
    let (mut fourier, mut complex) = (Fourier::new(), [[Complex64::ZERO]; 2]);
    let [first, second] = &mut complex;
    assert_eq!(waveform.polarizations(&VIEW, times, &mut [0.0], &mut [0.0]), refusal);
    assert_eq!(waveform.mode(2, 2, 1.0, times, first), refusal);
    assert_eq!(fourier.polarizations_at(&waveform, &VIEW, &[0.01], first, second), refusal);
    assert_eq!(fourier.mode_at(&waveform, 2, 2, 1.0, &[0.01], first), refusal);
    assert_eq!(fourier.series(&waveform, &VIEW, 1.0, &mut [0.0], &mut [0.0]), refusal);
}

/// A distant passage loses less than the rounding of its energy, and an outward start gains.
#[test]
fn slow_scatterings_are_served_however_faint() {
    let distant = generic(1.0, 0.0, 0.0, 1e7, 1.00001, 250.0);
    let mut outward = geometric(2.0, 0.0, 0.0);
    outward.set_generic_orbit(500.0, 1.005, 1.5, Direction::Outward).unwrap().set_scattering_end(5e3).unwrap();
    for (params, nu) in [(distant, 0.25), (outward, 2.0 / 9.0)] {
        let Budget { carried, quadrupole, .. } = budget(&try_modes(&params).unwrap());
        // The six modes lack (2,0), which has a quarter of what a radial motion radiates.
        assert!((0.6..1.2).contains(&(carried / (nu * nu * quadrupole))), "{carried}, {quadrupole}");
    }
}
