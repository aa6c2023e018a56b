//! Calls every exported function, in any order, with sensible and hostile arguments mixed.

mod options;

use super::analysis::*;
use super::batch::*;
use super::constants::*;
use super::elements::*;
use super::fourier::*;
use super::harmonics::*;
use super::lal::*;
use super::likelihood::*;
use super::options::*;
use super::params::*;
use super::plugin::*;
use super::positional::*;
use super::precession::*;
use super::sampling::*;
use super::status::*;
use super::waveform::*;
use crate::waveform::share_out;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use std::cell::RefCell;
use std::ffi::CStr;
use std::ptr::null_mut;

const N: usize = 64;
const CALLS: usize = 93;
const UNTOUCHED: f64 = 7.0;

/// Turns a list of random numbers into arguments, and notes whether one of them must be refused.
struct Draw<'a> {
    numbers: std::iter::Cycle<std::slice::Iter<'a, u16>>,
    must_fail: bool,
}

impl Draw<'_> {
    fn pick<T: Copy>(&mut self, usual: T, hostile: &[T]) -> T {
        let number = usize::from(*self.numbers.next().unwrap());
        if number % 12 == 0 { hostile[number / 12 % hostile.len()] } else { usual }
    }

    fn real(&mut self, usual: f64) -> f64 {
        let hostile =
            [f64::NAN, f64::INFINITY, -f64::INFINITY, 0.0, -1.0, 5e-324, 1e-300, 1e-12, 1.0, 1e12, 1e300, f64::MAX];
        let value = self.pick(usual, &hostile);
        self.must_fail |= value.is_nan() || value == -f64::INFINITY;
        value
    }

    fn code(&mut self, usual: i32) -> i32 {
        self.pick(usual, &[i32::MIN, -1, 0, 1, 2, 3, 4, 8, 99, i32::MAX])
    }

    fn size(&mut self, usual: usize) -> usize {
        let size = self.pick(usual, &[0, 1, usual.min(2), 1 << 47, usize::MAX / 2, usize::MAX]);
        self.must_fail |= size > usual;
        size
    }

    fn pointer<T>(&mut self, usual: *mut T) -> *mut T {
        self.pick(usual, &[null_mut()])
    }

    fn handle<T>(&mut self, usual: *mut T) -> *mut T {
        let pointer = self.pointer(usual);
        self.must_fail |= pointer.is_null();
        pointer
    }
}

struct Handles {
    params: *mut seob6_params,
    waveforms: [*mut seob6_waveform; 2],
    fourier: *mut seob6_fourier,
    harmonics: *mut seob6_harmonics,
    metric: *mut seob6_metric,
    options: *mut seob6_options,
    network: *mut seob6_network,
    overlaps: *mut seob6_overlaps,
}

extern "C" fn cancel_soon(fraction: f64, _: *mut libc::c_void) -> i32 {
    i32::from(fraction > 0.01)
}

/// Every function that returns a status; `a` and `b` are the only outputs.
#[rustfmt::skip]
unsafe fn call(which: usize, d: &mut Draw, h: &Handles, a: *mut f64, b: *mut f64) -> Option<seob6_status> {
    let mut chirp: [f64; 2 * N] = std::array::from_fn(|i| (0.002 * (i * i) as f64).sin());
    let mut ramp: [f64; N] = std::array::from_fn(|i| i as f64);
    let (mut lm, mut waveforms, mut params) = ([2, 2], h.waveforms, [h.params; 2]);
    let (chirp, ramp, lm) = (chirp.as_mut_ptr(), ramp.as_mut_ptr(), lm.as_mut_ptr());
    // A short list leaves these out, so a bad one need not fail.
    let odd = [f64::NAN, f64::INFINITY, 0.0, 5e-324, 1e-12, 1.0, 1e12, f64::MAX];
    let (mut instants, mut f22) = ([0.0, -d.pick(900.0, &odd)], [0.006, d.pick(0.004, &odd)]);
    let mut span = [-1e7, d.pick(1e4, &odd)];
    let (p, w, m, o) = (h.params, h.waveforms[0], h.metric, h.options);
    let keys = [c"mass1", c"eta", c"q", c"e0", c"zeta", c"energy", c"mode_array", c"accuracy", c"units", c"eccentricty", c"", c"\xff"];
    let key = keys[d.pick(3, &[0, 1, 2, 4, 5, 6, 7, 8, 9, 10, 11])].as_ptr().cast_mut();
    Some(unsafe { match which {
        0 => seob6_params_set_units(d.handle(p), d.code(1)),
        1 => seob6_params_set_binary(d.handle(p), d.real(2.0), d.real(1.0), d.real(0.3), d.real(-0.5)),
        2 => seob6_params_set_bound_orbit(d.handle(p), d.real(0.005), d.real(0.2), d.real(1.0), d.code(0)),
        3 => seob6_params_set_generic_orbit(d.handle(p), d.real(100.0), d.real(1.01), d.real(1.2), d.code(-1)),
        4 => seob6_params_set_accuracy(d.handle(p), d.code(0)),
        5 => seob6_params_set_reference_frequency(d.handle(p), d.real(0.006)),
        6 => seob6_params_set_modes(d.handle(p), d.size(1), d.pointer(lm)),
        7 => seob6_params_set_backward_time(d.handle(p), d.real(100.0)),
        8 => seob6_params_set_scattering_end(d.handle(p), d.real(2000.0)),
        9 => seob6_params_set_taper(d.handle(p), d.real(50.0), d.code(1)),
        10 => seob6_params_set_limits(d.handle(p), d.real(1e3), d.real(1e9)),
        11 => seob6_params_set_progress(d.handle(p), d.pick(None, &[Some(cancel_soon as _)]), null_mut()),
        12 => seob6_params_set_instructions(d.handle(p), d.code(0)),
        13 => seob6_params_set_calibration(d.handle(p), d.code(0), d.real(100.0)),
        14 => seob6_params_reset_calibration(d.handle(p), d.code(0)),
        15 => seob6_params_get_calibration(d.handle(p), d.code(2), d.handle(a)),
        16..20 => seob6_waveform_solve(d.handle(w), d.handle(p)),
        20 => seob6_waveform_get(d.handle(w), d.code(9), d.handle(a)),
        21 => seob6_waveform_length(d.handle(w), d.real(1.0), d.handle(a.cast())),
        22 => seob6_waveform_outcome(d.handle(w), d.handle(a.cast())),
        23 => seob6_waveform_warnings(d.handle(w), d.handle(a.cast())),
        24 => seob6_waveform_refusal(d.handle(w), d.handle(a.cast())),
        25 => seob6_waveform_error(d.handle(w), d.size(N), d.pointer(a.cast())),
        26 => seob6_waveform_ringdown(d.handle(w), d.code(2), d.code(2), d.handle(a), d.handle(b)),
        27 => seob6_waveform_check_step(d.handle(w), d.real(0.5), d.code(4)),
        28 => seob6_waveform_mode(d.handle(w), d.code(3), d.code(-3), d.real(1.0), d.real(-50.0), d.real(1.0), d.size(N), d.pointer(a)),
        29 => seob6_waveform_polarizations(d.handle(w), d.real(1.0), d.real(1.0), d.real(1.0), d.real(1.0), d.real(-50.0),
            d.real(1.0), d.size(N), d.pointer(a), d.pick(b, &[null_mut(), a])),
        30 => seob6_waveform_tapered_polarizations(d.handle(w), d.real(1.0), d.real(1.0), d.real(1.0), d.real(1.0),
            d.real(-5e3), d.real(100.0), d.size(N), d.pointer(a), d.pointer(b)),
        31 => seob6_waveform_mode_at(d.handle(w), d.code(2), d.code(1), d.real(1.0), d.pointer(chirp), d.size(N), d.pointer(a)),
        32 => seob6_waveform_polarizations_at(d.handle(w), d.real(1.0), d.real(1.0), d.real(1.0), d.real(1.0),
            d.pointer(ramp), d.size(N), d.pointer(a), d.pointer(b)),
        33 => seob6_waveform_orbit(d.handle(w), d.code(5), d.real(-500.0), d.real(9.0), d.size(N), d.pointer(a)),
        34 => seob6_waveform_orbit_at(d.handle(w), d.code(0), d.pointer(chirp), d.size(N), d.pointer(a)),
        35 => seob6_fourier_length(d.real(0.1), d.real(10.0), d.handle(a.cast())),
        36 => seob6_fourier_polarizations(d.handle(h.fourier), d.handle(w), d.real(1.0), d.real(1.0), d.real(1.0), d.real(1.0),
            d.real(1e-3), d.size(N), d.pointer(a), d.pointer(b), null_mut()),
        37 => seob6_batch_solve(d.size(2), d.pointer(waveforms.as_mut_ptr()), d.pointer(params.as_mut_ptr()), d.size(2), None,
            null_mut(), d.pointer(a.cast())),
        38 => seob6_metric_set_noise(d.handle(m), d.size(N), d.pointer(ramp), d.pick(ramp, &[null_mut(), chirp])),
        39 => seob6_metric_set_band(d.handle(m), d.real(0.01), d.real(1e3)),
        40 => seob6_metric_set_taper(d.handle(m), d.real(5.0), d.real(5.0)),
        41 => seob6_metric_set_length(d.handle(m), d.size(131)),
        42 => seob6_match_strains(d.handle(m), d.real(1.0), d.size(N), d.pointer(chirp), d.size(N), d.pointer(ramp), d.handle(a.cast())),
        43 => seob6_match_modes(d.handle(m), d.real(1.0), d.size(N), d.pointer(chirp), d.size(9), d.pointer(ramp), d.handle(a.cast())),
        44 => seob6_sky_averaged_mismatch(d.handle(m), d.real(1.0), d.real(1.0), d.size(1), d.pointer(lm), d.size(N),
            d.pointer(chirp), d.size(9), d.pointer(ramp), d.handle(a)),
        45 => seob6_fit_eccentric(d.handle(p), d.handle(m), d.real(1.0), d.size(N), d.pointer(chirp), d.real(0.0), d.real(0.2),
            d.real(0.006), d.real(0.007), Some(cancel_soon), null_mut(), d.handle(a.cast())),
        46 => seob6_calibration_likelihood(d.handle(p), d.handle(m), d.real(1.0), d.size(N), d.pointer(chirp), d.real(0.0),
            d.size(2), d.pointer(ramp.add(30)), d.handle(a.cast())),
        47 => seob6_choose_td_waveform(d.pointer(a), d.pointer(b), d.size(N), d.handle(a.add(N).cast()), d.handle(b.add(N)),
            d.real(6e31), d.real(6e31), d.real(0.0), 0.0, d.real(0.1), 0.0, 0.0, 0.0, d.real(1e24), d.real(1.0), 0.0, 0.0,
            d.real(0.1), d.real(1.0), d.real(0.1), d.real(20.0), d.real(0.0)),
        48 => seob6_lal_register(d.pick(c"no such file".as_ptr(), &[std::ptr::null()]), d.handle(a.cast())),
        49 => seob6_lal_unregister(),
        50 => seob6_params_set_time_before_peak(d.handle(p), d.real(3000.0)),
        51 => seob6_fourier_polarizations_at(d.handle(h.fourier), d.handle(w), d.real(1.0), d.real(1.0), d.real(1.0), d.real(1.0),
            d.pick(ramp, &[null_mut(), chirp, a]), d.size(N), d.pointer(a), d.pointer(b)),
        52 => seob6_fourier_mode(d.handle(h.fourier), d.handle(w), d.code(4), d.code(-3), d.real(1.0), d.real(1e-3),
            d.size(N - 1), d.pointer(a), null_mut()),
        53 => seob6_fourier_mode_at(d.handle(h.fourier), d.handle(w), d.code(2), d.code(2), d.real(1.0),
            d.pick(chirp, &[null_mut(), a]), d.size(N), d.pointer(a)),
        54 => seob6_params_set_segment_duration(d.handle(p), d.real(2000.0)),
        55 => seob6_waveform_tapered_mode(d.handle(w), d.code(2), d.code(-1), d.real(1.0), d.real(-5e3), d.real(100.0), d.size(N), d.pointer(a)),
        56 => seob6_waveform_elements_at(d.handle(w), d.pointer(instants.as_mut_ptr()), d.size(2), d.pointer(a.cast()),
            d.pick(b, &[null_mut(), a]).cast()),
        57 => seob6_waveform_elements_at_frequencies(d.handle(w), d.pointer(f22.as_mut_ptr()), d.size(2),
            d.pointer(a.cast()), d.pointer(b.cast())),
        58 => seob6_params_set_minimum_frequency(d.handle(p), d.real(0.006)),
        59 => seob6_params_set_segment_start(d.handle(p), d.real(-1500.0)),
        60 => seob6_fourier_series_length(d.handle(w), d.real(10.0), d.handle(a.cast())),
        61 => seob6_fourier_series(d.handle(h.fourier), d.handle(w), d.real(1.0), d.real(1.0), d.real(1.0), d.real(1.0),
            d.real(100.0), d.size(N), d.pointer(a), d.pick(b, &[null_mut(), a])),
        62 => seob6_fourier_mode_series(d.handle(h.fourier), d.handle(w), d.code(3), d.code(-2), d.real(1.0), d.real(100.0),
            d.size(N), d.pointer(a)),
        63 | 64 => seob6_options_set_number(d.handle(o), d.handle(key), d.pick(0.1, &odd)),
        65 => seob6_options_set_text(d.handle(o), d.handle(key), d.pick(c"0.2", &[c"", c"(2,2", c"L", c"-", c"\xff"]).as_ptr()),
        66 => seob6_options_add(d.handle(o), d.handle(o)),
        67 => seob6_options_apply(d.handle(o), d.code(1), d.handle(p)),
        68 => seob6_options_view(d.handle(o), d.handle(a.cast())),
        69 => seob6_options_get_number(d.handle(o), d.handle(c"mass2".as_ptr().cast_mut()), d.handle(a)),
        70 => seob6_options_get_text(d.handle(o), d.handle(key), d.size(N), d.pointer(a.cast())),
        71 => seob6_params_set_strong_field(d.handle(p), d.code(1)),
        72 => seob6_params_top_frequency(d.handle(p), d.real(100.0), d.handle(a)),
        73 => seob6_params_set_observation_time(d.handle(p), d.real(3000.0)),
        // The usual orbit is too short to have harmonics.
        74 => match seob6_params_set_bound_orbit(p, 0.0008, 0.1, 1.0, 0).max(seob6_waveform_solve(w, p)) {
            SEOB6_ERR_INTERNAL => SEOB6_ERR_INTERNAL,
            _ => seob6_harmonics_find(d.handle(h.harmonics), d.handle(w), d.real(0.01)),
        },
        75 => seob6_harmonics_count(d.handle(h.harmonics), d.handle(a.cast())),
        76 => {
            let mut count = 0;
            seob6_harmonics_count(h.harmonics, &mut count);
            seob6_harmonics_indices(d.handle(h.harmonics), d.size(count.min(N)), d.pointer([0i32; 3 * N].as_mut_ptr().cast()))
        }
        77 => seob6_harmonics_in_time(d.handle(h.harmonics), d.code(2), d.code(2), d.code(0), d.real(1.0),
            d.pick(instants.as_mut_ptr(), &[null_mut(), a]), d.size(2), d.pointer(a.cast())),
        78 => seob6_harmonics_in_frequency(d.handle(h.harmonics), d.code(2), d.code(2), d.code(0), d.real(1.0),
            d.pointer(f22.as_mut_ptr()), d.size(2), d.pointer(a.cast())),
        79 => seob6_fourier_remainder_at(d.handle(h.fourier), d.handle(w), d.handle(h.harmonics), d.code(2), d.code(2),
            d.real(1.0), d.pick(chirp, &[null_mut(), a]), d.size(N), d.pointer(a)),
        80 => seob6_fourier_detector_at(d.handle(h.fourier), d.handle(w), d.real(1.0), d.real(1.0), d.real(1.0), d.real(1.0),
            d.pointer(span.as_mut_ptr()), d.pointer(f22.as_mut_ptr()), d.pick(chirp, &[null_mut(), a]),
            d.pointer(instants.as_mut_ptr()), d.size(2), d.pointer(ramp), d.size(N), d.pointer(a)),
        81 => seob6_waveform_advances(d.handle(w), d.handle(p), d.real(500.0), d.pointer(a), d.pick(b, &[null_mut(), a])),
        82 => seob6_network_add(d.handle(h.network), d.real(-3e3), d.real(2e-4), d.pointer(chirp), d.size(N), d.pointer(ramp),
            d.size(N), d.real(1e-3), d.real(1.0)),
        83 => seob6_network_set_prior(d.handle(h.network), d.pick(1, &[0, 2, 2, 3, u32::MAX]),
            d.pick(ramp, &[null_mut(), chirp, span.as_mut_ptr()]), d.pointer(f22.as_mut_ptr()), d.size(2)),
        84..=87 => {
            let (count, time) = (d.pick(1, &[0, 2, 2, usize::MAX]), d.real(0.0));
            let (plus, cross, delay) = (d.pointer(f22.as_mut_ptr()), d.pick(chirp, &[null_mut(), ramp]), d.pointer(instants.as_mut_ptr()));
            let mut responses = [(); 2].map(|()| seob6_response { count, times: span.as_ptr(), plus, cross, delay });
            let view = seob6_view { distance: d.real(1.0), inclination: d.real(1.0), phi_ref: d.real(1.0), long_asc_nodes: d.real(1.0) };
            let (responses, n_responses) = (d.pointer(responses.as_mut_ptr()), d.pick(1, &[0, 2, 2, usize::MAX]));
            let mut placement = seob6_placement { view, time, responses, n_responses };
            // What is marginalised is not read.
            let over = d.pick(4, &[0, 1, 2, 3, 5, 7, 8, 11, 16]);
            d.must_fail &= which == 84;
            let (v, n, w, at) = (d.handle(h.overlaps), d.handle(h.network), d.handle(w), d.handle(&raw mut placement));
            match which {
                84 => seob6_overlaps_evaluate(v, n, w, at, d.pointer(a.cast())),
                85 => seob6_overlaps_marginalize(v, n, w, at, over, d.pointer(a)),
                86 => seob6_overlaps_draw(v, n, w, at, over, d.pick(chirp, &[null_mut(), ramp]), d.pointer(a.cast())),
                _ => seob6_overlaps_series(v, n, w, at, d.code(4), d.real(5.0), d.pointer(a), d.size(N), d.pick(b, &[null_mut(), a]), d.size(32)),
            }
        }
        88 => seob6_params_set_in_plane_spins(d.handle(p), d.real(0.4), d.real(-0.2), d.real(0.1), d.real(0.3)),
        89 => seob6_waveform_is_precessing(d.handle(w), d.handle(a.cast())),
        90 => seob6_waveform_source_modes(d.handle(w), d.size(N), d.pointer([0i32; 2 * N].as_mut_ptr()), d.handle(a.cast())),
        91 => seob6_waveform_spins_at(d.handle(w), d.pick(instants.as_mut_ptr(), &[null_mut(), a]), d.size(2), d.pointer(a.cast())),
        92 => seob6_waveform_final_spin(d.handle(w), d.handle(a)),
        _ => return None,
    }})
}

/// Counts the successes of each kind of call.
unsafe fn run(calls: &[(usize, Vec<u16>)], successes: &mut [u32; CALLS]) -> Result<(), TestCaseError> {
    let waveforms = [seob6_waveform_new(), seob6_waveform_new()];
    let h = Handles {
        params: seob6_params_new(),
        waveforms,
        fourier: seob6_fourier_new(),
        harmonics: seob6_harmonics_new(),
        metric: seob6_metric_new(),
        options: seob6_options_new(),
        network: seob6_network_new(),
        overlaps: seob6_overlaps_new(),
    };
    for (key, value) in
        [(c"units", c"geometric"), (c"mass1", c"2"), (c"q", c"0.5"), (c"f_lower", c"0.006"), (c"distance", c"1")]
    {
        prop_assert_eq!(unsafe { seob6_options_set_text(h.options, key.as_ptr(), value.as_ptr()) }, SEOB6_OK);
    }
    // Half of the runs start from a solved handle and a detector.
    let opening = [0, 1, 2, 16, 82].map(|which| (which, vec![1]));
    for (which, numbers) in opening.iter().take(5 * (calls.len() % 2)).chain(calls) {
        let (mut a, mut b) = ([UNTOUCHED; 2 * N], [UNTOUCHED; 2 * N]);
        let mut draw = Draw { numbers: numbers.iter().cycle(), must_fail: false };
        let status = unsafe { call(*which, &mut draw, &h, a.as_mut_ptr(), b.as_mut_ptr()) }.unwrap();
        let message = unsafe { CStr::from_ptr(seob6_last_error()) };
        prop_assert!(status != SEOB6_ERR_INTERNAL, "call {which}: {message:?}");
        if status == SEOB6_OK {
            prop_assert!(!draw.must_fail && a.iter().chain(&b).all(|x| x.is_finite()), "call {which}");
            successes[*which] += 1;
        } else {
            prop_assert!(
                !message.is_empty() && a.iter().chain(&b).all(|&x| x == UNTOUCHED),
                "call {which}: {message:?}"
            );
        }
    }
    unsafe {
        seob6_params_free(h.params);
        h.waveforms.into_iter().for_each(|waveform| seob6_waveform_free(waveform));
        seob6_fourier_free(h.fourier);
        seob6_harmonics_free(h.harmonics);
        seob6_metric_free(h.metric);
        seob6_options_free(h.options);
        seob6_network_free(h.network);
        seob6_overlaps_free(h.overlaps);
    }
    Ok(())
}

#[test]
fn any_calls_in_any_order() {
    let config = Config { rng_seed: RngSeed::Fixed(6), failure_persistence: None, ..Config::default() };
    let calls = prop::collection::vec((0..CALLS, prop::collection::vec(any::<u16>(), 23)), 50..250);
    let successes = RefCell::new([0; CALLS]);
    TestRunner::new(config).run(&calls, |calls| unsafe { run(&calls, &mut successes.borrow_mut()) }).unwrap();
    let rare: Vec<usize> = (0..CALLS).filter(|&which| successes.borrow()[which] < 5).collect();
    // The fit is always cancelled here, and no LAL is loaded; other tests see those two succeed.
    assert_eq!(rare, [45, 48]);
}

#[test]
fn this_file_calls_every_exported_function() {
    assert_eq!(unsafe { seob6_lal_answer(seob6_version(), std::ptr::null()) }, -1);
    assert!(seob6_lal_generator().is_null() && unsafe { (*seob6_plugin_descriptor()).version } == seob6_version());
    assert!(unsafe { seob6_option_name(null_mut()).is_null() && seob6_option_unit(c"colour".as_ptr()).is_null() });
    let header = include_str!(concat!(env!("OUT_DIR"), "/seobnrv6ehm.h"));
    let declarations = header.lines().filter(|line| !line.starts_with([' ', '/', '#']) && !line.starts_with("typedef"));
    let names: Vec<&str> = declarations.filter_map(|line| line.split_once('(')?.0.rsplit([' ', '*']).next()).collect();
    assert!(names.len() > 50);
    for name in names {
        assert!(include_str!("tests.rs").contains(&format!("{name}(")), "{name}");
    }
}

#[test]
fn the_header_has_the_usual_threshold() {
    assert_eq!(SEOB6_HARMONICS_THRESHOLD, crate::Harmonics::THRESHOLD);
}

#[test]
fn a_panic_becomes_a_status() {
    assert_eq!(guard(|| panic!("on purpose")), SEOB6_ERR_INTERNAL);
    assert!(unsafe { CStr::from_ptr(seob6_last_error()) }.to_string_lossy().contains("on purpose"));
}

/// Runs in a process of its own, where nothing captures what a panic prints.
#[test]
fn a_panic_prints_nothing_on_any_thread() {
    if std::env::var_os("SEOB6_PANIC").is_some() {
        let mut results = [Ok(()), Ok(()), Ok(())];
        let batch = || share_out(&mut results, 2, |_, _| panic!("ours"), |slot, result| *slot = result, &mut || ());
        assert_eq!([guard(batch), guard(|| panic!("ours"))], [SEOB6_OK, SEOB6_ERR_INTERNAL]);
        assert!(results.iter().all(|result| *result == Err(crate::Error::Internal("ours".into()))));
        assert!(std::thread::spawn(|| panic!("the host's")).join().is_err());
        return;
    }
    let mut child = std::process::Command::new(std::env::current_exe().unwrap());
    let output = child.args(["a_panic_prints_nothing", "--nocapture"]).env("SEOB6_PANIC", "1").output().unwrap();
    let printed = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success() && printed.contains("the host's") && !printed.contains("ours"), "{printed}");
}

#[test]
fn the_headers_constants_are_the_engines() {
    assert_eq!(
        [SEOB6_MSUN_SI, SEOB6_MTSUN_SI, SEOB6_MRSUN_SI, SEOB6_PC_SI],
        [crate::MSUN_SI, crate::MTSUN_SI, crate::MRSUN_SI, crate::PC_SI]
    );
    assert_eq!(
        SEOB6_MOST_MODES,
        (2..=crate::MODES.map(|(l, _)| l).into_iter().max().unwrap()).map(|l| 2 * l + 1).sum::<usize>()
    );
    let version =
        env!("CARGO_PKG_VERSION").split('.').fold(0, |number, part| 100 * number + part.parse::<u32>().unwrap());
    assert_eq!(SEOB6_VERSION, version);
}
