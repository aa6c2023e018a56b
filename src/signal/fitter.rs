//! Fits one arc to the modes, and says how well it does.

use super::arc::{Arc, arc_tail, fit_arc, total_power};
use super::envelope::Envelope;
use super::extremes::Extremes;
use super::inspiral::Inspiral;
use crate::error::{Refusal, Result};
use crate::numerics::{Grid, Lanes, Series, vectorized};
use crate::solver::{Cursor, Monitor};

/// Near the peak the arcs are this much finer, since its time is the root of a derivative.
const PEAK_REFINEMENT: f64 = 0.05;
/// No arc can beat the rounding of its phase and of its times. These multiples of each allow for m up to 4, and for the
/// several radians that a mode turns within an arc.
const PHASE_ROUNDINGS: f64 = 20.0;
const TIME_ROUNDINGS: f64 = 100.0;
/// In radians. A calibration far from the published one can give 1e7, and each radian takes an arc.
const MAX_PHASE_CORRECTION: f64 = 1e4;

/// The error that an arc is allowed, and its own as a multiple of that.
pub(super) struct Fitted {
    pub error: f64,
    pub allowed: f64,
}

/// Where the modes at an arc's nodes come from.
// It lives on the stack for a moment; boxing would allocate.
#[allow(clippy::large_enum_variant)]
pub(super) enum Source<'a> {
    /// From the model, at the orbit's states.
    Orbit(Cursor<'a>),
    Envelope(&'a Envelope),
}

pub(super) struct Fitter<'a, 'w> {
    pub inspiral: Inspiral<'a>,
    pub monitor: &'a mut Monitor<'w>,
    pub extremes: &'a mut Extremes,
    /// The times that are to be covered.
    pub span: (f64, f64),
    /// If the spins precess, the orbital phase that is left in the arc that was fitted last.
    pub phase: Option<Series>,
}

impl Fitter<'_, '_> {
    /// Counts an arc, with the signal built up to `time`.
    pub fn tick(&mut self, time: f64) -> Result<()> {
        self.monitor.tick_signal((time - self.span.0) / (self.span.1 - self.span.0))
    }

    /// Fills `arc` from `start` to `end`, with its phase measured from `phi`.
    #[inline(never)]
    pub fn fit<V: Lanes>(
        &mut self,
        source: &mut Source,
        (start, end): (f64, f64),
        phi: f64,
        arc: &mut Arc,
    ) -> Result<Fitted> {
        let (t_match, near_peak) = (self.inspiral.t_match(), self.inspiral.may_peak_before(end));
        vectorized!(V, {
            let times: V = Grid::lobatto().between(start, end);
            let (phases, modes) = match source {
                Source::Orbit(orbit) => {
                    let states = orbit.states(times);
                    (states.phi, self.inspiral.at(times, &states, V::splat(phi)))
                }
                Source::Envelope(envelope) => envelope.at(times, phi),
            };
            let roundings = PHASE_ROUNDINGS * phases.largest_abs() + TIME_ROUNDINGS * end.abs() / (end - start);
            let power = total_power(&modes);
            if !power.all_finite() {
                return Err(Refusal::EquationsFail.because(format!(
                    "the equations fail near t = {start:.6e} M, where the modes must be finite; raise the angular \
                     momentum, or go back less far"
                )));
            }
            if self.inspiral.largest_phase_correction > MAX_PHASE_CORRECTION {
                return Err(Refusal::EquationsFail.because(format!(
                    "the equations fail near t = {start:.6e} M, where the NQC corrections turn a mode by {:.1e} \
                     radians: it must be under {MAX_PHASE_CORRECTION:e}; choose a calibration nearer the published one",
                    self.inspiral.largest_phase_correction
                )));
            }
            self.extremes.include(power, modes[0].norm_sqr());
            self.extremes.include_late(times, modes[0].norm_sqr(), t_match);

            let tolerance = self.inspiral.precision.modes * if near_peak { PEAK_REFINEMENT } else { 1.0 };
            let allowed = power.largest().sqrt() * (tolerance + f64::EPSILON * roundings);
            fit_arc(&modes, arc);
            if let Some(phase) = &mut self.phase {
                *phase = Grid::lobatto().series_from_first(phases - phi);
            }
            Ok(Fitted { error: arc_tail(arc) / allowed, allowed })
        })
    }
}
