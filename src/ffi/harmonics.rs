//! The harmonics of a signal's slow part.

use super::pointers::{answer, apart, exclusive, free_handle, input, new_handle, output, shared};
use super::status::{guard, seob6_status};
use super::waveform::seob6_waveform;
use crate::error::{Result, same_length};
use crate::{HarmonicPoint, Harmonics, Times};

/// The slow part of a signal, as harmonics (l, m, n) with m > 0: H_lm = sum_n A_lmn exp(-i (m lambda + n ell)), with the
/// mean longitude lambda and the mean anomaly ell. They sum to the modes until SEOB6_HARMONICS_END_TIME, and are zero
/// after it. Once filled, the handle needs the waveform no more, and any number of threads may read it.
#[derive(Default)]
pub struct seob6_harmonics(pub(super) Harmonics);

/// Which harmonic; n = 0 is that of a circular orbit.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct seob6_harmonic_index {
    pub l: i32,
    pub m: i32,
    pub n: i32,
}

/// A harmonic at one time, or its spectrum at one frequency. Where it has nothing, all but what was given is zero.
#[repr(C)]
pub struct seob6_harmonic_point {
    /// The real part of the strain, which is amplitude times exp(-i phase).
    pub re: f64,
    pub im: f64,
    pub amplitude: f64,
    /// Without jumps of 2 pi, however far apart the points are.
    pub phase: f64,
    /// In cycles; it is negative for the few harmonics that turn backward.
    pub frequency: f64,
    /// From the peak.
    pub time: f64,
}

/// A new, empty handle; NULL if memory is short.
#[unsafe(no_mangle)]
pub extern "C" fn seob6_harmonics_new() -> *mut seob6_harmonics {
    new_handle()
}

/// Frees the handle; NULL does nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_harmonics_free(harmonics: *mut seob6_harmonics) {
    unsafe { free_handle(harmonics) }
}

/// Finds the harmonics of all modes, reusing the handle's memory. At no time do those that are left out have
/// `threshold` of their mode's power. A signal that does not begin slowly has none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_harmonics_find(
    harmonics: *mut seob6_harmonics,
    waveform: *const seob6_waveform,
    threshold: f64,
) -> seob6_status {
    guard(|| unsafe { exclusive(harmonics, "harmonics")?.0.find(&shared(waveform, "waveform")?.0, threshold) })
}

/// How many were found.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_harmonics_count(harmonics: *const seob6_harmonics, count: *mut usize) -> seob6_status {
    unsafe { answer(count, "count", || Ok(shared(harmonics, "harmonics")?.0.indices().len())) }
}

/// Lists them, mode by mode and with rising n; `count` is that of seob6_harmonics_count.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_harmonics_indices(
    harmonics: *const seob6_harmonics,
    count: usize,
    indices: *mut seob6_harmonic_index,
) -> seob6_status {
    guard(|| {
        let (found, indices) =
            unsafe { (shared(harmonics, "harmonics")?.0.indices(), output(indices, count, "indices")?) };
        same_length("indices", count, "the list of harmonics", found.len())?;
        indices.iter_mut().zip(found).for_each(|(index, &(l, m, n))| *index = seob6_harmonic_index { l, m, n });
        Ok(())
    })
}

unsafe fn buffers<'a>(
    (axis, name): (*const f64, &str),
    count: usize,
    points: *mut seob6_harmonic_point,
) -> Result<(&'a [f64], &'a mut [HarmonicPoint])> {
    const { assert!(size_of::<HarmonicPoint>() == size_of::<seob6_harmonic_point>()) };
    apart(axis, points, count, "points and their times or frequencies")?;
    unsafe { Ok((input(axis, count, name)?, output(points.cast(), count, "points")?)) }
}

/// One harmonic of the untapered mode, at `count` times in any order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_harmonics_in_time(
    harmonics: *const seob6_harmonics,
    l: i32,
    m: i32,
    n: i32,
    distance: f64,
    times: *const f64,
    count: usize,
    points: *mut seob6_harmonic_point,
) -> seob6_status {
    guard(|| unsafe {
        let (times, points) = buffers((times, "times"), count, points)?;
        shared(harmonics, "harmonics")?.0.in_time((l, m, n), distance, Times::List(times), points)
    })
}

/// One harmonic's spectrum under the taper, by the method of stationary phase, at `count` frequencies in any order.
///
/// These are the harmonic's own frequencies f, so it is a part of the conjugate of seob6_fourier_mode_at at -f.
/// seob6_fourier_remainder_at has the rest of that.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_harmonics_in_frequency(
    harmonics: *const seob6_harmonics,
    l: i32,
    m: i32,
    n: i32,
    distance: f64,
    frequencies: *const f64,
    count: usize,
    points: *mut seob6_harmonic_point,
) -> seob6_status {
    guard(|| unsafe {
        let (frequencies, points) = buffers((frequencies, "frequencies"), count, points)?;
        shared(harmonics, "harmonics")?.0.in_frequency((l, m, n), distance, frequencies, points)
    })
}
