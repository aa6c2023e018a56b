//! The spectrum of a detector that turns and moves, against the FFT of the product in time.

use crate::common::*;
use seobnrv6ehm::*;
use std::f64::consts::{PI, TAU};

const SIDEREAL_DAY: f64 = 86_164.090_5;

/// Both antenna factors and the delay at a time.
type Detector = fn(f64) -> [f64; 3];

/// Two arms at 60 degrees, on the Earth at a latitude of 40 degrees.
fn einstein_telescope(time: f64) -> [f64; 3] {
    let frame = |latitude: f64, longitude: f64| {
        let ((a, b), (c, d)) = (latitude.sin_cos(), longitude.sin_cos());
        [[b * d, b * c, a], [-c, d, 0.0], [-a * d, -a * c, b]]
    };
    let ([up, east, north], [source, p, q]) = (frame(0.7, TAU * time / SIDEREAL_DAY), frame(-0.3, 1.1));
    let dot = |a: [f64; 3], b: [f64; 3]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let [first, second] = [0.3, 0.3 + PI / 3.0].map(|azimuth: f64| {
        let [p, q] = [p, q].map(|axis| azimuth.cos() * dot(east, axis) + azimuth.sin() * dot(north, axis));
        [p * p - q * q, 2.0 * p * q]
    });
    [0.5 * (first[0] - second[0]), 0.5 * (first[1] - second[1]), -0.02125 * dot(up, source)]
}

/// Like LISA, it turns twice on its yearly way around the Sun.
fn around_the_sun(time: f64) -> [f64; 3] {
    let angle = TAU * time / 3.15576e7;
    [0.2 + 0.5 * (2.0 * angle).cos() + 0.1 * (4.0 * angle).sin(), 0.4 * (2.0 * angle + 0.5).sin(), 450.0 * angle.cos()]
}

/// From `count` values of the response over the signal.
fn recorded(waveform: &Waveform, detector: Detector, count: usize, frequencies: &[f64]) -> Result<Vec<Complex64>> {
    let Summary { start_time: start, end_time: end, .. } = summary(waveform);
    let times = Vec::from_iter((0..count).map(|i| start + (end - start) * i as f64 / (count - 1).max(1) as f64));
    let [plus, cross, delay] =
        &[0, 1, 2].map(|column| Vec::from_iter(times.iter().map(|&time| detector(time)[column])));
    let (response, mut strain) =
        (Response { times: &times, plus, cross, delay }, vec![Complex64::ONE; frequencies.len()]);
    Fourier::new().detector_at(waveform, &VIEW, &response, frequencies, &mut strain).map(|()| strain)
}

/// The FFT of `size` samples of the product, under a window.
fn exact(
    waveform: &Waveform,
    detector: Detector,
    (start, dt): (f64, f64),
    size: usize,
    window: impl Fn(f64) -> f64,
) -> Vec<Complex64> {
    let times = (0..size).map(|i| start + dt * i as f64);
    let (factors, departures): (Vec<_>, Vec<_>) = times
        .map(|time| (detector(time), time))
        .map(|([a, b, delay], time)| ([a, b].map(|x| x * window(time)), time - delay))
        .unzip();
    let [mut plus, mut cross] = [0; 2].map(|_| vec![0.0; size]);
    waveform.tapered_polarizations(&VIEW, Times::List(&departures), &mut plus, &mut cross).unwrap();
    plus.iter_mut().zip(cross).zip(factors).for_each(|((plus, cross), [a, b])| *plus = a * *plus + b * cross);
    plain_spectrum(&mut plus, (start, dt))
}

#[test]
fn neutron_stars_from_five_hertz_in_the_einstein_telescope() {
    for e in [0.0, 0.05, 0.2, 0.4] {
        let waveform = solve(&physical(1.45, 1.32, 0.05, 0.0, 5.0, e, 1.0));
        // The hours before the last seconds need only a low rate.
        let late = |time: f64| 1.0 / (1.0 + (-3.0 * (time + 20.0)).exp());
        let slow = exact(&waveform, einstein_telescope, (-8191.0, 1.0 / 512.0), 1 << 22, |time| 1.0 - late(time));
        let fast = exact(&waveform, einstein_telescope, (-31.0, 1.0 / 65_536.0), 1 << 21, late);
        let (mut errors, mut first) = (Vec::new(), 5 * 32);
        while first < 2000 * 32 {
            let bins = Vec::from_iter((first..2 * first).step_by(first / 160));
            let expected =
                Vec::from_iter(bins.iter().map(|&k| fast[k] + slow.get(256 * k).copied().unwrap_or_default()));
            let frequencies = Vec::from_iter(bins.iter().map(|&k| k as f64 / 32.0));
            errors.push(squared_error(&recorded(&waveform, einstein_telescope, 20, &frequencies).unwrap(), &expected));
            first *= 2;
        }
        println!("e = {e}: the largest squared error of an octave is {:.1e}", peak(&errors));
        assert!(errors.iter().all(|&error| error < 1e-6), "{errors:?}");
    }
}

#[test]
fn black_holes_for_a_year_around_the_sun() {
    let waveform = solve(physical(36.0, 29.0, 0.0, 0.0, 0.012, 0.1, 1.0).set_observation_time(3e7).unwrap());
    let (dt, size) = (8.0, 1 << 22);
    let plain = exact(&waveform, around_the_sun, (summary(&waveform).start_time - 1e3, dt), size, |_| 1.0);
    let floor = 1e-3 * peak(&plain);
    let bins = Vec::from_iter((0..plain.len()).filter(|&k| plain[k].norm() > floor).step_by(20));
    let frequencies = Vec::from_iter(bins.iter().map(|&k| k as f64 / (dt * size as f64)));
    let error = squared_error(
        &recorded(&waveform, around_the_sun, 200, &frequencies).unwrap(),
        &Vec::from_iter(bins.iter().map(|&k| plain[k])),
    );
    println!("{} bins: {error:.1e}", bins.len());
    assert!(bins.len() > 500 && error < 1e-6);
}

#[test]
fn a_detector_at_rest_weighs_and_delays_the_polarizations() {
    let capture = generic(2.0, 0.0, 0.0, 100.0, 1.002, 0.9);
    for (params, band) in [(physical(1.45, 1.32, 0.0, 0.0, 10.0, 0.2, 1.0), (10.0, 1000.0)), (capture, (1e-3, 0.1))] {
        let (waveform, frequencies) = (solve(&params), geometric_list(band.0, band.1, 300));
        let [plus, cross] = spectra_at(&waveform, &VIEW, &frequencies);
        let expected = Vec::from_iter(
            (0..300).map(|i| (0.3 * plus[i] - 0.7 * cross[i]) * Complex64::cis(-TAU * frequencies[i] * 2.5)),
        );
        for count in [1, 2, 50] {
            assert!(
                squared_error(&recorded(&waveform, |_| [0.3, -0.7, 2.5], count, &frequencies).unwrap(), &expected)
                    < 1e-7
            );
        }
    }
}

#[test]
fn a_bad_response_is_named_and_nothing_is_written() {
    let (waveform, mut strain) = (solve(&physical(1.4, 1.4, 0.0, 0.0, 20.0, 0.1, 0.0)), [Complex64::ONE]);
    let good = Response { times: &[-200.0, -100.0, 0.0], plus: &[1.0; 3], cross: &[0.0; 3], delay: &[0.0; 3] };
    for (response, phrase) in [
        (Response { times: &[-200.0, 0.0, -100.0], ..good }, "times[2]"),
        (Response { times: &[1e9, 1e9 + 100.0, 1e9 + 200.0], ..good }, "from the peak"),
        (Response { times: &[], ..good }, "at least 1"),
        (Response { plus: &[1.0; 2], ..good }, "plus"),
        (Response { cross: &[0.0, f64::NAN, 0.0], ..good }, "cross[1]"),
        (Response { delay: &[0.0, 21.0, 20.0], ..good }, "check its unit"),
    ] {
        let error = Fourier::new().detector_at(&waveform, &VIEW, &response, &[30.0], &mut strain).unwrap_err();
        assert!(error.to_string().contains(phrase) && strain == [Complex64::ONE], "{error}");
    }
}
