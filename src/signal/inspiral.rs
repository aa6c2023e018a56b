//! The modes before the matching time, as functions of time.

use crate::error::Result;
use crate::model::dynamics::State;
use crate::model::merger::NqcVariables;
use crate::model::modes::{Factorized, Factors, Model};
use crate::numerics::{Cx, LANES, Lanes, Row, vectorized};
use crate::solver::{Background, Cursor, Merger, NqcTable, Orbit, OrbitProblem, Precision};

/// In M; the peak of a merger comes no earlier than about this before the matching time.
const PEAK_LEAD: f64 = 10.0;
/// The background's table serves if the modes may have this error; for a finer one its pieces would be too many.
const FINEST_WITH_TABLE: f64 = 3e-5;

/// A merger with the background orbit that its NQC corrections follow.
struct MergerShape<'a> {
    merger: &'a Merger,
    background: Cursor<'a>,
    /// Up to the neighbourhood of the peak, if the accuracy allows it.
    table: Option<&'a NqcTable>,
}

pub(crate) struct Inspiral<'a> {
    pub model: &'a Model,
    pub precision: &'a Precision,
    modes: &'a Factorized,
    /// `None` for a scattering.
    shape: Option<MergerShape<'a>>,
    /// In radians: the largest NQC correction to the phase of a mode so far, if the model is recalibrated.
    pub largest_phase_correction: f64,
}

impl<'a> Inspiral<'a> {
    /// Also makes the background and its table reach as far back as the orbit.
    pub fn new<V: Lanes>(
        problem: &OrbitProblem<'a>,
        orbit: &Orbit,
        modes: &'a Factorized,
        merger: Option<&'a Merger>,
        background: &'a mut Background,
    ) -> Result<Self> {
        let (model, precision) = (problem.model, problem.precision);
        let is_rough = precision.modes > FINEST_WITH_TABLE;
        if let Some(&Merger { t_match, background_lead: lead, .. }) = merger {
            background.cover::<V>(model, precision, orbit.earliest.t + lead)?;
            if is_rough {
                background.tabulate::<V>(model, precision, (orbit.earliest.t + lead, t_match - PEAK_LEAD + lead))?;
            }
        }
        let table = is_rough.then_some(&background.table);
        let shape = merger.map(|merger| MergerShape { merger, background: background.trajectory.cursor(), table });
        Ok(Self { model, precision, modes, shape, largest_phase_correction: 0.0 })
    }

    pub fn merger(&self) -> Option<&'a Merger> {
        self.shape.as_ref().map(|shape| shape.merger)
    }

    /// The matching time; infinite for a scattering.
    pub fn t_match(&self) -> f64 {
        self.merger().map_or(f64::INFINITY, |merger| merger.t_match)
    }

    /// Whether the signal's peak may come before this time.
    pub fn may_peak_before(&self, time: f64) -> bool {
        self.merger().is_none_or(|merger| time > merger.t_match - PEAK_LEAD)
    }

    /// The modes of the orbit's states at the given times.
    #[inline(never)]
    pub fn at<V: Lanes>(&mut self, times: V, states: &State<V>) -> [Cx<V>; 6] {
        vectorized!(V, {
            let near_peak = self.may_peak_before(times.largest());
            let factors = match &mut self.shape {
                Some(MergerShape { merger, background, table }) => {
                    let times = times + merger.background_lead;
                    merger.nqc.at(&match table {
                        Some(table) if !near_peak => table.at(times),
                        _ => NqcVariables::new(self.model, &background.states(times)),
                    })
                }
                None => Factors::one(),
            };
            if self.model.is_recalibrated {
                for phase in factors.phase {
                    self.largest_phase_correction = self.largest_phase_correction.max(phase.largest_abs());
                }
            }
            if self.precision.reference {
                return self.lane_by_lane(times, states);
            }
            self.modes.at(self.model, states, &factors)
        })
    }

    /// With the standard library's functions, for the reference accuracy.
    #[inline(never)]
    fn lane_by_lane<V: Lanes>(&mut self, times: V, states: &State<V>) -> [Cx<V>; 6] {
        let background =
            &self.shape.as_mut().map_or(*states, |shape| shape.background.states(times + shape.merger.background_lead));
        let [states, background] = [states, background].map(|s| [s.u.row(), s.phi.row(), s.prstar.row(), s.l.row()]);
        let lane =
            |[u, phi, prstar, l]: &[Row; 4], i: usize| State { u: u[i], phi: phi[i], prstar: prstar[i], l: l[i] };
        let values: [_; LANES] = std::array::from_fn(|i| {
            let correct =
                |shape: &MergerShape| shape.merger.nqc.at(&NqcVariables::new(self.model, &lane(&background, i)));
            self.modes.at_point(self.model, &lane(&states, i), &self.shape.as_ref().map_or(Factors::one(), correct))
        });
        std::array::from_fn(|mode| {
            Cx::new(V::load(&Row::from_fn(|i| values[i][mode].re)), V::load(&Row::from_fn(|i| values[i][mode].im)))
        })
    }
}
