//! The parameter handle.

use super::constants::*;
use super::floating_point::in_callers_environment;
use super::pointers::{answer, choice, exclusive, free_handle, input, new_handle, shared};
use super::status::{guard, seob6_status};
use crate::error::Result;
use crate::{
    Accuracy, Anomaly, CalibrationParameter, Direction, InstructionSet, Params, StrongField, TaperPlacement, Units,
};
use libc::c_void;

/// Gets the fraction of the work that is done, from 0 to 1. Returns 0 to go on, anything else to cancel.
///
/// It runs on the calling thread, in the caller's floating-point environment. It must not touch the handles being
/// solved, throw, or jump out.
pub type seob6_progress = Option<unsafe extern "C" fn(fraction: f64, user_data: *mut c_void) -> i32>;

/// What to solve. Setters work in any order, the last orbit wins, and one that fails changes nothing.
#[derive(Clone, Default)]
pub struct seob6_params {
    pub(super) params: Params,
    pub(super) progress: (seob6_progress, *mut c_void),
}

/// The callback in the form that the engine takes.
pub(super) unsafe fn reporter(progress: seob6_progress, user_data: *mut c_void) -> impl FnMut(f64) -> bool {
    move |fraction| {
        progress.is_none_or(|callback| in_callers_environment(|| unsafe { callback(fraction, user_data) }) == 0)
    }
}

unsafe fn set(params: *mut seob6_params, change: impl FnOnce(&mut Params) -> Result<&mut Params>) -> seob6_status {
    guard(|| change(&mut unsafe { exclusive(params, "params") }?.params).map(drop))
}

/// New parameters with SI units, default accuracy and all modes; NULL if memory is short.
#[unsafe(no_mangle)]
pub extern "C" fn seob6_params_new() -> *mut seob6_params {
    new_handle()
}

/// Frees the parameters; NULL does nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_params_free(params: *mut seob6_params) {
    unsafe { free_handle(params) }
}

/// Sets the units, SEOB6_UNITS_*, of all masses, times, frequencies and distances, set earlier or later.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_params_set_units(params: *mut seob6_params, units: i32) -> seob6_status {
    let options = [(SEOB6_UNITS_SI, Units::Si), (SEOB6_UNITS_GEOMETRIC, Units::Geometric)];
    unsafe { set(params, |p| Ok(p.set_units(choice("units", units, "SEOB6_UNITS_*", &options)?))) }
}

/// Sets the masses, in either order and with a ratio up to 1000, and the spins' z components, with |chi| < 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_params_set_binary(
    params: *mut seob6_params,
    m1: f64,
    m2: f64,
    chi1: f64,
    chi2: f64,
) -> seob6_status {
    unsafe { set(params, |p| p.set_binary(m1, m2, chi1, chi2)) }
}

/// Sets the x and y components of both dimensionless spins, which make a bound orbit precess. They hold where the orbit
/// is defined, in LAL's source frame: z is the orbit's normal, and x points from body 2 to body 1.
///
/// This goes beyond the paper. A solve refuses a whole spin of 1 or more, and a generic orbit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_params_set_in_plane_spins(
    params: *mut seob6_params,
    chi1x: f64,
    chi1y: f64,
    chi2x: f64,
    chi2y: f64,
) -> seob6_status {
    unsafe { set(params, |p| p.set_in_plane_spins([chi1x, chi1y], [chi2x, chi2y])) }
}

/// Sets a bound orbit by its orbit-averaged (2,2) frequency, and its eccentricity (0 <= e < 1) and anomaly there.
/// `kind` is SEOB6_ANOMALY_*.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_params_set_bound_orbit(
    params: *mut seob6_params,
    f22_start: f64,
    eccentricity: f64,
    anomaly: f64,
    kind: i32,
) -> seob6_status {
    let options =
        [(SEOB6_ANOMALY_RELATIVISTIC, Anomaly::Relativistic(anomaly)), (SEOB6_ANOMALY_MEAN, Anomaly::Mean(anomaly))];
    unsafe {
        set(params, |p| p.set_bound_orbit(f22_start, eccentricity, choice("kind", kind, "SEOB6_ANOMALY_*", &options)?))
    }
}

/// Sets any orbit by r/M, E/M and the total angular momentum J/M^2, whatever the units.
/// `direction` is SEOB6_INWARD or SEOB6_OUTWARD.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_params_set_generic_orbit(
    params: *mut seob6_params,
    separation: f64,
    energy: f64,
    angular_momentum: f64,
    direction: i32,
) -> seob6_status {
    let options = [(SEOB6_INWARD, Direction::Inward), (SEOB6_OUTWARD, Direction::Outward)];
    let direction = || choice("direction", direction, "SEOB6_INWARD and SEOB6_OUTWARD", &options);
    unsafe { set(params, |p| p.set_generic_orbit(separation, energy, angular_momentum, direction()?)) }
}

/// Sets the accuracy, SEOB6_ACCURACY_*.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_params_set_accuracy(params: *mut seob6_params, level: i32) -> seob6_status {
    let options = [
        (SEOB6_ACCURACY_DEFAULT, Accuracy::Default),
        (SEOB6_ACCURACY_HIGH, Accuracy::High),
        (SEOB6_ACCURACY_REFERENCE, Accuracy::Reference),
    ];
    unsafe { set(params, |p| Ok(p.set_accuracy(choice("level", level, "SEOB6_ACCURACY_*", &options)?))) }
}

/// Chooses between the corrected model and the paper's formulas, SEOB6_STRONG_FIELD_*.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_params_set_strong_field(params: *mut seob6_params, treatment: i32) -> seob6_status {
    let options = [(SEOB6_STRONG_FIELD_DEFAULT, StrongField::Default), (SEOB6_STRONG_FIELD_PAPER, StrongField::Paper)];
    unsafe {
        set(params, |p| Ok(p.set_strong_field(choice("treatment", treatment, "SEOB6_STRONG_FIELD_*", &options)?)))
    }
}

/// Defines a bound orbit's eccentricity and anomaly at `f22_ref` instead, and integrates backward until the
/// orbit-averaged frequency is below `f22_start`. 0, the default, means `f22_start`; a lower value takes its place.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_params_set_reference_frequency(params: *mut seob6_params, f22_ref: f64) -> seob6_status {
    unsafe { set(params, |p| p.set_reference_frequency(f22_ref)) }
}

/// Selects the modes that enter the polarizations: `n` pairs (l, m) in `lm`, each standing for both signs of m.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_params_set_modes(params: *mut seob6_params, n: usize, lm: *const i32) -> seob6_status {
    unsafe { set(params, |p| p.set_modes(input(lm.cast::<[i32; 2]>(), n, "lm")?.iter().map(|&[l, m]| (l, m)))) }
}

/// Also integrates backward from the initial state for `duration`; the default is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_params_set_backward_time(params: *mut seob6_params, duration: f64) -> seob6_status {
    unsafe { set(params, |p| p.set_backward_time(duration)) }
}

/// Begins the signal `time` before its peak; 0, the default, leaves the start where the orbit puts it.
///
/// The point where the orbit is defined does not move: the orbit is integrated backward from there, or its early modes
/// are left out. This takes precedence over the backward time, and over an f22_start below the reference frequency. If
/// the orbit does not reach that far back, SEOB6_START_TIME tells. A past that comes out of the strong field is left
/// out, except by the paper's formulas.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_params_set_time_before_peak(params: *mut seob6_params, time: f64) -> seob6_status {
    unsafe { set(params, |p| p.set_time_before_peak(time)) }
}

/// Begins the signal early enough to hold its power above `frequency`, under a ramp before that; 0, the default, leaves
/// the start where the orbit puts it.
///
/// The point where the orbit is defined does not move. A time before the peak takes precedence, and a segment with a
/// start is filled.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_params_set_minimum_frequency(params: *mut seob6_params, frequency: f64) -> seob6_status {
    unsafe { set(params, |p| p.set_minimum_frequency(frequency)) }
}

/// Cuts all tapered and frequency-domain output to a segment of this `duration`. 0, the default, cuts nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_params_set_segment_duration(params: *mut seob6_params, duration: f64) -> seob6_status {
    unsafe { set(params, |p| p.set_segment_duration(duration)) }
}

/// Places that segment: it begins at this negative `time` from the peak. With 0, the default, it ends with the signal.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_params_set_segment_start(params: *mut seob6_params, time: f64) -> seob6_status {
    unsafe { set(params, |p| p.set_segment_start(time)) }
}

/// Ends the signal `duration` after its start, as a mission does, whether or not it has merged. 0, the default, lets it
/// run to its end. Time still counts from the peak, and the remnant is still that of the merger.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_params_set_observation_time(params: *mut seob6_params, duration: f64) -> seob6_status {
    unsafe { set(params, |p| p.set_observation_time(duration)) }
}

/// Follows a scattering until `time` after the initial state, if that is later than its return to the starting
/// separation. An outward start with E >= 1 needs it. The default is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_params_set_scattering_end(params: *mut seob6_params, time: f64) -> seob6_status {
    unsafe { set(params, |p| p.set_scattering_end(time)) }
}

/// Sets the start taper of tapered and frequency-domain output. A `duration` of 0, the default, chooses one to suit the
/// orbit. `placement` is SEOB6_TAPER_INSIDE, the default, or SEOB6_TAPER_BEFORE. Neither moves the initial state.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_params_set_taper(
    params: *mut seob6_params,
    duration: f64,
    placement: i32,
) -> seob6_status {
    let options = [(SEOB6_TAPER_INSIDE, TaperPlacement::Inside), (SEOB6_TAPER_BEFORE, TaperPlacement::Before)];
    unsafe { set(params, |p| p.set_taper(duration, choice("placement", placement, "SEOB6_TAPER_*", &options)?)) }
}

/// Sets the most orbits and the longest duration in M. Either may be INFINITY. The defaults are 2e11 and 1e20 for a
/// bound orbit with e up to 0.99, and 2e6 and 1e11 for any other and at the reference accuracy. Passages that a time
/// before the peak skips do not count.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_params_set_limits(
    params: *mut seob6_params,
    max_orbits: f64,
    max_duration: f64,
) -> seob6_status {
    unsafe { set(params, |p| p.set_limits(max_orbits, max_duration)) }
}

/// Sets the callback of seob6_waveform_solve; NULL, the default, means none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_params_set_progress(
    params: *mut seob6_params,
    progress: seob6_progress,
    user_data: *mut c_void,
) -> seob6_status {
    guard(|| unsafe { exclusive(params, "params") }.map(|handle| handle.progress = (progress, user_data)))
}

/// Forces the vector instructions, SEOB6_INSTRUCTIONS_*, of the solve and its sampling. Fails if the processor lacks them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_params_set_instructions(params: *mut seob6_params, instructions: i32) -> seob6_status {
    let options = [
        (SEOB6_INSTRUCTIONS_BEST, None),
        (SEOB6_INSTRUCTIONS_PORTABLE, Some(InstructionSet::Portable)),
        (SEOB6_INSTRUCTIONS_AVX2, Some(InstructionSet::Avx2)),
        (SEOB6_INSTRUCTIONS_AVX512, Some(InstructionSet::Avx512)),
    ];
    unsafe {
        set(params, |p| p.set_instruction_set(choice("instructions", instructions, "SEOB6_INSTRUCTIONS_*", &options)?))
    }
}

fn calibration_parameter(parameter: i32) -> Result<CalibrationParameter> {
    let options = [
        (SEOB6_CALIBRATION_A6, CalibrationParameter::A6),
        (SEOB6_CALIBRATION_DSO, CalibrationParameter::SpinOrbit),
        (SEOB6_CALIBRATION_DT_ISCO, CalibrationParameter::DtIsco),
        (SEOB6_CALIBRATION_FLUX_22_V8, CalibrationParameter::Flux22V8),
        (SEOB6_CALIBRATION_FLUX_22_V10, CalibrationParameter::Flux22V10),
    ];
    choice("parameter", parameter, "SEOB6_CALIBRATION_*", &options)
}

/// Overrides a calibration parameter, SEOB6_CALIBRATION_*, for any binary.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_params_set_calibration(
    params: *mut seob6_params,
    parameter: i32,
    value: f64,
) -> seob6_status {
    unsafe { set(params, |p| p.set_calibration(calibration_parameter(parameter)?, Some(value))) }
}

/// Restores the published fit of a calibration parameter.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_params_reset_calibration(params: *mut seob6_params, parameter: i32) -> seob6_status {
    unsafe { set(params, |p| p.set_calibration(calibration_parameter(parameter)?, None)) }
}

/// Reads the value of a calibration parameter that a solve would use. The binary must be set.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_params_get_calibration(
    params: *const seob6_params,
    parameter: i32,
    value: *mut f64,
) -> seob6_status {
    let calibration = || unsafe { shared(params, "params") }?.params.calibration();
    unsafe { answer(value, "value", || Ok(*calibration_parameter(parameter)?.of(&mut calibration()?))) }
}

/// Reads the highest frequency that matters in the selected modes, `time_left` before a bound orbit merges. That is a
/// Newtonian estimate, and needs no solve.
///
/// With 0 it is that of the whole signal, 1.5 times its highest ringdown frequency; a generic orbit is solved for it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_params_top_frequency(
    params: *const seob6_params,
    time_left: f64,
    frequency: *mut f64,
) -> seob6_status {
    unsafe { answer(frequency, "frequency", || shared(params, "params")?.params.top_frequency(time_left)) }
}
