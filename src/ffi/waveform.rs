//! The waveform handle: solving, and reading facts.

use super::constants::*;
use super::params::{reporter, seob6_params};
use super::pointers::{answer, apart, exclusive, free_handle, new_handle, output, shared};
use super::status::{guard, seob6_status, write_text};
use crate::error::{Error, Result, catch_panic, require};
use crate::model::modes::mode_index;
use crate::{FrequencyGrid, MergerSummary, Outcome, Refusal, Warnings, Waveform};
use libc::c_char;
use std::f64::consts::TAU;

/// A solved signal. While it is not being solved or freed, any number of threads may read it.
#[derive(Default)]
pub struct seob6_waveform(pub(super) Waveform);

/// A new, unsolved handle; NULL if memory is short.
#[unsafe(no_mangle)]
pub extern "C" fn seob6_waveform_new() -> *mut seob6_waveform {
    new_handle()
}

/// Frees the handle; NULL does nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_waveform_free(waveform: *mut seob6_waveform) {
    unsafe { free_handle(waveform) }
}

/// Solves for a copy of `params`, reusing the handle's memory. It starts no thread.
/// After a failure the handle is unsolved, and only the reason can be read. A fast scattering can succeed with only its
/// orbit and its angle: then the calls that need its modes return SEOB6_ERR_DOMAIN.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_waveform_solve(
    waveform: *mut seob6_waveform,
    params: *const seob6_params,
) -> seob6_status {
    guard(|| unsafe {
        let waveform = &mut exclusive(waveform, "waveform")?.0;
        let solved = catch_panic(|| {
            let seob6_params { params, progress: (progress, user_data) } = shared(params, "params")?.clone();
            waveform.solve_with_progress(&params, &mut reporter(progress, user_data))
        });
        solved.map_err(|error| waveform.fail(error))
    })
}

/// How far the mean anomaly and the orbital phase advance from the initial state to `lead` before the peak, from 0 to
/// 2 pi. They are those of the bound orbit of `params` started at periastron, which is solved into `waveform`.
///
/// Sample the late angles, and subtract these to get the anomaly and phi_ref. That unwinds their posterior, and keeps
/// uniform priors uniform. If the model refuses that orbit, both are zero.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_waveform_advances(
    waveform: *mut seob6_waveform,
    params: *const seob6_params,
    lead: f64,
    anomaly: *mut f64,
    phase: *mut f64,
) -> seob6_status {
    guard(|| unsafe {
        apart(anomaly, phase, 1, "anomaly and phase")?;
        let (anomaly, phase) = (exclusive(anomaly, "anomaly")?, exclusive(phase, "phase")?);
        let advances = exclusive(waveform, "waveform")?.0.advances(&shared(params, "params")?.params, lead)?;
        (*anomaly, *phase) = (advances.anomaly, advances.phase);
        Ok(())
    })
}

/// Stores what `read` finds in a handle.
unsafe fn get<T>(
    waveform: *const seob6_waveform,
    value: *mut T,
    name: &str,
    read: impl FnOnce(&Waveform) -> Result<T>,
) -> seob6_status {
    unsafe { answer(value, name, || read(&shared(waveform, "waveform")?.0)) }
}

pub(super) fn merger<'a>(waveform: &'a Waveform, what: &str) -> Result<&'a MergerSummary> {
    let missing = || Error::Argument(format!("{what}: a scattering has none; check the outcome first"));
    waveform.summary()?.merger.as_ref().ok_or_else(missing)
}

fn quantity_of(waveform: &Waveform, quantity: i32) -> Result<f64> {
    let summary = waveform.summary()?;
    Ok(match quantity {
        SEOB6_START_TIME => summary.start_time,
        SEOB6_END_TIME => summary.end_time,
        SEOB6_REFERENCE_TIME => summary.reference_time,
        SEOB6_MATCHING_TIME => merger(waveform, "quantity = SEOB6_MATCHING_TIME")?.matching_time,
        SEOB6_ORBIT_END_TIME => summary.orbit_end_time,
        SEOB6_TAPER_START_TIME => summary.taper_start_time,
        SEOB6_TAPER_END_TIME => summary.taper_end_time,
        SEOB6_HARMONICS_END_TIME => summary.harmonics_end_time,
        SEOB6_FINAL_MASS => merger(waveform, "quantity = SEOB6_FINAL_MASS")?.final_mass,
        SEOB6_FINAL_SPIN => merger(waveform, "quantity = SEOB6_FINAL_SPIN")?.final_spin,
        SEOB6_SCATTERING_ANGLE => summary.scattering_angle.ok_or_else(|| {
            let message = "quantity = SEOB6_SCATTERING_ANGLE: only an orbit that comes in and scatters has one; check \
                           the outcome first";
            Error::Argument(message.into())
        })?,
        SEOB6_MAX_STEP => summary.max_step,
        SEOB6_ORBITS => summary.orbits,
        SEOB6_MEMORY_BYTES => waveform.memory_bytes() as f64,
        SEOB6_AUTOMATIC_DELTA_F => FrequencyGrid::holding(waveform)?.delta_f,
        SEOB6_AUTOMATIC_F_MAX => FrequencyGrid::completed(waveform, 1.0, 0.0)?.f_max,
        _ => {
            let message = format!("quantity = {quantity}: it is unknown; use SEOB6_START_TIME or a constant after it");
            return Err(Error::Argument(message));
        }
    })
}

/// Reads a quantity, from SEOB6_START_TIME to SEOB6_HARMONICS_END_TIME, in the units of the parameters.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_waveform_get(
    waveform: *const seob6_waveform,
    quantity: i32,
    value: *mut f64,
) -> seob6_status {
    unsafe { get(waveform, value, "value", |w| quantity_of(w, quantity)) }
}

/// The number of samples from the start with step `dt`: floor((end - start)/dt) + 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_waveform_length(
    waveform: *const seob6_waveform,
    dt: f64,
    n: *mut usize,
) -> seob6_status {
    unsafe { get(waveform, n, "n", |w| w.length(dt)) }
}

/// Reads how the orbit ends, SEOB6_OUTCOME_*.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_waveform_outcome(waveform: *const seob6_waveform, outcome: *mut i32) -> seob6_status {
    let code = |outcome: Outcome| match outcome {
        Outcome::Merger => SEOB6_OUTCOME_MERGER,
        Outcome::Capture => SEOB6_OUTCOME_CAPTURE,
        Outcome::Scattering => SEOB6_OUTCOME_SCATTERING,
    };
    unsafe { get(waveform, outcome, "outcome", |w| Ok(code(w.summary()?.outcome))) }
}

pub(super) fn warning_flags(warnings: Warnings) -> u32 {
    (u32::from(warnings.mass_ratio) * SEOB6_WARN_MASS_RATIO)
        | (u32::from(warnings.long_period) * SEOB6_WARN_LONG_PERIOD)
        | (u32::from(warnings.final_spin) * SEOB6_WARN_FINAL_SPIN)
        | (u32::from(warnings.merger_amplitude) * SEOB6_WARN_MERGER_AMPLITUDE)
        | (u32::from(warnings.higher_modes) * SEOB6_WARN_HIGHER_MODES)
        | (u32::from(warnings.direct_plunge) * SEOB6_WARN_DIRECT_PLUNGE)
}

/// Reads the reasons to trust the signal less: 0, or SEOB6_WARN_* flags.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_waveform_warnings(waveform: *const seob6_waveform, warnings: *mut u32) -> seob6_status {
    unsafe { get(waveform, warnings, "warnings", |w| Ok(warning_flags(w.summary()?.warnings))) }
}

/// Reads why the model refused the last solve or its modes, SEOB6_REFUSAL_*. The handle may be unsolved.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_waveform_refusal(waveform: *const seob6_waveform, reason: *mut i32) -> seob6_status {
    let code = |failure: Option<&Error>| match failure {
        Some(Error::Domain(refusal, _)) => match refusal {
            Refusal::NoInitialState => SEOB6_REFUSAL_NO_INITIAL_STATE,
            Refusal::StartTooClose => SEOB6_REFUSAL_START_TOO_CLOSE,
            Refusal::TooShort => SEOB6_REFUSAL_TOO_SHORT,
            Refusal::Escapes => SEOB6_REFUSAL_ESCAPES,
            Refusal::TooLong => SEOB6_REFUSAL_TOO_LONG,
            Refusal::AmplitudeTooLarge => SEOB6_REFUSAL_AMPLITUDE,
            Refusal::EquationsFail => SEOB6_REFUSAL_EQUATIONS_FAIL,
            Refusal::AngularMomentum => SEOB6_REFUSAL_ANGULAR_MOMENTUM,
            Refusal::EnergyTooLow => SEOB6_REFUSAL_ENERGY,
            Refusal::Warning => SEOB6_REFUSAL_WARNING,
            Refusal::Nyquist => SEOB6_REFUSAL_NYQUIST,
            Refusal::StrongField => SEOB6_REFUSAL_STRONG_FIELD,
        },
        _ => SEOB6_REFUSAL_NONE,
    };
    unsafe { get(waveform, reason, "reason", |w| Ok(code(w.missing_modes()))) }
}

/// Copies the message of the handle's last solve into `size` bytes; 1024 hold any message. It is empty unless the solve
/// failed or its modes were refused.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_waveform_error(
    waveform: *const seob6_waveform,
    size: usize,
    message: *mut c_char,
) -> seob6_status {
    guard(|| unsafe {
        let (waveform, buffer) = (&shared(waveform, "waveform")?.0, output(message.cast(), size, "message")?);
        match waveform.missing_modes() {
            Some(error) => write_text(buffer, error),
            None => write_text(buffer, &""),
        }
        Ok(())
    })
}

/// Reads the frequency (cycles per unit time) and the damping time of a mode's ringdown; not for a scattering.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_waveform_ringdown(
    waveform: *const seob6_waveform,
    l: i32,
    m: i32,
    frequency: *mut f64,
    damping_time: *mut f64,
) -> seob6_status {
    guard(|| unsafe {
        let w = merger(&shared(waveform, "waveform")?.0, "the ringdown")?.ringdown_frequencies[mode_index(l, m)?];
        exclusive(damping_time, "damping_time")?;
        *exclusive(frequency, "frequency")? = w.re / TAU;
        *damping_time = -1.0 / w.im;
        Ok(())
    })
}

/// The opt-in Nyquist check: fails, naming the mode and the step it needs, unless `dt` resolves every selected mode
/// with l <= `lmax`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_waveform_check_step(
    waveform: *const seob6_waveform,
    dt: f64,
    lmax: i32,
) -> seob6_status {
    guard(|| {
        require(lmax >= 0, "lmax", lmax.into(), "not be negative")?;
        unsafe { shared(waveform, "waveform") }?.0.check_step(dt, lmax as usize)
    })
}
