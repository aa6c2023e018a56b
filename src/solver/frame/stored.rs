//! The spins and the frame as functions of the orbital phase, and after the matching time of the time.

use super::follower::Follower;
use super::piece::Piece;
use super::speeds::Speeds;
use crate::error::Result;
use crate::model::dynamics::State;
use crate::model::merger::Remnant;
use crate::model::precession::{Attitude, SpinEquations, TiltedRingdown};
use crate::numerics::{Basis, Lanes, vectorized};
use crate::solver::background::Background;
use crate::solver::control::{Monitor, OrbitProblem};
use crate::solver::orbit::Orbit;

#[derive(Debug, Default)]
pub(crate) struct Frame {
    /// In the order of the phase.
    pieces: Vec<Piece>,
    speeds: Speeds,
    /// `None` if the spins are aligned, and the frame is at rest.
    pub ringdown: Option<TiltedRingdown>,
}

/// What the frame follows.
pub(crate) type Course<'a, 'w> = (&'a OrbitProblem<'a>, &'a Orbit, &'a mut Background, &'a mut Monitor<'w>);

impl Frame {
    pub fn clear(&mut self) {
        self.ringdown = None;
        self.pieces.clear();
        self.speeds.clear();
    }

    /// From the initial state to the `matched` one, and on into the ringdown of a remnant with the `aligned` spin.
    pub fn solve<V: Lanes>(
        &mut self,
        course: Course,
        matched: &State<f64>,
        aligned: &Remnant,
    ) -> Result<TiltedRingdown> {
        let Follower { problem, equations, background, speeds, attitude, .. } =
            self.follow::<V>(course, matched.phi)?;
        let v = speeds.at(problem, background, V::splat(matched.l))?.row()[0];
        let j = equations.total_angular_momentum(&attitude.chi, matched.l, v);
        let tilted = TiltedRingdown::new((&problem.model.binary, aligned), attitude, j, problem.strong_field);
        Ok(*self.ringdown.insert(tilted))
    }

    /// Adds the orbit's past, back to this phase.
    pub fn add_past<V: Lanes>(&mut self, course: Course, phi: f64) -> Result<()> {
        let (count, goal) = (self.pieces.len(), phi.min(course.1.initial.state.phi));
        self.follow::<V>(course, goal)?;
        self.pieces[..count].reverse();
        self.pieces.reverse();
        Ok(())
    }

    fn follow<'a, 'w, V: Lanes>(&'a mut self, course: Course<'a, 'w>, goal: f64) -> Result<Follower<'a, 'w>> {
        let ((problem, orbit, background, monitor), Self { pieces, speeds, .. }) = (course, self);
        let (binary, phi) = (&problem.model.binary, orbit.initial.state.phi);
        let (equations, attitude) = (SpinEquations::new(binary), Attitude::initial(binary));
        let mut follower = Follower { problem, equations, background, speeds, pieces, monitor, phi, attitude, goal };
        follower.follow::<V>(&orbit.trajectory).map(|()| follower)
    }

    /// The first parts of the [`Attitude`] at any phases; outside the pieces, those at their nearer end.
    #[inline(never)]
    pub fn at<V: Lanes, const N: usize>(&self, phases: V) -> [V; N] {
        vectorized!(V, {
            let (mut parts, mut earliest) = ([V::splat(0.0); N], phases.smallest());
            while earliest < f64::INFINITY {
                let last = self.pieces.len() - 1;
                let index = self.pieces[..last].partition_point(|piece| piece.span.1 < earliest);
                let Piece { span: (start, end), series } = &self.pieces[index];
                let basis = Basis::new((phases - *start).mul_add(2.0 / (end - start), -1.0).clamped(-1.0, 1.0));
                for (part, series) in parts.iter_mut().zip(series) {
                    *part = phases.if_below(V::splat(earliest), *part, basis.sum(series));
                }
                let (done, never) = (V::splat(end.max(earliest)), V::splat(f64::INFINITY));
                earliest = if index == last { f64::INFINITY } else { done.if_below(phases, phases, never).smallest() };
            }
            parts
        })
    }

    pub fn heap_bytes(&self) -> usize {
        self.pieces.capacity() * size_of::<Piece>() + self.speeds.heap_bytes()
    }
}
