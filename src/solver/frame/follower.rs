//! Follows an orbit from its initial state, forward or backward, and lays pieces along it.

use super::piece::{Piece, in_plane_size};
use super::speeds::Speeds;
use crate::error::{Error, Refusal, Result};
use crate::model::precession::{Attitude, SpinEquations};
use crate::numerics::{Grid, LANES, Lanes, Series, TryGrow, places_of, vectorized};
use crate::solver::background::Background;
use crate::solver::control::{Monitor, OrbitProblem};
use crate::solver::panels::{Harmonic, Panel};
use crate::solver::trajectory::{OrbitInterval, Trajectory};
use std::f64::consts::TAU;

/// In radians of the precession. The rounds grow with it, so wider pieces would save little.
const WIDEST_TURN: f64 = 4.0;
/// In radians of the orbit. Only the corner of v(L) asks for less, and its error is then far below any tolerance.
const NARROWEST: f64 = 1e-3;
/// These shares of the modes' error: a piece's tail, and the last change of its rounds.
const TAIL_PER_MODES: f64 = 0.1;
const CHANGE_PER_MODES: f64 = 1e-2;
const FINEST_CHANGE: f64 = 1e-13;
/// A panel's cycles are followed one by one where the ripple of L shifts the precession by this many errors of the modes.
const RIPPLE_PER_MODES: f64 = 10.0;
/// They take some 300 MB and a second or two. 65 solar masses from 1 mHz have a quarter as many.
const MOST_CYCLES: f64 = 1.3e5;

/// Over a part of the orbit, as series in one variable: the phase, which rises with it, and L.
struct Stretch {
    phi: Series,
    l: Series,
    /// The phases that it serves.
    span: (f64, f64),
}

impl Stretch {
    fn new(phi: &Series, l: &Series) -> Self {
        Self { phi: *phi, l: *l, span: (phi.first(), phi.last()) }
    }
}

pub(super) struct Follower<'a, 'w> {
    pub problem: &'a OrbitProblem<'a>,
    pub equations: SpinEquations,
    pub background: &'a mut Background,
    pub speeds: &'a mut Speeds,
    pub pieces: &'a mut Vec<Piece>,
    pub monitor: &'a mut Monitor<'w>,
    /// Where it is, and where it is to go.
    pub phi: f64,
    pub attitude: Attitude<f64>,
    pub goal: f64,
}

impl Follower<'_, '_> {
    /// Pushes the pieces in the order in which it passes them.
    pub fn follow<V: Lanes>(&mut self, trajectory: &Trajectory) -> Result<()> {
        let is_forward = self.goal > self.phi;
        let in_turn = |count: usize| (0..count).map(move |i| if is_forward { i } else { count - 1 - i });
        for index in in_turn(trajectory.intervals.len()) {
            match &trajectory.intervals[index] {
                OrbitInterval::Interpolant(step) => self.cross::<V>(&Stretch::new(&step.state.phi, &step.state.l))?,
                OrbitInterval::Panel(panel) if self.reach((panel.phi.first(), panel.phi.last())).is_some() => {
                    let (store, per_cycle) = (&trajectory.harmonics, panel.interpolants_per_cycle());
                    let (smooth, first) = self.smooth_part::<V>(panel, store)?;
                    for part in in_turn(1 + (panel.cycles - first) * per_cycle) {
                        let Some(part) = part.checked_sub(1) else {
                            self.cross::<V>(&smooth)?;
                            continue;
                        };
                        let part =
                            panel.interpolant::<V>(store, TAU * (first + part / per_cycle) as f64, part % per_cycle);
                        self.cross::<V>(&Stretch::new(&part.state.phi, &part.state.l))?;
                    }
                }
                OrbitInterval::Panel(_) => {}
            }
        }
        Ok(())
    }

    /// The first cycles of a panel, over which the mean L serves, and their number.
    fn smooth_part<V: Lanes>(&mut self, panel: &Panel, store: &[Harmonic]) -> Result<(Stretch, usize)> {
        let ([mean, cos, sin], nodes) = (panel.angular_momentum(store), &Grid::lobatto().nodes);
        let shifts = vectorized!(V, {
            let (x, l) = (V::load(nodes), mean.at(V::load(nodes)));
            let v = self.speeds.at(self.problem, self.background, l)?;
            // The rates fall as L^-2 or L^-3.
            Ok::<_, Error>((self.pace(v) * (cos.at(x).square() + sin.at(x).square()).sqrt() / l * 3.0).row())
        })?;
        let cycles = match shifts.iter().position(|&shift| shift > RIPPLE_PER_MODES * self.problem.precision.modes) {
            Some(node) => (panel.slow.sigma(nodes[node.saturating_sub(1)]) / TAU) as usize,
            None => panel.cycles,
        };
        let span = (panel.phi.first(), panel.phi.at(panel.slow.x(TAU * cycles as f64)));
        Ok((Stretch { span, ..Stretch::new(&panel.phi, mean) }, cycles))
    }

    /// How far the present spins turn, at most, in a radian of the orbit.
    #[inline(always)]
    fn pace<V: Lanes>(&self, v: V) -> V {
        let mut chi = [[v; 3]; 2];
        for (lanes, &component) in chi.as_flattened_mut().iter_mut().zip(self.attitude.chi.as_flattened()) {
            *lanes = V::splat(component);
        }
        let ([[x1, y1, z1], [x2, y2, z2]], [x, y]) = self.equations.rates(v, 1.0).angular_velocities(&chi);
        let spins = (x1.square() + y1.square() + z1.square()).max(x2.square() + y2.square() + z2.square());
        (spins + x.square() + y.square()).sqrt()
    }

    /// The phase up to which a span takes it; `None` if that is no progress.
    fn reach(&self, (first, last): (f64, f64)) -> Option<f64> {
        let (end, sign) = if self.goal > self.phi { (last.min(self.goal), 1.0) } else { (first.max(self.goal), -1.0) };
        (sign * (end - self.phi) > 1e-10 + 8.0 * f64::EPSILON * end.abs()).then_some(end)
    }

    /// At the Gauss nodes from here to `end`.
    #[inline(never)]
    fn speeds_until<V: Lanes>(&mut self, stretch: &Stretch, end: f64) -> Result<V> {
        vectorized!(V, {
            let l = stretch.l.at(places_of(&stretch.phi, Grid::gauss().between::<V>(self.phi, end)));
            self.speeds.at(self.problem, self.background, l)
        })
    }

    #[inline(never)]
    fn cross<V: Lanes>(&mut self, stretch: &Stretch) -> Result<()> {
        let (modes, mut width, mut allowed_change) = (self.problem.precision.modes, f64::INFINITY, None);
        while let Some(end) = self.reach(stretch.span) {
            self.monitor.tick(0.0)?;
            let left = (end - self.phi).abs();
            let count = (left / width).ceil();
            let (end, tried) =
                if count > 1.0 { (self.phi + (end - self.phi) / count, left / count) } else { (end, left) };
            let v = self.speeds_until::<V>(stretch, end)?;
            let (turn, roughness) = vectorized!(V, {
                let paces = self.pace(v);
                (
                    0.5 * tried * paces.dot(&Grid::gauss().weights),
                    tried * Grid::gauss().series(paces).tail() / LANES as f64,
                )
            });
            // The first try spans the stretch. Errors of the spins change the rates, and so add up as a square.
            let change = match allowed_change {
                Some(change) => change,
                None => {
                    check_cycles((self.pieces.len() as f64 * WIDEST_TURN + turn) / TAU)?;
                    *allowed_change.insert((CHANGE_PER_MODES * modes / (1.0 + turn * turn)).max(FINEST_CHANGE))
                }
            };
            let (size, is_narrowest) = (in_plane_size(&self.attitude), tried <= NARROWEST);
            let piece = (is_narrowest || (turn <= 1.2 * WIDEST_TURN && roughness <= TAIL_PER_MODES * modes))
                .then(|| Piece::solve((&self.equations, &self.attitude), (self.phi, end), v, change * size))
                .flatten();
            match piece.filter(|piece| is_narrowest || piece.tail() <= TAIL_PER_MODES * modes * size) {
                Some(piece) => {
                    (self.phi, self.attitude, width) = (end, piece.last(), tried * (WIDEST_TURN / turn).min(1.5));
                    self.pieces.try_push(if piece.span.1 > piece.span.0 { piece } else { piece.mirrored() })?;
                }
                None if is_narrowest => return Err(not_finite()),
                None => width = tried * (WIDEST_TURN / turn).min(0.5),
            }
        }
        Ok(())
    }
}

fn check_cycles(cycles: f64) -> Result<()> {
    if cycles > MOST_CYCLES {
        return Err(Error::Limit(format!(
            "the spins would precess {cycles:.2e} times or more, over the limit of {MOST_CYCLES:e}; define the orbit at \
             a higher frequency, or ask for less extra time"
        )));
    }
    Ok(())
}

fn not_finite() -> Error {
    let message = "the equations of the spins fail, since their rates must be finite; choose a calibration nearer the \
                   published one, or smaller spins";
    Refusal::EquationsFail.because(message.into())
}
