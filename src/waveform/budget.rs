//! The refusal of modes that the orbit cannot have radiated. This goes beyond the paper; see docs/strong-fields.md.

use super::solution::Findings;
use crate::error::{Error, Refusal, Result, exceeds};
use crate::numerics::Lanes;
use crate::signal::{LOUD_MERGER, Signal};
use crate::solver::{Ending, Merger};

/// The modes may carry this many times the energy that is lost, less the error of their integral.
const MOST_CARRIED: f64 = 1.5;
const MARGIN: f64 = 0.99;
const MARGIN_IF_PRECESSING: f64 = 0.9;
/// Above this mass ratio, or under this length in M, the NQC corrections of a retrograde inspiral can break its budget.
const ORDINARY_MASS_RATIO: f64 = 10.0;
const ORDINARY_LENGTH: f64 = 400.0;
/// In-plane spins lengthen the ringdown but leave the final mass. Above this final spin that can break the budget.
const ORDINARY_TILTED_SPIN: f64 = 0.9;

pub(super) fn check_budget<V: Lanes>(findings: &Findings, signal: &Signal) -> Result<()> {
    let &Findings { model, orbit, merger, extremes, .. } = findings;
    if extremes.higher_modes_outweigh() {
        return Err(refusal(findings, "the higher modes outweigh (2,2): they must stay below it".into()));
    }
    let lost = match merger {
        Some(merger) => {
            check_loudness(findings, merger)?;
            if is_ordinary(findings, merger, signal) {
                return Ok(());
            }
            model.motion_at(&orbit.state_at::<V>(signal.start)).energy - merger.remnant.mass
        }
        None => {
            let losses = orbit.losses::<V>(model, signal.start);
            // The force also moves energy between the orbit and its near field, which outweighs the radiation far out.
            // Only a whole passage shows the loss; on the way out the orbit even gains.
            let is_outward = orbit.ending == Ending::Scattering { angle: None };
            if is_outward { losses.orbit.max(losses.quadrupole) } else { losses.orbit }
        }
    };
    let carried = signal.radiated_energy::<V>();
    if carried > if signal.is_precessing() { MARGIN_IF_PRECESSING } else { MARGIN } * MOST_CARRIED * lost {
        let finding = format!(
            "the modes carry {carried:.3e} M where the binary loses {lost:.3e} M: they must carry under {MOST_CARRIED} \
             times as much"
        );
        return Err(refusal(findings, finding));
    }
    Ok(())
}

fn check_loudness(findings: &Findings, merger: &Merger) -> Result<()> {
    let excess = findings.extremes.excess_over(merger);
    if excess > LOUD_MERGER {
        let finding = format!(
            "the (2,2) mode before the merger reaches {excess:.2} times that of a circular merger: it must stay under \
             {LOUD_MERGER} times"
        );
        return Err(refusal(findings, finding));
    }
    Ok(())
}

/// An inspiral that merges as the calibrated circular one does keeps its budget, as `make sweep` checks.
fn is_ordinary(&Findings { model, orbit, .. }: &Findings, merger: &Merger, signal: &Signal) -> bool {
    let is_calibrated = !model.is_recalibrated && !exceeds(model.binary.mass_ratio(), ORDINARY_MASS_RATIO);
    is_calibrated
        && merger.approach.is_none()
        && !merger.has_close_passage
        && !orbit.past.ends
        && !(signal.is_precessing() && merger.remnant.spin.abs() > ORDINARY_TILTED_SPIN)
        && merger.t_match - signal.start > ORDINARY_LENGTH
}

fn refusal(findings: &Findings, finding: String) -> Error {
    let remedy = match findings.model.binary.is_precessing() {
        true => "lower the spins or the eccentricity",
        false => "lower the energy or the eccentricity, raise the angular momentum",
    };
    Refusal::strong_field(finding, remedy)
}
