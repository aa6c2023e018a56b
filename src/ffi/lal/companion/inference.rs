//! Reads and writes LALInference's variables and its command line.

use super::injection::{Row, check_the_tables, text_in};
use crate::error::{Error, Result};
use crate::ffi::lal::symbols::{Library, symbols};
use libc::{c_char, c_int, c_void};
use once_cell::race::OnceBox;
use std::ffi::CStr;

/// `ProcessParamsTable`: one flag, and the rest of the line.
#[repr(C)]
pub(super) struct CommandLine {
    before_the_value: [u8; 138],
    value: [u8; 1025],
}

/// The first member of a `LALInferenceRunState`.
#[repr(C)]
pub(super) struct State {
    command_line: *const CommandLine,
}

/// The first member of a `LALInferenceModel`.
#[repr(C)]
pub(super) struct Model {
    pub params: *mut c_void,
}

/// `LALInferenceParamVaryType`.
#[repr(C)]
#[derive(Clone, Copy)]
pub(super) enum Varies {
    Linearly,
    Circularly,
    Never,
}

symbols!(Functions {
    flag = c"LALInferenceGetProcParamVal": unsafe extern "C" fn(*const CommandLine, *const c_char) -> *const CommandLine;
    contains = c"LALInferenceCheckVariable": unsafe extern "C" fn(*mut c_void, *const c_char) -> c_int;
    variable = c"LALInferenceGetVariable": unsafe extern "C" fn(*mut c_void, *const c_char) -> *const i32;
    number = c"LALInferenceGetREAL8Variable": unsafe extern "C" fn(*mut c_void, *const c_char) -> f64;
    add = c"LALInferenceAddREAL8Variable": unsafe extern "C" fn(*mut c_void, *const c_char, f64, Varies);
    remove = c"LALInferenceRemoveVariable": unsafe extern "C" fn(*mut c_void, *const c_char);
    sample = c"LALInferenceRegisterUniformVariableREAL8":
        unsafe extern "C" fn(*const State, *mut c_void, *const c_char, f64, f64, f64, Varies);
    read_table = c"XLALSimInspiralTableFromLIGOLw": unsafe extern "C" fn(*const c_char) -> *mut Row;
    destroy_table = c"XLALDestroySimInspiralTable": unsafe extern "C" fn(*mut Row);
});

fn functions() -> Result<&'static Functions> {
    const INFO: &CStr = c"lalInferenceVCSInfo";
    static BOUND: OnceBox<Functions> = OnceBox::new();
    BOUND.get_or_try_init(|| {
        let missing = || Error::Argument(format!("this LALInference lacks {INFO:?}: use a release in docs/lal.md"));
        let library = Library::with(INFO).ok_or_else(missing)?;
        library.check_release(INFO, 4..=5).and_then(|()| check_the_tables())?;
        Functions::resolve(&library).map(Box::new)
    })
}

/// `LALInferenceVariables`.
pub(super) struct Variables(*mut c_void, &'static Functions);

impl Variables {
    /// `variables` must stay valid.
    pub unsafe fn new(variables: *mut c_void) -> Result<Self> {
        Ok(Self(variables, functions()?))
    }

    pub fn has(&self, name: &CStr) -> bool {
        unsafe { (self.1.contains)(self.0, name.as_ptr()) != 0 }
    }

    pub fn approximant(&self) -> Option<i32> {
        self.has(c"LAL_APPROXIMANT").then(|| unsafe { *(self.1.variable)(self.0, c"LAL_APPROXIMANT".as_ptr()) })
    }

    pub fn number(&self, name: &CStr) -> Option<f64> {
        self.has(name).then(|| unsafe { (self.1.number)(self.0, name.as_ptr()) })
    }

    /// LALInference would keep the old value of a fixed variable.
    pub fn fix(&self, name: &CStr, value: f64) {
        unsafe {
            if self.has(name) {
                (self.1.remove)(self.0, name.as_ptr());
            }
            (self.1.add)(self.0, name.as_ptr(), value, Varies::Never);
        }
    }

    /// With a uniform prior from 0, unless the flags --NAME-min, --NAME-max or --fix-NAME say otherwise.
    pub fn sample(&self, state: &State, name: &CStr, highest: f64, varies: Varies) {
        unsafe { (self.1.sample)(state, self.0, name.as_ptr(), 0.0, 0.0, highest, varies) }
    }
}

pub(super) struct Flags(*const CommandLine, &'static Functions);

impl State {
    pub fn flags(&self) -> Result<Flags> {
        Ok(Flags(self.command_line, functions()?))
    }
}

impl Flags {
    pub fn new(command_line: &CommandLine) -> Result<Self> {
        Ok(Self(command_line, functions()?))
    }

    fn value(&self, flag: &CStr) -> Option<&[u8]> {
        unsafe { (self.1.flag)(self.0, flag.as_ptr()).as_ref() }.map(|entry| &entry.value[..])
    }

    pub fn has(&self, flag: &CStr) -> bool {
        self.value(flag).is_some()
    }

    pub fn number(&self, flag: &CStr) -> Result<Option<f64>> {
        let parse = |value| {
            let (flag, text) = (flag.to_string_lossy(), text_in(value));
            text.trim().parse().map_err(|_| Error::Argument(format!("{flag} {text:?}: it must be a number")))
        };
        self.value(flag).map(parse).transpose()
    }

    /// Runs `body` on the row that --inj and --event select.
    pub fn with_injection(&self, body: impl FnOnce(&Row) -> Result<()>) -> Result<()> {
        let event = self.number(c"--event")?.unwrap_or(0.0) as usize;
        let read = |path: &[u8]| unsafe { (self.1.read_table)(path.as_ptr().cast()) };
        let table = self.value(c"--inj").map_or(std::ptr::null_mut(), read);
        // SAFETY: the rows live until the table is destroyed.
        let row = std::iter::successors(unsafe { table.as_ref() }, |row| unsafe { row.next.as_ref() }).nth(event);
        let missing = || Error::Argument(format!("--event {event}: the file of --inj must have this row"));
        let result = row.ok_or_else(missing).and_then(body);
        unsafe { (self.1.destroy_table)(table) };
        result
    }
}
