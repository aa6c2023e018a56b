//! Finds LAL's functions in a library that is already loaded; none is ever loaded here.

use super::layout::{Dict, Generator, Gps, Series};
use crate::error::{Error, Result};
use libc::{RTLD_DEFAULT, RTLD_NOLOAD, RTLD_NOW, c_char, c_int, c_void, dlopen, dlsym};
use num_complex::Complex64;
use once_cell::race::OnceBox;
use std::ffi::{CStr, CString};
use std::ops::RangeInclusive;

/// A static library gives a program only the objects that it calls, and exports none of their symbols.
const IF_STATIC: &str = "if LAL is linked statically, export all of it with -rdynamic -Wl,--whole-archive \
                         liblalsimulation.a liblal.a -Wl,--no-whole-archive";

const IF_UNKNOWN: &str = "use a release of LALSuite that docs/lal.md lists, or a newer seobnrv6ehm";

/// A handle for `dlsym`. It is never closed, which keeps the library loaded.
pub(super) struct Library(*mut c_void);

impl Library {
    pub fn named(path: &CStr) -> Result<Self> {
        // SAFETY: with RTLD_NOLOAD no code is loaded or run.
        let handle = unsafe { dlopen(path.as_ptr(), RTLD_NOW | RTLD_NOLOAD) };
        if handle.is_null() {
            return Err(Error::Argument(format!(
                "library = {path:?}: it must be loaded already; load LALSimulation first"
            )));
        }
        Ok(Self(handle))
    }

    /// The program's own symbols if they have this one, or else those of any loaded part of LALSuite that has it.
    pub fn with(symbol: &CStr) -> Option<Self> {
        let loaded = std::iter::once_with(loaded_paths).flatten().filter_map(|path| Self::named(&path).ok());
        // SAFETY: the address is not used.
        let has_it = |library: &Self| unsafe { library.symbol::<*mut c_void>(symbol) }.is_ok();
        std::iter::once(Self(RTLD_DEFAULT)).chain(loaded).find(has_it)
    }

    pub fn simulation() -> Result<Self> {
        Self::with(c"XLALCreateSimInspiralGenerator").ok_or_else(|| {
            Error::Argument(format!(
                "LALSimulation is not loaded in this process: the LAL interface needs 6.2 or later; link the program \
                 to the shared liblalsimulation and liblal, or use seob6_choose_td_waveform, which does not; {IF_STATIC}"
            ))
        })
    }

    /// Only a new major release of a part of LALSuite changes its public structures and its functions' arguments.
    pub fn check_release(&self, info: &CStr, known: RangeInclusive<u32>) -> Result<()> {
        // SAFETY: a LALVCSInfo begins with these two texts.
        let [name, version] =
            unsafe { self.symbol::<&[*const c_char; 2]>(info)?.map(|text| CStr::from_ptr(text).to_string_lossy()) };
        if version.split('.').next().and_then(|major| major.parse().ok()).is_some_and(|major| known.contains(&major)) {
            return Ok(());
        }
        Err(Error::Argument(format!(
            "{name} has the version {version}: this library knows the layout of {}.x to {}.x; {IF_UNKNOWN}",
            known.start(),
            known.end()
        )))
    }

    /// The generator's structure is private to LAL, so any release may change it.
    #[cfg(target_env = "gnu")]
    fn check_generator(&self) -> Result<()> {
        const RTLD_DL_SYMENT: c_int = 1;
        // SAFETY: all zeros are a valid `Dl_info`, and the entry lies in the library's table of symbols.
        let size = unsafe {
            let (mut info, mut entry) = (std::mem::zeroed(), std::ptr::null_mut());
            libc::dladdr1(self.symbol(c"lalPythonGeneratorTemplate")?, &mut info, &mut entry, RTLD_DL_SYMENT);
            entry.cast::<libc::Elf64_Sym>().as_ref().map_or(0, |entry| entry.st_size)
        };
        if size == size_of::<Generator>() as u64 {
            return Ok(());
        }
        Err(Error::Argument(format!(
            "LALSimulation's generators have {size} bytes: this library knows the layout with {}; {IF_UNKNOWN}",
            size_of::<Generator>()
        )))
    }

    /// `T` must be the symbol's type as a pointer.
    pub unsafe fn symbol<T>(&self, name: &CStr) -> Result<T> {
        const { assert!(size_of::<T>() == size_of::<*mut c_void>()) };
        let address = unsafe { dlsym(self.0, name.as_ptr()) };
        if address.is_null() {
            let message = format!("this LAL lacks {name:?}: the model needs it; {IF_UNKNOWN}; {IF_STATIC}");
            return Err(Error::Argument(message));
        }
        Ok(unsafe { std::mem::transmute_copy(&address) })
    }
}

#[cfg(target_os = "linux")]
fn loaded_paths() -> Vec<CString> {
    unsafe extern "C" fn visit(info: *mut libc::dl_phdr_info, _size: usize, paths: *mut c_void) -> c_int {
        // SAFETY: the loader passes a valid record, and `paths` is the vector below.
        let (name, paths) = unsafe { ((*info).dlpi_name, &mut *paths.cast::<Vec<CString>>()) };
        let path = (!name.is_null()).then(|| unsafe { CStr::from_ptr(name) });
        let is_lals = |path: &&CStr| path.to_string_lossy().rsplit('/').next().is_some_and(|file| file.contains("lal"));
        paths.extend(path.filter(is_lals).map(CStr::to_owned));
        0
    }
    let mut paths = Vec::new();
    unsafe { libc::dl_iterate_phdr(Some(visit), (&raw mut paths).cast()) };
    paths
}

#[cfg(not(target_os = "linux"))]
fn loaded_paths() -> Vec<CString> {
    Vec::new()
}

/// A structure of symbols, and its constructor. Each type must be that of LAL's declaration.
macro_rules! symbols {
    ($table:ident $(with $part:ident: $part_type:ident)? { $($field:ident = $name:literal: $type:ty;)* }) => {
        pub(super) struct $table {
            $(pub $part: $part_type,)?
            $(pub $field: $type,)*
        }

        impl $table {
            fn resolve(library: &Library) -> Result<Self> {
                Ok(Self { $($part: $part_type::resolve(library)?,)? $($field: unsafe { library.symbol($name) }?,)* })
            }
        }
    };
}
pub(super) use symbols;

/// Takes a key, its value and the caller's data.
type Visit = unsafe extern "C" fn(*const c_char, *mut c_void, *mut c_void);
/// Takes name, epoch, f0, step, unit and length.
pub(super) type Create<T> =
    unsafe extern "C" fn(*const c_char, *const Gps, f64, f64, *const u8, usize) -> *mut Series<T>;
pub(super) type Destroy<T> = unsafe extern "C" fn(*mut Series<T>);

symbols!(Errors {
    errno = c"XLALGetErrnoPtr": unsafe extern "C" fn() -> *mut c_int;
    set_errno = c"XLALSetErrno": unsafe extern "C" fn(c_int) -> c_int;
    raise = c"XLALError": unsafe extern "C" fn(*const c_char, *const c_char, c_int, c_int);
    handler = c"XLALGetErrorHandlerPtr": unsafe extern "C" fn() -> *const usize;
    default_handler = c"XLALDefaultErrorHandler": usize;
    print = c"XLALPrintError": unsafe extern "C" fn(*const c_char, ...) -> c_int;
    print_warning = c"XLALPrintWarning": unsafe extern "C" fn(*const c_char, ...) -> c_int;
});

symbols!(Lal with errors: Errors {
    contains = c"XLALDictContains": unsafe extern "C" fn(Dict, *const c_char) -> c_int;
    for_each = c"XLALDictForeach": unsafe extern "C" fn(Dict, Visit, *mut c_void);
    entry = c"XLALDictLookup": unsafe extern "C" fn(Dict, *const c_char) -> *mut c_void;
    value = c"XLALDictEntryGetValue": unsafe extern "C" fn(*mut c_void) -> *mut c_void;
    value_type = c"XLALValueGetType": unsafe extern "C" fn(*mut c_void) -> c_int;
    number = c"XLALDictLookupValueAsREAL8": unsafe extern "C" fn(Dict, *const c_char) -> f64;
    string = c"XLALDictLookupStringValue": unsafe extern "C" fn(Dict, *const c_char) -> *const c_char;
    mode_array = c"XLALSimInspiralWaveformParamsLookupModeArray": unsafe extern "C" fn(Dict) -> *mut c_void;
    mode_is_active = c"XLALSimInspiralModeArrayIsModeActive": unsafe extern "C" fn(*mut c_void, u32, c_int) -> c_int;
    destroy_value = c"XLALDestroyValue": unsafe extern "C" fn(*mut c_void);
    set_gps = c"XLALGPSSetREAL8": unsafe extern "C" fn(*mut Gps, f64) -> *mut Gps;
    strain_unit = c"lalStrainUnit": &'static [u16; 15];
    second_unit = c"lalSecondUnit": &'static [u16; 15];
    multiply_units = c"XLALUnitMultiply": unsafe extern "C" fn(*mut u8, *const u8, *const u8) -> *mut u8;
    create_real_times = c"XLALCreateREAL8TimeSeries": Create<f64>;
    destroy_real_times = c"XLALDestroyREAL8TimeSeries": Destroy<f64>;
    create_complex_times = c"XLALCreateCOMPLEX16TimeSeries": Create<Complex64>;
    destroy_complex_times = c"XLALDestroyCOMPLEX16TimeSeries": Destroy<Complex64>;
    create_frequencies = c"XLALCreateCOMPLEX16FrequencySeries": Create<Complex64>;
    destroy_frequencies = c"XLALDestroyCOMPLEX16FrequencySeries": Destroy<Complex64>;
    chirp_time = c"XLALSimInspiralChirpTimeBound": unsafe extern "C" fn(f64, f64, f64, f64, f64) -> f64;
    approximant = c"XLALSimInspiralGetApproximantFromString": unsafe extern "C" fn(*const c_char) -> c_int;
    create_generator = c"XLALCreateSimInspiralGenerator": unsafe extern "C" fn(*const Generator, Dict) -> *mut Generator;
    add_conditioning = c"XLALSimInspiralGeneratorAddConditioningForApproximant": unsafe extern "C" fn(*mut Generator, c_int) -> c_int;
    destroy_generator = c"XLALDestroySimInspiralGenerator": unsafe extern "C" fn(*mut Generator);
    add_mode = c"XLALSphHarmTimeSeriesAddMode": unsafe extern "C" fn(*mut c_void, *const Series<Complex64>, u32, c_int) -> *mut c_void;
    destroy_modes = c"XLALDestroySphHarmTimeSeries": unsafe extern "C" fn(*mut c_void);
});

impl Errors {
    pub fn get() -> Option<&'static Self> {
        static BOUND: OnceBox<Errors> = OnceBox::new();
        let bind = || Library::with(c"XLALError").and_then(|library| Self::resolve(&library).ok());
        BOUND.get_or_try_init(|| bind().map(Box::new).ok_or(())).ok()
    }
}

/// The copies of LALSimulation in one process share their liblal, so the first binding serves them all.
static BOUND: OnceBox<Lal> = OnceBox::new();

impl Lal {
    pub fn bind(library: &Library) -> Result<&'static Self> {
        BOUND.get_or_try_init(|| {
            library.check_release(c"lalVCSInfo", 7..=8)?;
            library.check_release(c"lalSimulationVCSInfo", 6..=7)?;
            #[cfg(target_env = "gnu")]
            library.check_generator()?;
            Self::resolve(library).map(Box::new)
        })
    }

    pub fn get() -> Result<&'static Self> {
        BOUND.get().map_or_else(|| Self::bind(&Library::simulation()?), Ok)
    }
}
