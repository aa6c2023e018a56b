//! The LALSimulation approximant. LAL's symbols are found at run time in a LAL that the host has loaded.

/// cbindgen:ignore
mod companion;
mod conditioning;
mod dictionary;
mod generator;
mod layout;
mod report;
mod request;
mod series;
/// cbindgen:ignore
mod symbols;

pub(super) use layout::{Generator, NAME};

use super::constants::SEOB6_LAL_APPROXIMANT;
use super::pointers::{answer, shared};
use super::status::{SEOB6_OK, SEOB6_VERSION, attempt, seob6_status};
use crate::error::Error;
use libc::{c_char, c_int, c_void};
use std::ffi::CStr;
use symbols::{Lal, Library};

/// The template for XLALCreateSimInspiralGenerator, or NULL if the process has not loaded a LALSimulation that it knows.
///
/// **meanPerAno is the relativistic anomaly** unless the key radial_anomaly_type is "mean_anomaly". See docs/lal.md.
#[unsafe(no_mangle)]
pub extern "C" fn seob6_lal_generator() -> *const Generator {
    attempt(Lal::get).map_or(std::ptr::null(), |_| &raw const generator::TEMPLATE)
}

/// Checks that libseobnrv6ehm_lal.so stands in front of LAL, and stores the model's number in `approximant`.
///
/// `library` is NULL, or the path of the loaded copy of LALSimulation that is meant; Python's lalsimulation has its own.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_lal_register(library: *const c_char, approximant: *mut i32) -> seob6_status {
    let find = || unsafe {
        let library = if library.is_null() { Library::simulation() } else { Library::named(CStr::from_ptr(library)) }?;
        Lal::bind(&library)?;
        request::keys_of_the_environment()?;
        // Unlike its successor, this one does not call LAL's error handler for a name that it lacks.
        let lookup: unsafe extern "C" fn(*const c_char) -> c_int = library.symbol(c"XLALGetApproximantFromString")?;
        if lookup(NAME.as_ptr()) == SEOB6_LAL_APPROXIMANT {
            return Ok(SEOB6_LAL_APPROXIMANT);
        }
        Err(Error::Argument(
            "LAL does not know SEOBNRv6EHM: libseobnrv6ehm_lal.so must be loaded before it; start the program with \
             `seob6 run --`, or link SEOBNRv6EHM::lal; in Python, call register_with_lal() before anything imports \
             lalsimulation, or start with `python -m seobnrv6ehm run --`"
                .into(),
        ))
    };
    unsafe { answer(approximant, "approximant", find) }
}

/// Does nothing: seob6_lal_register changes nothing in LAL.
#[unsafe(no_mangle)]
pub extern "C" fn seob6_lal_unregister() -> seob6_status {
    SEOB6_OK
}

/// Only for libseobnrv6ehm_lal.so of the same `version`, which hands over each call that is meant for this model.
///
/// A failure gives -1, and is reported in LAL's way.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_lal_answer(version: u32, call: *const c_void) -> i32 {
    report::in_lals_way(|lal| {
        if version != SEOB6_VERSION {
            return Err(Error::Argument(format!(
                "libseobnrv6ehm_lal.so has the version {version}: it must be that of the library beside it, \
                 {SEOB6_VERSION}; install them together"
            )));
        }
        unsafe { shared(call.cast::<companion::Call>(), "call")?.answer(lal) }
    })
}
