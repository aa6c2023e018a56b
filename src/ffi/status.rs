//! Status codes and the last error.

use super::floating_point::in_default_environment;
use crate::error::{Error, Result, catch_panic, panic_is_caught};
use libc::c_char;
use std::cell::RefCell;
use std::io::Write;
use std::sync::atomic::{AtomicBool, Ordering};

/// The result of a call. Any value other than SEOB6_OK is a failure, including values that a later release adds.
pub type seob6_status = i32;

/// Success. No output is ever NaN or infinite.
pub const SEOB6_OK: seob6_status = 0;
/// The call makes no sense: a value out of range, a NULL pointer, an unsolved handle, a quantity that does not exist.
pub const SEOB6_ERR_ARGUMENT: seob6_status = 1;
/// The model has no signal for these parameters; a sampler should skip them. See seob6_waveform_refusal.
pub const SEOB6_ERR_DOMAIN: seob6_status = 2;
/// The signal would be longer than the limits allow. See seob6_params_set_limits.
pub const SEOB6_ERR_LIMIT: seob6_status = 3;
/// The progress callback asked to stop.
pub const SEOB6_ERR_CANCELLED: seob6_status = 4;
/// An allocation failed. Every handle can still be used.
pub const SEOB6_ERR_MEMORY: seob6_status = 5;
/// A fault of this library.
pub const SEOB6_ERR_INTERNAL: seob6_status = 6;
/// An option's key is one that the model does not read, or one that it needs is missing.
pub const SEOB6_ERR_KEY: seob6_status = 7;

/// The version of this header: 10000 major + 100 minor + patch.
pub const SEOB6_VERSION: u32 = 10100;

// A fixed buffer can report a failed allocation, and leaves nothing to free.
thread_local! {
    static MESSAGE: RefCell<[u8; 1024]> = const { RefCell::new([0; 1024]) };
}

/// The message of this thread's last failure: the value, the rule and the remedy.
///
/// Never NULL; empty before any failure; valid until this thread's next failure.
#[unsafe(no_mangle)]
pub extern "C" fn seob6_last_error() -> *const c_char {
    MESSAGE.with(|message| message.as_ptr().cast())
}

/// The version of the library that is running, in the form of SEOB6_VERSION.
#[unsafe(no_mangle)]
pub extern "C" fn seob6_version() -> u32 {
    SEOB6_VERSION
}

pub(super) fn status_of(error: &Error) -> seob6_status {
    match error {
        Error::Argument(_) => SEOB6_ERR_ARGUMENT,
        Error::Key(_) => SEOB6_ERR_KEY,
        Error::Domain(..) => SEOB6_ERR_DOMAIN,
        Error::Limit(_) => SEOB6_ERR_LIMIT,
        Error::Cancelled => SEOB6_ERR_CANCELLED,
        Error::Memory => SEOB6_ERR_MEMORY,
        Error::Internal(_) => SEOB6_ERR_INTERNAL,
    }
}

/// Writes as much of `text` as fits before a terminating NUL.
pub(super) fn write_text(buffer: &mut [u8], text: &dyn std::fmt::Display) {
    let Some(room) = buffer.len().checked_sub(1) else { return };
    let mut rest = &mut buffer[..room];
    // The only possible error is that the text is cut short.
    let _ = write!(rest, "{text}");
    let length = room - rest.len();
    buffer[length] = 0;
}

/// The library never prints, so a panic inside one of its calls is left to the status. Others are reported as before.
fn silence_own_panics() {
    static DONE: AtomicBool = AtomicBool::new(false);
    if !DONE.load(Ordering::Relaxed) && !std::thread::panicking() && !DONE.swap(true, Ordering::Relaxed) {
        let previous = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |info| {
            if !panic_is_caught() {
                previous(info);
            }
        }));
    }
}

/// Runs the body of an exported function: in the default floating-point environment, with panics stopped, and
/// with the message of a failure recorded.
pub(super) fn attempt<T>(body: impl FnOnce() -> Result<T>) -> Result<T> {
    let (mut body, mut value) = (Some(body), None);
    protected(&mut || body.take().map_or(Ok(()), |body| body().map(|result| value = Some(result))))?;
    value.ok_or_else(|| Error::Internal("a call did not run".into()))
}

/// Not generic, so that it is compiled once for all the functions.
fn protected(body: &mut dyn FnMut() -> Result<()>) -> Result<()> {
    silence_own_panics();
    let result = in_default_environment(|| catch_panic(body));
    result.inspect_err(|error| MESSAGE.with_borrow_mut(|message| write_text(message, error)))
}

pub(super) fn guard(body: impl FnOnce() -> Result<()>) -> seob6_status {
    attempt(body).map_or_else(|error| status_of(&error), |()| SEOB6_OK)
}
