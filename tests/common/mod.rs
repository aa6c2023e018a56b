//! Shorthands that the tests and benchmarks share.
#![allow(dead_code)]

mod budget;

#[allow(unused_imports)]
pub use budget::Budget;
pub mod observation;
pub mod timing;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use seobnrv6ehm::*;
use std::f64::consts::{PI, TAU};

pub const VIEW: View = View { distance: 1.0, inclination: 1.0, phi_ref: 0.4, long_asc_nodes: 0.0 };

pub fn geometric(q: f64, chi1: f64, chi2: f64) -> Params {
    let mut params = Params::new();
    params.set_units(Units::Geometric).set_binary(q, 1.0, chi1, chi2).unwrap();
    params
}

pub fn bound(q: f64, chi1: f64, chi2: f64, omega_avg: f64, e: f64, zeta: f64) -> Params {
    let mut params = geometric(q, chi1, chi2);
    params.set_bound_orbit(omega_avg / PI, e, Anomaly::Relativistic(zeta)).unwrap();
    params
}

pub fn precessing(
    q: f64,
    [[x1, y1, z1], [x2, y2, z2]]: [[f64; 3]; 2],
    (omega_avg, e, zeta): (f64, f64, f64),
) -> Params {
    bound(q, z1, z2, omega_avg, e, zeta).set_in_plane_spins([x1, y1], [x2, y2]).unwrap().clone()
}

pub fn generic(q: f64, chi1: f64, chi2: f64, separation: f64, energy: f64, j: f64) -> Params {
    let mut params = geometric(q, chi1, chi2);
    params.set_generic_orbit(separation, energy, j, Direction::Inward).unwrap();
    params
}

/// The total energy and angular momentum, for an energy above the rest mass and an L that are given per reduced mass.
pub fn totals((q, chi1, chi2): (f64, f64, f64), excess: f64, l: f64) -> (f64, f64) {
    let binary = Binary::new(q, 1.0, chi1, chi2).unwrap();
    let nu = binary.symmetric_mass_ratio();
    (1.0 + nu * excess, nu * l + binary.total_spin())
}

/// Defined at `omega_ref`, and begun where the averaged frequency was `omega_start`.
pub fn begun_earlier(params: &Params, omega_start: f64, (omega_ref, e, zeta): (f64, f64, f64)) -> Params {
    let mut params = params.clone();
    params.set_bound_orbit(omega_start / PI, e, Anomaly::Relativistic(zeta)).unwrap();
    params.set_reference_frequency(omega_ref / PI).unwrap();
    params
}

/// Masses in solar masses.
pub fn physical(m1: f64, m2: f64, chi1: f64, chi2: f64, f22_start: f64, e: f64, zeta: f64) -> Params {
    let mut params = Params::new();
    params.set_binary(m1 * MSUN_SI, m2 * MSUN_SI, chi1, chi2).unwrap();
    params.set_bound_orbit(f22_start, e, Anomaly::Relativistic(zeta)).unwrap();
    params
}

pub fn try_solve(params: &Params) -> Result<Waveform> {
    let mut waveform = Waveform::new();
    waveform.solve(params).map(|()| waveform)
}

/// Also fails if the modes alone are refused.
pub fn try_modes(params: &Params) -> Result<Waveform> {
    let waveform = try_solve(params)?;
    waveform.missing_modes().cloned().map_or(Ok(waveform), Err)
}

pub fn paper(params: &Params) -> Params {
    params.clone().set_strong_field(StrongField::Paper).clone()
}

#[track_caller]
pub fn solve(params: &Params) -> Waveform {
    try_solve(params).unwrap()
}

pub fn at_accuracy(params: &Params, accuracy: Accuracy) -> Result<Waveform> {
    try_modes(params.clone().set_accuracy(accuracy))
}

pub fn summary(waveform: &Waveform) -> Summary {
    *waveform.summary().unwrap()
}

/// The whole signal with step `dt`.
pub fn grid(waveform: &Waveform, dt: f64) -> (Times<'static>, usize) {
    (Times::Uniform { t0: summary(waveform).start_time, dt }, waveform.length(dt).unwrap())
}

pub fn list(times: &[f64]) -> (Times<'_>, usize) {
    (Times::List(times), times.len())
}

pub fn mode(waveform: &Waveform, l: usize, m: i32, (times, n): (Times, usize)) -> Vec<Complex64> {
    let mut h = vec![Complex64::ZERO; n];
    waveform.mode(l as i32, m, 1.0, times, &mut h).unwrap();
    h
}

pub fn polarizations(waveform: &Waveform, view: &View, (times, n): (Times, usize)) -> [Vec<f64>; 2] {
    let (mut hplus, mut hcross) = (vec![0.0; n], vec![0.0; n]);
    waveform.polarizations(view, times, &mut hplus, &mut hcross).unwrap();
    [hplus, hcross]
}

pub fn spectra_at(waveform: &Waveform, view: &View, frequencies: &[f64]) -> [Vec<Complex64>; 2] {
    let [mut hplus, mut hcross] = [0; 2].map(|_| vec![Complex64::ONE; frequencies.len()]);
    Fourier::new().polarizations_at(waveform, view, frequencies, &mut hplus, &mut hcross).unwrap();
    [hplus, hcross]
}

pub fn mode_spectrum_at(waveform: &Waveform, l: usize, m: i32, frequencies: &[f64]) -> Vec<Complex64> {
    let mut h = vec![Complex64::ONE; frequencies.len()];
    Fourier::new().mode_at(waveform, l as i32, m, 1.0, frequencies, &mut h).unwrap();
    h
}

pub fn orbit(waveform: &Waveform, variable: OrbitVariable, (times, n): (Times, usize)) -> Vec<f64> {
    let mut values = vec![0.0; n];
    waveform.orbit(variable, times, &mut values).unwrap();
    values
}

pub fn spins(waveform: &Waveform, (times, n): (Times, usize)) -> Vec<Spins> {
    let mut spins = vec![Spins::default(); n];
    waveform.spins(times, &mut spins).unwrap();
    spins
}

/// By a unit quaternion (x, y, z, w).
pub fn rotated([x, y, z, w]: [f64; 4], v: [f64; 3]) -> [f64; 3] {
    let cross = |[a, b, c]: [f64; 3]| [y * c - z * b, z * a - x * c, x * b - y * a];
    let (once, twice) = (cross(v), cross(cross(v)));
    [0, 1, 2].map(|i| v[i] + 2.0 * (w * once[i] + twice[i]))
}

pub fn peak<T: Copy + Into<Complex64>>(values: &[T]) -> f64 {
    values.iter().map(|&x| x.into().norm()).fold(0.0, f64::max)
}

/// The largest difference, as a fraction of the largest expected value; NaN if any value is not finite.
pub fn deviation<T: Copy + Into<Complex64>>(found: &[T], expected: &[T]) -> f64 {
    assert_eq!(found.len(), expected.len());
    let differences: Vec<Complex64> = found.iter().zip(expected).map(|(&a, &b)| a.into() - b.into()).collect();
    if differences.iter().all(|d| d.is_finite()) { peak(&differences) / peak(expected).max(1e-300) } else { f64::NAN }
}

/// The power of the difference, as a fraction of the expected power.
pub fn squared_error(found: &[Complex64], expected: &[Complex64]) -> f64 {
    assert_eq!(found.len(), expected.len());
    let error: f64 = found.iter().zip(expected).map(|(a, b)| (a - b).norm_sqr()).sum();
    error / expected.iter().map(Complex64::norm_sqr).sum::<f64>()
}

/// Evenly spaced in their logarithm.
pub fn geometric_list(first: f64, last: f64, count: usize) -> Vec<f64> {
    (0..count).map(|i| first * (last / first).powf(i as f64 / (count - 1) as f64)).collect()
}

/// The spectrum of samples from a start with a step, by one FFT, which overwrites them.
pub fn plain_spectrum(series: &mut [f64], (start, dt): (f64, f64)) -> Vec<Complex64> {
    let (plan, periods) =
        (realfft::RealFftPlanner::new().plan_fft_forward(series.len()), start / (dt * series.len() as f64));
    let mut spectrum = plan.make_output_vec();
    plan.process(series, &mut spectrum).unwrap();
    spectrum
        .iter()
        .zip(0..)
        .map(|(h, k)| h * Complex64::from_polar(dt, -TAU * (f64::from(k) * periods.fract()).fract()))
        .collect()
}

pub fn plain_mismatch(a: &Waveform, b: &Waveform, view: &View) -> f64 {
    mismatch_between((a, view), (b, view))
}

/// The flat-spectrum mismatch of h+ with the peaks together. Nothing is optimised, which could only lower it.
///
/// A long signal is summed over 200 windows of 1000 samples, and the sum over the last 20,000 is always complete.
pub fn mismatch_between(first @ (a, _): (&Waveform, &View), second @ (b, _): (&Waveform, &View)) -> f64 {
    let s = summary(b);
    let (start, dt) = (s.start_time.max(summary(a).start_time), s.max_step.min((s.end_time - s.start_time) / 2000.0));
    let last = (s.end_time - 20_000.0 * dt).max(start);
    let (stride, mut sums) = ((last - start) / 200.0, [0.0; 3]);
    let early_dt = (stride / 1000.0).min(20.0 * dt);
    let early =
        (0..200).filter(|_| stride > 0.0).map(|i| (start + f64::from(i) * stride, early_dt, 1000, stride / 1000.0));
    for (t0, dt, n, weight) in early.chain([(last, dt, ((s.end_time - last) / dt) as usize, dt)]) {
        let [[x, _], [y, _]] = [first, second].map(|(w, view)| polarizations(w, view, (Times::Uniform { t0, dt }, n)));
        for (x, y) in x.iter().zip(y) {
            sums = [sums[0] + weight * (x - y) * (x - y), sums[1] + weight * x * x, sums[2] + weight * y * y];
        }
    }
    (sums[0] - (sums[1].sqrt() - sums[2].sqrt()).powi(2)) / (2.0 * (sums[1] * sums[2]).sqrt())
}

/// In these units, for a total mass in solar masses.
fn second(units: Units, mass: f64) -> f64 {
    if units == Units::Si { 1.0 } else { 1.0 / (mass * MTSUN_SI) }
}

/// Boxes of draws reach beyond what the model accepts, so that its edge is tested. They must still lie mostly within.
#[track_caller]
pub fn assert_most(checked: usize, drawn: usize) {
    assert!(2 * checked > drawn, "only {checked} of {drawn} draws were checked");
}

pub struct Random(ChaCha8Rng);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed))
    }

    pub fn uniform(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.0.random::<f64>()
    }

    pub fn log_uniform(&mut self, low: f64, high: f64) -> f64 {
        self.uniform(low.ln(), high.ln()).exp()
    }

    pub fn chance(&mut self, probability: f64) -> bool {
        self.uniform(0.0, 1.0) < probability
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.0.random_range(0..choices.len())]
    }

    /// A log-uniform mass ratio and two spins; a fifth of the spins are at the limit of 0.999.
    pub fn binary(&mut self, min_q: f64, max_q: f64) -> (f64, f64, f64) {
        let mut spin = || self.uniform(-1.25, 1.25).clamp(-0.999, 0.999);
        let (chi1, chi2) = (spin(), spin());
        (self.log_uniform(min_q, max_q), chi1, chi2)
    }

    /// Adds in-plane spins, each uniform in the disk that its z component leaves below the `largest` size.
    pub fn tilted(&mut self, params: &Params, along: [f64; 2], largest: f64) -> Params {
        let [first, second] = along.map(|z| {
            let size = (self.uniform(0.0, 1.0) * (largest * largest - z * z).max(0.0)).sqrt();
            let spin = Complex64::from_polar(size, self.uniform(0.0, TAU));
            [spin.re, spin.im]
        });
        params.clone().set_in_plane_spins(first, second).unwrap().clone()
    }

    /// A log-uniform M Omega, an e up to `max_e`, and an anomaly.
    pub fn elements(&mut self, (low, high): (f64, f64), max_e: f64) -> (f64, f64, f64) {
        let e = self.uniform(-0.03, max_e).max(0.0);
        (self.log_uniform(low, high), e, self.uniform(0.0, TAU))
    }

    pub fn bound(&mut self, (q, chi1, chi2): (f64, f64, f64), frequencies: (f64, f64), max_e: f64) -> Params {
        let (omega_avg, e, zeta) = self.elements(frequencies, max_e);
        bound(q, chi1, chi2, omega_avg, e, zeta)
    }

    /// From direct plunges to distant fly-bys; a fifth is bound, and a tenth starts outward.
    pub fn generic(&mut self, (q, chi1, chi2): (f64, f64, f64)) -> Params {
        let separation = self.log_uniform(10.0, 1e6);
        let specific = if self.uniform(0.0, 1.0) < 0.2 {
            -self.uniform(0.0, 1.0) / separation
        } else {
            self.log_uniform(1e-6, 2.0)
        };
        let l = if self.uniform(0.0, 1.0) < 0.6 { self.uniform(-0.2, 8.0) } else { self.log_uniform(0.01, 300.0) };
        let direction = if self.uniform(0.0, 1.0) < 0.1 { Direction::Outward } else { Direction::Inward };
        let (energy, j) = totals((q, chi1, chi2), specific, l);
        let mut params = geometric(q, chi1, chi2);
        params.set_generic_orbit(separation, energy, j, direction).unwrap();
        params.set_scattering_end(if direction == Direction::Outward { 10.0 * separation } else { 0.0 }).unwrap();
        params
    }

    /// A draw of the benchmark: q in [1,10], 5 to 100 solar masses, |chi| <= 0.9, e <= 0.5, from 10 Hz.
    pub fn benchmark(&mut self) -> Params {
        self.benchmark_in(Units::Si)
    }

    pub fn benchmark_in(&mut self, units: Units) -> Params {
        self.benchmark_and_spins(units).0
    }

    /// Such a draw, and the same with in-plane spins.
    pub fn benchmark_pair(&mut self, units: Units) -> [Params; 2] {
        let (aligned, along) = self.benchmark_and_spins(units);
        let tilted = self.tilted(&aligned, along, 0.9);
        [aligned, tilted]
    }

    fn benchmark_and_spins(&mut self, units: Units) -> (Params, [f64; 2]) {
        let (q, mass) = (self.uniform(1.0, 10.0), self.uniform(5.0, 100.0));
        let (chi1, chi2, e) = (self.uniform(-0.9, 0.9), self.uniform(-0.9, 0.9), self.uniform(0.0, 0.5));
        let (f22_start, zeta) = (10.0 / second(units, mass), self.uniform(0.0, TAU));
        let mut params = physical(mass * q / (1.0 + q), mass / (1.0 + q), chi1, chi2, f22_start, e, zeta);
        (params.set_units(units).clone(), [chi1, chi2])
    }

    /// The last 2 s of a draw from the capture prior of Gupte et al. 2026 (arXiv:2603.29019), at 150 solar masses.
    pub fn capture(&mut self) -> Params {
        self.capture_in(Units::Si)
    }

    pub fn capture_in(&mut self, units: Units) -> Params {
        let (ratio, dispersion) = (self.uniform(0.125, 1.0), self.uniform(1.0, 1000.0) / 299_792.458);
        let (nu, mass) = (ratio / (1.0 + ratio).powi(2), 150.0 * MSUN_SI / (1.0 + ratio));
        let excess = 2.0 * nu * dispersion * dispersion * self.gamma(5.0 / 7.0);
        let l2 = self.uniform(0.0, 2.0 * (31.47 * nu * nu / (2.0 * excess)).powf(2.0 / 7.0));
        let mut params = Params::new();
        params.set_units(units).set_binary(mass, mass * ratio, 0.0, 0.0).unwrap();
        params.set_generic_orbit(1000.0, 1.0 + excess, nu * l2.sqrt(), Direction::Inward).unwrap();
        params.set_time_before_peak(2.0 * second(units, 150.0)).unwrap();
        params
    }

    /// Of unit scale and a shape below 1, by Johnk's method.
    fn gamma(&mut self, shape: f64) -> f64 {
        loop {
            let [x, y] = [shape, 1.0 - shape].map(|power| self.uniform(0.0, 1.0).powf(1.0 / power));
            if x + y <= 1.0 {
                return -self.uniform(0.0, 1.0).ln() * x / (x + y);
            }
        }
    }
}

pub fn instruction_sets() -> impl Iterator<Item = InstructionSet> {
    [InstructionSet::Portable, InstructionSet::Avx2, InstructionSet::Avx512]
        .into_iter()
        .filter(|set| set.is_available())
}

/// Moves one calibration parameter by up to `scale` times as much as its fit varies over the binaries.
pub fn recalibrate(params: &mut Params, random: &mut Random, scale: f64) {
    let published = params.calibration().unwrap();
    let (parameter, value, range) = random.pick(&[
        (CalibrationParameter::A6, published.a6, 100.0),
        (CalibrationParameter::SpinOrbit, published.d_so, 100.0),
        (CalibrationParameter::DtIsco, published.dt_isco, 30.0),
        (CalibrationParameter::Flux22V8, published.flux_22_v8, 30.0),
        (CalibrationParameter::Flux22V10, published.flux_22_v10, 100.0),
    ]);
    params.set_calibration(parameter, Some(value + scale * random.uniform(-range, range))).unwrap();
}
