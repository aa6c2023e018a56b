//! Aligns the background with a merging orbit, and finds the corrected modes and the ringdown at the matching time.

use super::background::Background;
use super::orbit::Orbit;
use super::problem::OrbitProblem;
use crate::error::{Error, Refusal, Result};
use crate::model::StrongField;
use crate::model::dynamics::{Motion, State};
use crate::model::merger::{
    Approach, CorrectedModes, Departure, Neighbourhood, Nqc, NqcVariables, Remnant, Ringdown, handover_phases,
    matching_time, merger_fits, merger_signs,
};
use crate::model::modes::{Factorized, Model};
use crate::numerics::{Lanes, Stencil};

/// In M; an earlier matching leaves no inspiral to correct.
pub(super) const EARLIEST_MATCHING: f64 = 2.0;

/// How an orbit's signal turns into a ringdown.
pub(crate) struct Merger {
    pub t_match: f64,
    /// The background's time minus the orbit's.
    pub background_lead: f64,
    /// `None` if the merger is so far from circular that nothing is left of the paper's corrections.
    pub corrected: Option<CorrectedModes>,
    /// `None` if the merger is the circular one.
    pub approach: Option<Approach>,
    pub ringdown: Ringdown,
    pub remnant: Remnant,
    /// |h_22| at the matching time of the circular merger.
    pub amplitude_22: f64,
    /// How much more inward prstar the orbit has than the background, at the orbit's last radius.
    pub excess_infall: f64,
}

/// The orbit and the background at the radius where the background is matched.
struct Crossing {
    /// The orbit's.
    time: f64,
    orbit: Motion<f64>,
    background: State<f64>,
    departure: Departure,
}

impl Crossing {
    /// `time` is the background's. An orbit that ends outside the radius is taken at its end.
    fn new<V: Lanes>(problem: &OrbitProblem, orbit: &Orbit, background: &mut Background, time: f64) -> Result<Self> {
        let model = problem.model;
        let background = background.state_at::<V>(model, problem.precision, time)?;
        let point = orbit.last_crossing::<V>(background.u);
        let orbit = model.motion_at(&point.state);
        let departure = Departure::new(&model.binary, &orbit, &model.motion_at(&background));
        Ok(Self { time: point.t, orbit, background, departure })
    }
}

impl Merger {
    pub fn new<V: Lanes>(
        problem: &OrbitProblem,
        orbit: &Orbit,
        background: &mut Background,
        modes: &Factorized,
    ) -> Result<Self> {
        let (model, precision, binary) = (problem.model, problem.precision, &problem.model.binary);
        let (mut remnant, fits) = (Remnant::of(binary), merger_fits(binary));
        let signs = merger_signs(binary, &fits, problem.strong_field);

        // Gamboa et al. 2026, Eqs. (74) and (77): both orbits pass the orbit's last radius together.
        let mut background_lead =
            background.time_when::<V>(model, precision, |s| s.u, orbit.end.state.u)? - orbit.end.t;
        let t_isco = background.time_when::<V>(model, precision, |s| s.u, 1.0 / remnant.isco_radius())?;
        let mut t_match = matching_time(t_isco, model.calibration.dt_isco, background_lead, orbit.end.t);
        let circular_end = background.trajectory.cursor().state::<V>(orbit.end.t + background_lead);
        let excess_infall = circular_end.prstar - orbit.end.state.prstar;

        let own_matching = matching_time(t_isco, model.calibration.dt_isco, 0.0, background.end.t);
        let crossing = (problem.strong_field == StrongField::Default)
            .then(|| Crossing::new::<V>(problem, orbit, background, own_matching))
            .transpose()?
            .filter(|crossing| crossing.departure.onset() > 0.0);
        let (mut share, mut handover) = (1.0, 0.0);
        if let Some(Crossing { time, departure, .. }) = &crossing {
            departure.check(binary)?;
            // A plunge is far quicker than the background, so it peaks at the same radius, not as long before the end.
            let delay = departure.strength() * (time - t_match);
            (t_match, background_lead) = (t_match + delay, background_lead - delay);
            (share, handover) = (1.0 - departure.strength(), Approach::handover(departure.onset()));
        }
        check_matching_time(t_match, handover.max(EARLIEST_MATCHING))?;

        let mut states_at = |time: f64| {
            Ok::<_, Error>((
                orbit.state_at::<V>(time),
                background.state_at::<V>(model, precision, time + background_lead)?,
            ))
        };
        let (mut corrected, mut values, mut approach) = (None, [None; 6], None);
        if share > 0.0 {
            let near = &neighbourhood(model, states_at(t_match)?);
            let found = CorrectedModes::new(model, modes, (&fits, signs), near, share).ok_or_else(singular)?;
            (corrected, values) = (Some(found.0), found.1);
        }
        if let Some(Crossing { orbit, background, departure, .. }) = &crossing {
            let (state, circular) = states_at(t_match - handover)?;
            let mut phases = handover_phases(model, modes, (&state, background), signs, share);
            if let Some(corrected) = &corrected {
                let (_, turns) = corrected.at(model, &state, &NqcVariables::new(model, &circular));
                phases = std::array::from_fn(|i| phases[i] + turns[i]);
            }
            let merger = departure.merger(binary, (orbit, &model.motion_at(background)), &remnant);
            let found = Approach::new((binary, &fits), (&merger, departure.onset()), signs.map(f64::abs), phases);
            (remnant, values, approach) = (merger.remnant, found.matching_values(binary), Some(found));
        }
        let ringdown = Ringdown::new(&remnant, &fits, &values).ok_or_else(singular)?;
        let amplitude_22 = binary.nu * fits[0].amp;
        Ok(Self { t_match, background_lead, corrected, approach, ringdown, remnant, amplitude_22, excess_infall })
    }
}

fn check_matching_time(t_match: f64, earliest: f64) -> Result<()> {
    if t_match < earliest {
        return Err(Refusal::TooShort.because(format!(
            "the ringdown would begin {t_match:.1} M after the start: it must be at least {earliest:.1} M; lower the \
             start frequency, or start farther out"
        )));
    }
    Ok(())
}

fn singular() -> Error {
    let message = "the equations fail at the matching time, where the NQC corrections must be finite; change the start \
                   frequency or the angular momentum";
    Refusal::EquationsFail.because(message.into())
}

fn neighbourhood(model: &Model, (orbit, background): (State<f64>, State<f64>)) -> Neighbourhood {
    Neighbourhood {
        orbit: around(model, &State { phi: 0.0, ..orbit }, Nqc::ORBIT_STENCIL),
        phi: orbit.phi,
        background: around(model, &background, Nqc::BACKGROUND_STENCIL),
    }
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
