//! The orbital elements along an orbit: those from which the model would start the rest of it.

use crate::error::{Error, Result};
use crate::model::dynamics::{BoundElements, Point, Start, State};
use crate::numerics::Lanes;
use crate::solver::background::Background;
use crate::solver::control::{Monitor, OrbitProblem};
use crate::solver::endings::{Ending, check_end};
use crate::solver::merger::EARLIEST_MATCHING;
use crate::solver::orbit::{Orbit, check_against_circular, farthest_radius, outlasts_background};
use crate::solver::past::Extension;

/// A binding energy per reduced mass that the error of the series can match. Below it, a state without elements counts
/// as unbound.
const BARELY_BOUND: f64 = 2e-3;

/// Why a point of an orbit has no elements.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NoElements {
    /// The orbit is unbound there, or so nearly that the post-Newtonian series have no ellipse for it.
    Unbound,
    /// The model cannot start there: the point is near or after the merger, or on a plunge or a very close passage.
    StrongField,
    /// The orbit's past ends later, or the limits do not let it be followed that far back.
    NotReached,
}

pub(crate) type Found<T> = std::result::Result<T, NoElements>;

/// A point of the orbit that has elements.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Place {
    pub point: Point,
    pub elements: BoundElements,
}

/// An orbit that is continued backward as its elements are asked for.
pub(crate) struct History<'a, 'w> {
    problem: &'a OrbitProblem<'a>,
    pub(super) orbit: Orbit,
    background: Background,
    /// From the matching time to the orbit's end.
    after_matching: f64,
    monitor: Monitor<'w>,
}

impl<'a, 'w> History<'a, 'w> {
    pub fn new<V: Lanes>(problem: &'a OrbitProblem, after_matching: f64, mut monitor: Monitor<'w>) -> Result<Self> {
        let (mut orbit, mut background) = (Orbit::default(), Background::default());
        background.solve::<V>(problem.model, problem.precision, problem.strong_field, &mut monitor)?;
        orbit.solve::<V>(problem, problem.start.state(problem.model)?, background.final_radius(), &mut monitor)?;
        Ok(Self { problem, orbit, background, after_matching, monitor })
    }

    pub fn initial_time(&self) -> f64 {
        self.orbit.initial.t
    }

    /// The phase of a point since the initial state.
    pub fn phase(&self, point: &Point) -> f64 {
        point.state.phi + self.orbit.unwound
    }

    pub fn end_time(&self) -> f64 {
        self.orbit.end.t
    }

    /// Continues the orbit back to `time`, and returns whether it gets there.
    pub(super) fn reach<V: Lanes>(&mut self, time: f64) -> Result<bool> {
        if time >= self.orbit.past.earliest.t {
            return Ok(true);
        }
        let extension = Extension::Towards { time, final_radius: self.background.final_radius() };
        match self.orbit.extend::<V>(self.problem, extension, &mut self.monitor) {
            Ok(reached) => Ok(reached <= time),
            Err(Error::Limit(_) | Error::Domain(..)) => Ok(false),
            Err(other) => Err(other),
        }
    }

    pub(super) fn point<V: Lanes>(&self, t: f64) -> Point {
        Point { t, state: self.orbit.state_at::<V>(t) }
    }

    /// The inverse of the map to the initial state, whether or not the model would start there.
    pub(super) fn inverse(&self, Point { t, state }: &Point) -> Found<BoundElements> {
        // In the strong field two sets of elements can give one state, and the caller expects their own.
        if let (true, &Start::Bound { omega_avg, e, zeta }) = (*t == self.initial_time(), self.problem.start) {
            return Ok(BoundElements { omega_avg, e, zeta });
        }
        let binding = 1.0 - self.problem.model.motion_at(state).heff;
        if binding <= 0.0 {
            return Err(NoElements::Unbound);
        }
        let reason = if binding < BARELY_BOUND { NoElements::Unbound } else { NoElements::StrongField };
        BoundElements::of(self.problem.model, state).ok_or(reason)
    }

    pub fn at_time<V: Lanes>(&mut self, time: f64) -> Result<Found<Place>> {
        if time > self.orbit.end.t {
            return Ok(Err(self.after_the_end()));
        }
        if !self.reach::<V>(time)? {
            return Ok(Err(NoElements::NotReached));
        }
        let point = self.point::<V>(time);
        match self.inverse(&point) {
            Ok(elements) => self.accepted::<V>(Place { point, elements }),
            Err(reason) => Ok(Err(reason)),
        }
    }

    pub(super) fn after_the_end(&self) -> NoElements {
        if self.orbit.ending == Ending::Merger { NoElements::StrongField } else { NoElements::Unbound }
    }

    /// Applies the refusals that a solve from the place would meet; its orbit would be the rest of this one.
    fn accepted<V: Lanes>(&mut self, place: Place) -> Result<Found<Place>> {
        let Place { point: Point { t, state }, elements: BoundElements { omega_avg, e, zeta } } = place;
        let (model, end) = (self.problem.model, self.orbit.end);
        if t == self.initial_time() && matches!(self.problem.start, Start::Bound { .. }) {
            return Ok(Ok(place));
        }
        // Kepler's major axis bounds the next apastron.
        let farthest_u = 1.0 - model.motion_at(&state).heff;
        if farthest_u * farthest_radius(omega_avg, e) < 1.0 {
            return Ok(Err(NoElements::Unbound));
        }
        let rest = Point { t: end.t - t, state: State { phi: end.state.phi - state.phi, ..end.state } };
        let problem = &OrbitProblem { start: &Start::Bound { omega_avg, e, zeta }, ..*self.problem };
        let too_short = check_end(Ending::Merger, &rest).is_err() || rest.t - self.after_matching < EARLIEST_MATCHING;
        if too_short || problem.start.state(model).is_err() {
            return Ok(Err(NoElements::StrongField));
        }
        if outlasts_background::<V>(problem, rest.t, &mut self.background)? {
            let (circular, radius) = (&mut Orbit::default(), self.background.final_radius());
            match check_against_circular::<V>(problem, rest.t, circular, radius, &mut self.monitor) {
                Err(Error::Domain(..)) => return Ok(Err(NoElements::StrongField)),
                Err(Error::Limit(_)) => return Ok(Err(NoElements::NotReached)),
                other => other?,
            }
        }
        Ok(Ok(place))
    }
}
