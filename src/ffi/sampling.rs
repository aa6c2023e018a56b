//! Sampling in the time domain.

use super::constants::*;
use super::pointers::{apart, choice, input, output, polarization_buffers, shared};
use super::status::{guard, seob6_status};
use super::waveform::seob6_waveform;
use crate::error::Result;
use crate::{Complex64, OrbitVariable, Times, View, Waveform};

/// Checks the pointers, and lets `sample` fill both buffers.
unsafe fn sample_polarizations(
    sample: impl Fn(&Waveform, &View, Times, &mut [f64], &mut [f64]) -> Result<()>,
    waveform: *const seob6_waveform,
    view: &View,
    times: Times,
    n: usize,
    hplus: *mut f64,
    hcross: *mut f64,
) -> Result<()> {
    let [hplus, hcross] = unsafe { polarization_buffers(hplus, hcross, n) }?;
    sample(&unsafe { shared(waveform, "waveform") }?.0, view, times, hplus, hcross)
}

/// Samples one mode of the source frame, for either sign of m, at t0 + i dt into `re_im` (2n doubles). For aligned spins
/// the selection does not matter. If they precess it may have any m, and is made of the selected modes of its degree.
///
/// Like all sampling, it allocates nothing, gives zero outside the signal, and does nothing for n = 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_waveform_mode(
    waveform: *const seob6_waveform,
    l: i32,
    m: i32,
    distance: f64,
    t0: f64,
    dt: f64,
    n: usize,
    re_im: *mut f64,
) -> seob6_status {
    guard(|| unsafe {
        shared(waveform, "waveform")?.0.mode(
            l,
            m,
            distance,
            Times::Uniform { t0, dt },
            output(re_im.cast(), n, "re_im")?,
        )
    })
}

/// Samples both polarizations of the selected modes at t0 + i dt, in LAL's conventions.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_waveform_polarizations(
    waveform: *const seob6_waveform,
    distance: f64,
    inclination: f64,
    phi_ref: f64,
    long_asc_nodes: f64,
    t0: f64,
    dt: f64,
    n: usize,
    hplus: *mut f64,
    hcross: *mut f64,
) -> seob6_status {
    let (view, times) = (View { distance, inclination, phi_ref, long_asc_nodes }, Times::Uniform { t0, dt });
    guard(|| unsafe { sample_polarizations(Waveform::polarizations, waveform, &view, times, n, hplus, hcross) })
}

/// As seob6_waveform_polarizations, times the start taper and, for a scattering, a taper over the last third of the
/// time after the peak.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_waveform_tapered_polarizations(
    waveform: *const seob6_waveform,
    distance: f64,
    inclination: f64,
    phi_ref: f64,
    long_asc_nodes: f64,
    t0: f64,
    dt: f64,
    n: usize,
    hplus: *mut f64,
    hcross: *mut f64,
) -> seob6_status {
    let (view, times) = (View { distance, inclination, phi_ref, long_asc_nodes }, Times::Uniform { t0, dt });
    guard(|| unsafe { sample_polarizations(Waveform::tapered_polarizations, waveform, &view, times, n, hplus, hcross) })
}

/// As seob6_waveform_mode, times the tapers of seob6_waveform_tapered_polarizations.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_waveform_tapered_mode(
    waveform: *const seob6_waveform,
    l: i32,
    m: i32,
    distance: f64,
    t0: f64,
    dt: f64,
    n: usize,
    re_im: *mut f64,
) -> seob6_status {
    guard(|| unsafe {
        let times = Times::Uniform { t0, dt };
        shared(waveform, "waveform")?.0.tapered_mode(l, m, distance, times, output(re_im.cast(), n, "re_im")?)
    })
}

/// As seob6_waveform_mode, at `n` times in any order; ascending ones are quickest.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_waveform_mode_at(
    waveform: *const seob6_waveform,
    l: i32,
    m: i32,
    distance: f64,
    times: *const f64,
    n: usize,
    re_im: *mut f64,
) -> seob6_status {
    guard(|| unsafe {
        apart(times, re_im.cast::<Complex64>(), n, "times and re_im")?;
        let times = Times::List(input(times, n, "times")?);
        shared(waveform, "waveform")?.0.mode(l, m, distance, times, output(re_im.cast(), n, "re_im")?)
    })
}

/// As seob6_waveform_polarizations, at `n` times in any order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_waveform_polarizations_at(
    waveform: *const seob6_waveform,
    distance: f64,
    inclination: f64,
    phi_ref: f64,
    long_asc_nodes: f64,
    times: *const f64,
    n: usize,
    hplus: *mut f64,
    hcross: *mut f64,
) -> seob6_status {
    let view = View { distance, inclination, phi_ref, long_asc_nodes };
    guard(|| unsafe {
        apart(times, hplus, n, "times and hplus").and(apart(times, hcross, n, "times and hcross"))?;
        let times = Times::List(input(times, n, "times")?);
        sample_polarizations(Waveform::polarizations, waveform, &view, times, n, hplus, hcross)
    })
}

fn orbit_variable(variable: i32) -> Result<OrbitVariable> {
    let options = [
        (SEOB6_ORBIT_R, OrbitVariable::Separation),
        (SEOB6_ORBIT_PHI, OrbitVariable::Phase),
        (SEOB6_ORBIT_PRSTAR, OrbitVariable::RadialMomentum),
        (SEOB6_ORBIT_L, OrbitVariable::AngularMomentum),
        (SEOB6_ORBIT_OMEGA, OrbitVariable::Frequency),
        (SEOB6_ORBIT_ENERGY, OrbitVariable::Energy),
    ];
    choice("variable", variable, "SEOB6_ORBIT_*", &options)
}

/// Samples a variable of the orbit, SEOB6_ORBIT_*, at t0 + i dt; zero outside SEOB6_START_TIME to SEOB6_ORBIT_END_TIME.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_waveform_orbit(
    waveform: *const seob6_waveform,
    variable: i32,
    t0: f64,
    dt: f64,
    n: usize,
    values: *mut f64,
) -> seob6_status {
    guard(|| unsafe {
        shared(waveform, "waveform")?.0.orbit(
            orbit_variable(variable)?,
            Times::Uniform { t0, dt },
            output(values, n, "values")?,
        )
    })
}

/// As seob6_waveform_orbit, at `n` times in any order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_waveform_orbit_at(
    waveform: *const seob6_waveform,
    variable: i32,
    times: *const f64,
    n: usize,
    values: *mut f64,
) -> seob6_status {
    guard(|| unsafe {
        apart(times, values, n, "times and values")?;
        let times = Times::List(input(times, n, "times")?);
        shared(waveform, "waveform")?.0.orbit(orbit_variable(variable)?, times, output(values, n, "values")?)
    })
}
