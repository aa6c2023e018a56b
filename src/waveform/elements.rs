//! The orbital elements of a solved signal.

use super::handle::Waveform;
use super::solution::Solution;
use super::times::Times;
use crate::error::{Error, Result, positive, same_length};
use crate::model::dynamics::{BoundElements, mean_anomaly};
use crate::model::modes::Model;
use crate::numerics::{Kernel, Lanes, TryGrow};
use crate::solver::{Accuracy, Found, FrequencySearch, History, Monitor, NoElements, OrbitProblem, Place, Precision};
use std::f64::consts::{PI, TAU};

/// The elements of a bound orbit at one instant, in the units of the parameters.
///
/// Given to [`Params::set_bound_orbit`](crate::Params::set_bound_orbit), they start the same signal from that instant
/// on, if `phase` is added to the view's `phi_ref`. If the spins precess they are those of the orbit in the
/// co-precessing frame, and start only a similar signal, since the orbit keeps the initial spins' projections.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Elements {
    /// From the peak.
    pub time: f64,
    /// The orbit-averaged frequency of the (2,2) mode.
    pub f22: f64,
    /// At least 0 and below 1.
    pub eccentricity: f64,
    /// From 0 to 2 pi; 0 is periastron.
    pub relativistic_anomaly: f64,
    /// From 0 to 2 pi, by the Newtonian Kepler equation.
    pub mean_anomaly: f64,
    /// The orbital phase since the initial state; it is not reduced to one turn.
    pub phase: f64,
}

impl Waveform {
    /// The elements at any times, also before the signal's start. A time without elements spoils no other.
    ///
    /// Each call solves the orbit again, at the high accuracy, so ask for all points at once.
    pub fn elements(&self, times: Times, elements: &mut [std::result::Result<Elements, NoElements>]) -> Result<()> {
        times.check(elements.len())?;
        self.find_elements(Points::Times(times), elements)
    }

    /// As [`Waveform::elements`], at orbit-averaged (2,2) frequencies.
    ///
    /// That frequency wobbles as it rises. If it passes a value more than once, a scan takes the pass nearest to the
    /// initial state.
    pub fn elements_at_frequencies(
        &self,
        f22: &[f64],
        elements: &mut [std::result::Result<Elements, NoElements>],
    ) -> Result<()> {
        same_length("f22", f22.len(), "elements", elements.len())?;
        f22.iter().try_for_each(|&f| positive("an element of f22", f))?;
        self.find_elements(Points::Frequencies(f22), elements)
    }

    fn find_elements(&self, points: Points, elements: &mut [Found<Elements>]) -> Result<()> {
        let (solution, count) = (self.solution()?, elements.len());
        if count > 0 {
            let search =
                Search { solution, duration: self.memory.orbit.skipped + self.memory.orbit.duration(), points, count };
            elements.copy_from_slice(&solution.request.instruction_set.run(search)?);
        }
        Ok(())
    }
}

#[derive(Clone, Copy)]
enum Points<'a> {
    Times(Times<'a>),
    Frequencies(&'a [f64]),
}

struct Search<'a> {
    solution: &'a Solution,
    /// Of the signal's own orbit, in M from the initial state.
    duration: f64,
    points: Points<'a>,
    count: usize,
}

impl Kernel for Search<'_> {
    type Output = Result<Vec<Found<Elements>>>;

    #[inline(never)]
    fn run<V: Lanes>(self) -> Self::Output {
        let Solution { request, summary, .. } = self.solution;
        let scale = request.scale;
        let model = &Model::new(&request.binary, &request.calibration);
        // At the default accuracy a state between the ends of steps has an error that a solve from it would magnify by
        // all the phase that is left.
        let precision = &Precision::of(Accuracy::High);
        let (start, strong_field, scattering_end) = (&request.start, request.strong_field, request.scattering_end);
        let whole = &OrbitProblem { model, precision, start, strong_field, scattering_end, time_wanted: f64::INFINITY };
        let late = &OrbitProblem { time_wanted: request.time_wanted(), ..*whole };
        let after_matching = summary.merger.map_or(0.0, |merger| summary.orbit_end_time - merger.matching_time);
        let (mut go_on, mut go_on_late) = (|_| true, |_| true);
        let history = |problem, go_on| {
            History::new::<V>(problem, after_matching / scale.time, Monitor::new(request.limits, go_on))
        };
        // The two orbits differ by the signal's numerical error. The stretch makes both their starts and their mergers
        // agree; an orbit that is too long without its skip keeps to the merger.
        let (mut history, start, stretch) = match history(whole, &mut go_on) {
            Err(Error::Limit(_)) if late.time_wanted.is_finite() => {
                let history = history(late, &mut go_on_late)?;
                let start = summary.orbit_end_time - (history.end_time() - history.initial_time()) * scale.time;
                (history, start, 1.0)
            }
            history => {
                let history = history?;
                let duration = history.end_time() - history.initial_time();
                (history, summary.reference_time, if summary.merger.is_some() { duration / self.duration } else { 1.0 })
            }
        };
        let (first, last) = ((start, history.initial_time()), (summary.orbit_end_time, history.end_time()));
        // A time counts from the nearer end, so that it keeps its digits.
        let anchor = |is_past: bool, is_early: bool| match is_past {
            true => (first, scale.time),
            false => (if is_early { first } else { last }, scale.time / stretch),
        };

        let mut found = Vec::new();
        match self.points {
            Points::Times(times) => {
                for time in (0..self.count).map(|index| times.at(index)) {
                    let is_early = summary.merger.is_none() || 2.0 * time < first.0 + last.0;
                    let ((caller, own), unit) = anchor(time <= first.0, is_early);
                    let place = history.at_time::<V>(own + (time - caller) / unit)?;
                    let f22 = |place: &Place| place.elements.omega_avg / (PI * scale.time);
                    found.try_push(place.map(|place| Elements::new(&history, &place, time, f22(&place))))?;
                }
            }
            Points::Frequencies(frequencies) => {
                let (mut search, mut places) = (FrequencySearch::new(&mut history)?, Vec::new());
                for &f22 in frequencies {
                    places.try_push(search.at::<V>(PI * f22 * scale.time)?)?;
                }
                for (place, &f22) in places.into_iter().zip(frequencies) {
                    found.try_push(place.map(|place| {
                        let t = place.point.t;
                        let is_early = summary.merger.is_none() || 2.0 * t < first.1 + last.1;
                        let ((caller, own), unit) = anchor(t <= first.1, is_early);
                        Elements::new(&history, &place, caller + (t - own) * unit, f22)
                    }))?;
                }
            }
        }
        Ok(found)
    }
}

impl Elements {
    fn new(history: &History, place: &Place, time: f64, f22: f64) -> Self {
        let &Place { point, elements: BoundElements { e, zeta, .. } } = place;
        let [relativistic_anomaly, mean_anomaly] = [zeta, mean_anomaly(zeta, e)].map(|angle| angle.rem_euclid(TAU));
        Self { time, f22, eccentricity: e, relativistic_anomaly, mean_anomaly, phase: history.phase(&point) }
    }
}
