//! Reads a LALDict.

use super::layout::{CHAR_TYPE, Dict};
use super::symbols::Lal;
use crate::error::{Error, Result};
use libc::{c_char, c_void};
use std::ffi::CStr;

/// A borrowed dictionary, which may be null.
pub(super) struct Dictionary {
    pub lal: &'static Lal,
    dict: Dict,
}

impl Dictionary {
    /// `dict` must be null or stay a valid LALDict.
    pub unsafe fn new(lal: &'static Lal, dict: Dict) -> Self {
        Self { lal, dict }
    }

    fn is_null(&self) -> bool {
        self.dict.is_null()
    }

    fn contains(&self, key: &CStr) -> bool {
        !self.is_null() && unsafe { (self.lal.contains)(self.dict, key.as_ptr()) } != 0
    }

    /// The keys are gathered first, so that no panic can unwind through LAL.
    pub fn keys(&self) -> Vec<&CStr> {
        unsafe extern "C" fn gather(key: *const c_char, _: *mut c_void, keys: *mut c_void) {
            // SAFETY: `keys` is the vector below, and the key lives as long as the dictionary.
            unsafe { (*keys.cast::<Vec<&CStr>>()).push(CStr::from_ptr(key)) };
        }
        let mut keys = Vec::new();
        if !self.is_null() {
            unsafe { (self.lal.for_each)(self.dict, gather, (&raw mut keys).cast()) };
        }
        keys
    }

    /// LAL's lookups report a failure through its errno alone; the caller's errno is kept.
    fn checked<T>(&self, key: &CStr, lookup: impl FnOnce() -> T) -> Result<T> {
        let errno = unsafe { (self.lal.errors.errno)() };
        let before = unsafe { errno.replace(0) };
        let value = lookup();
        match unsafe { errno.replace(before) } {
            0 => Ok(value),
            _ => Err(Error::Argument(format!(
                "LAL cannot read the key {key:?}: it must be present, valid and of the right type"
            ))),
        }
    }

    /// A key of any numeric type.
    pub fn optional(&self, key: &CStr) -> Result<Option<f64>> {
        self.contains(key)
            .then(|| self.checked(key, || unsafe { (self.lal.number)(self.dict, key.as_ptr()) }))
            .transpose()
    }

    /// The value of a key that holds a string, or else `None`.
    pub fn text(&self, key: &CStr) -> Result<Option<&CStr>> {
        let kind = || unsafe { (self.lal.value_type)((self.lal.value)((self.lal.entry)(self.dict, key.as_ptr()))) };
        let lookup = || self.checked(key, || unsafe { (self.lal.string)(self.dict, key.as_ptr()) });
        Ok((self.contains(key) && kind() == CHAR_TYPE)
            .then(lookup)
            .transpose()?
            .map(|text| unsafe { CStr::from_ptr(text) }))
    }

    /// The (l, m) that `ModeArray` activates, if there is one.
    pub fn active_modes(&self) -> Result<Option<Vec<(i32, i32)>>> {
        let array = self.checked(c"ModeArray", || unsafe { (self.lal.mode_array)(self.dict) })?;
        if array.is_null() {
            return Ok(None);
        }
        let active =
            all_modes().filter(|&(l, m)| unsafe { (self.lal.mode_is_active)(array, l as u32, m) } == 1).collect();
        unsafe { (self.lal.destroy_value)(array) };
        Ok(Some(active))
    }
}

/// Every mode that a `ModeArray` can hold.
fn all_modes() -> impl Iterator<Item = (i32, i32)> {
    (2..=8).flat_map(|l: i32| (-l..=l).map(move |m| (l, m)))
}
