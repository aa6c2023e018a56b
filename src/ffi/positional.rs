//! One call with the arguments of `XLALSimInspiralChooseTDWaveform`, and what it shares with the LAL generator.

use super::pointers::{exclusive, polarization_buffers};
use super::status::{guard, seob6_status};
use crate::error::require;
use crate::{Domain, Fourier, Options, Times, View, Waveform};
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

/// Solves and samples in one call, with the arguments and SI units of XLALSimInspiralChooseTDWaveform; LAL is not needed.
///
/// `length` gets the number of samples and `epoch` the time of the first. With a `capacity` of 0 that is all, and the
/// buffers may be NULL; otherwise the capacity must be at least the length.
/// **meanPerAno is the relativistic anomaly**, as in the authors' code. An `f_ref` of 0 means `f_min`.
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
        let mut options = Options::new();
        let keys = "mass1 mass2 S1x S1y spin1z S2x S2y spin2z eccentricity meanPerAno f22_start f22_ref".split(' ');
        let values = [m1, m2, S1x, S1y, S1z, S2x, S2y, S2z, eccentricity, meanPerAno, f_min, f_ref];
        keys.zip(values).try_for_each(|(key, value)| options.set_number(key, value).map(drop))?;
        let params = options.params(Domain::Time)?;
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
