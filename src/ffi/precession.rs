//! Reading a precessing signal: its modes' names, the spins, the frame and the remnant's spin.

use super::pointers::{answer, exclusive, input, output, shared, unequal_apart};
use super::status::{guard, seob6_status};
use super::waveform::{merger, seob6_waveform};
use crate::error::require;
use crate::{Spins, Times};

/// The spins and the co-precessing frame at one instant, in the source frame.
#[repr(C)]
pub struct seob6_spins {
    /// The dimensionless spins of bodies 1 and 2. From the matching time on they stay as they are then.
    pub chi1: [f64; 3],
    pub chi2: [f64; 3],
    /// The unit quaternion (x, y, z, w) that turns the source frame's axes into the co-precessing frame's, whose z is
    /// the orbit's normal.
    pub frame: [f64; 4],
}

/// Reads 1 if a spin has a part in the orbit's plane, and otherwise 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_waveform_is_precessing(waveform: *const seob6_waveform, flag: *mut i32) -> seob6_status {
    unsafe { answer(flag, "flag", || Ok(shared(waveform, "waveform")?.0.summary()?.is_precessing.into())) }
}

/// Lists the source frame's modes that sum to the polarizations: the selected ones with both signs of m, or if the spins
/// precess all orders of their degrees. `l_m` has room for `capacity` pairs; SEOB6_MOST_MODES always suffice.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_waveform_source_modes(
    waveform: *const seob6_waveform,
    capacity: usize,
    l_m: *mut i32,
    count: *mut usize,
) -> seob6_status {
    guard(|| unsafe {
        unequal_apart((l_m.cast::<[i32; 2]>(), capacity), (count, 1), "l_m and count")?;
        let modes = shared(waveform, "waveform")?.0.source_modes()?;
        let (pairs, count) = (output(l_m.cast::<[i32; 2]>(), capacity, "l_m")?, exclusive(count, "count")?);
        require(capacity >= modes.len(), "capacity", capacity as f64, &format!("hold the {} modes", modes.len()))?;
        pairs.iter_mut().zip(&modes).for_each(|(pair, &mode)| *pair = mode.into());
        *count = modes.len();
        Ok(())
    })
}

/// Reads the spins and the frame at `n` times in any order. For aligned spins they are constant, and outside the signal
/// all their numbers are zero.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_waveform_spins_at(
    waveform: *const seob6_waveform,
    times: *const f64,
    n: usize,
    spins: *mut seob6_spins,
) -> seob6_status {
    const { assert!(size_of::<seob6_spins>() == size_of::<Spins>()) };
    guard(|| unsafe {
        unequal_apart((times, n), (spins, n), "times and spins")?;
        let times = Times::List(input(times, n, "times")?);
        shared(waveform, "waveform")?.0.spins(times, output(spins.cast(), n, "spins")?)
    })
}

/// Reads the remnant's dimensionless spin in the source frame into `spin` (3 doubles); not for a scattering.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_waveform_final_spin(waveform: *const seob6_waveform, spin: *mut f64) -> seob6_status {
    unsafe {
        answer(
            spin.cast(),
            "spin",
            || Ok(merger(&shared(waveform, "waveform")?.0, "the final spin")?.final_spin_vector),
        )
    }
}
