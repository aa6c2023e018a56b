//! Which of LAL's functions is calling. A generator gets the same arguments from all of them, though some go on to
//! treat the result in a way that only suits a circular inspiral.

use libc::{c_int, c_void};
use std::cell::Cell;
use std::ffi::CStr;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Caller {
    ModesTd,
    TdFromTd,
    TdFromFd,
    FromCache,
    /// One with positional arguments, when none of the others has called it.
    Positional,
}

const NAMES: [(&CStr, Caller); 7] = [
    (c"XLALSimInspiralChooseTDWaveform", Caller::Positional),
    (c"XLALSimInspiralChooseFDWaveform", Caller::Positional),
    (c"XLALSimInspiralModesTD", Caller::ModesTd),
    (c"XLALSimInspiralTDFromTD", Caller::TdFromTd),
    (c"XLALSimInspiralTDFromFD", Caller::TdFromFd),
    (c"XLALSimInspiralChooseTDWaveformFromCache", Caller::FromCache),
    (c"XLALSimInspiralChooseFDWaveformFromCache", Caller::FromCache),
];
/// Counted from the callback; LAL's longest chain has five.
const LAL_FRAMES: usize = 6;
const REMEMBERED: usize = 61;

// The unwinder of the Itanium ABI, which Rust's runtime links.
unsafe extern "C" {
    fn _Unwind_Backtrace(visit: unsafe extern "C" fn(*mut c_void, *mut c_void) -> c_int, data: *mut c_void) -> c_int;
    fn _Unwind_GetRegionStart(frame: *mut c_void) -> usize;
}

thread_local! {
    /// By the function's address, since `dladdr` searches a whole symbol table.
    static KNOWN: [Cell<(usize, Option<Caller>)>; REMEMBERED] = const { [const { Cell::new((0, None)) }; REMEMBERED] };
}

struct Walk {
    frames_left: usize,
    found: Option<Caller>,
}

/// To be called from a callback's own frame.
#[inline(never)]
pub(super) fn caller() -> Option<Caller> {
    unsafe extern "C" fn visit(frame: *mut c_void, walk: *mut c_void) -> c_int {
        // SAFETY: the unwinder passes a live frame, and `walk` is the value below.
        let (function, walk) = unsafe { (_Unwind_GetRegionStart(frame), &mut *walk.cast::<Walk>()) };
        *walk = Walk { frames_left: walk.frames_left.saturating_sub(1), found: identify(function).or(walk.found) };
        c_int::from(walk.found.is_some_and(|found| found != Caller::Positional) || walk.frames_left == 0)
    }
    // This function and the callback come first.
    let mut walk = Walk { frames_left: LAL_FRAMES + 2, found: None };
    unsafe { _Unwind_Backtrace(visit, (&raw mut walk).cast()) };
    walk.found
}

fn identify(function: usize) -> Option<Caller> {
    KNOWN.with(|known| {
        let slot = &known[function % REMEMBERED];
        if slot.get().0 != function {
            slot.set((function, by_name(function)));
        }
        slot.get().1
    })
}

fn by_name(function: usize) -> Option<Caller> {
    // SAFETY: all zeros are a valid `Dl_info`, and `dladdr` only compares the address.
    let name = unsafe {
        let mut info: libc::Dl_info = std::mem::zeroed();
        libc::dladdr(std::ptr::without_provenance(function), &mut info);
        (!info.dli_sname.is_null() && info.dli_saddr.addr() == function).then(|| CStr::from_ptr(info.dli_sname))?
    };
    NAMES.iter().find(|known| known.0 == name).map(|known| known.1)
}
