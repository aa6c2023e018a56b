//! The LALSimulation approximant. LAL's symbols are found at run time in a LAL that the host has loaded.

/// cbindgen:ignore
mod call_stack;
mod conditioning;
mod dictionary;
mod generate;
mod layout;
mod request;
mod symbols;

pub(super) use layout::{Generator, NAME};

use super::pointers::exclusive;
use super::status::{attempt, guard, seob6_status};
use crate::error::{Error, Result};
use layout::SLOT;
use libc::c_char;
use std::ffi::CStr;
use std::sync::{Mutex, PoisonError};
use symbols::{Lal, Library};

/// The slots that hold the template, each with what it held before.
static REGISTERED: Mutex<Vec<(usize, usize)>> = Mutex::new(Vec::new());

/// The template for XLALCreateSimInspiralGenerator, or NULL if the process has not loaded LALSimulation.
///
/// **meanPerAno is the relativistic anomaly** unless the key radial_anomaly_type is "mean_anomaly". See docs/lal.md.
#[unsafe(no_mangle)]
pub extern "C" fn seob6_lal_generator() -> *const Generator {
    attempt(Lal::get).map_or(std::ptr::null(), |_| &raw const generate::TEMPLATE)
}

/// Puts the generator into LAL's table, in the slot of ExternalPython, and stores that number in `approximant` for
/// XLALSimInspiralChooseTDWaveform and its kin.
///
/// `library` is NULL, or the path of the loaded file whose table is meant; Python's lalsimulation has its own. The write
/// is process-wide and LAL does not lock it, so call this before other threads use LAL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_lal_register(library: *const c_char, approximant: *mut i32) -> seob6_status {
    guard(|| unsafe {
        let approximant = exclusive(approximant, "approximant")?;
        let library = if library.is_null() { Library::find() } else { Library::named(CStr::from_ptr(library)) }?;
        Lal::bind(&library)?;
        let (number, slot) = borrowed_slot(&library)?;
        let template = (&raw const generate::TEMPLATE).expose_provenance();
        let mut registered = REGISTERED.lock().unwrap_or_else(PoisonError::into_inner);
        if *slot != template {
            registered.push((slot.expose_provenance(), slot.replace(template)));
        }
        *approximant = number;
        Ok(())
    })
}

/// Gives back every slot that seob6_lal_register took. Generators made in between keep working.
#[unsafe(no_mangle)]
pub extern "C" fn seob6_lal_unregister() -> seob6_status {
    guard(|| {
        let registered = std::mem::take(&mut *REGISTERED.lock().unwrap_or_else(PoisonError::into_inner));
        for (slot, previous) in registered.into_iter().rev() {
            // SAFETY: the table's library stays loaded, since its handle is never closed.
            let slot = unsafe { &mut *std::ptr::with_exposed_provenance_mut::<usize>(slot) };
            // Another plugin may have taken the slot since.
            if *slot == (&raw const generate::TEMPLATE).addr() {
                *slot = previous;
            }
        }
        Ok(())
    })
}

/// The number of [`SLOT`], which varies by release, and its place in the table.
unsafe fn borrowed_slot(library: &Library) -> Result<(i32, *mut usize)> {
    unsafe {
        let lookup: unsafe extern "C" fn(*const c_char) -> i32 =
            library.symbol(c"XLALSimInspiralGetApproximantFromString")?;
        let table: *mut usize = library.symbol(c"lalSimInspiralGeneratorTemplates")?;
        let number = lookup(SLOT.as_ptr());
        let missing =
            |_| Error::Argument("this LALSimulation has no slot ExternalPython: use seob6_lal_generator".into());
        Ok((number, table.add(usize::try_from(number).map_err(missing)?)))
    }
}
