//! Aligns the background with a merging orbit, and finds the corrected modes and the ringdown at the matching time.

use super::whirls::Whirls;
use crate::error::{Error, Refusal, Result};
use crate::model::dynamics::{Point, State};
use crate::model::merger::{
    Approach, Corrections, Departure, Handover, Neighbourhood, Noncircular, Nqc, Remnant, Ringdown, StrongField,
    matching_time, merger_signs, ringdown_frequencies,
};
use crate::model::modes::{Factorized, MODES, Model, merger_fits};
use crate::numerics::{Lanes, Stencil};
use crate::solver::background::Background;
use crate::solver::control::{Monitor, OrbitProblem};
use crate::solver::frame::Frame;
use crate::solver::orbit::Orbit;

/// In M; an earlier matching leaves no inspiral to correct.
pub(crate) const EARLIEST_MATCHING: f64 = 2.0;

/// How an orbit's signal turns into a ringdown.
pub(crate) struct Merger {
    pub t_match: f64,
    /// The background's time minus the orbit's.
    pub background_lead: f64,
    /// `None` if the merger is so far from circular that nothing is left of the paper's corrections.
    pub corrections: Option<Corrections>,
    /// `None` if the merger is the circular one.
    pub approach: Option<Approach>,
    pub ringdown: Ringdown,
    pub remnant: Remnant,
    /// |h_22| at the matching time of the circular merger.
    pub amplitude_22: f64,
    /// How much more inward prstar the orbit has than the background, at the orbit's last radius.
    pub excess_infall: f64,
    /// Whether the orbit has a periastron in or near the strong field.
    pub has_close_passage: bool,
}

/// A fall that is not circular, where it passes the radius at which the background is matched.
struct Plunge {
    time: f64,
    /// The background's state there.
    matched: State<f64>,
    /// What the orbit's energy has risen by since its lowest.
    gain: f64,
    merger: Noncircular,
}

impl Plunge {
    /// `None` if the circular merger serves. An orbit that ends outside that radius is taken at its end.
    fn new<V: Lanes>(model: &Model, orbit: &Orbit, matched: State<f64>, circular: &Remnant) -> Result<Option<Self>> {
        let Point { t: time, state } = orbit.last_crossing::<V>(matched.u);
        let (motion, background) = (&model.motion_at(&state), &model.motion_at(&matched));
        let departure = Departure::new(&model.binary, motion, background);
        if departure.onset() == 0.0 {
            return Ok(None);
        }
        let lowest = orbit.lowest_energy::<V>(model, time).min(motion.energy);
        let merger = departure.merger(&model.binary, (motion, lowest), background, circular)?;
        Ok(Some(Self { time, matched, gain: motion.energy - lowest, merger }))
    }
}

impl Merger {
    /// If the spins precess, it also takes the empty `frame` up to the matching time, on which the ringdown depends.
    pub fn new<V: Lanes>(
        problem: &OrbitProblem,
        orbit: &Orbit,
        background: &mut Background,
        modes: &Factorized,
        (frame, monitor): (&mut Frame, &mut Monitor),
    ) -> Result<Self> {
        let (model, precision, binary) = (problem.model, problem.precision, &problem.model.binary);
        let (mut remnant, mut fits) = (Remnant::of(binary), merger_fits(binary));
        let (signs, amplitude_22) = (merger_signs(binary, &fits, problem.strong_field), binary.nu * fits[0].amp);

        // Gamboa et al. 2026, Eqs. (74) and (77): both orbits pass the orbit's last radius together.
        let mut background_lead =
            background.time_when::<V>(model, precision, |s| s.u, orbit.end.state.u)? - orbit.end.t;
        let t_isco = background.time_when::<V>(model, precision, |s| s.u, 1.0 / remnant.isco_radius())?;
        let mut t_match = matching_time(t_isco, model.calibration.dt_isco, background_lead, orbit.end.t);
        let circular_end = background.state_at::<V>(model, precision, orbit.end.t + background_lead)?;
        let excess_infall = circular_end.prstar - orbit.end.state.prstar;

        let (is_corrected, whirls) = (problem.strong_field == StrongField::Default, Whirls::of::<V>(model, orbit));
        let mut plunge = None;
        if is_corrected {
            whirls.check_damping(model)?;
            let own_matching = matching_time(t_isco, model.calibration.dt_isco, 0.0, background.end.t);
            plunge =
                Plunge::new::<V>(model, orbit, background.state_at::<V>(model, precision, own_matching)?, &remnant)?;
        }
        let (mut strength, mut handover_lead) = (0.0, 0.0);
        if let Some(Plunge { time, matched, merger, .. }) = &plunge {
            whirls.check_fall(1.0 / matched.u)?;
            (strength, handover_lead) = (merger.strength, Approach::lead(merger));
            // A plunge is far quicker than the background, so it peaks at the same radius, not as long before its end.
            let delay = strength * (time - t_match);
            (t_match, background_lead) = (t_match + delay, background_lead - delay);
        }
        check_matching_time(t_match, handover_lead.max(EARLIEST_MATCHING))?;

        let mut states_at = |time: f64| {
            let circular = background.state_at::<V>(model, precision, time + background_lead);
            circular.map(|circular| (orbit.state_at::<V>(time), circular))
        };
        let states = states_at(t_match)?;
        let (mut corrections, mut approach, mut values) = (None, None, [None; MODES.len()]);
        let mut energy = model.motion_at(&states.0).energy;
        if strength < 1.0 {
            let near = &neighbourhood(model, states);
            let found = Corrections::new((model, modes), (&fits, signs), near, 1.0 - strength).ok_or_else(singular)?;
            (corrections, values) = (Some(found.0), found.1);
        }
        if let Some(Plunge { matched, gain, merger, .. }) = &plunge {
            let (state, circular) = &states_at(t_match - handover_lead)?;
            let handover =
                Handover::new((model, modes), (state, matched), signs, corrections.as_ref().zip(Some(circular)));
            let found = Approach::new((binary, &fits), merger, signs.map(f64::abs), &handover);
            (values, approach) = (found.matching_values(binary), Some(found));
            (remnant, fits, energy) = (merger.remnant, fits.map(|fit| merger.narrowed(fit)), energy - strength * gain);
        }
        let frequencies = if binary.is_precessing() {
            let tilted = frame.solve::<V>((problem, orbit, background, monitor), &states.0, &remnant)?;
            remnant = tilted.remnant;
            tilted.frequencies
        } else {
            ringdown_frequencies(&remnant)
        };
        let ringdown = Ringdown::new((&remnant, frequencies), &fits, &values).ok_or_else(singular)?;
        if is_corrected {
            // The ringdown keeps the mass of the fit, so that a circular signal stays the paper's.
            remnant = remnant.within_budget(binary, energy, ringdown.rough_energy::<V>());
        }
        let has_close_passage = whirls.fastest > 0.0;
        Ok(Self {
            t_match,
            background_lead,
            corrections,
            approach,
            ringdown,
            remnant,
            amplitude_22,
            excess_infall,
            has_close_passage,
        })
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
