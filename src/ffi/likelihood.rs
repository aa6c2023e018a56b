//! The likelihood of a signal in the data of some detectors.

use super::constants::*;
use super::options::seob6_view;
use super::pointers::{answer, choice, exclusive, free_handle, input, new_handle, output, shared, unequal_apart};
use super::status::{guard, seob6_status};
use super::waveform::seob6_waveform;
use crate::error::{Result, require};
use crate::{
    Complex64, Draw, Evaluation, Marginals, Network, Overlaps, Placement, Prior, Recording, Response, Split, View,
    Waveform,
};

/// The data and the noise of some detectors. Once it is filled, any number of threads may read it.
#[derive(Default)]
pub struct seob6_network(Network);

/// The overlaps of a signal's modes with a network, and the memory for finding them. Use one for each thread. They are
/// found once for each solve, so another view, sky position or time of the same signal costs almost nothing.
/// If the spins precess, that holds only for the distance and the time.
#[derive(Default)]
pub struct seob6_overlaps(Overlaps);

/// A detector's antenna factors and delay at `count` times from the peak, as seob6_fourier_detector_at takes them. With
/// a `count` of 1 it is at rest, and `times` may be NULL.
#[repr(C)]
pub struct seob6_response {
    pub count: usize,
    pub times: *const f64,
    pub plus: *const f64,
    pub cross: *const f64,
    pub delay: *const f64,
}

/// Where and when a signal is seen.
#[repr(C)]
pub struct seob6_placement {
    pub view: seob6_view,
    /// When the peak passes the origin, by the detectors' clock.
    pub time: f64,
    /// One for each detector, in the order in which they were added.
    pub responses: *const seob6_response,
    pub n_responses: usize,
}

/// The Gaussian likelihood of one point, summed over the detectors.
#[repr(C)]
pub struct seob6_evaluation {
    /// Against noise alone: (d|h) - (h|h)/2.
    pub log_likelihood_ratio: f64,
    pub data_with_signal: f64,
    /// The square of the optimal SNR.
    pub signal_with_signal: f64,
}

/// The parameters that can be marginalised.
#[repr(C)]
pub struct seob6_draw {
    pub distance: f64,
    pub time: f64,
    pub phi_ref: f64,
}

/// A new network without detectors; NULL if memory is short.
#[unsafe(no_mangle)]
pub extern "C" fn seob6_network_new() -> *mut seob6_network {
    new_handle()
}

/// Frees the network; NULL does nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_network_free(network: *mut seob6_network) {
    unsafe { free_handle(network) }
}

/// Adds a detector's segment of the duration 1/`delta_f`, which all detectors must share.
///
/// `strain` (2 `n_strain` doubles) is the integral of d(t) exp(-2 pi i f (t - `start_time`)) at f = k `delta_f` from
/// k = 0, and `psd` the noise's one-sided power spectral density there. The frequencies from `f_min` to `f_max` count,
/// but for zero and those with an infinite `psd`. `f_max` may be infinite.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_network_add(
    network: *mut seob6_network,
    start_time: f64,
    delta_f: f64,
    strain: *const f64,
    n_strain: usize,
    psd: *const f64,
    n_psd: usize,
    f_min: f64,
    f_max: f64,
) -> seob6_status {
    guard(|| unsafe {
        let (strain, psd) = (input(strain.cast(), n_strain, "strain")?, input(psd, n_psd, "psd")?);
        exclusive(network, "network")?.0.add(&Recording { start_time, delta_f, strain, psd, f_min, f_max }).map(drop)
    })
}

/// Sets the prior of SEOB6_OVER_DISTANCE or SEOB6_OVER_TIME, as straight lines between the densities at `n` rising
/// values. It need not be normalised, and two rows of equal density give a uniform one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_network_set_prior(
    network: *mut seob6_network,
    which: u32,
    values: *const f64,
    densities: *const f64,
    n: usize,
) -> seob6_status {
    guard(|| unsafe {
        let prior = &Prior { values: input(values, n, "values")?, densities: input(densities, n, "densities")? };
        let network = &mut exclusive(network, "network")?.0;
        match which {
            SEOB6_OVER_DISTANCE => network.set_distance_prior(prior).map(drop),
            SEOB6_OVER_TIME => network.set_time_prior(prior).map(drop),
            _ => require(false, "which", which.into(), "be SEOB6_OVER_DISTANCE or SEOB6_OVER_TIME"),
        }
    })
}

/// A new, empty workspace; NULL if memory is short.
#[unsafe(no_mangle)]
pub extern "C" fn seob6_overlaps_new() -> *mut seob6_overlaps {
    new_handle()
}

/// Frees the workspace; NULL does nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_overlaps_free(overlaps: *mut seob6_overlaps) {
    unsafe { free_handle(overlaps) }
}

/// Runs `body` on the arguments that all functions of the overlaps share.
unsafe fn with_arguments<T>(
    (overlaps, network, waveform): (*mut seob6_overlaps, *const seob6_network, *const seob6_waveform),
    placement: *const seob6_placement,
    body: impl FnOnce(&mut Overlaps, &Network, &Waveform, &Placement) -> Result<T>,
) -> Result<T> {
    unsafe {
        let &seob6_placement { ref view, time, responses: given, n_responses } = shared(placement, "placement")?;
        let (given, mut responses) = (input(given, n_responses, "responses")?, Vec::new());
        responses.try_reserve_exact(given.len())?;
        for &seob6_response { count, times, plus, cross, delay } in given {
            let times = if count == 1 && times.is_null() { &[0.0] } else { input(times, count, "times")? };
            let (plus, cross) = (input(plus, count, "plus")?, input(cross, count, "cross")?);
            responses.push(Response { times, plus, cross, delay: input(delay, count, "delay")? });
        }
        let &seob6_view { distance, inclination, phi_ref, long_asc_nodes } = view;
        let placement =
            Placement { view: View { distance, inclination, phi_ref, long_asc_nodes }, time, responses: &responses };
        body(
            &mut exclusive(overlaps, "overlaps")?.0,
            &shared(network, "network")?.0,
            &shared(waveform, "waveform")?.0,
            &placement,
        )
    }
}

/// The likelihood of the tapered signal: that of its spectrum, summed over all of the data's frequencies.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_overlaps_evaluate(
    overlaps: *mut seob6_overlaps,
    network: *const seob6_network,
    waveform: *const seob6_waveform,
    placement: *const seob6_placement,
    result: *mut seob6_evaluation,
) -> seob6_status {
    unsafe {
        answer(result, "result", || {
            let Evaluation { log_likelihood_ratio, data_with_signal, signal_with_signal } =
                with_arguments((overlaps, network, waveform), placement, Overlaps::evaluate)?;
            Ok(seob6_evaluation { log_likelihood_ratio, data_with_signal, signal_with_signal })
        })
    }
}

fn marginals(over: u32) -> Result<Marginals> {
    let flags = [SEOB6_OVER_DISTANCE, SEOB6_OVER_TIME, SEOB6_OVER_PHASE, SEOB6_OVER_ORBITAL_PHASE];
    require(over & !flags.iter().sum::<u32>() == 0, "over", over.into(), "be a sum of the constants SEOB6_OVER_*")?;
    let [distance, time, phase, orbital_phase] = flags.map(|flag| over & flag != 0);
    Ok(Marginals { distance, time, phase, orbital_phase })
}

/// The logarithm of the likelihood ratio's mean over some priors, with all modes. `over` is a sum of the constants
/// SEOB6_OVER_*, and the placement's own values of those are not read.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_overlaps_marginalize(
    overlaps: *mut seob6_overlaps,
    network: *const seob6_network,
    waveform: *const seob6_waveform,
    placement: *const seob6_placement,
    over: u32,
    result: *mut f64,
) -> seob6_status {
    unsafe {
        answer(result, "result", || {
            with_arguments((overlaps, network, waveform), placement, |overlaps, network, waveform, placement| {
                overlaps.marginalize(network, waveform, placement, marginals(over)?)
            })
        })
    }
}

/// Draws those parameters from their posterior, by three independent `uniforms` from 0 to 1. The others are the
/// placement's.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_overlaps_draw(
    overlaps: *mut seob6_overlaps,
    network: *const seob6_network,
    waveform: *const seob6_waveform,
    placement: *const seob6_placement,
    over: u32,
    uniforms: *const f64,
    result: *mut seob6_draw,
) -> seob6_status {
    unsafe {
        answer(result, "result", || {
            let uniforms = *shared(uniforms.cast(), "uniforms")?;
            let Draw { distance, time, phi_ref } =
                with_arguments((overlaps, network, waveform), placement, |overlaps, network, waveform, placement| {
                    overlaps.draw(network, waveform, placement, marginals(over)?, uniforms)
                })?;
            Ok(seob6_draw { distance, time, phi_ref })
        })
    }
}

/// The overlaps of a signal's complex parts g_k with the data and with each other. `split` is one of SEOB6_SPLIT_*,
/// whose value is the number of parts. For a strain h(t) = Re sum_k c_k g_k(t - t_peak) in one detector,
///
/// (d|h) = Re sum_k c_k z_k(t_peak)  and  (h|h) = Re sum_kl (c_k conj(c_l) U_kl + c_k c_l V_kl)
///
/// `with_data` gets z by detector, part and time: `n_with_data` complex numbers, from which the number of times
/// follows. These go from the placement's time in steps of `dt`. `with_each_other` gets U and then V for each detector,
/// row by row: `n_with_each_other` complex numbers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seob6_overlaps_series(
    overlaps: *mut seob6_overlaps,
    network: *const seob6_network,
    waveform: *const seob6_waveform,
    placement: *const seob6_placement,
    split: i32,
    dt: f64,
    with_data: *mut f64,
    n_with_data: usize,
    with_each_other: *mut f64,
    n_with_each_other: usize,
) -> seob6_status {
    let splits = [
        (SEOB6_SPLIT_ORDERS, Split::Orders),
        (SEOB6_SPLIT_MODES, Split::Modes),
        (SEOB6_SPLIT_POLARIZATIONS, Split::Polarizations),
    ];
    guard(|| unsafe {
        let (series, matrices) = (with_data.cast::<Complex64>(), with_each_other.cast::<Complex64>());
        unequal_apart((series, n_with_data), (matrices, n_with_each_other), "with_data and with_each_other")?;
        let split = choice("split", split, "SEOB6_SPLIT_*", &splits)?;
        let outputs =
            [output(series, n_with_data, "with_data")?, output(matrices, n_with_each_other, "with_each_other")?];
        with_arguments((overlaps, network, waveform), placement, |overlaps, network, waveform, placement| {
            overlaps.series(network, waveform, placement, (split, dt), outputs)
        })
    })
}
