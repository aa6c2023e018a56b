//! Three detectors' data with a signal in them, and the plain sum over all of their frequencies.

use super::{Random, physical, try_modes};
use seobnrv6ehm::*;
use std::f64::consts::{PI, TAU};

pub const F_MIN: f64 = 20.0;
/// A GPS time, so that a loss of digits would show.
pub const TRIGGER: f64 = 1_126_259_462.0;
const AFTER_TRIGGER: f64 = 2.0;
pub const MPC: f64 = 1e6 * PC_SI;

/// Lines where Advanced LIGO has them: the calibration, the mains and the violin modes. Each has its half width in Hz
/// and its height over the floor.
const LINES: [(f64, f64, f64); 10] = [
    (35.9, 0.01, 3e3),
    (36.7, 0.01, 1e4),
    (41.0, 0.05, 30.0),
    (60.0, 0.02, 1e3),
    (120.0, 0.02, 50.0),
    (180.0, 0.02, 100.0),
    (331.9, 0.005, 1e4),
    (502.0, 0.005, 1e6),
    (507.5, 0.005, 1e6),
    (995.0, 0.005, 1e6),
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Noise {
    /// Near Advanced LIGO's design, or with its knees at a lower `f_min`.
    Smooth,
    /// With lines, a notch without weight, and the scatter of an estimate from 64 segments of 4 s.
    Measured,
}

/// The masses in the Sun's, and the orbit at the lowest frequency.
#[derive(Clone, Copy, Debug)]
pub struct Source {
    pub chirp_mass: f64,
    pub mass_ratio: f64,
    pub spins: [f64; 2],
    /// As shares of what the z components leave room for.
    pub in_plane: [[f64; 2]; 2],
    pub eccentricity: f64,
    pub anomaly: f64,
}

#[derive(Clone, Debug)]
pub struct Sight {
    pub view: View,
    pub time: f64,
    /// For each detector: its times, both antenna factors and its delay.
    pub responses: Vec<[Vec<f64>; 4]>,
}

pub struct Observation {
    pub duration: f64,
    pub band: (f64, f64),
    pub psds: Vec<Vec<f64>>,
    pub strains: Vec<Vec<Complex64>>,
}

impl Source {
    pub fn new(mass1: f64, mass2: f64, eccentricity: f64) -> Self {
        let chirp_mass = (mass1 * mass2).powf(0.6) / (mass1 + mass2).powf(0.2);
        let (spins, in_plane) = ([0.05, -0.02], [[0.0; 2]; 2]);
        Self { chirp_mass, mass_ratio: mass2 / mass1, spins, in_plane, eccentricity, anomaly: 1.0 }
    }

    /// Each parameter moves by up to `share` of a wide prior's range.
    pub fn moved(&self, share: f64, random: &mut Random) -> Self {
        let mut step = |range: f64| share * range * random.uniform(-1.0, 1.0);
        Self {
            chirp_mass: self.chirp_mass * (1.0 + step(0.2)),
            mass_ratio: (self.mass_ratio + step(0.8)).clamp(0.125, 1.0),
            spins: self.spins.map(|spin| (spin + step(0.9)).clamp(-0.9, 0.9)),
            eccentricity: (self.eccentricity + step(0.6)).abs().min(0.6),
            anomaly: self.anomaly + step(PI),
            in_plane: self.in_plane,
        }
    }
}

impl Sight {
    /// For detectors at rest.
    pub fn random(random: &mut Random) -> Self {
        let (inclination, phi_ref) = (random.uniform(-1.0, 1.0).acos(), random.uniform(0.0, TAU));
        let view = View { distance: 100.0 * MPC, inclination, phi_ref, long_asc_nodes: random.uniform(0.0, PI) };
        let time = TRIGGER + random.uniform(-0.1, 0.1);
        let responses =
            (0..3).map(|_| [0.0, 0.7, 0.7, 0.021].map(|range| vec![random.uniform(-range, range)])).collect();
        Self { view, time, responses }
    }

    pub fn with<T>(&self, body: impl FnOnce(&Placement) -> T) -> T {
        let responses = self.responses.iter().map(|[times, plus, cross, delay]| Response { times, plus, cross, delay });
        body(&Placement { view: self.view, time: self.time, responses: &Vec::from_iter(responses) })
    }
}

impl Observation {
    /// Of noise alone.
    pub fn new(duration: f64, band @ (f_min, f_max): (f64, f64), noise: Noise, random: &mut Random) -> Self {
        let (bins, mut psds, mut strains) = ((f_max * duration) as usize + 1, Vec::new(), Vec::new());
        for detector in 0..3 {
            let scatter = Vec::from_iter((0..4 * f_max as usize + 6).map(|_| 1.0 + random.uniform(-0.2, 0.2)));
            let psd = |f: f64| {
                let floor = 1e-47 * (1.0 + detector as f64) * (1.0 + (2.0 * f_min / f).powi(4) + (f / 600.0).powi(2));
                let line = |&(centre, width, height): &(f64, f64, f64)| {
                    height / (1.0 + ((f - centre * (1.0 + 0.002 * detector as f64)) / width).powi(2))
                };
                let (row, share) = ((4.0 * f) as usize, (4.0 * f).fract());
                match noise {
                    Noise::Smooth => floor,
                    Noise::Measured if detector == 2 && (49.5..50.5).contains(&f) => f64::INFINITY,
                    Noise::Measured => {
                        let estimate = scatter[row] + share * (scatter[row + 1] - scatter[row]);
                        floor * estimate * (1.0 + LINES.iter().map(line).sum::<f64>())
                    }
                }
            };
            let psd = Vec::from_iter((0..bins).map(|bin| psd(bin as f64 / duration)));
            let mut gaussian = |psd: &f64| {
                let size = (-0.5 * duration * psd.min(1.0) * (1.0 - random.uniform(0.0, 1.0)).ln()).sqrt();
                Complex64::from_polar(size, random.uniform(0.0, TAU))
            };
            strains.push(psd.iter().map(&mut gaussian).collect());
            psds.push(psd);
        }
        Self { duration, band, psds, strains }
    }

    pub fn start_time(&self) -> f64 {
        TRIGGER + AFTER_TRIGGER - self.duration
    }

    /// Its signal fills the data.
    pub fn params(&self, source: &Source) -> Params {
        let Source { chirp_mass, mass_ratio: q, spins: [chi1, chi2], in_plane, eccentricity, anomaly } = *source;
        let mass = chirp_mass * (1.0 + q).powf(0.2) / q.powf(0.6);
        let mut params = physical(mass, mass * q, chi1, chi2, self.band.0, eccentricity, anomaly);
        let [first, second] = [0, 1].map(|i| in_plane[i].map(|share| share * (1.0 - source.spins[i].powi(2)).sqrt()));
        params.set_in_plane_spins(first, second).unwrap();
        params.set_minimum_frequency(self.band.0).unwrap().set_segment_duration(self.duration).unwrap();
        params.set_segment_start(AFTER_TRIGGER - self.duration).unwrap();
        params
    }

    pub fn solve(&self, source: &Source) -> Result<Waveform> {
        try_modes(&self.params(source))
    }

    pub fn network(&self) -> Network {
        let (mut network, (f_min, f_max)) = (Network::new(), self.band);
        for (strain, psd) in self.strains.iter().zip(&self.psds) {
            let (start_time, delta_f) = (self.start_time(), 1.0 / self.duration);
            network.add(&Recording { start_time, delta_f, strain, psd, f_min, f_max }).unwrap();
        }
        network
    }

    /// What each detector records, at all frequencies.
    pub fn spectra(&self, waveform: &Waveform, sight: &Sight) -> Vec<Vec<Complex64>> {
        let frequencies = Vec::from_iter((0..self.psds[0].len()).map(|bin| bin as f64 / self.duration));
        let ([mut plus, mut cross], mut fourier) =
            ([0; 2].map(|_| vec![Complex64::ZERO; frequencies.len()]), Fourier::new());
        fourier.polarizations(waveform, &sight.view, 1.0 / self.duration, &mut plus, &mut cross).unwrap();
        let of_detector = |response: &Response| {
            let (mut strain, mut time) = (plus.clone(), sight.time - self.start_time());
            if response.times.len() > 1 {
                fourier.detector_at(waveform, &sight.view, response, &frequencies, &mut strain).unwrap();
            } else {
                strain
                    .iter_mut()
                    .zip(&cross)
                    .for_each(|(h, cross)| *h = *h * response.plus[0] + cross * response.cross[0]);
                time += response.delay[0];
            }
            strain.iter().zip(&frequencies).map(|(h, f)| h * Complex64::cis(-TAU * (f * time).fract())).collect()
        };
        sight.with(|placement| placement.responses.iter().map(of_detector).collect())
    }

    pub fn product(&self, a: &[Vec<Complex64>], b: &[Vec<Complex64>]) -> f64 {
        let first = (self.band.0 * self.duration).ceil() as usize;
        let term =
            |detector: usize, bin: usize| (a[detector][bin].conj() * b[detector][bin]).re / self.psds[detector][bin];
        let of_detector =
            |detector: usize| (first..self.psds[detector].len()).map(|bin| term(detector, bin)).sum::<f64>();
        4.0 / self.duration * (0..self.psds.len()).map(of_detector).sum::<f64>()
    }

    /// The plain sum.
    pub fn log_likelihood_ratio(&self, waveform: &Waveform, sight: &Sight) -> f64 {
        let spectra = self.spectra(waveform, sight);
        self.product(&self.strains, &spectra) - 0.5 * self.product(&spectra, &spectra)
    }

    /// Sets the distance for this SNR, and adds the signal to the data.
    pub fn inject(&mut self, waveform: &Waveform, sight: &mut Sight, snr: f64) {
        let spectra = self.spectra(waveform, sight);
        let scale = snr / self.product(&spectra, &spectra).sqrt();
        sight.view.distance /= scale;
        for (strain, spectrum) in self.strains.iter_mut().zip(spectra) {
            strain.iter_mut().zip(spectrum).for_each(|(d, h)| *d += h * scale);
        }
    }
}
