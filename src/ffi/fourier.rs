//! Sampling in the frequency domain.

use super::constants::SEOB6_WARN_SIGNAL_CUT;
use super::pointers::{exclusive, free_handle, new_handle, polarization_buffers, shared};
use super::status::{guard, seob6_status};
use super::waveform::{seob6_waveform, warning_flags};
use crate::{Fourier, View, frequency_bins};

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
    guard(|| {
        *unsafe { exclusive(n, "n") }? = frequency_bins(delta_f, f_max)?;
        Ok(())
    })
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
        let (fourier, waveform) = (&mut exclusive(fourier, "fourier")?.0, &shared(waveform, "waveform")?.0);
        let warnings = (!warnings.is_null()).then(|| exclusive(warnings, "warnings")).transpose()?;
        let [hplus, hcross] = polarization_buffers(hplus.cast(), hcross.cast(), n)?;
        let view = View { distance, inclination, phi_ref, long_asc_nodes };
        let cut = fourier.polarizations(waveform, &view, delta_f, hplus, hcross)?;
        if let Some(warnings) = warnings {
            *warnings = warning_flags(waveform.summary()?.warnings) | (u32::from(cut) * SEOB6_WARN_SIGNAL_CUT);
        }
        Ok(())
    })
}
