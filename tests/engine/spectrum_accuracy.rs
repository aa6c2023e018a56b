//! The promise of the spectra: in each octave, a squared error below 1e-6 against a plain FFT far above the ringdown's
//! rate.

use crate::common::*;
use rayon::prelude::*;
use seobnrv6ehm::*;
use std::f64::consts::{PI, TAU};

/// The last octave ends at this multiple of the (4,4) ringdown's frequency, and the FFT's rate is that multiple of it.
#[derive(Clone, Copy)]
struct Reach {
    top: f64,
    rate: f64,
}

const PAST_THE_RINGDOWN: Reach = Reach { top: 1.2, rate: 16.0 };

/// The largest relative squared error of any octave down to `lowest`, for either polarization on a grid or a list.
fn worst_octave(params: &Params, view: &View, lowest: f64, reach: Reach) -> Result<f64> {
    let waveform = try_solve(params)?;
    let all_modes = solve(params.clone().set_modes(MODES.map(|(l, m)| (l as i32, m as i32))).unwrap());
    let (s, ringdown) = (summary(&waveform), 0.5 / summary(&all_modes).max_step);
    let dt = 1.0 / (reach.rate * ringdown);
    let n = (waveform.length(dt).unwrap() + 1).max((8.0 / (lowest * dt)) as usize).next_power_of_two();
    let (delta_f, bins) = (1.0 / (n as f64 * dt), (reach.top / reach.rate * n as f64) as usize);

    let (mut plus, mut cross) = (vec![0.0; n], vec![0.0; n]);
    waveform.tapered_polarizations(view, Times::Uniform { t0: s.start_time, dt }, &mut plus, &mut cross).unwrap();
    let frequencies = Vec::from_iter((0..bins).map(|k| k as f64 * delta_f));
    let plain = [plus, cross].map(|mut series| plain_spectrum(&mut series, (s.start_time, dt))[..bins].to_vec());

    let mut on_grid = plain.clone();
    let [plus, cross] = &mut on_grid;
    assert_eq!(Fourier::new().polarizations(&waveform, view, delta_f, plus, cross), Ok(false));
    let (first, mut end, mut octaves) = ((lowest / delta_f) as usize, bins, Vec::new());
    while end > first {
        octaves.push(first.max(end / 2)..end.max(2 * first).min(bins));
        end /= 2;
    }
    let mut errors = Vec::new();
    for (found, plain) in on_grid.iter().chain(&spectra_at(&waveform, view, &frequencies)).zip(plain.iter().cycle()) {
        errors.extend(octaves.iter().map(|octave| squared_error(&found[octave.clone()], &plain[octave.clone()])));
    }
    // Shorter lists take a long signal's harmonics, and the shortest keep the spectrum of each mode.
    for most in [200, 800] {
        let chosen = Vec::from_iter(octaves.iter().map(|octave| octave.clone().step_by(octave.len().div_ceil(most))));
        let list = Vec::from_iter(chosen.iter().cloned().flatten().map(|k| frequencies[k]));
        for (found, plain) in spectra_at(&waveform, view, &list).into_iter().zip(&plain) {
            let mut found = found.into_iter();
            for bins in &chosen {
                let (expected, found): (Vec<_>, Vec<_>) = bins.clone().map(|k| plain[k]).zip(&mut found).unzip();
                errors.push(squared_error(&found, &expected));
            }
        }
    }
    assert!(errors.len() >= 12 && errors.iter().all(|&error| error < 1e-6), "{errors:?}: {view:?}, {params:?}");
    Ok(peak(&errors))
}

/// `draw` gives the parameters and the lowest frequency. Returns how many draws the model refused.
fn check(seed: u64, count: usize, reach: Reach, mut draw: impl FnMut(&mut Random, usize) -> (Params, f64)) -> usize {
    let mut random = Random::new(seed);
    let draws = Vec::from_iter((0..count).map(|index| {
        let view = View { phi_ref: random.uniform(0.0, TAU), ..View::new(1.0, random.uniform(0.1, 3.0)) };
        (draw(&mut random, index), view)
    }));
    let results: Vec<_> =
        draws.par_iter().map(|((params, lowest), view)| worst_octave(params, view, *lowest, reach)).collect();
    assert!(results.iter().all(|result| matches!(result, Ok(_) | Err(Error::Domain(..)))), "{results:?}");
    let errors: Vec<f64> = results.into_iter().flatten().collect();
    println!("seed {seed}: {} of {count} draws; the largest error of an octave is {:.1e}", errors.len(), peak(&errors));
    count - errors.len()
}

fn spinning(random: &mut Random, max_q: f64) -> (f64, f64, f64) {
    (random.log_uniform(1.0, max_q), random.uniform(-0.9, 0.9), random.uniform(-0.9, 0.9))
}

/// Mass ratios up to 20; one in seven is circular.
fn black_holes(random: &mut Random) -> (Params, f64) {
    let ((q, chi1, chi2), omega) = (spinning(random, 20.0), random.log_uniform(0.005, 0.015));
    let e = random.uniform(-0.1, 0.6).max(0.0);
    (bound(q, chi1, chi2, omega, e, random.uniform(0.0, TAU)), omega / PI)
}

fn very_eccentric(random: &mut Random) -> (Params, f64) {
    let ((q, chi1, chi2), e) = (spinning(random, 20.0), random.uniform(0.6, 0.9));
    let omega = ((1.0 - e) / random.uniform(9.0, 14.0)).powf(1.5);
    (bound(q, chi1, chi2, omega, e, random.uniform(0.0, TAU)), omega / PI)
}

/// From r = 100 to 500, with this energy above the rest mass and this L, both per reduced mass.
fn encounter(random: &mut Random, excess: f64, l: f64) -> (Params, f64) {
    let binary @ (q, chi1, chi2) = (random.uniform(1.0, 4.0), random.uniform(-0.3, 0.3), random.uniform(-0.3, 0.3));
    let (energy, j) = totals(binary, excess, l);
    (generic(q, chi1, chi2, random.uniform(100.0, 500.0), energy, j), 5e-4)
}

fn capture(random: &mut Random) -> (Params, f64) {
    let l = random.uniform(4.5, 4.9);
    let (params, lowest) = encounter(random, 1e-5, l);
    let waveform = solve(&params);
    let r = orbit(&waveform, OrbitVariable::Separation, grid(&waveform, 5.0));
    let bursts = r.windows(3).filter(|r| r[1] < r[0] && r[1] < r[2]).count();
    assert!(summary(&waveform).outcome == Outcome::Capture && bursts >= 2, "{bursts} bursts: {params:?}");
    (params, lowest)
}

fn one_mode(random: &mut Random, index: usize) -> (Params, f64) {
    let ((mut params, lowest), (l, m)) = (black_holes(random), MODES[index % MODES.len()]);
    params.set_modes([(l as i32, m as i32)]).unwrap();
    (params, lowest)
}

#[test]
fn mass_ratios_up_to_twenty() {
    assert_eq!(check(1, 30, PAST_THE_RINGDOWN, |random, _| black_holes(random)), 0);
}

#[test]
fn eccentricities_up_to_nine_tenths() {
    assert_eq!(check(2, 16, PAST_THE_RINGDOWN, |random, _| very_eccentric(random)), 0);
}

/// One in three has a single mode.
fn tilted(random: &mut Random, index: usize, omega: f64) -> (Params, f64) {
    let ((q, chi1, chi2), e) = (spinning(random, 20.0), random.uniform(-0.2, 0.7).max(0.0));
    let omega = omega * random.uniform(0.6, 1.0) * (1.0 - e * e).powf(1.5);
    let mut params = random.tilted(&bound(q, chi1, chi2, omega, e, 2.0), [chi1, chi2], 0.99);
    if index % 3 == 2 {
        let (l, m) = MODES[index / 3 % MODES.len()];
        params.set_modes([(l as i32, m as i32)]).unwrap();
    }
    (params, omega / PI)
}

/// The corner at the matching time aliases in the plain FFT, unless its rate is far higher than for aligned spins.
#[test]
fn precessing_spins() {
    assert_eq!(check(11, 36, Reach { top: 1.2, rate: 128.0 }, |random, index| tilted(random, index, 0.02)), 0);
    assert_eq!(check(12, 9, Reach { top: 0.3, rate: 16.0 }, |random, index| tilted(random, index, 0.005)), 0);
}

#[test]
fn neutron_stars() {
    let draw = |random: &mut Random, index: usize| {
        let (m1, m2, f22_start) = (random.uniform(1.3, 1.8), random.uniform(1.2, 1.4), [20.0, 30.0, 35.0, 35.0][index]);
        (physical(m1, m2, 0.02, 0.0, f22_start, [0.1, 0.4, 0.0, 0.25][index], random.uniform(0.0, TAU)), f22_start)
    };
    assert_eq!(check(3, 4, Reach { rate: 6.0, ..PAST_THE_RINGDOWN }, draw), 0);
}

#[test]
fn captures_with_several_bursts() {
    assert_eq!(check(4, 12, PAST_THE_RINGDOWN, |random, _| capture(random)), 0);
}

#[test]
fn scatterings() {
    let draw = |random: &mut Random, _| {
        let (excess, l) = (random.uniform(0.02, 0.2), random.uniform(6.0, 9.0));
        let (params, lowest) = encounter(random, excess, l);
        assert_eq!(summary(&solve(&params)).outcome, Outcome::Scattering);
        (paper(&params), lowest)
    };
    assert_eq!(check(5, 16, Reach { top: 2.0, ..PAST_THE_RINGDOWN }, draw), 0);
}

#[test]
fn one_mode_alone() {
    assert_eq!(check(6, 36, PAST_THE_RINGDOWN, one_mode), 0);
}

/// Thousands of orbits, in which the weak modes are stored least well.
#[test]
fn one_mode_of_a_wide_orbit() {
    let draw = |random: &mut Random, index: usize| {
        let ((q, chi1, chi2), e) = (spinning(random, 2.0), [0.0, 0.2, 0.6][index % 3]);
        let omega = random.uniform(1.0e-3, 1.3e-3) * (1.0 - e * e);
        let mut params = bound(q, chi1, chi2, omega, e, random.uniform(0.0, TAU));
        params.set_modes([[(4, 4), (4, 3), (2, 1), (3, 3)][index / 3]]).unwrap();
        (params, omega / PI)
    };
    assert_eq!(check(10, 12, Reach { top: 0.3, rate: 6.0 }, draw), 0);
}

#[test]
fn each_taper_and_start() {
    let draw = |random: &mut Random, index: usize| {
        let (mut params, lowest) = if index.is_multiple_of(5) { capture(random) } else { black_holes(random) };
        let placement = [TaperPlacement::Inside, TaperPlacement::Before][index % 2];
        params.set_taper([0.0, 30.0, 3000.0][index / 2 % 3], placement).unwrap();
        params.set_time_before_peak([0.0, 5000.0, 6e4][index / 6 % 3]).unwrap();
        (params, if index / 6 % 3 == 1 { 0.005 } else { lowest })
    };
    assert_eq!(check(7, 36, PAST_THE_RINGDOWN, draw), 0);
}

/// Further up, a plain FFT of the default accuracy's signal shows the seams between its arcs.
#[test]
fn the_high_accuracy_reaches_an_octave_past_the_ringdown() {
    let draw = |random: &mut Random, index: usize| {
        let (mut params, lowest) = match index % 4 {
            0 => capture(random),
            1 => very_eccentric(random),
            _ => one_mode(random, index / 2),
        };
        params.set_accuracy(Accuracy::High);
        (params, lowest)
    };
    assert_eq!(check(8, 24, Reach { top: 2.0, rate: 32.0 }, draw), 0);
}

#[test]
fn each_instruction_set() {
    let sets = Vec::from_iter(instruction_sets());
    let draw = |random: &mut Random, index: usize| {
        let long = (bound(2.0, 0.3, 0.0, 1.2e-3, 0.2, 1.0), 1.2e-3 / PI);
        let (mut params, lowest) = if index < sets.len() { long } else { black_holes(random) };
        params.set_instruction_set(Some(sets[index % sets.len()])).unwrap();
        (params, lowest)
    };
    assert_eq!(check(9, 8, PAST_THE_RINGDOWN, draw), 0);
}
