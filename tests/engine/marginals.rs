//! The marginal likelihoods and their draws against sums over fine grids, and the overlaps as series.

use crate::common::observation::*;
use crate::common::*;
use seobnrv6ehm::*;
use std::f64::consts::TAU;

const PHASES: usize = 360;
const ALL: Marginals = Marginals { distance: true, time: true, phase: true, orbital_phase: false };

/// An unequal binary seen nearly edge-on, whose higher modes matter.
struct Scene {
    network: Network,
    waveform: Waveform,
    sight: Sight,
    /// The rows of both priors.
    distances: [Vec<f64>; 2],
    times: [Vec<f64>; 2],
}

fn table((low, high): (f64, f64), rows: usize, density: impl Fn(f64) -> f64) -> [Vec<f64>; 2] {
    let shares = || (0..rows).map(|row| row as f64 / (rows - 1) as f64);
    [shares().map(|share| low + share * (high - low)).collect(), shares().map(&density).collect()]
}

impl Scene {
    /// The ranges of the priors are in units of the true distance at an SNR of 20, and in seconds from the true time.
    fn new(snr: f64, distances: (f64, f64), times: (f64, f64), density: fn(f64) -> f64) -> Self {
        let mut random = Random::new(snr as u64);
        let mut observation = Observation::new(4.0, (F_MIN, 512.0), Noise::Measured, &mut random);
        let (waveform, mut sight) =
            (observation.solve(&Source::new(50.0, 9.0, 0.3)).unwrap(), Sight::random(&mut random));
        sight.view.inclination = 1.3;
        observation.inject(&waveform, &mut sight, snr);
        let unit = sight.view.distance * snr / 20.0;
        let volume = |share: f64| (distances.0 + share * (distances.1 - distances.0)).powi(2) * density(share);
        let (distances, mut network) =
            (table((unit * distances.0, unit * distances.1), 1500, volume), observation.network());
        // Its rows are exact at a GPS time.
        let [first, last] = [times.0, times.1].map(|offset| ((sight.time + offset) * 4096.0).round() / 4096.0);
        let times = table((first, last), 1025, density);
        network.set_distance_prior(&Prior { values: &distances[0], densities: &distances[1] }).unwrap();
        network.set_time_prior(&Prior { values: &times[0], densities: &times[1] }).unwrap();
        Self { network, waveform, sight, distances, times }
    }

    /// The log of the mean likelihood by the trapezoid rule, and the posterior's first two moments of the distance, the
    /// time and the cosine of the phase. The distance is relative to the true one, and the time counts from that.
    fn plain(&self, over: Marginals) -> (f64, [[f64; 2]; 3]) {
        let nodes = |[values, densities]: &[Vec<f64>; 2], is_summed: bool, fixed: f64| {
            let weight = |row: usize| densities[row] * if row.is_multiple_of(values.len() - 1) { 0.5 } else { 1.0 };
            let total: f64 = (0..values.len()).map(weight).sum();
            if is_summed {
                (0..values.len()).map(|row| (values[row], weight(row) / total)).collect()
            } else {
                vec![(fixed, 1.0)]
            }
        };
        let Sight { view, time, .. } = self.sight;
        let phases = [Vec::from_iter((0..=PHASES).map(|row| TAU * row as f64 / PHASES as f64)), vec![1.0; PHASES + 1]];
        let (mut overlaps, mut sight, mut points) = (Overlaps::new(), self.sight.clone(), Vec::new());
        for (time, of_time) in nodes(&self.times, over.time, time) {
            for (phase, of_phase) in nodes(&phases, over.phase, view.phi_ref) {
                (sight.time, sight.view.phi_ref) = (time, phase);
                let found = sight.with(|at| overlaps.evaluate(&self.network, &self.waveform, at)).unwrap();
                points.push((found.data_with_signal, found.signal_with_signal, of_time * of_phase, time, phase));
            }
        }
        let distances = nodes(&self.distances, over.distance, view.distance);
        let [most, least] = [0, distances.len() - 1].map(|row| view.distance / distances[row].0);
        let profile = |a: f64, b: f64| (a / b).clamp(least, most) * (a - 0.5 * b * (a / b).clamp(least, most));
        let peak = points.iter().map(|point| profile(point.0, point.1)).fold(f64::MIN, f64::max);
        let (mut total, mut moments) = (0.0, [[0.0; 2]; 3]);
        for (a, b, weight, arrival, phase) in points.into_iter().filter(|point| profile(point.0, point.1) > peak - 40.0)
        {
            for &(distance, of_distance) in &distances {
                let u = view.distance / distance;
                let term = weight * of_distance * (u * (a - 0.5 * u * b) - peak).exp();
                total += term;
                for (moments, value) in moments.iter_mut().zip([1.0 / u, arrival - time, phase.cos()]) {
                    *moments = [moments[0] + term * value, moments[1] + term * value * value];
                }
            }
        }
        (peak + total.ln(), moments.map(|pair| pair.map(|moment| moment / total)))
    }

    /// Returns the error of the sum.
    fn check(&self, over: Marginals, draws: usize) -> f64 {
        let (mut overlaps, (expected, moments), mut random) = (Overlaps::new(), self.plain(over), Random::new(3));
        let found = self.sight.with(|at| overlaps.marginalize(&self.network, &self.waveform, at, over)).unwrap();
        assert!((found - expected).abs() < 0.01, "{found} for {expected} over {over:?}");
        let draw = |_| {
            let uniforms = [(); 3].map(|()| random.uniform(0.0, 1.0));
            let draw = self.sight.with(|at| overlaps.draw(&self.network, &self.waveform, at, over, uniforms)).unwrap();
            [draw.distance / self.sight.view.distance, draw.time - self.sight.time, draw.phi_ref.cos()]
        };
        let drawn = Vec::from_iter((0..draws).map(draw));
        for (index, [mean, square]) in moments.into_iter().enumerate() {
            let variance = (square - mean * mean).max(0.0);
            for (power, expected) in [(1, 0.0), (2, variance)] {
                let moment =
                    |power| drawn.iter().map(|draw| (draw[index] - mean).powi(power)).sum::<f64>() / draws as f64;
                let scatter = ((moment(2 * power) + variance.powi(power)) / draws as f64).sqrt();
                assert!(
                    (moment(power) - expected).abs() < 4.0 * scatter + 1e-12,
                    "moment {power} of {index} over {over:?}"
                );
            }
        }
        (found - expected).abs()
    }
}

fn choices() -> impl Iterator<Item = Marginals> {
    (0..8).map(|bits| Marginals { distance: bits & 1 != 0, time: bits & 2 != 0, phase: bits & 4 != 0, ..ALL })
}

#[test]
fn every_choice_of_marginals_and_its_draws() {
    let scene = Scene::new(20.0, (0.2, 3.0), (-0.02, 0.03), |_| 1.0);
    println!("largest error: {:.1e}", choices().map(|over| scene.check(over, 2000)).fold(0.0, f64::max));
}

#[test]
fn faint_and_loud_signals_and_priors_that_cut_the_peak() {
    let flat: fn(f64) -> f64 = |_| 1.0;
    let bump: fn(f64) -> f64 = |share| (-0.5 * ((share - 0.45) / 0.02).powi(2)).exp();
    for (snr, distances, times, density) in [
        (0.1, (0.5, 8.0), (-0.01, 0.01), flat),
        (6.0, (0.5, 8.0), (-0.01, 0.01), flat),
        (35.0, (0.3, 1.0), (-0.004, 0.004), flat),
        (20.0, (1.3, 1.6), (0.0005, 0.01), flat),
        (20.0, (0.5, 0.7), (-0.01, 0.0), flat),
        (20.0, (0.2, 2.0), (-0.01, 0.01), bump),
    ] {
        println!(
            "SNR {snr}, {distances:?}, {times:?}: {:.1e}",
            Scene::new(snr, distances, times, density).check(ALL, 300)
        );
    }
}

/// Where the peak lies well within both, two priors differ by just the ratio of their densities there.
#[test]
fn a_very_loud_peak_is_found_in_wide_priors() {
    for snr in [300.0, 10_000.0] {
        let Scene { mut network, waveform, sight, .. } = Scene::new(snr, (1.0, 2.0), (-0.1, 0.1), |_| 1.0);
        let (mut overlaps, View { distance, .. }) = (Overlaps::new(), sight.view);
        let [wide, narrow] = [1.0, 1.0 / 16.0].map(|share| {
            let (distances, times) =
                ([-share, share].map(|x| distance * (1.0 + x)), [-share, share].map(|x| sight.time + x / 8.0));
            network.set_distance_prior(&Prior { values: &distances, densities: &[1.0; 2] }).unwrap();
            network.set_time_prior(&Prior { values: &times, densities: &[1.0; 2] }).unwrap();
            sight.with(|at| overlaps.marginalize(&network, &waveform, at, ALL)).unwrap()
        });
        // The second term is the rounding of the overlaps.
        assert!((narrow - wide - 256f64.ln()).abs() < 0.01 + 1e-7 * snr * snr, "{narrow} and {wide} at {snr}");
        assert!((wide / (0.5 * snr * snr) - 1.0).abs() < 10.0 / snr, "{wide} at {snr}");
    }
}

/// Each way to split the signal gives the likelihood at other times, phases and antenna factors.
#[test]
fn the_series_give_the_likelihood() {
    const COUNT: usize = 37;
    let Scene { network, waveform, mut sight, .. } = Scene::new(20.0, (0.2, 3.0), (-0.02, 0.03), |_| 1.0);
    (sight.view.inclination, sight.view.long_asc_nodes, sight.time) = (0.0, 0.0, sight.time - 1.0 / 64.0);
    let (mut overlaps, dt, turn) = (Overlaps::new(), 1.0 / 1024.0, 0.8);
    for split in [Split::Modes, Split::Orders, Split::Polarizations] {
        let parts = split.count();
        let (mut z, mut matrices) =
            (vec![Complex64::ZERO; 3 * parts * COUNT], vec![Complex64::ZERO; 6 * parts * parts]);
        sight.with(|at| overlaps.series(&network, &waveform, at, (split, dt), [&mut z, &mut matrices])).unwrap();
        let weight = |detector: usize, part: usize| {
            let [_, plus, cross, _] = sight.responses[detector].each_ref().map(|column| column[0]);
            let turned = |m: usize| Complex64::cis(-(m as f64) * turn);
            match (split, MODES[part % MODES.len()]) {
                (Split::Orders, _) => turned(part + 1),
                (Split::Polarizations, _) => turned(part % 4 + 1) * [plus, cross][part / 4],
                // Face-on, h+ - i hx has only m = 2, with Y = sqrt((2l + 1)/(4 pi)) exp(2i (pi/2 - phi_ref)).
                (_, (l, 2)) => {
                    let harmonic =
                        -((2 * l + 1) as f64 / (2.0 * TAU)).sqrt() * Complex64::cis(-2.0 * sight.view.phi_ref);
                    harmonic * turned(2) * Complex64::new(plus, cross)
                }
                _ => Complex64::ZERO,
            }
        };
        for index in 0..COUNT {
            let (mut found, mut other) = (0.0, sight.clone());
            for (detector, k) in (0..3).flat_map(|detector| (0..parts).map(move |k| (detector, k))) {
                let (c, matrices) = (weight(detector, k), &matrices[2 * parts * parts * detector + k * parts..]);
                found += (c * z[(detector * parts + k) * COUNT + index]).re;
                for (l, d) in (0..parts).map(|l| (l, weight(detector, l))) {
                    found -= 0.5 * (c * d.conj() * matrices[l] + c * d * matrices[parts * parts + l]).re;
                }
            }
            (other.time, other.view.phi_ref) = (sight.time + index as f64 * dt, sight.view.phi_ref + turn);
            let expected = other.with(|at| Overlaps::new().evaluate(&network, &waveform, at)).unwrap();
            let error = (found - expected.log_likelihood_ratio).abs();
            assert!(error < 1e-5 * expected.signal_with_signal, "{split:?} at {index}: {found} for {expected:?}");
        }
        sight.view.inclination = 1.1;
    }
}

/// The plain sum solves anew for each turn of the spins. With `phi_ref` and that turn the same, a solve is the same.
#[test]
fn the_orbital_phase_of_a_precessing_binary() {
    let mut random = Random::new(11);
    let mut observation = Observation::new(4.0, (F_MIN, 512.0), Noise::Measured, &mut random);
    let source = Source { in_plane: [[0.6, 0.3], [-0.2, 0.5]], ..Source::new(50.0, 12.0, 0.2) };
    let (waveform, mut sight) = (observation.solve(&source).unwrap(), Sight::random(&mut random));
    sight.view.inclination = 1.2;
    observation.inject(&waveform, &mut sight, 12.0);
    let (network, mut overlaps) = (observation.network(), Overlaps::new());
    let at_turn = |turn: f64| {
        let turned = |[x, y]: [f64; 2]| Complex64::new(x, y) * Complex64::cis(-turn);
        let source = Source { in_plane: source.in_plane.map(turned).map(|spin| [spin.re, spin.im]), ..source };
        let view = View { phi_ref: sight.view.phi_ref + turn, ..sight.view };
        observation.log_likelihood_ratio(&observation.solve(&source).unwrap(), &Sight { view, ..sight.clone() })
    };
    let likelihoods = Vec::from_iter((0..PHASES).map(|i| at_turn(TAU * i as f64 / PHASES as f64).exp()));
    let expected = (likelihoods.iter().sum::<f64>() / PHASES as f64).ln();
    let over = Marginals { orbital_phase: true, ..Marginals::default() };
    let found = sight.with(|at| overlaps.marginalize(&network, &waveform, at, over)).unwrap();
    assert!((found - expected).abs() < 0.02, "{found} for {expected}");
    for uniform in [0.1, 0.5, 0.9] {
        let draw = sight.with(|at| overlaps.draw(&network, &waveform, at, over, [uniform; 3])).unwrap();
        assert!(at_turn(draw.phi_ref - sight.view.phi_ref) > expected - 3.0, "{draw:?}");
    }

    let over = Marginals { phase: true, ..Marginals::default() };
    let refusal = sight.with(|at| overlaps.marginalize(&network, &waveform, at, over)).unwrap_err();
    assert!(matches!(&refusal, Error::Argument(text) if text.contains("in-plane spins")), "{refusal}");
}
