//! The time on an orbit from which its signal holds a band.
//!
//! The estimate gives a binding energy, not a time. A very eccentric orbit has few passages, at times that no smooth
//! decay predicts, but each takes its step in that energy.

use super::backward::Extension;
use super::band::{Band, Onset};
use crate::error::Result;
use crate::model::dynamics::{BoundElements, Motion, Start, State};
use crate::model::modes::Model;
use crate::numerics::{Lanes, bracketed_root};
use crate::solver::control::{Monitor, OrbitProblem};
use crate::solver::orbit::Orbit;
use crate::solver::peters::time_left;

/// An approach is below the band while the separation takes this many of the edge's cycles to change by itself.
const SLOW_APPROACH: f64 = 2.0;
/// A passage has begun when it has radiated this share of its energy.
const BEGUN: f64 = 1e-3;
/// The first guess at the time is this much too long, so that it mostly suffices.
const TIME_MARGIN: f64 = 1.3;
/// In M; the signal has at least this much before the orbit's end.
const SHORTEST_LEAD: f64 = 200.0;
/// In cycles of the edge.
const TIME_TOLERANCE: f64 = 1e-4;

impl Orbit {
    /// Continues the orbit back as far as the band needs, but not before `floor`, which is not after the initial state.
    ///
    /// `None` if that leads into the strong field: no real binary has such a past.
    pub fn band_start<V: Lanes>(
        &mut self,
        problem: &OrbitProblem,
        band: &Band,
        (floor, final_radius): (f64, f64),
        monitor: &mut Monitor,
    ) -> Result<Option<f64>> {
        let model = problem.model;
        let search = Search { problem, band, floor, final_radius };
        let ellipse = match *problem.start {
            Start::Bound { omega_avg, e, .. } => Some((omega_avg, e)),
            Start::Generic { .. } => None,
        };
        let goal = Goal::new::<V>(model, band, &self.initial.state, ellipse);
        let (time, is_final) = match search.time_of::<V>(self, goal, monitor)? {
            Reached::Goal(time) => (time, false),
            Reached::Limit(time) => (time, true),
            Reached::StrongField => return Ok(None),
        };
        // Near the merger the given elements say little of the past: a circle there was eccentric before.
        let state = self.state_at::<V>(time);
        let found = (!is_final && time < self.initial.t).then(|| BoundElements::of(model, &state)).flatten();
        let again = found.map(|found| Goal::new::<V>(model, band, &state, Some((found.omega_avg, found.e))));
        let time = match again.filter(|again| again.binding < goal.binding) {
            None => time,
            Some(again) => match search.time_of::<V>(self, again, monitor)? {
                Reached::Goal(earlier) | Reached::Limit(earlier) => earlier.min(time),
                Reached::StrongField => return Ok(None),
            },
        };
        Ok(Some(time.min(self.end.t - SHORTEST_LEAD)))
    }
}

/// Where a search ends.
enum Reached {
    Goal(f64),
    /// The floor, or the silence before an unbound orbit.
    Limit(f64),
    StrongField,
}

struct Search<'a> {
    problem: &'a OrbitProblem<'a>,
    band: &'a Band,
    floor: f64,
    final_radius: f64,
}

impl Search<'_> {
    fn motion<V: Lanes>(&self, orbit: &Orbit, time: f64) -> Motion<f64> {
        self.problem.model.motion_at(&orbit.state_at::<V>(time))
    }

    /// Positive as long as the past is wanted.
    fn excess<V: Lanes>(&self, orbit: &Orbit, time: f64, goal: &Goal) -> f64 {
        let Motion { heff, r, rdot, .. } = self.motion::<V>(orbit, time);
        let by_energy = (1.0 - heff - goal.binding) / goal.loss_per_orbit;
        if heff >= 1.0 && rdot < 0.0 {
            by_energy.min(1.0 + r * self.band.edge / (SLOW_APPROACH * rdot))
        } else {
            by_energy
        }
    }

    fn time_of<V: Lanes>(&self, orbit: &mut Orbit, goal: Goal, monitor: &mut Monitor) -> Result<Reached> {
        let root = |orbit: &Orbit, goal: &Goal, earlier, later| {
            bracketed_root(|time| self.excess::<V>(orbit, time, goal), earlier, later, TIME_TOLERANCE / self.band.edge)
        };
        // A generic orbit is wanted from its initial state on.
        let origin = orbit.initial.t;
        if matches!(self.problem.start, Start::Generic { .. }) && self.excess::<V>(orbit, origin, &goal) <= 0.0 {
            return Ok(Reached::Limit(origin));
        }
        let (mut earlier, mut later) = (origin, orbit.end.t);
        while self.excess::<V>(orbit, earlier, &goal) > 0.0 {
            if earlier <= self.floor {
                // The silence after a passage that is out of reach is left out too.
                let binding = 1.0 - self.motion::<V>(orbit, earlier).heff + BEGUN * goal.loss_per_orbit;
                return Ok(Reached::Limit(root(orbit, &Goal { binding, ..goal }, earlier, origin)));
            }
            let doubled = earlier + (earlier - origin) - SLOW_APPROACH / self.band.edge;
            let guess = (orbit.end.t - TIME_MARGIN * goal.duration).min(doubled);
            let (time, final_radius) = (guess.max(self.floor), self.final_radius);
            (later, earlier) =
                (earlier, orbit.extend::<V>(self.problem, Extension::Towards { time, final_radius }, monitor)?);
            if earlier > time && self.excess::<V>(orbit, earlier, &goal) > 0.0 {
                return Ok(if orbit.past.ends { Reached::StrongField } else { Reached::Limit(earlier) });
            }
        }
        Ok(Reached::Goal(root(orbit, &goal, earlier, later)))
    }
}

/// The onset of the band in the orbit's own terms.
#[derive(Clone, Copy)]
struct Goal {
    /// Per reduced mass. It is negative if the passage that captured the binary counts.
    binding: f64,
    loss_per_orbit: f64,
    /// Roughly the time from there to the merger.
    duration: f64,
}

impl Goal {
    /// From a state on the orbit, with its averaged frequency and eccentricity if those are known.
    fn new<V: Lanes>(model: &Model, band: &Band, state: &State<f64>, ellipse: Option<(f64, f64)>) -> Self {
        let (binary, binding, l2) = (&model.binary, 1.0 - model.motion_at(state).heff, state.l * state.l);
        let (a, e2) = match ellipse {
            Some((omega_avg, e)) => (omega_avg.powf(-2.0 / 3.0), e * e),
            None if binding <= 0.0 => return Self { binding: -1.0, loss_per_orbit: 1.0, duration: 0.0 },
            // About a black hole, L^2 exceeds the semilatus rectum by 3 + e^2.
            None => (0.5 / binding, (1.0 - 2.0 * binding * (l2 - 4.0).max(0.5 * l2)).max(0.0)),
        };
        let Onset { semimajor_axis, e2, loss_per_orbit } = band.onset::<V>(binary, a, e2);
        // What the state shows of the post-Newtonian terms goes as 1/a.
        let correction = (1.0 + (2.0 * a * binding - 1.0) * a / semimajor_axis).clamp(0.5, 1.1);
        Self {
            // The smooth decay ends at zero, but the first passage began with up to its own loss above that.
            binding: correction * 0.5 / semimajor_axis - loss_per_orbit,
            loss_per_orbit,
            duration: time_left(binary.nu, semimajor_axis, e2),
        }
    }
}
