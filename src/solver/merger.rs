//! Aligns the background with a merging orbit, and finds the NQC corrections and the ringdown at the matching time.

use super::background::Background;
use super::orbit::Orbit;
use super::problem::OrbitProblem;
use crate::error::{Error, Refusal, Result};
use crate::model::dynamics::State;
use crate::model::merger::{Nqc, Remnant, Ringdown, keep_from_zero, matching_time, merger_fits};
use crate::model::modes::{Factorized, Model};
use crate::numerics::{Lanes, Stencil};

/// In M; an earlier matching leaves no inspiral to correct.
pub(super) const EARLIEST_MATCHING: f64 = 2.0;

/// How an orbit's signal turns into a ringdown.
pub(crate) struct Merger {
    pub t_match: f64,
    /// The background's time minus the orbit's.
    pub background_lead: f64,
    pub nqc: Nqc,
    pub ringdown: Ringdown,
    pub remnant: Remnant,
    /// |h_22| at the matching time.
    pub amplitude_22: f64,
    /// How much more inward prstar the orbit has than the background, at the orbit's last radius.
    pub excess_infall: f64,
}

impl Merger {
    /// Also adds the v^7 terms to `modes`.
    pub fn new<V: Lanes>(
        problem: &OrbitProblem,
        orbit: &Orbit,
        background: &mut Background,
        modes: &mut Factorized,
    ) -> Result<Self> {
        let (model, precision) = (problem.model, problem.precision);
        let (remnant, fits) = (Remnant::of(&model.binary), merger_fits(&model.binary));

        // Gamboa et al. 2026, Eqs. (74) and (77): both orbits pass the orbit's last radius together.
        let background_lead = background.time_when::<V>(model, precision, |s| s.u, orbit.end.state.u)? - orbit.end.t;
        let t_isco = background.time_when::<V>(model, precision, |s| s.u, 1.0 / remnant.isco_radius())?;
        let t_match = matching_time(t_isco, model.calibration.dt_isco, background_lead, orbit.end.t);
        if t_match < EARLIEST_MATCHING {
            return Err(Refusal::TooShort.because(format!(
                "the ringdown would begin {t_match:.1} M after the start: it must be at least {EARLIEST_MATCHING} M; \
                 lower the start frequency, or start farther out"
            )));
        }
        background.cover::<V>(model, precision, t_match + background_lead)?;
        let state = orbit.trajectory.cursor().state::<V>(t_match);
        let circular_state = background.trajectory.cursor().state::<V>(t_match + background_lead);

        keep_from_zero(model, &fits, &state, modes);
        let states = around(model, &State { phi: 0.0, ..state }, Nqc::ORBIT_STENCIL);
        let circular_states = around(model, &circular_state, Nqc::BACKGROUND_STENCIL);
        let (nqc, values) =
            Nqc::matching(model, modes, &fits, (&states, state.phi), &circular_states).ok_or_else(singular)?;
        let ringdown = Ringdown::new(&remnant, &fits, &values).ok_or_else(singular)?;
        let amplitude_22 = model.binary.nu * fits[0].amp;
        let circular_end = background.trajectory.cursor().state::<V>(orbit.end.t + background_lead);
        let excess_infall = circular_end.prstar - orbit.end.state.prstar;
        Ok(Self { t_match, background_lead, nqc, ringdown, remnant, amplitude_22, excess_infall })
    }
}

fn singular() -> Error {
    let message = "the equations fail at the matching time, where the NQC corrections must be finite; change the start \
                   frequency or the angular momentum";
    Refusal::EquationsFail.because(message.into())
}

/// Five states on the parabola that osculates the orbit. They give exact first and second time derivatives without
/// leaving the state at hand, so the orbit may end there.
fn around(model: &Model, state: &State<f64>, stencil: Stencil) -> [State<f64>; 5] {
    /// Of the stencil's step; it keeps both the rounding and the truncation of the acceleration near the stencil's own.
    const MOMENT: f64 = 0.05;
    let moment = MOMENT * stencil.step;
    let velocity = model.flow_at(state).velocity();
    let [earlier, later] = [-moment, moment].map(|t| model.flow_at(&state.moved(&velocity, t)).velocity());
    let change = later.moved(&earlier, -1.0);
    stencil.times().map(|t| state.moved(&velocity, t).moved(&change, t * t / (4.0 * moment)))
}
