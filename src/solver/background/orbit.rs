//! The background from its post-adiabatic inspiral, through the steps of its plunge, to its end.

use super::grazes::Grazes;
use super::nqc_table::NqcTable;
use super::post_adiabatic::{handover, inspiral};
use crate::error::{Error, Refusal, Result};
use crate::model::dynamics::{Point, State};
use crate::model::merger::{NqcVariables, StrongField};
use crate::model::modes::Model;
use crate::numerics::{Basis, Grid, Lanes, bracketed_root, vectorized};
use crate::solver::control::{Monitor, Precision};
use crate::solver::endings::{corrections_margin, first_ending, reaches_strong_field};
use crate::solver::integrator::Integrator;
use crate::solver::interpolant::Interpolant;
use crate::solver::trajectory::Trajectory;

/// The background ends here at the latest.
const SMALLEST_RADIUS: f64 = 1.4;
/// The post-adiabatic series are singular at the last stable orbit, whose distance in log(r) is about the stability.
/// The first interpolant is this many times that wide, and each next one twice as wide as the last.
const WIDTH_PER_STABILITY: f64 = 1.2;
/// In log(r). A narrower interpolant would amplify rounding in its derivatives, and a wider one not resolve the time.
const FIRST_WIDTHS: (f64, f64) = (0.02, 0.7);
const WIDEST: f64 = 1.0;
/// The rounds may stop at a change of this many interpolation errors, since the next would be far smaller.
const LAST_CHANGE: f64 = 10.0;
/// The NQC corrections need prstar ~ nu itself to the tolerance, so the interpolation error is scaled by this times nu.
const INTERPOLATION_PER_NU: f64 = 0.04;
/// A regular background plunges within some tens of radians over nu; this many mean that it has stalled.
const STALLED: f64 = 1e3;
/// One that gets this many times as far out as its handover is not spiralling in.
const ESCAPED: f64 = 2.0;
/// In x; times on the background are found to the rounding.
const ROOT_TOLERANCE: f64 = 1e-13;

/// Its time is zero where the full equations take over from the post-adiabatic ones.
#[derive(Debug, Default)]
pub(crate) struct Background {
    pub trajectory: Trajectory,
    /// Empty until [`Background::tabulate`] fills it.
    pub table: NqcTable,
    /// The earliest point so far.
    start: Point,
    pub end: Point,
    /// The width in log(r) of the next post-adiabatic interpolant.
    width: f64,
}

/// The fits keep the background regular; a calibration far from them need not.
fn irregular() -> Error {
    let message = "the equations fail on the quasi-circular background orbit, which must spiral in steadily; choose a \
                   calibration nearer the published one, or smaller spins";
    Refusal::EquationsFail.because(message.into())
}

impl Background {
    /// Solves the last orbits and the plunge; earlier times are added on demand.
    pub fn solve<V: Lanes>(
        &mut self,
        model: &Model,
        precision: &Precision,
        strong_field: StrongField,
        monitor: &mut Monitor,
    ) -> Result<()> {
        self.trajectory.clear();
        self.table.restart();
        let (radius, stability) = handover::<V>(model, precision.adiabaticity);
        self.width = (WIDTH_PER_STABILITY * stability).clamp(FIRST_WIDTHS.0, FIRST_WIDTHS.1);
        self.start = Point { t: 0.0, state: State { u: 1.0 / radius, ..State::default() } };
        let arrival = self.extend::<V>(model, precision)?;

        // An error shows as an oscillation, which must stay below dprstar/dt ~ nu^2 or it would end the orbit.
        let fineness = (4.0 * model.binary.nu).powi(2);
        let finer = Precision {
            phase: precision.phase * fineness,
            interpolation: precision.interpolation * INTERPOLATION_PER_NU * model.binary.nu,
            ..*precision
        };
        let (mut integrator, mut grazes) = (Integrator::new(model, finer, arrival, true), Grazes::new());
        loop {
            monitor.tick(0.0)?;
            let interpolant = integrator.step::<V>().map_err(|_| irregular())?;
            if let Some(x) = end_within::<V>(model, &interpolant, precision.interpolation, &mut grazes) {
                let last = interpolant.until::<V>(x);
                self.end = last.last();
                self.trajectory.push_interpolant(&last)?;
                if let Some(t) = grazes.drawn_end(self.end.t).filter(|_| strong_field == StrongField::Default) {
                    self.end = Point { t, state: self.trajectory.cursor().state::<V>(t) };
                }
                return Ok(());
            }
            if integrator.point.state.u * radius < 1.0 / ESCAPED
                || integrator.point.state.phi > STALLED / model.binary.nu
            {
                return Err(irregular());
            }
            self.trajectory.push_interpolant(&interpolant)?;
        }
    }

    /// Adds a post-adiabatic interpolant at the front, and returns its last point.
    fn extend<V: Lanes>(&mut self, model: &Model, precision: &Precision) -> Result<Point> {
        let inner = 1.0 / self.start.state.u;
        let interpolant =
            inspiral::<V>(model, inner * self.width.exp(), inner, self.start.t, LAST_CHANGE * precision.interpolation);
        let interpolant = interpolant.ok_or_else(irregular)?;
        let length = self.trajectory.intervals.len();
        self.trajectory.push_interpolant(&interpolant)?;
        self.trajectory.move_to_front(length);
        (self.start, self.width) = (interpolant.first(), (2.0 * self.width).min(WIDEST));
        Ok(interpolant.last())
    }

    /// Makes the background reach back to `time`.
    pub fn cover<V: Lanes>(&mut self, model: &Model, precision: &Precision, time: f64) -> Result<()> {
        while self.start.t > time {
            self.extend::<V>(model, precision)?;
        }
        Ok(())
    }

    /// Makes it reach back for as long as its earliest state `is_late`.
    pub fn reach_back_to<V: Lanes>(
        &mut self,
        model: &Model,
        precision: &Precision,
        is_late: impl Fn(&State<f64>) -> bool,
    ) -> Result<()> {
        while is_late(&self.start.state) {
            self.extend::<V>(model, precision)?;
        }
        Ok(())
    }

    pub fn state_at<V: Lanes>(&mut self, model: &Model, precision: &Precision, time: f64) -> Result<State<f64>> {
        self.cover::<V>(model, precision, time)?;
        Ok(self.trajectory.cursor().state::<V>(time))
    }

    /// Makes the table cover a span, whose end must be the same in every call.
    #[inline(never)]
    pub fn tabulate<V: Lanes>(&mut self, model: &Model, precision: &Precision, span: (f64, f64)) -> Result<()> {
        vectorized!(V, {
            while let Some(times) = self.table.next_times::<V>(span) {
                self.cover::<V>(model, precision, times.smallest())?;
                self.table.try_piece(&NqcVariables::new(model, &self.trajectory.cursor().states(times)), precision)?;
            }
            Ok(())
        })
    }

    pub fn heap_bytes(&self) -> usize {
        self.trajectory.heap_bytes() + self.table.heap_bytes()
    }

    pub fn final_radius(&self) -> f64 {
        1.0 / self.end.state.u
    }

    /// The time at which a quantity that grows along the inspiral reaches `value`, or the end if it never does.
    pub fn time_when<V: Lanes>(
        &mut self,
        model: &Model,
        precision: &Precision,
        quantity: impl Fn(&State<f64>) -> f64,
        value: f64,
    ) -> Result<f64> {
        self.reach_back_to::<V>(model, precision, |state| quantity(state) > value)?;
        let passing = self.trajectory.interpolants().find(|interpolant| quantity(&interpolant.last().state) >= value);
        Ok(passing.map_or(self.end.t, |interpolant| {
            let x = bracketed_root(|x| quantity(&interpolant.at(x)) - value, -1.0, 1.0, ROOT_TOLERANCE);
            interpolant.t.at(x).min(self.end.t)
        }))
    }
}

/// Where the background ends: at the smallest radius, or in the strong field at a peak of Omega, a turn of r or prstar,
/// or the limit of the eccentric corrections. The force may have the relative `error`.
#[inline(never)]
fn end_within<V: Lanes>(model: &Model, interpolant: &Interpolant, error: f64, grazes: &mut Grazes<2>) -> Option<f64> {
    if !reaches_strong_field(interpolant) {
        return None;
    }
    vectorized!(V, {
        // The background is smooth, so one evaluation gives each condition as a series.
        let grid = Grid::lobatto();
        let state = interpolant.at(V::load(&grid.nodes));
        let flow = model.flow_within(error, state.u, state.prstar, state.l);
        let (motion, prstar_dot) = (flow.motion, flow.prstar_dot);
        let (r, margin) = (grid.series(motion.r), grid.series(corrections_margin(&motion)));
        let (omega_rise, infall, steepening) =
            (grid.series(motion.omega).derivative(), grid.series(-motion.rdot), grid.series(-prstar_dot));
        let end = first_ending(
            SMALLEST_RADIUS,
            #[inline(always)]
            |x: V| {
                let basis = Basis::new(x);
                [basis.sum(&r), basis.sum(&margin), basis.sum(&omega_rise), basis.sum(&infall), basis.sum(&steepening)]
            },
        );
        let (nodes, t) = (V::load(&grid.nodes), &interpolant.t);
        let omega_dot = grid.series(omega_rise.at(nodes) / t.derivative().at(nodes));
        grazes.follow::<V>(&[omega_dot, steepening], t, end.unwrap_or(1.0));
        end
    })
}
