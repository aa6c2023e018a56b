//! What the sweep draws: a binary and its orbit, and then the options.

use crate::common::*;
use seobnrv6ehm::*;

/// The reference accuracy steps through every orbit, so it gets only this many.
const REFERENCE_ORBITS: f64 = 30.0;
/// The range of M Omega.
const FREQUENCIES: (f64, f64) = (2e-4, 0.06);

pub struct Draw {
    /// The binary and the orbit alone.
    pub plain: Params,
    pub params: Params,
    pub accuracy: Accuracy,
    pub strong_field: StrongField,
    /// The symmetric mass ratio of a generic orbit.
    pub nu: Option<f64>,
    /// Whether the signal begins after any long period, and so keeps the promise of accuracy.
    pub is_late: bool,
}

pub fn bound_draw(random: &mut Random, min_q: f64, max_q: f64) -> Draw {
    let (q, chi1, chi2) = random.binary(min_q, max_q);
    let elements @ (omega, e, zeta) = random.elements(FREQUENCIES, 0.99);
    with_past(bound(q, chi1, chi2, omega, e, zeta), elements, random)
}

/// In a fifth, the in-plane spins are small.
pub fn precessing_draw(random: &mut Random, min_q: f64, max_q: f64) -> Draw {
    let (q, [chi1, chi2]) = (random.log_uniform(min_q, max_q), [0; 2].map(|_| random.uniform(-0.999, 0.999)));
    let elements @ (omega, e, zeta) = random.elements(FREQUENCIES, 0.99);
    let aligned = bound(q, chi1, chi2, omega, e, zeta);
    let plain = if random.chance(0.2) { nudged(aligned, random) } else { random.tilted(&aligned, [chi1, chi2], 0.999) };
    with_past(plain, elements, random)
}

/// The heavier body's spin cancels L somewhere on the way, in half of the draws near the merger. J passes close to zero
/// there, and afterwards opposes the orbit's normal.
pub fn cancelling_draw(random: &mut Random) -> Draw {
    let l = if random.chance(0.5) { random.uniform(2.5, 4.5) } else { random.uniform(4.5, 8.0) };
    let (chi1, elements @ (omega, e, zeta)) = (-random.uniform(0.1, 0.95), random.elements((1e-3, 0.03), 0.7));
    let plain = nudged(bound(-l / chi1, chi1, random.uniform(-0.9, 0.9), omega, e, zeta), random);
    with_past(plain, elements, random)
}

fn nudged(mut params: Params, random: &mut Random) -> Params {
    let size = random.log_uniform(1e-9, 0.03);
    let [first, second] = [0; 2].map(|_| [0; 2].map(|_| random.uniform(-size, size)));
    params.set_in_plane_spins(first, second).unwrap().clone()
}

fn with_past(plain: Params, elements @ (omega, ..): (f64, f64, f64), random: &mut Random) -> Draw {
    let lower = if random.chance(0.1) { 1.0 - random.log_uniform(1e-16, 0.1) } else { random.log_uniform(0.1, 1.0) };
    let orbit = if random.chance(0.25) { begun_earlier(&plain, lower * omega, elements) } else { plain.clone() };
    with_options(plain, orbit, random)
}

pub fn generic_draw(random: &mut Random, min_q: f64, max_q: f64) -> Draw {
    let binary @ (q, ..) = random.binary(min_q, max_q);
    let plain = random.generic(binary);
    Draw { nu: Some(q / (1.0 + q).powi(2)), ..with_options(plain.clone(), plain, random) }
}

pub fn benchmark_draw(random: &mut Random) -> Draw {
    without_options(random.benchmark_in(Units::Geometric))
}

pub fn precessing_benchmark_draw(random: &mut Random) -> Draw {
    let [_, tilted] = random.benchmark_pair(Units::Geometric);
    without_options(tilted)
}

pub fn capture_draw(random: &mut Random) -> Draw {
    Draw { is_late: true, ..without_options(random.capture_in(Units::Geometric)) }
}

fn without_options(plain: Params) -> Draw {
    Draw {
        params: plain.clone(),
        plain,
        accuracy: Accuracy::Default,
        strong_field: StrongField::Default,
        nu: None,
        is_late: false,
    }
}

/// In M; one in ten is tiny, down to the smallest number there is.
fn time(random: &mut Random) -> f64 {
    match random.uniform(0.0, 1.0) {
        ..0.02 => random.log_uniform(5e-324, 1e-300),
        ..0.04 => random.log_uniform(1e-300, 1e-18),
        ..0.1 => random.log_uniform(1e-18, 1.0),
        _ => random.log_uniform(1.0, 1e8),
    }
}

fn with_options(plain: Params, mut params: Params, random: &mut Random) -> Draw {
    if random.chance(0.3) {
        params.set_backward_time(time(random)).unwrap();
    }
    if random.chance(0.25) {
        params.set_time_before_peak(time(random)).unwrap();
    }
    if random.chance(0.3) {
        params.set_scattering_end(time(random)).unwrap();
    }
    if random.chance(0.1) {
        params.set_segment_duration(time(random).max(1e-280)).unwrap();
    }
    if random.chance(0.15) {
        params.set_minimum_frequency(random.log_uniform(3e-4, 0.3)).unwrap();
    }
    let ramp = if random.chance(0.25) { time(random) } else { 0.0 };
    let placement = if random.chance(0.25) { TaperPlacement::Before } else { TaperPlacement::Inside };
    params.set_taper(ramp, placement).unwrap();
    if random.chance(0.25) {
        params.set_modes([0; 3].map(|_| random.pick(&MODES)).map(|(l, m)| (l as i32, m as i32))).unwrap();
    }
    if random.chance(0.1) {
        params.set_instruction_set(Some(random.pick(&Vec::from_iter(instruction_sets())))).unwrap();
    }
    if random.chance(0.1) {
        let scale = if random.chance(0.1) { random.log_uniform(1.0, 1e3) } else { 1.0 };
        recalibrate(&mut params, random, scale);
    }
    let accuracy = match random.uniform(0.0, 1.0) {
        ..0.002 => Accuracy::Reference,
        ..0.03 => Accuracy::High,
        _ => Accuracy::Default,
    };
    if accuracy == Accuracy::Reference {
        params.set_limits(REFERENCE_ORBITS, 1e11).unwrap();
    }
    let strong_field = if random.chance(0.1) { StrongField::Paper } else { StrongField::Default };
    params.set_accuracy(accuracy).set_strong_field(strong_field);
    Draw { plain, params, accuracy, strong_field, nu: None, is_late: false }
}
