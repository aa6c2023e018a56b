//! One call with the arguments of `XLALSimInspiralChooseTDWaveform`, and what it shares with the LAL generator.

use super::pointers::{exclusive, polarization_buffers};
use super::status::{guard, seob6_status};
use crate::error::{Result, require};
use crate::{Anomaly, Fourier, Params, Times, View, Waveform};
use std::cell::Cell;

/// Calls without a handle keep their memory and FFT plans here, until their thread ends.
#[derive(Default)]
pub(super) struct Workspace {
    pub waveform: Waveform,
    pub fourier: Fourier,
}

thread_local! {
    static WORKSPACE: Cell<Option<Box<Workspace>>> = const { Cell::new(None) };
}

pub(super) fn with_workspace<T>(body: impl FnOnce(&mut Workspace) -> T) -> T {
    // Both accesses fail only while the thread is ending, when there is nothing to keep.
    let mut workspace = WORKSPACE.try_with(Cell::take).ok().flatten().unwrap_or_default();
    let result = body(&mut workspace);
    let _ = WORKSPACE.try_with(|slot| slot.set(Some(workspace)));
    result
}

/// Refuses in-plane spins, beyond what a conversion from angles leaves.
pub(super) fn require_aligned(in_plane: [(&str, f64); 4]) -> Result<()> {
    let rule = "be zero, since the model has spins along the orbital angular momentum only";
    in_plane.into_iter().try_for_each(|(name, value)| require(value.abs() <= 1e-10, name, value, rule))
}

/// Solves and samples in one call, with the arguments and SI units of XLALSimInspiralChooseTDWaveform; LAL is not needed.
///
/// `length` gets the number of samples and `epoch` the time of the first. With a `capacity` of 0 that is all, and the
/// buffers may be NULL; otherwise the capacity must be at least the length. In-plane spins must be zero.
/// **meanPerAno is the relativistic anomaly**, as in the authors' code. `f_ref` is 0 or at least `f_min`.
#[unsafe(no_mangle)]
#[allow(non_snake_case)]
pub unsafe extern "C" fn seob6_choose_td_waveform(
    hplus: *mut f64,
    hcross: *mut f64,
    capacity: usize,
    length: *mut usize,
    epoch: *mut f64,
    m1: f64,
    m2: f64,
    S1x: f64,
    S1y: f64,
    S1z: f64,
    S2x: f64,
    S2y: f64,
    S2z: f64,
    distance: f64,
    inclination: f64,
    phiRef: f64,
    longAscNodes: f64,
    eccentricity: f64,
    meanPerAno: f64,
    deltaT: f64,
    f_min: f64,
    f_ref: f64,
) -> seob6_status {
    guard(|| unsafe {
        let (length, epoch) = (exclusive(length, "length")?, exclusive(epoch, "epoch")?);
        let [hplus, hcross] = polarization_buffers(hplus, hcross, capacity)?;
        require_aligned([("S1x", S1x), ("S1y", S1y), ("S2x", S2x), ("S2y", S2y)])?;
        let mut params = Params::new();
        params.set_binary(m1, m2, S1z, S2z)?.set_reference_frequency(f_ref)?;
        params.set_bound_orbit(f_min, eccentricity, Anomaly::Relativistic(meanPerAno))?;
        with_workspace(|Workspace { waveform, .. }| {
            waveform.solve(&params)?;
            let (t0, n) = (waveform.summary()?.start_time, waveform.length(deltaT)?);
            if capacity > 0 && capacity < n {
                require(
                    false,
                    "capacity",
                    capacity as f64,
                    &format!("hold the signal's {n} samples, or be 0 to ask for that number"),
                )?;
            }
            let (view, filled) =
                (View { distance, inclination, phi_ref: phiRef, long_asc_nodes: longAscNodes }, n.min(capacity));
            waveform.polarizations(
                &view,
                Times::Uniform { t0, dt: deltaT },
                &mut hplus[..filled],
                &mut hcross[..filled],
            )?;
            (*length, *epoch) = (n, t0);
            Ok(())
        })
    })
}
