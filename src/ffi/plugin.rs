//! The descriptor for plugin hosts.

use super::fourier::*;
use super::lal::{Generator, NAME, seob6_lal_generator};
use super::options::*;
use super::params::*;
use super::positional::seob6_choose_td_waveform;
use super::sampling::*;
use super::status::{SEOB6_VERSION, seob6_last_error, seob6_status};
use super::waveform::*;
use libc::c_char;

/// The layout of seob6_plugin. Later releases only append fields, and leave this number alone.
pub const SEOB6_PLUGIN_ABI: u32 = 1;

/// The plugin gives polarizations in the time domain.
pub const SEOB6_CAN_TIME_DOMAIN: u32 = 1;
/// The plugin gives polarizations in the frequency domain.
pub const SEOB6_CAN_FREQUENCY_DOMAIN: u32 = 2;
/// The plugin gives single modes, and higher ones than (2,2).
pub const SEOB6_CAN_MODES: u32 = 4;
/// The plugin takes spins along the orbital angular momentum.
pub const SEOB6_CAN_ALIGNED_SPINS: u32 = 8;
/// The plugin takes eccentric orbits.
pub const SEOB6_CAN_ECCENTRIC: u32 = 16;
/// The plugin takes captures and scatterings.
pub const SEOB6_CAN_UNBOUND: u32 = 32;
/// The plugin takes options by key.
pub const SEOB6_CAN_KEYS: u32 = 64;
/// The plugin gives spectra at any frequencies.
pub const SEOB6_CAN_ANY_FREQUENCIES: u32 = 128;
/// The plugin takes spins in any direction, for bound orbits.
pub const SEOB6_CAN_PRECESSION: u32 = 256;

/// All that a host needs after one dlsym. Each function is the one of that name with the prefix seob6_.
#[repr(C)]
#[rustfmt::skip]
pub struct seob6_plugin {
    /// SEOB6_PLUGIN_ABI.
    pub abi: u32,
    /// Of this struct in the running library, in bytes; a field exists if it lies within.
    pub size: u32,
    /// As seob6_version.
    pub version: u32,
    /// SEOB6_CAN_* flags.
    pub capabilities: u32,
    /// The approximant's name, "SEOBNRv6EHM".
    pub name: *const c_char,
    pub last_error: unsafe extern "C" fn() -> *const c_char,
    pub params_new: unsafe extern "C" fn() -> *mut seob6_params,
    pub params_free: unsafe extern "C" fn(*mut seob6_params),
    pub params_set_units: unsafe extern "C" fn(*mut seob6_params, i32) -> seob6_status,
    pub params_set_binary: unsafe extern "C" fn(*mut seob6_params, f64, f64, f64, f64) -> seob6_status,
    pub params_set_bound_orbit: unsafe extern "C" fn(*mut seob6_params, f64, f64, f64, i32) -> seob6_status,
    pub params_set_generic_orbit: unsafe extern "C" fn(*mut seob6_params, f64, f64, f64, i32) -> seob6_status,
    pub params_set_accuracy: unsafe extern "C" fn(*mut seob6_params, i32) -> seob6_status,
    pub params_set_reference_frequency: unsafe extern "C" fn(*mut seob6_params, f64) -> seob6_status,
    pub params_set_modes: unsafe extern "C" fn(*mut seob6_params, usize, *const i32) -> seob6_status,
    pub params_set_backward_time: unsafe extern "C" fn(*mut seob6_params, f64) -> seob6_status,
    pub params_set_scattering_end: unsafe extern "C" fn(*mut seob6_params, f64) -> seob6_status,
    pub params_set_taper: unsafe extern "C" fn(*mut seob6_params, f64, i32) -> seob6_status,
    pub waveform_new: unsafe extern "C" fn() -> *mut seob6_waveform,
    pub waveform_free: unsafe extern "C" fn(*mut seob6_waveform),
    pub waveform_solve: unsafe extern "C" fn(*mut seob6_waveform, *const seob6_params) -> seob6_status,
    pub waveform_get: unsafe extern "C" fn(*const seob6_waveform, i32, *mut f64) -> seob6_status,
    pub waveform_length: unsafe extern "C" fn(*const seob6_waveform, f64, *mut usize) -> seob6_status,
    pub waveform_mode: unsafe extern "C" fn(
        *const seob6_waveform, i32, i32, f64, f64, f64, usize, *mut f64,
    ) -> seob6_status,
    pub waveform_polarizations: unsafe extern "C" fn(
        *const seob6_waveform, f64, f64, f64, f64, f64, f64, usize, *mut f64, *mut f64,
    ) -> seob6_status,
    pub waveform_tapered_polarizations: unsafe extern "C" fn(
        *const seob6_waveform, f64, f64, f64, f64, f64, f64, usize, *mut f64, *mut f64,
    ) -> seob6_status,
    pub fourier_new: unsafe extern "C" fn() -> *mut seob6_fourier,
    pub fourier_free: unsafe extern "C" fn(*mut seob6_fourier),
    pub fourier_polarizations: unsafe extern "C" fn(
        *mut seob6_fourier, *const seob6_waveform, f64, f64, f64, f64, f64, usize, *mut f64, *mut f64, *mut u32,
    ) -> seob6_status,
    pub choose_td_waveform: unsafe extern "C" fn(
        *mut f64, *mut f64, usize, *mut usize, *mut f64, f64, f64, f64, f64, f64, f64, f64, f64, f64, f64, f64, f64,
        f64, f64, f64, f64, f64,
    ) -> seob6_status,
    pub lal_generator: unsafe extern "C" fn() -> *const Generator,
    pub options_new: unsafe extern "C" fn() -> *mut seob6_options,
    pub options_free: unsafe extern "C" fn(*mut seob6_options),
    pub options_set_number: unsafe extern "C" fn(*mut seob6_options, *const c_char, f64) -> seob6_status,
    pub options_set_text: unsafe extern "C" fn(*mut seob6_options, *const c_char, *const c_char) -> seob6_status,
    pub options_apply: unsafe extern "C" fn(*const seob6_options, i32, *mut seob6_params) -> seob6_status,
    pub options_view: unsafe extern "C" fn(*const seob6_options, *mut seob6_view) -> seob6_status,
    pub options_get_number: unsafe extern "C" fn(*const seob6_options, *const c_char, *mut f64) -> seob6_status,
    pub fourier_polarizations_at: unsafe extern "C" fn(
        *mut seob6_fourier, *const seob6_waveform, f64, f64, f64, f64, *const f64, usize, *mut f64, *mut f64,
    ) -> seob6_status,
    pub fourier_mode_at: unsafe extern "C" fn(
        *mut seob6_fourier, *const seob6_waveform, i32, i32, f64, *const f64, usize, *mut f64,
    ) -> seob6_status,
    pub params_set_in_plane_spins: unsafe extern "C" fn(*mut seob6_params, f64, f64, f64, f64) -> seob6_status,
}

/// The plugin descriptor, which lives as long as the process.
#[unsafe(no_mangle)]
pub extern "C" fn seob6_plugin_descriptor() -> *const seob6_plugin {
    &const {
        seob6_plugin {
            abi: SEOB6_PLUGIN_ABI,
            size: size_of::<seob6_plugin>() as u32,
            version: SEOB6_VERSION,
            capabilities: SEOB6_CAN_TIME_DOMAIN
                | SEOB6_CAN_FREQUENCY_DOMAIN
                | SEOB6_CAN_MODES
                | SEOB6_CAN_ALIGNED_SPINS
                | SEOB6_CAN_ECCENTRIC
                | SEOB6_CAN_UNBOUND
                | SEOB6_CAN_KEYS
                | SEOB6_CAN_ANY_FREQUENCIES
                | SEOB6_CAN_PRECESSION,
            name: NAME.as_ptr(),
            last_error: seob6_last_error,
            params_new: seob6_params_new,
            params_free: seob6_params_free,
            params_set_units: seob6_params_set_units,
            params_set_binary: seob6_params_set_binary,
            params_set_bound_orbit: seob6_params_set_bound_orbit,
            params_set_generic_orbit: seob6_params_set_generic_orbit,
            params_set_accuracy: seob6_params_set_accuracy,
            params_set_reference_frequency: seob6_params_set_reference_frequency,
            params_set_modes: seob6_params_set_modes,
            params_set_backward_time: seob6_params_set_backward_time,
            params_set_scattering_end: seob6_params_set_scattering_end,
            params_set_taper: seob6_params_set_taper,
            waveform_new: seob6_waveform_new,
            waveform_free: seob6_waveform_free,
            waveform_solve: seob6_waveform_solve,
            waveform_get: seob6_waveform_get,
            waveform_length: seob6_waveform_length,
            waveform_mode: seob6_waveform_mode,
            waveform_polarizations: seob6_waveform_polarizations,
            waveform_tapered_polarizations: seob6_waveform_tapered_polarizations,
            fourier_new: seob6_fourier_new,
            fourier_free: seob6_fourier_free,
            fourier_polarizations: seob6_fourier_polarizations,
            choose_td_waveform: seob6_choose_td_waveform,
            lal_generator: seob6_lal_generator,
            options_new: seob6_options_new,
            options_free: seob6_options_free,
            options_set_number: seob6_options_set_number,
            options_set_text: seob6_options_set_text,
            options_apply: seob6_options_apply,
            options_view: seob6_options_view,
            options_get_number: seob6_options_get_number,
            fourier_polarizations_at: seob6_fourier_polarizations_at,
            fourier_mode_at: seob6_fourier_mode_at,
            params_set_in_plane_spins: seob6_params_set_in_plane_spins,
        }
    }
}
