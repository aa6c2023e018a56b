//! Between which times the harmonics' transforms are good enough, and the windows that hand over to the FFT there.

use super::selection::Selection;
use super::stretch::{Stretch, Stretches};
use super::track::expansion_parameter;
use crate::numerics::{Grid, LANES, Lanes, Row, vectorized};
use crate::waveform::Handover;

/// An edge is right to third order in the expansion's parameter. Its relative error is this times the fourth power.
const ERROR_PER_PARAMETER: f64 = 0.3;
/// The harmonics of the stored modes' own error have amplitudes that change faster than their chirp does.
const ERROR_PER_PARAMETER_OF_NOISE: f64 = 30.0;
/// The expansion gives a ripple of the phase 1/8 of its fourth derivative over a^2. That is wrong near the end of a late
/// stretch, where the ripple is faster than the chirp.
const ERROR_PER_RIPPLE: f64 = 0.125;
/// The squared error that all harmonics together may have at any time.
const TOLERANCE: f64 = 1e-7;
/// Of the orbit's first frequency. Below this a harmonic does not count: it is far out of the band, and its phase is a
/// small difference, whose derivatives are mostly rounding.
const LOWEST: f64 = 0.01;
/// In radians of the orbit. A wider window gives the FFT more to do, and a narrower one's edges reach more frequencies.
const WIDTH: f64 = 3.0;
/// Of a strong harmonic's time 1/sqrt(a), within which its polynomial holds. A weak one's error, which grows as the
/// twelfth power of this, may be larger.
const WIDTH_PER_CHIRP: f64 = 0.4;

/// The squared error over `TOLERANCE`, at a stretch's nodes.
#[inline(never)]
fn excess<V: Lanes>(all: &Stretches, stretch: &Stretch, per_parameter: f64) -> Row {
    vectorized!(V, {
        let (mut sum, lowest) = (V::splat(0.0), V::splat(LOWEST * all.stretches[0].node_rates[0][0][0]));
        for term in all.terms_of(stretch) {
            let share = stretch.node_rate::<V>(term, 0).abs().if_below(lowest, V::splat(0.0), V::load(&term.share));
            let parameter = expansion_parameter::<V>(stretch, term);
            let (omega, chirp): (V, V) = (stretch.node_rate(term, 0), stretch.node_rate(term, 1));
            let of_ripple =
                (V::load(&stretch.ripple) * omega).abs() / (chirp.square() + f64::MIN_POSITIVE) * ERROR_PER_RIPPLE;
            let error = (parameter.powi(4) * per_parameter).max(of_ripple).min(V::splat(1.0)).square() * share;
            // The track of a harmonic that matters must not end within the span.
            let is_lost = V::splat(TOLERANCE).if_below(share, parameter, V::splat(0.0));
            sum = sum + error + is_lost.if_below(V::splat(f64::INFINITY), V::splat(0.0), is_lost);
        }
        (sum * (1.0 / TOLERANCE)).row()
    })
}

/// The span with the most orbits in which the error is small; it ends between two nodes, so that it moves smoothly.
fn sound_span<V: Lanes>(all: &Stretches, selection: &Selection) -> Option<(f64, f64)> {
    let per_parameter = if selection.shows_stored_error() { ERROR_PER_PARAMETER_OF_NOISE } else { ERROR_PER_PARAMETER };
    let (mut best, mut opening, mut before) = (None::<(f64, (f64, f64))>, None, (0.0, 0.0));
    for stretch in &all.stretches {
        let errors = excess::<V>(all, stretch, per_parameter);
        for (&x, error) in Grid::lobatto().nodes.iter().zip(errors.0) {
            let (mut time, angle) = (stretch.time.at(x), stretch.angles[0].at(x));
            if error <= 1.0 {
                before = (time, error);
            } else {
                let share = before.1.ln() / (before.1 / error).ln();
                time = before.0 + (time - before.0) * if share > 0.0 { share } else { 0.0 };
            }
            if let Some((start, first_angle)) = opening
                && best.is_none_or(|best| angle - first_angle > best.0)
            {
                best = Some((angle - first_angle, (start, time)));
            }
            opening = if error <= 1.0 { opening.or(Some((time, angle))) } else { None };
        }
    }
    best.map(|best| best.1)
}

/// The node of a stretch that is nearest to a time.
pub(super) fn node_near<V: Lanes>(stretch: &Stretch, time: f64) -> usize {
    ((-stretch.place::<V>(time).clamp(-1.0, 1.0)).acos() / std::f64::consts::PI * (LANES - 1) as f64).round() as usize
}

fn width_at<V: Lanes>(all: &Stretches, time: f64) -> f64 {
    let stretch = &all.stretches[all.holding(time)];
    let node = node_near::<V>(stretch, time);
    let [longitude, anomaly] = stretch.node_rates[1].map(|row| row[node]);
    let widest = |term: &super::stretch::Term| {
        let chirp = crate::model::modes::MODES[term.mode].1 as f64 * longitude + f64::from(term.n) * anomaly;
        WIDTH_PER_CHIRP.powi(24) / (chirp.powi(12) * term.share[node])
    };
    let narrowest = all.terms_of(stretch).iter().map(widest).fold(f64::INFINITY, f64::min);
    narrowest.powf(1.0 / 24.0).min(WIDTH / stretch.node_rates[0][0][node])
}

/// The windows at the start and the end, which keep within the `flat` part of the taper. `None` if nothing is between.
pub(super) fn handovers<V: Lanes>(all: &Stretches, selection: &Selection, flat: (f64, f64)) -> Option<[Handover; 2]> {
    let (start, end) = sound_span::<V>(all, selection)?;
    let [opening, closing] = [start.max(flat.0), end.min(flat.1)].map(|time| width_at::<V>(all, time));
    let opening = Handover { middle: start.max(flat.0 + Handover::REACH * opening), width: opening };
    let closing = Handover { middle: end.min(flat.1 - Handover::REACH * closing), width: closing };
    (opening.span().1 < closing.span().0).then_some([opening, closing])
}
