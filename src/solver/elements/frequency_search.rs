//! When an orbit's elements have a given averaged frequency.
//!
//! The series are truncated, so that frequency wobbles on each orbit as it rises, and can pass a value several times.
//! Any of those passes gives the same signal; a scan takes the one nearest to the initial state. Scans and brackets keep
//! to binary fractions of time, so that the searches for many frequencies share their points.

use super::history::{Found, History, NoElements, Place};
use crate::error::Result;
use crate::model::dynamics::Point;
use crate::numerics::{Lanes, TryGrow, bracketed_root, try_filled};
use std::f64::consts::TAU;

/// A scan's longest step, in units of r^(3/2): it is about a twentieth of a circle, and as fine on any passage.
const SCAN_STEP: f64 = 0.4;
/// A scan ends after this phase without a pass. It holds a radial period, except close to the separatrix.
const SCAN_PHASE: f64 = 2.0 * TAU;
/// Relative; rounding leaves this much of the frequency of the initial state.
const SAME_FREQUENCY: f64 = 1e-11;
/// Relative; a root that misses by less is exact, and one that misses by more lies at the edge of a stretch without
/// elements.
const MISSES: (f64, f64) = (1e-13, 1e-8);
/// Of a scan's step.
const ROOT_TOLERANCE: f64 = 1e-12;
/// Ends the way back even without limits; the signal would then last 1e19 times as long.
const MOST_STEPS_BACK: usize = 64;
/// So the way back comes within 2% of the limits.
const MOST_HALVINGS: usize = 6;
/// A bracket is halved this often before it is left to the secant.
const SHARED_HALVINGS: usize = 8;
/// The points of some 200 orbits are remembered.
const REMEMBERED_BITS: u32 = 12;
/// In the logarithm of the frequency; the wobble is about the same over this range.
const SAME_WOBBLE: f64 = 0.1;

/// The searches along one orbit.
pub(crate) struct FrequencySearch<'h, 'a, 'w> {
    history: &'h mut History<'a, 'w>,
    /// Times with their frequencies, each at the place that its bits hash to.
    known: Vec<(f64, Option<f64>)>,
    /// For ranges of frequency, whether it only rises there.
    steady: Vec<(i64, bool)>,
}

impl<'h, 'a, 'w> FrequencySearch<'h, 'a, 'w> {
    pub fn new(history: &'h mut History<'a, 'w>) -> Result<Self> {
        Ok(Self { history, known: try_filled(1 << REMEMBERED_BITS, (f64::NAN, None))?, steady: Vec::new() })
    }

    pub fn at<V: Lanes>(&mut self, omega: f64) -> Result<Found<Place>> {
        let origin = self.history.initial_time();
        if self.excess::<V>(origin, omega).is_some_and(|excess| excess.abs() < SAME_FREQUENCY) {
            return self.history.at_time::<V>(origin);
        }
        let far = match self.next_excess::<V>(origin, omega) {
            ..0.0 => self.history.end_time(),
            _ => match self.time_below::<V>(omega)? {
                Some(time) => time,
                None => return Ok(Err(NoElements::NotReached)),
            },
        };
        let (mut below, mut above) = (far.min(origin), far.max(origin));
        for _ in 0..SHARED_HALVINGS {
            let middle = 0.5 * (below + above);
            *(if self.next_excess::<V>(middle, omega) < 0.0 { &mut below } else { &mut above }) = middle;
        }
        if self.is_steady::<V>(below, omega)?
            && let Some(place) = self.pass_between::<V>(below, above, omega)?
        {
            return Ok(Ok(place));
        }
        // If the bracket is within the tolerance, the root is its far end, whose reason then holds.
        let (near_end, far_end) = if far < origin { (above, below) } else { (below, above) };
        let rough = bracketed_root(|t| self.next_excess::<V>(t, omega), near_end, far_end, 1.0 / omega);
        // Towards the initial state first.
        for direction in [(origin - far).signum(), (far - origin).signum()] {
            if let Some(place) = self.nearest_pass::<V>(rough, direction, omega)? {
                return Ok(Ok(place));
            }
        }
        Ok(Err(self.history.at_time::<V>(rough)?.err().unwrap_or(self.history.after_the_end())))
    }

    /// An unbound orbit has the frequency zero.
    fn frequency<V: Lanes>(&mut self, time: f64) -> Option<f64> {
        // Fibonacci hashing, after a shift that brings down the bits in which these times differ.
        let hash = (time.to_bits() ^ time.to_bits() >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let slot = &mut self.known[(hash >> (u64::BITS - REMEMBERED_BITS)) as usize];
        if slot.0 != time {
            *slot = match self.history.inverse(&self.history.point::<V>(time)) {
                Ok(elements) => (time, Some(elements.omega_avg)),
                Err(reason) => (time, (reason == NoElements::Unbound).then_some(0.0)),
            };
        }
        slot.1
    }

    /// Zero at `omega`, and between -1 and 1.
    fn excess<V: Lanes>(&mut self, time: f64, omega: f64) -> Option<f64> {
        self.frequency::<V>(time).map(|frequency| (frequency / omega).ln().tanh())
    }

    /// The first excess from `time` on; an orbit that has none for a whole scan is merging.
    fn next_excess<V: Lanes>(&mut self, time: f64, omega: f64) -> f64 {
        if let Some(excess) = self.excess::<V>(time, omega) {
            return excess;
        }
        let mut point = self.history.point::<V>(time);
        let last_phi = point.state.phi + SCAN_PHASE;
        while point.t < self.history.end_time() && point.state.phi <= last_phi {
            point = self.history.point::<V>(scan_step(&point, 1.0));
            if let Some(excess) = self.excess::<V>(point.t, omega) {
                return excess;
            }
        }
        1.0
    }

    /// Whether the frequency only rises, so that it passes `omega` once. The first search near it scans from `time`.
    fn is_steady<V: Lanes>(&mut self, time: f64, omega: f64) -> Result<bool> {
        let range = (omega.ln() / SAME_WOBBLE).floor() as i64;
        if let Some(&(_, is_steady)) = self.steady.iter().find(|known| known.0 == range) {
            return Ok(is_steady);
        }
        let mut point = self.history.point::<V>(time);
        let (last_phi, mut is_steady) = (point.state.phi + SCAN_PHASE, true);
        while is_steady && point.state.phi < last_phi {
            let next = self.history.point::<V>(scan_step(&point, 1.0).min(self.history.end_time()));
            is_steady = self.frequency::<V>(point.t).zip(self.frequency::<V>(next.t)).is_some_and(|(a, b)| a < b);
            point = next;
        }
        self.steady.try_push((range, is_steady))?;
        Ok(is_steady)
    }

    /// Goes back in steps that double, and then halve at the limits, until the frequency is below `omega`.
    fn time_below<V: Lanes>(&mut self, omega: f64) -> Result<Option<f64>> {
        let (mut time, mut step, mut halvings) = (self.history.initial_time(), self.history.orbit.duration(), 0);
        for _ in 0..MOST_STEPS_BACK {
            let reached = self.history.reach::<V>(time - step)?;
            time = (time - step).max(self.history.orbit.past.earliest.t);
            if self.next_excess::<V>(time, omega) < 0.0 {
                return Ok(Some(time));
            }
            if !reached && (self.history.orbit.past.ends || halvings == MOST_HALVINGS) {
                break;
            }
            if reached && halvings == 0 {
                step *= 2.0;
            } else if !reached {
                (step, halvings) = (0.5 * step, halvings + 1);
            }
        }
        Ok(None)
    }

    /// Scans from `time` in a direction, for the pass nearest to the initial state at which the model can start.
    fn nearest_pass<V: Lanes>(&mut self, time: f64, direction: f64, omega: f64) -> Result<Option<Place>> {
        let (mut point, mut nearest, origin) = (self.history.point::<V>(time), None, self.history.initial_time());
        let (mut excess, mut last_phi) = (self.excess::<V>(time, omega), point.state.phi);
        while (point.state.phi - last_phi).abs() < SCAN_PHASE {
            let t = scan_step(&point, direction).min(self.history.end_time());
            if t == point.t || !self.history.reach::<V>(t)? {
                break;
            }
            let (next, next_excess) = (self.history.point::<V>(t), self.excess::<V>(t, omega));
            if excess.zip(next_excess).is_some_and(|(a, b)| a * b <= 0.0) {
                last_phi = next.state.phi;
                if let Some(place) = self.pass_between::<V>(point.t, t, omega)? {
                    if nearest
                        .is_some_and(|known: Place| (known.point.t - origin).abs() < (place.point.t - origin).abs())
                    {
                        break;
                    }
                    nearest = Some(place);
                    if (place.point.t - origin) * direction > 0.0 {
                        break;
                    }
                }
            }
            (point, excess) = (next, next_excess);
        }
        Ok(nearest)
    }

    fn pass_between<V: Lanes>(&mut self, a: f64, b: f64, omega: f64) -> Result<Option<Place>> {
        let excess =
            |t: f64| self.excess::<V>(t, omega).map_or(1.0, |miss| if miss.abs() < MISSES.0 { 0.0 } else { miss });
        let time = bracketed_root(excess, a, b, ROOT_TOLERANCE * (b - a).abs());
        Ok(self
            .history
            .at_time::<V>(time)?
            .ok()
            .filter(|place| (place.elements.omega_avg / omega - 1.0).abs() < MISSES.1))
    }
}

/// The next time of a scan in a direction. In a very long orbit a time can be too large to resolve a passage.
fn scan_step(point: &Point, direction: f64) -> f64 {
    let step = (SCAN_STEP * point.state.u.powf(-1.5)).max(4.0 * f64::EPSILON * point.t.abs()).log2().floor().exp2();
    direction * step * ((direction * point.t / step).floor() + 1.0)
}
