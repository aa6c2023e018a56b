//! The modes before the matching time, as functions of time.

use crate::error::Result;
use crate::model::dynamics::State;
use crate::model::merger::{Corrections, NqcVariables};
use crate::model::modes::{Factorized, Factors, Model, PerMode};
use crate::numerics::{Cx, LANES, Lanes, Row, vectorized};
use crate::solver::{Background, Cursor, Merger, NqcTable, Orbit, OrbitProblem, Precision};

/// In M; the peak of a merger comes no earlier than about this before the matching time.
const PEAK_LEAD: f64 = 10.0;
/// The background's table serves if the modes may have this error; for a finer one its pieces would be too many.
const FINEST_WITH_TABLE: f64 = 3e-5;

/// The paper's corrections, with the background orbit that they follow.
struct Following<'a> {
    corrections: &'a Corrections,
    background: Cursor<'a>,
    /// The background's time minus the orbit's.
    lead: f64,
    /// Up to the neighbourhood of the peak, if the accuracy allows it.
    table: Option<&'a NqcTable>,
}

pub(crate) struct Inspiral<'a> {
    pub model: &'a Model,
    pub precision: &'a Precision,
    modes: &'a Factorized,
    /// `None` for a scattering.
    pub merger: Option<&'a Merger>,
    following: Option<Following<'a>>,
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
        let mut following = None;
        if let Some(&Merger { t_match, background_lead: lead, corrections: Some(ref corrections), .. }) = merger {
            background.cover::<V>(model, precision, orbit.past.earliest.t + lead)?;
            if is_rough {
                background.tabulate::<V>(
                    model,
                    precision,
                    (orbit.past.earliest.t + lead, t_match - PEAK_LEAD + lead),
                )?;
            }
            let table = is_rough.then_some(&background.table);
            following = Some(Following { corrections, background: background.trajectory.cursor(), lead, table });
        }
        Ok(Self { model, precision, modes, merger, following, largest_phase_correction: 0.0 })
    }

    /// The matching time; infinite for a scattering.
    pub fn t_match(&self) -> f64 {
        self.merger.map_or(f64::INFINITY, |merger| merger.t_match)
    }

    /// Whether the signal's peak may come before this time.
    pub fn may_peak_before(&self, time: f64) -> bool {
        self.merger.is_none_or(|merger| time > merger.t_match - PEAK_LEAD)
    }

    /// The modes of the orbit's states at the given times, with the orbital phase measured from `origin`.
    #[inline(never)]
    pub fn at<V: Lanes>(&mut self, times: V, states: &State<V>, origin: V) -> PerMode<Cx<V>> {
        vectorized!(V, {
            let states = &State { phi: states.phi - origin, ..*states };
            let mut modes =
                if self.precision.reference { self.lane_by_lane(times, states) } else { self.of_orbit(times, states) };
            if let Some(&Merger { t_match, approach: Some(ref approach), .. }) = self.merger
                && times.largest() > t_match - approach.duration
            {
                approach.apply(times - t_match, origin, &mut modes);
            }
            modes
        })
    }

    #[inline(always)]
    fn of_orbit<V: Lanes>(&mut self, times: V, states: &State<V>) -> PerMode<Cx<V>> {
        let near_peak = self.may_peak_before(times.largest());
        let Some(Following { corrections, background, lead, table }) = &mut self.following else {
            return self.modes.at(self.model, states, &Factors::one());
        };
        let variables = match table {
            Some(table) if !near_peak => table.at(times + *lead),
            _ => NqcVariables::new(self.model, &background.states(times + *lead)),
        };
        let (modes, phases) = corrections.modes((self.model, self.modes), states, &variables);
        if self.model.is_recalibrated {
            for phase in phases {
                self.largest_phase_correction = self.largest_phase_correction.max(phase.largest_abs());
            }
        }
        modes
    }

    /// With the standard library's functions, for the reference accuracy.
    #[inline(never)]
    fn lane_by_lane<V: Lanes>(&mut self, times: V, states: &State<V>) -> PerMode<Cx<V>> {
        let background = &self.following.as_mut().map_or(*states, |it| it.background.states(times + it.lead));
        let [states, background] = [states, background].map(|s| [s.u.row(), s.phi.row(), s.prstar.row(), s.l.row()]);
        let lane =
            |[u, phi, prstar, l]: &[Row; 4], i: usize| State { u: u[i], phi: phi[i], prstar: prstar[i], l: l[i] };
        let values: [_; LANES] = std::array::from_fn(|i| {
            let (model, state) = (self.model, &lane(&states, i));
            let Some(Following { corrections, .. }) = &self.following else {
                return self.modes.at(model, state, &Factors::one());
            };
            let (modes, phases) =
                corrections.modes((model, self.modes), state, &NqcVariables::new(model, &lane(&background, i)));
            if model.is_recalibrated {
                self.largest_phase_correction =
                    phases.iter().fold(self.largest_phase_correction, |a, b| a.max(b.abs()));
            }
            modes
        });
        std::array::from_fn(|mode| {
            Cx::new(V::load(&Row::from_fn(|i| values[i][mode].re)), V::load(&Row::from_fn(|i| values[i][mode].im)))
        })
    }
}
