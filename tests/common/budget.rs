//! The energy budget of a signal, from its samples alone.

use super::{list, mode, orbit, summary};
use seobnrv6ehm::*;
use std::f64::consts::{PI, TAU};

/// Between two samples: in radians, and in log(r). The sum is then short by under 1%.
const TURN: f64 = 0.08;
const FALL: f64 = 0.03;
/// In M, from 50 M before the matching time on.
const MERGER_STEP: f64 = 0.2;

/// In M, for a signal in geometric units.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    pub carried: f64,
    pub lost: f64,
    /// For a scattering, the quadrupole formula's energy per nu^2.
    pub quadrupole: f64,
    /// The peak power of the five higher modes together, over that of (2,2); if the spins precess, of l > 2 over l = 2.
    pub higher_modes: f64,
    /// Whether it covers the whole signal.
    pub is_whole: bool,
}

impl Budget {
    /// The modes are summed over the last `orbits` orbits or fewer. Before those, they count as carrying the loss.
    pub fn of(waveform: &Waveform, orbits: f64) -> Self {
        let s = summary(waveform);
        let at = |variable, time| orbit(waveform, variable, list(&[time]))[0];
        let end = s.merger.map_or(s.end_time, |merger| merger.matching_time);
        let is_early = |time| at(OrbitVariable::Phase, time) < at(OrbitVariable::Phase, end) - TAU * orbits;
        let mut start = s.start_time;
        while is_early(start) {
            start = end - 0.7 * (end - start);
        }
        let late = s.merger.map_or(end, |_| start.max(end - 50.0));
        let mut times = resolving(waveform, start.min(late), late);
        times.extend((1..).map(|i| late + MERGER_STEP * f64::from(i)).take_while(|&t| t < s.end_time.min(end + 400.0)));

        let (mut carried, mut powers) = (0.0, [vec![0.0; times.len()], vec![0.0; times.len()]]);
        let modes = match s.is_precessing {
            true => Vec::from_iter((2..=4).flat_map(|l| (-(l as i32)..=l as i32).map(move |m| (l, m, 0.5)))),
            false => Vec::from_iter(MODES.map(|(l, m)| (l, m as i32, 1.0))),
        };
        for (l, m, share) in modes {
            let (h, is_higher) = (mode(waveform, l, m, list(&times)), l > 2 || (m != 2 && !s.is_precessing));
            let steps = h.windows(2).zip(times.windows(2)).filter(|(_, t)| t[1] > t[0]);
            carried += share * steps.map(|(h, t)| (h[1] - h[0]).norm_sqr() / (t[1] - t[0])).sum::<f64>() / (8.0 * PI);
            powers[usize::from(is_higher)].iter_mut().zip(h).for_each(|(power, h)| *power += h.norm_sqr());
        }
        let left = s.merger.map_or_else(|| at(OrbitVariable::Energy, end), |merger| merger.final_mass);
        let [dominant, higher] = powers.map(|power| power.into_iter().fold(0.0, f64::max));
        let [first, at_start] = [s.start_time, start].map(|time| at(OrbitVariable::Energy, time));
        let quadrupole = if s.merger.is_none() { quadrupole_energy(waveform, &times) } else { 0.0 };
        Self {
            carried: carried + (first - at_start),
            lost: first - left,
            quadrupole,
            higher_modes: higher / dominant,
            is_whole: start == s.start_time,
        }
    }

    pub fn ratio(&self) -> f64 {
        self.carried / self.lost
    }
}

/// Peters and Mathews 1963, per nu^2.
fn quadrupole_energy(waveform: &Waveform, times: &[f64]) -> f64 {
    let [r, phi] = [OrbitVariable::Separation, OrbitVariable::Phase].map(|v| orbit(waveform, v, list(times)));
    let step = |i: usize| {
        let (radius, dt) = ((r[i] * r[i - 1]).sqrt(), times[i] - times[i - 1]);
        8.0 / 15.0 * (12.0 * (radius * (phi[i] - phi[i - 1])).powi(2) + (r[i] - r[i - 1]).powi(2))
            / (radius.powi(4) * dt)
    };
    (1..times.len()).filter(|&i| times[i] > times[i - 1]).map(step).sum()
}

/// Times between which the orbit moves little.
fn resolving(waveform: &Waveform, start: f64, end: f64) -> Vec<f64> {
    let mut times = Vec::from_iter((0..=32).map(|i| end - (end - start) * f64::from(32 - i) / 32.0));
    for _ in 0..40 {
        let [r, phi] = [OrbitVariable::Separation, OrbitVariable::Phase].map(|v| orbit(waveform, v, list(&times)));
        let mut finer = vec![times[0]];
        for i in 1..times.len() {
            let needed = ((phi[i] - phi[i - 1]).abs() / TURN).max((r[i] / r[i - 1]).ln().abs() / FALL);
            let parts = if needed > 1.0 { (1.3 * needed).min(8.0).ceil() as u32 } else { 1 };
            finer.extend(
                (1..=parts).map(|j| times[i] - (times[i] - times[i - 1]) * f64::from(parts - j) / f64::from(parts)),
            );
        }
        if finer.len() == times.len() {
            break;
        }
        times = finer;
    }
    times
}
