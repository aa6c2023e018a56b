//! Options by their keys.

use super::constants::*;
use super::params::seob6_params;
use super::pointers::{choice, exclusive, free_handle, new_handle, output, shared, text};
use super::status::{attempt, guard, seob6_status, write_text};
use crate::error::require;
use crate::options::describe;
use crate::{Domain, Options, View};
use libc::c_char;

/// A configuration by the keys of docs/keys.md, which may be set in any order. LAL, Python and the command line read
/// theirs through this handle.
#[derive(Default)]
pub struct seob6_options(Options);

/// Where the source is seen from, as the sampling functions take it.
#[repr(C)]
pub struct seob6_view {
    pub distance: f64,
    pub inclination: f64,
    pub phi_ref: f64,
    pub long_asc_nodes: f64,
}

/// New options with nothing set; NULL if memory is short. Their units are SI unless the key units says otherwise.
#[unsafe(no_mangle)]
pub extern "C" fn seob6_options_new() -> *mut seob6_options {
    new_handle()
}

/// Frees the options; NULL does nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_options_free(options: *mut seob6_options) {
    unsafe { free_handle(options) }
}

/// Sets an option. The same key again replaces its value, whereas an alias must agree with it.
///
/// SEOB6_ERR_KEY says that the model does not read the key, and a program with keys of its own may go on. If the key
/// looks like an option that is then left unset, seob6_options_apply fails.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_options_set_number(
    options: *mut seob6_options,
    key: *const c_char,
    value: f64,
) -> seob6_status {
    guard(|| unsafe { exclusive(options, "options")?.0.set_number(&text(key, "key")?, value).map(drop) })
}

/// The same from text: a number, a flag, words or a list of modes. Empty text and "None" set nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_options_set_text(
    options: *mut seob6_options,
    key: *const c_char,
    value: *const c_char,
) -> seob6_status {
    guard(|| unsafe { exclusive(options, "options")?.0.set_text(&text(key, "key")?, &text(value, "value")?).map(drop) })
}

/// Adds the options of another source. Where both have one they must agree, as aliases must.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_options_add(options: *mut seob6_options, other: *const seob6_options) -> seob6_status {
    guard(|| unsafe {
        let other = shared(other, "other")?.0.clone();
        exclusive(options, "options")?.0.add(&other).map(drop)
    })
}

/// Checks the options as a whole, and replaces all of `params` but its progress callback by what they ask for.
/// `domain` is SEOB6_TIME_DOMAIN or SEOB6_FREQUENCY_DOMAIN.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_options_apply(
    options: *const seob6_options,
    domain: i32,
    params: *mut seob6_params,
) -> seob6_status {
    let domains = [(SEOB6_TIME_DOMAIN, Domain::Time), (SEOB6_FREQUENCY_DOMAIN, Domain::Frequency)];
    guard(|| unsafe {
        let domain = choice("domain", domain, "SEOB6_TIME_DOMAIN and SEOB6_FREQUENCY_DOMAIN", &domains)?;
        exclusive(params, "params")?.params = shared(options, "options")?.0.params(domain)?;
        Ok(())
    })
}

/// Reads the view that the options give, in the units of the parameters. The distance must be set.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_options_view(options: *const seob6_options, view: *mut seob6_view) -> seob6_status {
    guard(|| unsafe {
        let View { distance, inclination, phi_ref, long_asc_nodes } = shared(options, "options")?.0.view()?;
        *exclusive(view, "view")? = seob6_view { distance, inclination, phi_ref, long_asc_nodes };
        Ok(())
    })
}

/// Reads a numeric option by any of its names, such as deltaT. If it is not set, `value` keeps the default that you
/// have put there. mass1 and mass2 also follow from the other masses.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_options_get_number(
    options: *const seob6_options,
    key: *const c_char,
    value: *mut f64,
) -> seob6_status {
    guard(|| unsafe {
        let value = exclusive(value, "value")?;
        *value = shared(options, "options")?.0.number(&text(key, "key")?)?.unwrap_or(*value);
        Ok(())
    })
}

/// Copies any option into `size` bytes as text, which is empty if it is not set.
///
/// The modes and the anomaly's type are always those in effect: "22,21" and the like, and "relativistic" or "mean".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_options_get_text(
    options: *const seob6_options,
    key: *const c_char,
    size: usize,
    value: *mut c_char,
) -> seob6_status {
    guard(|| unsafe {
        let found = shared(options, "options")?.0.text(&text(key, "key")?)?;
        require(size > found.len(), "size", size as f64, &format!("be at least {}", found.len() + 1))?;
        write_text(output(value.cast(), size, "value")?, &found);
        Ok(())
    })
}

unsafe fn described(key: *const c_char, column: usize) -> *const c_char {
    let found = attempt(|| unsafe { text(key, "key") }.map(|key| describe(&key)));
    found.ok().flatten().map_or(std::ptr::null(), |columns| columns[column].as_ptr())
}

/// The first name of the option that `key` sets. It is empty for any other key that the library knows, such as an effect
/// that the model lacks, and NULL for an unknown one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_option_name(key: *const c_char) -> *const c_char {
    unsafe { described(key, 0) }
}

/// The same for its unit under units = physical: "solMass", "Mpc", "Hz", "s", "rad", or empty.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_option_unit(key: *const c_char) -> *const c_char {
    unsafe { described(key, 1) }
}
