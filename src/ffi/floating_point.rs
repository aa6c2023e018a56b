//! The floating-point environment: traps, rounding, flush-to-zero and the exception flags.
//!
//! The engine needs the default one. It computes with infinities and with lanes that it then discards, which would trap,
//! and its argument reductions need rounding to nearest.

use libc::c_int;
use std::cell::Cell;

/// Room for any system's `fenv_t`; that of x86-64 Linux is the largest, with 32 bytes.
#[repr(C, align(16))]
#[derive(Clone, Copy)]
struct Environment([u8; 64]);

unsafe extern "C" {
    fn fegetenv(environment: *mut Environment) -> c_int;
    fn fesetenv(environment: *const Environment) -> c_int;
    fn feholdexcept(environment: *mut Environment) -> c_int;
    fn fesetround(direction: c_int) -> c_int;
}

thread_local! {
    /// The environment of whoever made the innermost call on this thread.
    static CALLERS: Cell<Environment> = const { Cell::new(Environment([0; 64])) };
}

/// Keeps the present environment as the caller's, and sets the default one.
fn enter() {
    /// In glibc and musl.
    const FE_DFL_ENV: *const Environment = std::ptr::without_provenance(usize::MAX);
    const FE_TONEAREST: c_int = 0;
    // SAFETY: the cell has room for a `fenv_t`.
    CALLERS.with(|callers| unsafe {
        if cfg!(target_os = "linux") {
            fegetenv(callers.as_ptr());
            fesetenv(FE_DFL_ENV);
        } else {
            feholdexcept(callers.as_ptr());
            fesetround(FE_TONEAREST);
        }
    });
}

fn leave() {
    // SAFETY: `enter` has filled the cell.
    CALLERS.with(|callers| unsafe { fesetenv(callers.as_ptr()) });
}

/// The compiler knows no environment, and would move arithmetic across a change of it if it could see both.
#[inline(never)]
fn apart<T>(body: impl FnOnce() -> T) -> T {
    body()
}

/// `body` must not unwind.
pub(super) fn in_default_environment<T>(body: impl FnOnce() -> T) -> T {
    let outer = CALLERS.get();
    enter();
    let result = apart(body);
    leave();
    CALLERS.set(outer);
    result
}

/// For a callback, within [`in_default_environment`]. What it does to the environment stays done.
pub(super) fn in_callers_environment<T>(callback: impl FnOnce() -> T) -> T {
    leave();
    let result = apart(callback);
    enter();
    result
}
