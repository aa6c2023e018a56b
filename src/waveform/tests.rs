//! What only the crate can ask of a solve.

use super::handle::Waveform;
use super::params::{Anomaly, Params};
use super::summary::Summary;
use super::times::Times;
use crate::model::binary::Units;
use crate::test_data::assert_close;
use num_complex::Complex64;
use std::f64::consts::PI;

fn solved(params: &Params) -> (Waveform, Summary) {
    let mut waveform = Waveform::new();
    waveform.solve(params).unwrap();
    let summary = *waveform.summary().unwrap();
    (waveform, summary)
}

fn mode_22(waveform: &Waveform, t0: f64, dt: f64) -> [Complex64; 2000] {
    let mut mode = [Complex64::ZERO; 2000];
    waveform.mode(2, 2, 1.0, Times::Uniform { t0, dt }, &mut mode).unwrap();
    mode
}

#[test]
fn a_signal_that_is_continued_after_its_peak_is_found_equals_one_that_began_earlier() {
    // By a few steps, by panels, and from within a panel that is there already.
    for (backward_time, wanted) in [(0.0, 1.3e4), (0.0, 2e5), (5e4, 2e5)] {
        let mut params = Params::new();
        params.set_units(Units::Geometric).set_binary(2.0, 1.0, 0.3, -0.1).unwrap();
        params.set_bound_orbit(0.012 / PI, 0.1, Anomaly::Relativistic(1.0)).unwrap();
        let (short, before) = solved(params.set_backward_time(backward_time).unwrap());
        let (continued, after) = solved(params.clone().set_least_time_before_peak(wanted));
        assert!(before.start_time > -wanted && after.end_time == before.end_time);
        assert_close("the start", after.start_time, -wanted, 1e-14);
        assert_eq!(mode_22(&continued, -3000.0, 1.6), mode_22(&short, -3000.0, 1.6));
        assert_eq!(solved(params.clone().set_least_time_before_peak(1000.0)).1, before);

        let (long, _) = solved(params.set_backward_time(wanted + before.reference_time).unwrap());
        let [found, expected] = [&continued, &long].map(|waveform| mode_22(waveform, 1.0 - wanted, wanted / 2000.0));
        for (found, expected) in found.into_iter().zip(expected) {
            assert_close("h_22", found, expected, 1e-3);
        }
    }
}
