//! From the caller's pointers and integers to references and enums, with every check that is possible.

use super::status::{attempt, guard, seob6_status};
use crate::error::{Error, Result};
use libc::c_char;
use std::alloc::{Layout, alloc};
use std::borrow::Cow;
use std::ffi::CStr;

/// No process has a larger buffer, so a larger size is a mistake, such as a negative number.
const MAX_BYTES: u64 = 1 << 46;

fn check<T>(pointer: *const T, name: &str) -> Result<()> {
    if pointer.is_null() {
        return Err(Error::Argument(format!("{name} is NULL: it must point to a valid object or buffer")));
    }
    if !pointer.is_aligned() {
        return Err(Error::Argument(format!("{name} = {pointer:p}: it must be aligned to {} bytes", align_of::<T>())));
    }
    Ok(())
}

fn check_array<T>(pointer: *const T, length: usize, name: &str) -> Result<()> {
    if length as u64 > MAX_BYTES.min(isize::MAX as u64) / size_of::<T>() as u64 {
        return Err(Error::Argument(format!("n = {length} for {name}: no buffer is that long; pass its true length")));
    }
    check(pointer, name)
}

pub(super) unsafe fn shared<'a, T>(pointer: *const T, name: &str) -> Result<&'a T> {
    check(pointer, name).map(|()| unsafe { &*pointer })
}

pub(super) unsafe fn exclusive<'a, T>(pointer: *mut T, name: &str) -> Result<&'a mut T> {
    check(pointer, name).map(|()| unsafe { &mut *pointer })
}

/// The whole of a function that gives one value.
pub(super) unsafe fn answer<T>(pointer: *mut T, name: &str, find: impl FnOnce() -> Result<T>) -> seob6_status {
    guard(|| unsafe { exclusive(pointer, name) }.and_then(|place| find().map(|value| *place = value)))
}

pub(super) unsafe fn text<'a>(pointer: *const c_char, name: &str) -> Result<Cow<'a, str>> {
    check(pointer, name).map(|()| unsafe { CStr::from_ptr(pointer) }.to_string_lossy())
}

/// An empty array needs no pointer.
pub(super) unsafe fn input<'a, T>(pointer: *const T, length: usize, name: &str) -> Result<&'a [T]> {
    if length == 0 {
        return Ok(&[]);
    }
    check_array(pointer, length, name).map(|()| unsafe { std::slice::from_raw_parts(pointer, length) })
}

pub(super) unsafe fn output<'a, T>(pointer: *mut T, length: usize, name: &str) -> Result<&'a mut [T]> {
    if length == 0 {
        return Ok(&mut []);
    }
    check_array(pointer, length, name).map(|()| unsafe { std::slice::from_raw_parts_mut(pointer, length) })
}

/// Fails if two arrays of `length` elements share memory.
pub(super) fn apart<A, B>(a: *const A, b: *const B, length: usize, names: &str) -> Result<()> {
    unequal_apart((a, length), (b, length), names)
}

/// The same for arrays that each have their own length.
pub(super) fn unequal_apart<A, B>(
    (a, of_a): (*const A, usize),
    (b, length): (*const B, usize),
    names: &str,
) -> Result<()> {
    let end = |start: usize, length: usize, size: usize| start.saturating_add(length.saturating_mul(size));
    let overlap = a.addr() < end(b.addr(), length, size_of::<B>()) && b.addr() < end(a.addr(), of_a, size_of::<A>());
    if overlap && !a.is_null() && !b.is_null() {
        return Err(Error::Argument(format!(
            "{names} overlap for n = {length}: they must be separate buffers of that length"
        )));
    }
    Ok(())
}

pub(super) unsafe fn polarization_buffers<'a, T>(hplus: *mut T, hcross: *mut T, n: usize) -> Result<[&'a mut [T]; 2]> {
    apart(hplus, hcross, n, "hplus and hcross")?;
    unsafe { Ok([output(hplus, n, "hplus")?, output(hcross, n, "hcross")?]) }
}

/// The meaning of an enumerated argument; `prefix` names its constants in the header.
pub(super) fn choice<T: Copy>(name: &str, value: i32, prefix: &str, options: &[(i32, T)]) -> Result<T> {
    let found = options.iter().find(|option| option.0 == value).map(|option| option.1);
    found.ok_or_else(|| Error::Argument(format!("{name} = {value}: it is unknown; use one of the constants {prefix}")))
}

/// A default value on the heap, or null. Unlike `Box::new`, it survives a failed allocation.
pub(super) fn new_handle<T: Default>() -> *mut T {
    const { assert!(size_of::<T>() > 0) };
    let created = attempt(|| {
        // SAFETY: the layout is not empty, and a non-null result is valid for one `T`.
        let pointer = unsafe { alloc(Layout::new::<T>()) }.cast::<T>();
        if pointer.is_null() {
            return Err(Error::Memory);
        }
        unsafe { pointer.write(T::default()) };
        Ok(pointer)
    });
    created.unwrap_or(std::ptr::null_mut())
}

pub(super) unsafe fn free_handle<T>(pointer: *mut T) {
    if !pointer.is_null() {
        drop(unsafe { Box::from_raw(pointer) });
    }
}
