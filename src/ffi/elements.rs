//! Orbital elements.

use super::constants::*;
use super::pointers::{apart, input, output, shared};
use super::status::{guard, seob6_status};
use super::waveform::seob6_waveform;
use crate::error::Result;
use crate::numerics::try_filled;
use crate::{Elements, NoElements, Times, Waveform};

/// The elements of a bound orbit at one instant, in the units of the parameters. Given to
/// seob6_params_set_bound_orbit, they start the same signal from that instant on, if `phase` is added to `phi_ref`.
#[repr(C)]
pub struct seob6_elements {
    /// From the peak.
    pub time: f64,
    /// The orbit-averaged frequency of the (2,2) mode.
    pub f22: f64,
    pub eccentricity: f64,
    /// From 0 to 2 pi; 0 is periastron.
    pub relativistic_anomaly: f64,
    /// From 0 to 2 pi, by the Newtonian Kepler equation.
    pub mean_anomaly: f64,
    /// The orbital phase since the initial state; it is not reduced to one turn.
    pub phase: f64,
}

/// Checks the pointers, and copies out what `find` gives for the `n` points.
unsafe fn write_elements(
    find: impl Fn(&Waveform, &[f64], &mut [std::result::Result<Elements, NoElements>]) -> Result<()>,
    waveform: *const seob6_waveform,
    (points, name): (*const f64, &str),
    n: usize,
    elements: *mut seob6_elements,
    found: *mut i32,
) -> Result<()> {
    apart(points, elements, n, "the points and elements")?;
    apart(points, found, n, "the points and found").and(apart(elements, found, n, "elements and found"))?;
    let (waveform, points) = unsafe { (&shared(waveform, "waveform")?.0, input(points, n, name)?) };
    let (elements, found) = unsafe { (output(elements, n, "elements")?, output(found, n, "found")?) };
    let mut results = try_filled(n, Err(NoElements::NotReached))?;
    find(waveform, points, &mut results)?;
    for ((result, elements), found) in results.into_iter().zip(elements).zip(found) {
        let Elements { time, f22, eccentricity, relativistic_anomaly, mean_anomaly, phase } =
            result.unwrap_or_default();
        *elements = seob6_elements { time, f22, eccentricity, relativistic_anomaly, mean_anomaly, phase };
        *found = match result {
            Ok(_) => SEOB6_ELEMENTS_FOUND,
            Err(NoElements::Unbound) => SEOB6_ELEMENTS_UNBOUND,
            Err(NoElements::StrongField) => SEOB6_ELEMENTS_STRONG_FIELD,
            Err(NoElements::NotReached) => SEOB6_ELEMENTS_NOT_REACHED,
        };
    }
    Ok(())
}

/// The orbital elements at `n` times in any order, also before the signal's start.
///
/// `found[i]` gets SEOB6_ELEMENTS_FOUND, or the reason why that point has none; its elements are then all zero, and the
/// call still succeeds. Each call allocates, and solves the orbit again, so ask for all points at once.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_waveform_elements_at(
    waveform: *const seob6_waveform,
    times: *const f64,
    n: usize,
    elements: *mut seob6_elements,
    found: *mut i32,
) -> seob6_status {
    let find = |w: &Waveform, times: &[f64], results: &mut [_]| w.elements(Times::List(times), results);
    guard(|| unsafe { write_elements(find, waveform, (times, "times"), n, elements, found) })
}

/// As seob6_waveform_elements_at, at `n` orbit-averaged (2,2) frequencies. If the orbit passes one more than once, a
/// scan takes the pass nearest to the initial state.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_waveform_elements_at_frequencies(
    waveform: *const seob6_waveform,
    f22: *const f64,
    n: usize,
    elements: *mut seob6_elements,
    found: *mut i32,
) -> seob6_status {
    guard(|| unsafe { write_elements(Waveform::elements_at_frequencies, waveform, (f22, "f22"), n, elements, found) })
}
