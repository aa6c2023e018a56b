//! Sampling in the frequency domain.

use super::constants::SEOB6_WARN_SIGNAL_CUT;
use super::harmonics::seob6_harmonics;
use super::pointers::{
    answer, apart, exclusive, free_handle, input, new_handle, output, polarization_buffers, shared, unequal_apart,
};
use super::status::{guard, seob6_status};
use super::waveform::{seob6_waveform, warning_flags};
use crate::error::Result;
use crate::{Complex64, Fourier, Response, View, Waveform, frequency_bins};

/// FFT plans and buffers that are reused from call to call. Use one for each thread.
#[derive(Default)]
pub struct seob6_fourier(Fourier);

/// A new workspace; NULL if memory is short.
#[unsafe(no_mangle)]
pub extern "C" fn seob6_fourier_new() -> *mut seob6_fourier {
    new_handle()
}

/// Frees the workspace; NULL does nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_fourier_free(fourier: *mut seob6_fourier) {
    unsafe { free_handle(fourier) }
}

/// The number of bins k delta_f from 0 to `f_max` inclusive.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_fourier_length(delta_f: f64, f_max: f64, n: *mut usize) -> seob6_status {
    unsafe { answer(n, "n", || frequency_bins(delta_f, f_max)) }
}

/// The transforms, integral of h(t) exp(-2 pi i f t) dt, of the tapered polarizations at f = k delta_f for k < n, into
/// `hplus` and `hcross` (2n doubles each). The peak is at t = 0.
///
/// `warnings` may be NULL. It gets the signal's flags, with SEOB6_WARN_SIGNAL_CUT if the signal outlasts 1/delta_f.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_fourier_polarizations(
    fourier: *mut seob6_fourier,
    waveform: *const seob6_waveform,
    distance: f64,
    inclination: f64,
    phi_ref: f64,
    long_asc_nodes: f64,
    delta_f: f64,
    n: usize,
    hplus: *mut f64,
    hcross: *mut f64,
    warnings: *mut u32,
) -> seob6_status {
    guard(|| unsafe {
        let [hplus, hcross] = polarization_buffers(hplus.cast(), hcross.cast(), n)?;
        let view = View { distance, inclination, phi_ref, long_asc_nodes };
        on_grid(fourier, waveform, warnings, |fourier, w| fourier.polarizations(w, &view, delta_f, hplus, hcross))
    })
}

/// The same quantity at `n` frequencies that are finite and not negative, in any order, with repeats allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_fourier_polarizations_at(
    fourier: *mut seob6_fourier,
    waveform: *const seob6_waveform,
    distance: f64,
    inclination: f64,
    phi_ref: f64,
    long_asc_nodes: f64,
    frequencies: *const f64,
    n: usize,
    hplus: *mut f64,
    hcross: *mut f64,
) -> seob6_status {
    guard(|| unsafe {
        let (hplus, hcross) = (hplus.cast::<Complex64>(), hcross.cast::<Complex64>());
        apart(frequencies, hplus, n, "frequencies and hplus")?;
        apart(frequencies, hcross, n, "frequencies and hcross")?;
        let (frequencies, [hplus, hcross]) =
            (input(frequencies, n, "frequencies")?, polarization_buffers(hplus, hcross, n)?);
        let (fourier, waveform) = handles(fourier, waveform)?;
        let view = View { distance, inclination, phi_ref, long_asc_nodes };
        fourier.polarizations_at(waveform, &view, frequencies, hplus, hcross)
    })
}

/// The transform of one tapered mode, any that seob6_waveform_mode gives, into `re_im` (2n doubles).
///
/// `n` is odd, and element k is at f = (k - (n - 1)/2) delta_f. `warnings` is set as by seob6_fourier_polarizations.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_fourier_mode(
    fourier: *mut seob6_fourier,
    waveform: *const seob6_waveform,
    l: i32,
    m: i32,
    distance: f64,
    delta_f: f64,
    n: usize,
    re_im: *mut f64,
    warnings: *mut u32,
) -> seob6_status {
    guard(|| unsafe {
        let mode = output(re_im.cast(), n, "re_im")?;
        on_grid(fourier, waveform, warnings, |fourier, waveform| fourier.mode(waveform, l, m, distance, delta_f, mode))
    })
}

/// The same quantity at `n` finite frequencies of either sign, in any order. A mode with m > 0 lies mostly at negative
/// frequencies.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_fourier_mode_at(
    fourier: *mut seob6_fourier,
    waveform: *const seob6_waveform,
    l: i32,
    m: i32,
    distance: f64,
    frequencies: *const f64,
    n: usize,
    re_im: *mut f64,
) -> seob6_status {
    guard(|| unsafe {
        let ((frequencies, mode), (fourier, waveform)) = (buffers(frequencies, n, re_im)?, handles(fourier, waveform)?);
        fourier.mode_at(waveform, l, m, distance, frequencies, mode)
    })
}

/// What the harmonics of a mode with m > 0 leave of the conjugate of its transform at -f: the merger, and the ripples
/// of the start and the end. `harmonics` must have been found for this solve of `waveform`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_fourier_remainder_at(
    fourier: *mut seob6_fourier,
    waveform: *const seob6_waveform,
    harmonics: *const seob6_harmonics,
    l: i32,
    m: i32,
    distance: f64,
    frequencies: *const f64,
    n: usize,
    re_im: *mut f64,
) -> seob6_status {
    guard(|| unsafe {
        let ((frequencies, remainder), (fourier, waveform)) =
            (buffers(frequencies, n, re_im)?, handles(fourier, waveform)?);
        fourier.remainder_at(waveform, &shared(harmonics, "harmonics")?.0, (l, m), distance, frequencies, remainder)
    })
}

/// The transform of plus(t) h+(t - delay(t)) + cross(t) hx(t - delay(t)), which a moving detector records, at `n`
/// frequencies that are not negative, into `re_im` (2n doubles).
///
/// The antenna factors and the delay are given at `n_times` rising times from the peak, which must cover the tapered
/// signal. Between those, each is the polynomial through the six nearest values. One time means a detector at rest.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_fourier_detector_at(
    fourier: *mut seob6_fourier,
    waveform: *const seob6_waveform,
    distance: f64,
    inclination: f64,
    phi_ref: f64,
    long_asc_nodes: f64,
    times: *const f64,
    plus: *const f64,
    cross: *const f64,
    delay: *const f64,
    n_times: usize,
    frequencies: *const f64,
    n: usize,
    re_im: *mut f64,
) -> seob6_status {
    guard(|| unsafe {
        let given = |values: *const f64, name: &str| {
            unequal_apart((values, n_times), (re_im.cast::<Complex64>(), n), "the response and re_im")?;
            input(values, n_times, name)
        };
        let (times, delay) = (given(times, "times")?, given(delay, "delay")?);
        let response = Response { times, plus: given(plus, "plus")?, cross: given(cross, "cross")?, delay };
        let ((frequencies, strain), (fourier, waveform)) =
            (buffers(frequencies, n, re_im)?, handles(fourier, waveform)?);
        let view = View { distance, inclination, phi_ref, long_asc_nodes };
        fourier.detector_at(waveform, &view, &response, frequencies, strain)
    })
}

/// The number of samples of seob6_fourier_series that hold the signal.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_fourier_series_length(
    waveform: *const seob6_waveform,
    dt: f64,
    n: *mut usize,
) -> seob6_status {
    unsafe { answer(n, "n", || Fourier::series_length(&shared(waveform, "waveform")?.0, dt)) }
}

/// The tapered polarizations at SEOB6_TAPER_START_TIME + i dt, without what lies above the Nyquist frequency, so that
/// nothing is aliased.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_fourier_series(
    fourier: *mut seob6_fourier,
    waveform: *const seob6_waveform,
    distance: f64,
    inclination: f64,
    phi_ref: f64,
    long_asc_nodes: f64,
    dt: f64,
    n: usize,
    hplus: *mut f64,
    hcross: *mut f64,
) -> seob6_status {
    guard(|| unsafe {
        let ([hplus, hcross], (fourier, waveform)) =
            (polarization_buffers(hplus, hcross, n)?, handles(fourier, waveform)?);
        fourier.series(waveform, &View { distance, inclination, phi_ref, long_asc_nodes }, dt, hplus, hcross)
    })
}

/// The same for one mode, any that seob6_waveform_mode gives, into `re_im` (2n doubles).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_fourier_mode_series(
    fourier: *mut seob6_fourier,
    waveform: *const seob6_waveform,
    l: i32,
    m: i32,
    distance: f64,
    dt: f64,
    n: usize,
    re_im: *mut f64,
) -> seob6_status {
    guard(|| unsafe {
        let (mode, (fourier, waveform)) = (output(re_im.cast(), n, "re_im")?, handles(fourier, waveform)?);
        fourier.mode_series(waveform, l, m, distance, dt, mode)
    })
}

unsafe fn buffers<'a>(frequencies: *const f64, n: usize, re_im: *mut f64) -> Result<(&'a [f64], &'a mut [Complex64])> {
    apart(frequencies, re_im.cast::<Complex64>(), n, "frequencies and re_im")?;
    unsafe { Ok((input(frequencies, n, "frequencies")?, output(re_im.cast(), n, "re_im")?)) }
}

unsafe fn handles<'a>(
    fourier: *mut seob6_fourier,
    waveform: *const seob6_waveform,
) -> Result<(&'a mut Fourier, &'a Waveform)> {
    unsafe { Ok((&mut exclusive(fourier, "fourier")?.0, &shared(waveform, "waveform")?.0)) }
}

/// Runs a transform that says whether the signal outlasts its grid, and reports that with the signal's own flags.
unsafe fn on_grid(
    fourier: *mut seob6_fourier,
    waveform: *const seob6_waveform,
    warnings: *mut u32,
    transform: impl FnOnce(&mut Fourier, &Waveform) -> Result<bool>,
) -> Result<()> {
    let (fourier, waveform) = unsafe { handles(fourier, waveform) }?;
    let warnings = (!warnings.is_null()).then(|| unsafe { exclusive(warnings, "warnings") }).transpose()?;
    let wraps = transform(fourier, waveform)?;
    if let Some(warnings) = warnings {
        *warnings = warning_flags(waveform.summary()?.warnings) | (u32::from(wraps) * SEOB6_WARN_SIGNAL_CUT);
    }
    Ok(())
}
