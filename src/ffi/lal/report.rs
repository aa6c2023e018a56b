//! Reports failures and warnings in LAL's way, without flooding a sampler's log.

use super::layout::{EDOM, EFAILED, EFUNC, EINVAL, ENOMEM, NAME};
use super::symbols::{Errors, Lal};
use crate::error::{Error, Result};
use crate::ffi::status::{attempt, seob6_last_error};
use libc::c_int;
use std::ffi::CString;
use std::sync::atomic::{AtomicU64, Ordering};

/// So many messages of a kind are printed, and then only the 10th, the 100th and so on.
const PRINTED_IN_FULL: u64 = 5;

static REFUSALS: Tally = Tally(AtomicU64::new(0));
static WARNINGS: Tally = Tally(AtomicU64::new(0));

struct Tally(AtomicU64);

impl Tally {
    /// Counts a message. If that is to be printed, gives the words that follow it.
    fn count(&self) -> Option<String> {
        match self.0.fetch_add(1, Ordering::Relaxed) + 1 {
            ..=PRINTED_IN_FULL => Some(String::new()),
            count if count == 10u64.pow(count.ilog10()) => {
                Some(format!(" ({count} such messages so far; the next to be printed is number {count}0)"))
            }
            _ => None,
        }
    }
}

/// Whether it depends on the binary, so that a sampler should skip the point.
pub(super) fn is_refusal(error: &Error) -> bool {
    matches!(error, Error::Domain(..) | Error::Limit(_))
}

/// LAL prints it if its debug level asks for warnings.
pub(super) fn warn(lal: &Lal, text: &str) {
    if let Some(count) = WARNINGS.count() {
        let text = CString::new(format!("{text}{count}")).unwrap_or_default();
        unsafe { (lal.errors.print_warning)(c"XLAL Warning - %s: %s\n".as_ptr(), NAME.as_ptr(), text.as_ptr()) };
    }
}

/// Runs the body of a function that LAL or its callers call. A failure gives -1.
pub(super) fn in_lals_way(body: impl FnOnce(&'static Lal) -> Result<c_int>) -> c_int {
    attempt(|| body(Lal::get()?)).unwrap_or_else(|error| {
        raise(&error);
        -1
    })
}

/// The error's text is that of `seob6_last_error`.
fn raise(error: &Error) {
    // They are bound apart from the rest, so that they can tell of a LAL that is not known.
    let Some(errors) = Errors::get() else { return };
    let codes: &[c_int] = match error {
        Error::Argument(_) | Error::Key(_) => &[EINVAL],
        // With the flag, Python sees the exact text by which bilby knows to skip a point.
        Error::Domain(..) | Error::Limit(_) => &[EDOM, EFUNC],
        Error::Memory => &[ENOMEM],
        Error::Cancelled | Error::Internal(_) => &[EFAILED],
    };
    let count = if is_refusal(error) { REFUSALS.count() } else { Some(String::new()) };
    unsafe {
        if let Some(count) = &count {
            let count = CString::new(count.as_str()).unwrap_or_default();
            (errors.print)(c"XLAL Error - %s: %s%s\n".as_ptr(), NAME.as_ptr(), seob6_last_error(), count.as_ptr());
        }
        // LAL's default handler only prints. Any other is the program's, and must hear of every failure.
        let is_quiet = count.is_none() && [0, errors.default_handler].contains(&*(errors.handler)());
        for &code in codes {
            if is_quiet {
                (errors.set_errno)(code);
            } else {
                (errors.raise)(NAME.as_ptr(), c"seobnrv6ehm".as_ptr(), 0, code);
            }
        }
    }
}
