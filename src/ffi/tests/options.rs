//! Draws every option of a solve at once, and reads the signal as a C caller would.

use crate::ffi::constants::*;
use crate::ffi::fourier::*;
use crate::ffi::params::*;
use crate::ffi::sampling::*;
use crate::ffi::status::*;
use crate::ffi::waveform::*;
use proptest::option::weighted;
use proptest::prelude::*;
use proptest::sample::subsequence;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use std::cell::RefCell;
use std::ffi::CStr;
use std::ptr::null_mut;

const SAMPLES: usize = 4000;
const BINS: usize = 33;
const MODES: [[i32; 2]; 6] = [[2, 2], [2, 1], [3, 3], [3, 2], [4, 4], [4, 3]];

#[derive(Clone, Debug)]
enum Orbit {
    /// The frequencies are f22 at the start and at the reference.
    Bound { frequencies: (f64, f64), e: f64, anomaly: f64, kind: i32 },
    /// The energy above the rest mass and L are per reduced mass.
    Generic { separation: f64, excess: f64, l: f64, direction: i32 },
}

#[derive(Clone, Debug)]
struct Case {
    binary: (f64, f64, f64),
    orbit: Orbit,
    /// The backward time, the time before the peak, the scattering's end, and the taper's duration.
    times: [f64; 4],
    placement: i32,
    modes: Vec<[i32; 2]>,
    accuracy: i32,
    strong_field: i32,
    /// A parameter, and what is added to it.
    calibration: Option<(i32, f64)>,
    compared: bool,
}

fn decades(low: f64, high: f64) -> impl Strategy<Value = f64> {
    (low..high).prop_map(|exponent| 10f64.powf(exponent))
}

fn cases() -> impl Strategy<Value = Case> {
    let time = || prop_oneof![10 => Just(0.0), 1 => decades(-20.0, 0.0), 6 => decades(0.0, 6.5)];
    let bound = (decades(-3.0, -2.0), weighted(0.3, 0.3..1.0), 0.0..0.7, -7.0..7.0, 0..2).prop_map(
        |(f22, lower, e, anomaly, kind)| Orbit::Bound {
            frequencies: (f22 * lower.unwrap_or(1.0), f22),
            e,
            anomaly,
            kind,
        },
    );
    let direction = prop_oneof![Just(SEOB6_INWARD), Just(SEOB6_OUTWARD)];
    let generic = (decades(1.5, 3.0), -0.002..0.05, 3.0..7.0, direction)
        .prop_map(|(separation, excess, l, direction)| Orbit::Generic { separation, excess, l, direction });
    let accuracy = prop_oneof![20 => Just(0), 3 => Just(SEOB6_ACCURACY_HIGH), 1 => Just(SEOB6_ACCURACY_REFERENCE)];
    let binary = (decades(0.0, 1.3), -0.99..0.99, -0.99..0.99);
    let options = (0..2, subsequence(&MODES, 1..=6), (accuracy, 0..2), weighted(0.2, (0..5, -30.0..30.0)));
    (binary, prop_oneof![bound, generic], [time(), time(), time(), time()], options, prop::bool::weighted(0.3))
        .prop_map(|(binary, orbit, times, (placement, modes, (accuracy, strong_field), calibration), compared)| Case {
            binary,
            orbit,
            times,
            placement,
            modes,
            accuracy,
            strong_field,
            calibration,
            compared,
        })
}

fn message() -> String {
    unsafe { CStr::from_ptr(seob6_last_error()) }.to_string_lossy().into_owned()
}

#[track_caller]
fn ok(status: seob6_status) {
    assert_eq!(status, SEOB6_OK, "{}", message());
}

unsafe fn set(p: *mut seob6_params, case: &Case) {
    let ((q, chi1, chi2), [backward, before_peak, end, taper]) = (case.binary, case.times);
    let (nu, spin) = (q / (1.0 + q).powi(2), (q * q * chi1 + chi2) / (1.0 + q).powi(2));
    unsafe {
        ok(seob6_params_set_units(p, SEOB6_UNITS_GEOMETRIC));
        ok(seob6_params_set_binary(p, q, 1.0, chi1, chi2));
        match case.orbit {
            Orbit::Bound { frequencies: (start, reference), e, anomaly, kind } => {
                ok(seob6_params_set_bound_orbit(p, start, e, anomaly, kind));
                ok(seob6_params_set_reference_frequency(p, reference));
            }
            Orbit::Generic { separation, excess, l, direction } => {
                ok(seob6_params_set_generic_orbit(p, separation, 1.0 + nu * excess, nu * l + spin, direction));
            }
        }
        ok(seob6_params_set_backward_time(p, backward));
        ok(seob6_params_set_time_before_peak(p, before_peak));
        ok(seob6_params_set_scattering_end(p, end));
        ok(seob6_params_set_taper(p, taper, case.placement));
        ok(seob6_params_set_modes(p, case.modes.len(), case.modes.as_ptr().cast()));
        ok(seob6_params_set_accuracy(p, case.accuracy));
        ok(seob6_params_set_strong_field(p, case.strong_field));
        if case.accuracy == SEOB6_ACCURACY_REFERENCE {
            // It steps through every orbit.
            ok(seob6_params_set_limits(p, 100.0, 1e11));
        }
        if let Some((parameter, change)) = case.calibration {
            let mut published = 0.0;
            ok(seob6_params_get_calibration(p, parameter, &mut published));
            ok(seob6_params_set_calibration(p, parameter, published + change));
        }
    }
}

unsafe fn get(w: *const seob6_waveform, quantity: i32) -> f64 {
    let mut value = f64::NAN;
    ok(unsafe { seob6_waveform_get(w, quantity, &mut value) });
    value
}

unsafe fn strain(w: *const seob6_waveform, (start, end): (f64, f64)) -> Vec<f64> {
    let (mut h, dt) = (vec![f64::NAN; 2 * SAMPLES], (end - start) / SAMPLES as f64);
    let plus = h.as_mut_ptr();
    ok(unsafe { seob6_waveform_polarizations(w, 1.0, 1.0, 0.4, 0.0, start, dt, SAMPLES, plus, plus.add(SAMPLES)) });
    assert!(h.iter().all(|h| h.is_finite()));
    h
}

unsafe fn check_spectra(w: *const seob6_waveform) {
    let mut spectra = [[f64::NAN; 2 * BINS]; 6];
    let [a, b, c, d, e, f] = spectra.each_mut().map(|spectrum| spectrum.as_mut_ptr());
    unsafe {
        let (fourier, delta_f) = (seob6_fourier_new(), 0.002 / get(w, SEOB6_MAX_STEP));
        let frequencies: [f64; BINS] = std::array::from_fn(|k| k as f64 * delta_f);
        ok(seob6_fourier_polarizations(fourier, w, 1.0, 1.0, 0.4, 0.0, delta_f, BINS, a, b, null_mut()));
        ok(seob6_fourier_polarizations_at(fourier, w, 1.0, 1.0, 0.4, 0.0, frequencies.as_ptr(), BINS, c, d));
        ok(seob6_fourier_mode(fourier, w, 3, 3, 1.0, delta_f, BINS, e, null_mut()));
        ok(seob6_fourier_mode_at(fourier, w, 2, -2, 1.0, frequencies.as_ptr(), BINS, f));
        seob6_fourier_free(fourier);
    }
    assert!(spectra.as_flattened().iter().all(|h| h.is_finite()));
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Verdict {
    Refused,
    Read,
    Compared,
}

unsafe fn examine(case: &Case, p: *mut seob6_params, [w, high]: [*mut seob6_waveform; 2]) -> Verdict {
    unsafe {
        set(p, case);
        match seob6_waveform_solve(w, p) {
            SEOB6_ERR_DOMAIN | SEOB6_ERR_LIMIT => return Verdict::Refused,
            SEOB6_ERR_ARGUMENT if case.times[2] == 0.0 && message().contains("outward") => return Verdict::Refused,
            status => ok(status),
        }
        let mut reason = SEOB6_REFUSAL_NONE;
        ok(seob6_waveform_refusal(w, &mut reason));
        if reason != SEOB6_REFUSAL_NONE {
            assert_eq!(seob6_waveform_mode(w, 2, 2, 1.0, 0.0, 1.0, 0, null_mut()), SEOB6_ERR_DOMAIN);
            return Verdict::Refused;
        }
        // A margin keeps the samples inside both signals, whose peaks differ by their errors.
        let (start, end, mut warnings) = (get(w, SEOB6_START_TIME), get(w, SEOB6_END_TIME), 0);
        let span = (start + 1e-3 * (end - start), end - 1e-3 * (end - start));
        let found = strain(w, span);
        check_spectra(w);
        ok(seob6_waveform_warnings(w, &mut warnings));
        if !case.compared || case.accuracy == SEOB6_ACCURACY_HIGH || warnings & SEOB6_WARN_LONG_PERIOD != 0 {
            return Verdict::Read;
        }
        ok(seob6_params_set_accuracy(p, SEOB6_ACCURACY_HIGH));
        ok(seob6_waveform_solve(high, p));
        let expected = strain(high, span);
        let error: f64 = found.iter().zip(&expected).map(|(a, b)| (a - b) * (a - b)).sum();
        let mismatch = 0.5 * error / expected.iter().map(|h| h * h).sum::<f64>();
        assert!(mismatch < 1e-6, "{mismatch}");
        Verdict::Compared
    }
}

#[test]
fn any_options_give_an_accurate_signal_or_a_refusal() {
    let config = Config { cases: 1000, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() };
    let verdicts = RefCell::new(Vec::new());
    let result = TestRunner::new(config).run(&cases(), |case| unsafe {
        let (params, waveforms) = (seob6_params_new(), [seob6_waveform_new(), seob6_waveform_new()]);
        let verdict = examine(&case, params, waveforms);
        verdicts.borrow_mut().push(verdict);
        seob6_params_free(params);
        waveforms.into_iter().for_each(|waveform| seob6_waveform_free(waveform));
        Ok(())
    });
    result.unwrap();
    let [refused, compared] =
        [Verdict::Refused, Verdict::Compared].map(|kind| verdicts.borrow().iter().filter(|&&v| v == kind).count());
    println!("{refused} refused, {compared} compared");
    assert!(refused < 300 && compared > 150, "{refused}, {compared}");
}
