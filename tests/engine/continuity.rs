//! A signal does not jump as its parameters change. Each test also shows that its search finds the paper's jumps.

use crate::common::*;
use rayon::prelude::*;
use seobnrv6ehm::*;
use std::f64::consts::PI;

/// Of the modes' norm, over 1e-10 of a line or less. The smallest of the paper's jumps are ten times as large.
const JUMP: f64 = 1e-4;
const BISECTIONS: usize = 34;

/// The modes around the peak; `None` if they are refused.
fn late_modes(params: &Params) -> Option<Vec<Complex64>> {
    let (waveform, times) = (at_accuracy(params, Accuracy::High).ok()?, (Times::Uniform { t0: -120.0, dt: 2.0 }, 100));
    Some(MODES.iter().flat_map(|&(l, m)| mode(&waveform, l, m as i32, times)).collect())
}

/// The norm of the sum of `samples` with these weights, relative to that of the first.
fn combined<const N: usize>(samples: [&[Complex64]; N], weights: [f64; N]) -> f64 {
    let sum = |i: usize| (0..N).map(|j| samples[j][i] * weights[j]).sum::<Complex64>().norm_sqr();
    ((0..samples[0].len()).map(sum).sum::<f64>() / samples[0].iter().map(|h| h.norm_sqr()).sum::<f64>()).sqrt()
}

/// Whether the line jumps between two places. Each round goes on into the half that is less straight, which a jump
/// decides even where the smooth change is larger.
fn jumps_within(line: &dyn Fn(f64) -> Params, (mut low, mut high): (f64, f64)) -> Option<bool> {
    let at = |x: f64| late_modes(&line(x));
    let [mut first, mut middle, mut last] = [at(low)?, at(0.5 * (low + high))?, at(high)?];
    for _ in 0..BISECTIONS {
        let [before, after] = [at(0.75 * low + 0.25 * high)?, at(0.25 * low + 0.75 * high)?];
        let bends = [[&first, &before, &middle], [&middle, &after, &last]]
            .map(|three| combined(three.map(|h| &h[..]), [1.0, -2.0, 1.0]));
        if bends[0].max(bends[1]) < JUMP {
            return Some(false);
        } else if bends[0] > bends[1] {
            (high, last, middle) = (0.5 * (low + high), middle, before);
        } else {
            (low, first, middle) = (0.5 * (low + high), middle, after);
        }
    }
    Some(true)
}

#[track_caller]
fn assert_only_the_paper_jumps(line: impl Fn(f64) -> Params, span: (f64, f64)) {
    assert_eq!(jumps_within(&|x| paper(&line(x)), span), Some(true));
    assert_eq!(jumps_within(&line, span), Some(false));
}

#[test]
fn the_21_mode_changes_its_sign_smoothly() {
    assert_only_the_paper_jumps(|chi| bound(3.0, chi, -chi, 0.02, 0.0, 0.0), (0.7962, 0.8001));
}

#[test]
fn the_43_mode_changes_its_sign_smoothly() {
    let line = |chi1| bound(137.373 / 126.184, chi1, -0.319, PI * 5.0 * 263.557 * MTSUN_SI, 0.172, 0.0);
    assert_only_the_paper_jumps(line, (-0.0471, -0.0428));
}

#[test]
fn the_backgrounds_last_radius_moves_smoothly() {
    // This orbit is so nearly circular at its end that it has the paper's merger, which that radius times.
    assert_only_the_paper_jumps(|chi| bound(1.0, chi, chi, 0.02, 0.15, 3.0), (0.3351, 0.3362));
    assert_only_the_paper_jumps(|chi| bound(1.0, chi, chi, PI * 600.0 * MTSUN_SI, 0.6, 3.0), (0.3351, 0.3362));
}

/// The remnant's spin lies in the orbit's plane somewhere on this line.
#[test]
fn a_tilted_remnant_changes_its_sense_smoothly() {
    let line = |z| precessing(6.0, [[0.5, 0.2, z], [0.0; 3]], (0.025, 0.1, 3.0));
    assert_only_the_paper_jumps(line, (-0.571, -0.5698));
}

/// The modes of these scatterings are refused, so the separation shows the origin of time.
#[test]
fn a_scattering_peaks_at_its_periastron() {
    let lead = |params: &Params| -summary(&solve(params)).reference_time;
    let [slower, faster] = [1.211, 1.212].map(|energy| generic(1.0, 0.0, 0.0, 300.0, energy, 3.0));
    assert!((lead(&paper(&slower)) - lead(&paper(&faster))).abs() > 100.0);
    assert!((lead(&slower) - lead(&faster)).abs() < 2.0);
    let r = orbit(&solve(&faster), OrbitVariable::Separation, list(&[-15.0, 0.0, 15.0]));
    assert!(r[1] < r[0] && r[1] < r[2], "{r:?}");
}

#[test]
fn a_peak_at_the_seam_of_two_arcs_is_found() {
    let mut params = geometric(1.0, 0.0, 0.0);
    params.set_binary(0.9974569637987527, 0.0025430362012472635, 0.5768778745977077, 0.04740634329037485).unwrap();
    params.set_generic_orbit(19147.6133241179, 1.0000001550238609, 1.144602219200236, Direction::Inward).unwrap();
    let s = summary(&solve(&params));
    assert!((s.start_time / s.end_time + 1.0).abs() < 1e-6, "{s:?}");
}

/// Inspirals and plunges along the heavier body's spin, plunges along L, scatterings along the energy, and precessing
/// inspirals along that spin's tilt.
fn random_line(kind: u64, random: &mut Random) -> Box<dyn Fn(f64) -> Params + Sync> {
    let (binary @ (q, _, chi2), e, l) = (random.binary(1.0, 12.0), random.uniform(0.0, 0.4), random.uniform(0.0, 1.0));
    let encounter = |binary @ (q, chi1, chi2), excess, l| {
        let (energy, j) = totals(binary, excess, l);
        generic(q, chi1, chi2, 60.0, energy, j)
    };
    match kind % 5 {
        0 => Box::new(move |x| bound(q, 1.8 * x - 0.9, chi2, 0.025, 0.5 * e, 3.0)),
        1 => Box::new(move |x| encounter((q, 1.4 * x - 0.9, chi2), -0.01, 1.8 + l)),
        2 => Box::new(move |x| encounter(binary, -0.01, 1.3 + 1.6 * x)),
        3 => Box::new(move |x| encounter(binary, 0.03 + 0.1 * x, 5.5 + 5.0 * l)),
        _ => Box::new(move |x| {
            let spin = Complex64::from_polar(0.3 + 0.6 * l, PI * x);
            precessing(q, [[spin.im, 0.0, spin.re], [0.0, 0.03, chi2]], (0.025, 0.5 * e, 3.0))
        }),
    }
}

/// The jumps along seeded lines, and the stretches that hold a refusal and are skipped.
fn scan(lines: u64, strong_field: StrongField) -> (Vec<(u64, u32)>, f64) {
    const STRETCHES: u32 = 24;
    let places: Vec<_> = (0..lines).flat_map(|seed| (0..STRETCHES).map(move |i| (seed, i))).collect();
    let look = |&(seed, i): &(u64, u32)| {
        let line = random_line(seed, &mut Random::new(seed));
        let span = (f64::from(i) / f64::from(STRETCHES), f64::from(i + 1) / f64::from(STRETCHES));
        jumps_within(&|x| line(x).set_strong_field(strong_field).clone(), span)
    };
    let found: Vec<_> = places.par_iter().map(look).collect();
    let skipped = found.iter().filter(|found| found.is_none()).count() as f64 / places.len() as f64;
    (places.into_iter().zip(found).filter(|(_, found)| *found == Some(true)).map(|(place, _)| place).collect(), skipped)
}

/// `make sweep` scans more lines.
#[test]
fn no_seeded_line_jumps() {
    let lines = std::env::var("SEOB6_SWEEP_DRAWS").map_or(15, |text| 15.max(text.parse::<u64>().unwrap() / 1000));
    let ((jumps, skipped), (papers, _)) = (scan(lines, StrongField::Default), scan(lines.min(100), StrongField::Paper));
    println!(
        "{lines} lines: {jumps:?}, with {skipped:.2} skipped; the paper has {} jumps in the first 100",
        papers.len()
    );
    assert!(jumps.is_empty() && skipped < 0.2 && !papers.is_empty());
}
