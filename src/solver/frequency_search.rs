//! When an orbit's elements have a given averaged frequency.
//!
//! The series are truncated, so that frequency wobbles on each orbit as it rises, and can pass a value several times.
//! Any of those passes gives the same signal; a scan takes the one nearest to the initial state.

use super::elements::{Found, History, NoElements, Place};
use crate::error::Result;
use crate::model::dynamics::Point;
use crate::numerics::{Lanes, bracketed_root};
use std::f64::consts::TAU;

/// A scan's step, in units of r^(3/2): about a twentieth of a circle, and as fine on any passage.
const SCAN_STEP: f64 = 0.3;
/// A scan ends after this phase without a pass. It holds a radial period, except close to the separatrix.
const SCAN_PHASE: f64 = 2.0 * TAU;
/// Relative; rounding leaves this much of the frequency of the initial state.
const SAME_FREQUENCY: f64 = 1e-11;
/// Relative; a root that misses by more lies at the edge of a stretch without elements.
const LARGEST_MISS: f64 = 1e-8;
/// Of a scan's step.
const ROOT_TOLERANCE: f64 = 1e-12;
/// Ends the way back even without limits; the signal would then last 1e19 times as long.
const MOST_STEPS_BACK: usize = 64;
/// So the way back comes within 2% of the limits.
const MOST_HALVINGS: usize = 6;

impl History<'_, '_> {
    pub fn at_frequency<V: Lanes>(&mut self, omega: f64) -> Result<Found<Place>> {
        if self.excess(&self.point::<V>(0.0), omega).is_some_and(|excess| excess.abs() < SAME_FREQUENCY) {
            return self.at_time::<V>(0.0);
        }
        let far = match self.next_excess::<V>(0.0, omega) {
            ..0.0 => self.orbit.end.t,
            _ => match self.time_below::<V>(omega)? {
                Some(time) => time,
                None => return Ok(Err(NoElements::NotReached)),
            },
        };
        let rough = bracketed_root(|t| self.next_excess::<V>(t, omega), 0.0, far, 1.0 / omega);
        // Towards the initial state first.
        for direction in [-far.signum(), far.signum()] {
            if let Some(place) = self.nearest_pass::<V>(rough, direction, omega)? {
                return Ok(Ok(place));
            }
        }
        Ok(Err(self.at_time::<V>(rough)?.err().unwrap_or(self.after_the_end())))
    }

    /// Zero at `omega`, and between -1 and 1. An unbound orbit has the frequency zero.
    fn excess(&self, point: &Point, omega: f64) -> Option<f64> {
        match self.inverse(point) {
            Ok(elements) => Some((elements.omega_avg / omega).ln().tanh()),
            Err(NoElements::Unbound) => Some(-1.0),
            Err(_) => None,
        }
    }

    /// The first excess from `time` on; an orbit that has none for a whole scan is merging.
    fn next_excess<V: Lanes>(&self, time: f64, omega: f64) -> f64 {
        let mut point = self.point::<V>(time);
        let last_phi = point.state.phi + SCAN_PHASE;
        loop {
            match self.excess(&point, omega) {
                Some(excess) => return excess,
                None if point.t >= self.orbit.end.t || point.state.phi > last_phi => return 1.0,
                None => point = self.point::<V>(point.t + scan_step(&point)),
            }
        }
    }

    /// Goes back in steps that double, and then halve at the limits, until the frequency is below `omega`.
    fn time_below<V: Lanes>(&mut self, omega: f64) -> Result<Option<f64>> {
        let (mut time, mut step, mut halvings) = (0.0, self.orbit.end.t, 0);
        for _ in 0..MOST_STEPS_BACK {
            let reached = self.reach::<V>(time - step)?;
            time = (time - step).max(self.orbit.earliest.t);
            if self.next_excess::<V>(time, omega) < 0.0 {
                return Ok(Some(time));
            }
            if !reached && (self.orbit.past_ends || halvings == MOST_HALVINGS) {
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
        let (mut point, mut nearest) = (self.point::<V>(time), None);
        let (mut excess, mut last_phi) = (self.excess(&point, omega), point.state.phi);
        while (point.state.phi - last_phi).abs() < SCAN_PHASE {
            let t = (point.t + direction * scan_step(&point)).min(self.orbit.end.t);
            if t == point.t || !self.reach::<V>(t)? {
                break;
            }
            let next = self.point::<V>(t);
            let next_excess = self.excess(&next, omega);
            if excess.zip(next_excess).is_some_and(|(a, b)| a * b <= 0.0) {
                last_phi = next.state.phi;
                if let Some(place) = self.pass_between::<V>(point.t, t, omega)? {
                    if nearest.is_some_and(|known: Place| known.point.t.abs() < place.point.t.abs()) {
                        break;
                    }
                    nearest = Some(place);
                    if place.point.t * direction > 0.0 {
                        break;
                    }
                }
            }
            (point, excess) = (next, next_excess);
        }
        Ok(nearest)
    }

    fn pass_between<V: Lanes>(&mut self, a: f64, b: f64, omega: f64) -> Result<Option<Place>> {
        let excess = |t: f64| self.excess(&self.point::<V>(t), omega).unwrap_or(1.0);
        let time = bracketed_root(excess, a, b, ROOT_TOLERANCE * (b - a).abs());
        Ok(self.at_time::<V>(time)?.ok().filter(|place| (place.elements.omega_avg / omega - 1.0).abs() < LARGEST_MISS))
    }
}

/// With raised limits a time can be too large to resolve a passage.
fn scan_step(point: &Point) -> f64 {
    (SCAN_STEP * point.state.u.powf(-1.5)).max(f64::EPSILON * point.t.abs())
}
