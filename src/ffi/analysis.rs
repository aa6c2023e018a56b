//! Mismatches, the eccentric fit and the calibration likelihood.

use super::params::{reporter, seob6_params, seob6_progress};
use super::pointers::{exclusive, free_handle, input, new_handle, shared};
use super::status::{guard, seob6_status};
use crate::analysis::{Match, Metric, ModePair, calibration_likelihood, fit_eccentric};
use crate::error::{Result, require};
use crate::{Complex64, MODES};
use libc::c_void;

/// How two signals are compared: noise curve, frequency band and taper. Many threads may use one while none sets it.
#[derive(Default)]
pub struct seob6_metric(Metric);

/// How well two signals agree, when both start at time zero.
#[repr(C)]
pub struct seob6_match {
    /// 1 minus the largest overlap over time (finer than a sample) and phase.
    pub mismatch: f64,
    /// The overlap of the signals as they are, from -1 to 1.
    pub overlap: f64,
    /// a(t) is closest to b(t - time_shift) exp(i phase_shift).
    pub time_shift: f64,
    /// For strains, it turns the positive frequencies.
    pub phase_shift: f64,
}

/// The best eccentric fit.
#[repr(C)]
pub struct seob6_fit {
    pub eccentricity: f64,
    pub f22_start: f64,
    /// Of the (2,2) mode.
    pub mismatch: f64,
}

/// The calibration likelihood and its two ingredients.
#[repr(C)]
pub struct seob6_likelihood {
    /// -(mismatch/sigma)^2/2 - (merger_time_error/5)^2/2, with sigma = 1e-4 without spins and 5e-4 with them.
    pub log_likelihood: f64,
    /// The largest over the masses.
    pub mismatch: f64,
    /// The model's (2,2) peak minus the target's, in M, once their early phases are aligned.
    pub merger_time_error: f64,
}

/// A new metric with flat noise, all frequencies and no taper; NULL if memory is short.
#[unsafe(no_mangle)]
pub extern "C" fn seob6_metric_new() -> *mut seob6_metric {
    new_handle()
}

/// Frees the metric; NULL does nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_metric_free(metric: *mut seob6_metric) {
    unsafe { free_handle(metric) }
}

unsafe fn set(metric: *mut seob6_metric, change: impl FnOnce(&mut Metric) -> Result<&mut Metric>) -> seob6_status {
    guard(|| change(&mut unsafe { exclusive(metric, "metric") }?.0).map(drop))
}

/// Copies a power spectral density at `n` ascending frequencies; n = 0 means flat noise. It is interpolated linearly.
/// Frequencies outside the curve, or next to a zero in it, are left out.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_metric_set_noise(
    metric: *mut seob6_metric,
    n: usize,
    frequencies: *const f64,
    psd: *const f64,
) -> seob6_status {
    unsafe { set(metric, |m| m.set_noise(input(frequencies, n, "frequencies")?, input(psd, n, "psd")?)) }
}

/// Keeps the frequencies with f_min <= |f| < f_max; `f_max` may be INFINITY.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_metric_set_band(metric: *mut seob6_metric, f_min: f64, f_max: f64) -> seob6_status {
    unsafe { set(metric, |m| m.set_band(f_min, f_max)) }
}

/// Applies Planck ramps of these durations to the start and the end of each signal.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_metric_set_taper(metric: *mut seob6_metric, rise: f64, fall: f64) -> seob6_status {
    unsafe { set(metric, |m| m.set_taper(rise, fall)) }
}

/// Pads the signals with zeros to this many samples. The default, 0, pads enough that no time shift wraps around.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_metric_set_length(metric: *mut seob6_metric, samples: usize) -> seob6_status {
    unsafe { set(metric, |m| m.set_length(samples)) }
}

unsafe fn compare(
    metric: *const seob6_metric,
    result: *mut seob6_match,
    body: impl FnOnce(&Metric) -> Result<Match>,
) -> seob6_status {
    guard(|| unsafe {
        let result = exclusive(result, "result")?;
        let Match { mismatch, overlap, time_shift, phase_shift } = body(&shared(metric, "metric")?.0)?;
        *result = seob6_match { mismatch, overlap, time_shift, phase_shift };
        Ok(())
    })
}

/// Compares two real strains of `n_a` and `n_b` samples with step `dt`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_match_strains(
    metric: *const seob6_metric,
    dt: f64,
    n_a: usize,
    a: *const f64,
    n_b: usize,
    b: *const f64,
    result: *mut seob6_match,
) -> seob6_status {
    unsafe { compare(metric, result, |m| m.match_strains(input(a, n_a, "a")?, input(b, n_b, "b")?, dt)) }
}

/// Compares two complex modes (2 n_a and 2 n_b doubles) with step `dt`, over both signs of the frequency.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_match_modes(
    metric: *const seob6_metric,
    dt: f64,
    n_a: usize,
    a: *const f64,
    n_b: usize,
    b: *const f64,
    result: *mut seob6_match,
) -> seob6_status {
    unsafe { compare(metric, result, |m| m.match_modes(input(a.cast(), n_a, "a")?, input(b.cast(), n_b, "b")?, dt)) }
}

/// The sky-and-polarization-averaged, SNR-weighted mismatch of two sets of modes, seen at `inclination`.
///
/// `lm` holds `n_modes` pairs (l, m) with m > 0. `signal_modes` holds those modes one after another, each of `n_signal`
/// complex samples, and `template_modes` likewise.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_sky_averaged_mismatch(
    metric: *const seob6_metric,
    dt: f64,
    inclination: f64,
    n_modes: usize,
    lm: *const i32,
    n_signal: usize,
    signal_modes: *const f64,
    n_template: usize,
    template_modes: *const f64,
    mismatch: *mut f64,
) -> seob6_status {
    guard(|| unsafe {
        require(n_modes <= MODES.len(), "n_modes", n_modes as f64, &format!("be at most {}", MODES.len()))?;
        let (mismatch, modes) = (exclusive(mismatch, "mismatch")?, input(lm.cast::<[i32; 2]>(), n_modes, "lm")?);
        let signal = input(signal_modes.cast::<Complex64>(), n_signal.saturating_mul(n_modes), "signal_modes")?;
        let template = input(template_modes.cast(), n_template.saturating_mul(n_modes), "template_modes")?;
        let pair = |(i, &[l, m]): (usize, &[i32; 2])| ModePair {
            mode: (l, m),
            signal: &signal[i * n_signal..][..n_signal],
            template: &template[i * n_template..][..n_template],
        };
        let pairs: Vec<_> = modes.iter().enumerate().map(pair).collect();
        *mismatch = shared(metric, "metric")?.0.sky_averaged_mismatch(&pairs, dt, inclination)?;
        Ok(())
    })
}

/// Finds the eccentricity and start frequency, within the two ranges, that best reproduce the (2,2) mode `target`
/// (2n doubles, step `dt`).
///
/// `params` gives the binary, the units and a bound orbit, whose anomaly is kept. The model is cut or continued to the
/// target's time to the merger. `progress` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_fit_eccentric(
    params: *const seob6_params,
    metric: *const seob6_metric,
    dt: f64,
    n: usize,
    target: *const f64,
    e_min: f64,
    e_max: f64,
    f_min: f64,
    f_max: f64,
    progress: seob6_progress,
    user_data: *mut c_void,
    result: *mut seob6_fit,
) -> seob6_status {
    guard(|| unsafe {
        let (params, metric) = (&shared(params, "params")?.params, &shared(metric, "metric")?.0);
        let (result, target) = (exclusive(result, "result")?, input(target.cast(), n, "target")?);
        let fit = fit_eccentric(
            params,
            metric,
            target,
            dt,
            (e_min, e_max),
            (f_min, f_max),
            &mut reporter(progress, user_data),
        )?;
        *result = seob6_fit { eccentricity: fit.eccentricity, f22_start: fit.f22_start, mismatch: fit.mismatch };
        Ok(())
    })
}

/// The paper's calibration likelihood of `params`, in geometric units, given the quasi-circular (2,2) mode `target`
/// (2n doubles, step `dt` in M).
///
/// The metric's noise curve and band are in Hz, and its taper in M. For each of the `n_masses` total masses, in solar
/// masses, the band starts no lower than `f_floor` in 1/M; the paper takes 1.35 times the target's start frequency.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_calibration_likelihood(
    params: *const seob6_params,
    metric: *const seob6_metric,
    dt: f64,
    n: usize,
    target: *const f64,
    f_floor: f64,
    n_masses: usize,
    masses: *const f64,
    result: *mut seob6_likelihood,
) -> seob6_status {
    guard(|| unsafe {
        let (result, masses) = (exclusive(result, "result")?, input(masses, n_masses, "masses")?);
        let (params, target) = (&shared(params, "params")?.params, input(target.cast(), n, "target")?);
        let found = calibration_likelihood(params, &shared(metric, "metric")?.0, target, dt, f_floor, masses)?;
        let (log_likelihood, mismatch, merger_time_error) =
            (found.log_likelihood, found.mismatch, found.merger_time_error);
        *result = seob6_likelihood { log_likelihood, mismatch, merger_time_error };
        Ok(())
    })
}
