//! The memory layouts and codes of LAL that the generator depends on. The C tests check them against the real library.

use libc::{c_char, c_int, c_void};
use std::ffi::CStr;

/// The approximant's name.
pub(crate) const NAME: &CStr = c"SEOBNRv6EHM";

pub(super) const EINVAL: c_int = 22;
pub(super) const EDOM: c_int = 33;
pub(super) const ENOMEM: c_int = 12;
pub(super) const EFAILED: c_int = 128;
/// The flag "an internal function failed".
pub(super) const EFUNC: c_int = 1024;
/// The type code of a string, and of a `ModeArray`.
pub(super) const CHAR_TYPE: c_int = 0;

pub(super) type Dict = *mut c_void;

#[repr(C)]
#[derive(Default)]
pub(super) struct Gps {
    seconds: i32,
    nanoseconds: i32,
}

#[repr(C)]
pub(super) struct Sequence<T> {
    pub length: u32,
    pub data: *mut T,
}

/// A time or frequency series. Only LAL's constructors write the part before the samples.
#[repr(C)]
pub(super) struct Series<T> {
    header: [u64; 15],
    pub data: *mut Sequence<T>,
}

type Generate<T> = unsafe extern "C" fn(*mut *mut Series<T>, *mut *mut Series<T>, Dict, *mut Generator) -> c_int;
type GenerateModes = unsafe extern "C" fn(*mut *mut c_void, Dict, *mut Generator) -> c_int;

/// `LALSimInspiralGenerator`.
#[repr(C)]
pub struct Generator {
    pub(super) name: *const c_char,
    pub(super) initialize: Option<unsafe extern "C" fn(*mut Generator, Dict) -> c_int>,
    pub(super) finalize: Option<unsafe extern "C" fn(*mut Generator) -> c_int>,
    pub(super) td_modes: Option<GenerateModes>,
    pub(super) td_waveform: Option<Generate<f64>>,
    pub(super) fd_modes: Option<GenerateModes>,
    pub(super) fd_waveform: Option<Generate<num_complex::Complex64>>,
    pub(super) internal_data: *mut c_void,
}

// SAFETY: the template is never written, and its pointers lead to constants.
unsafe impl Sync for Generator {}
