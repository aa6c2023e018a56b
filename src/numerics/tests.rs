//! The vector lanes against the standard library, searches against known roots, and the filters against pure tones.

use crate::numerics::{
    Cx, Elementary, Grid, Gridding, Halfband, KERNEL_BINS, Lanes, MOST_POWER, OVERSAMPLING, PASSBAND, Piecewise,
    Powers, Row, SPREAD, first_failure, gaussian_moments, local_minimum, normal_distribution, polynomial,
};
use crate::test_data::on_every_instruction_set;
use num_complex::Complex64;
use std::f64::consts::TAU;

fn functions<R: Elementary>(x: R) -> [R; 7] {
    let (sin, cos) = x.sin_cos();
    let bounded = x.max(R::splat(-600.0)).min(R::splat(600.0));
    [x.abs().ln(), bounded.exp(), bounded.exp_m1(), x.abs().inverse_cbrt(), x.abs().sqrt(), sin, cos]
}

#[test]
fn elementary_functions_match_the_standard_library() {
    fn check<V: Lanes>() {
        for step in -300..180 {
            let x = Row::from_fn(|i| (0.1 * f64::from(step) + 0.007 * i as f64).exp() * [1.0, -1.0][i % 2]);
            for (function, lanes) in functions(V::load(&x)).into_iter().enumerate() {
                for (&x, &value) in x.iter().zip(lanes.row().iter()) {
                    let expected = functions(x)[function];
                    let scale = if function < 5 { expected.abs() } else { 1.0 };
                    assert!((value - expected).abs() <= 3e-14 * scale, "function {function} at {x}: {value}");
                }
            }
        }
        for bad in [0.0, -1.0, f64::NAN] {
            assert!(!V::splat(bad).ln().all_finite() && !V::splat(bad).inverse_cbrt().all_finite());
        }
        assert!(!V::splat(f64::NAN).exp().all_finite());
    }
    on_every_instruction_set!(check);
}

#[test]
fn the_simplex_finds_known_minima_and_stops_at_an_error() {
    let mut rosenbrock = |[x, y]: [f64; 2]| Ok((1.0 - x).powi(2) + 100.0 * (y - x * x).powi(2));
    let ([x, y], value) = local_minimum(&mut rosenbrock, [-1.2, 1.0], [0.1, 0.1], 1e-14).unwrap();
    assert!((x - 1.0).abs() < 1e-6 && (y - 1.0).abs() < 1e-6 && value < 1e-13, "{x} {y} {value}");

    // A narrow well in a plateau, as where the model refuses the points around: the simplex has to shrink.
    let mut well = |[x, y]: [f64; 2]| Ok((x - 0.01).hypot(y + 0.02).min(0.05));
    assert!(local_minimum(&mut well, [0.0, 0.0], [1.0, 1.0], 1e-10).unwrap().1 < 1e-8);

    let mut calls = 0;
    let mut cancelled = |[x, _]: [f64; 2]| {
        calls += 1;
        if calls == 5 { Err(crate::Error::Cancelled) } else { Ok(x) }
    };
    assert_eq!(local_minimum(&mut cancelled, [0.0; 2], [1.0; 2], 0.0), Err(crate::Error::Cancelled));
    assert_eq!(calls, 5);
}

#[test]
fn a_brief_failure_is_found_wherever_it_lies() {
    fn check<V: Lanes>() {
        let assert_at = |found: Option<f64>, expected: f64| {
            assert!(found.is_some_and(|x| (x - expected).abs() < 1e-7), "{found:?} for {expected}");
        };
        for centre in (-199..199).map(|i| 0.005 * f64::from(i)) {
            // A dip that is not a parabola, beside a far smaller part that fails at the very end.
            let dip = |depth: f64| {
                let parts = |x: V| [-((x - centre) * 3.0).sin_cos().1 + (1.0 - depth), (-x + 0.999) * 1e-4];
                first_failure(parts, |[dip, small]| dip.min(small))
            };
            assert_at(dip(1.0 - 3e-3_f64.cos()), centre - 1e-3);
            assert_at(dip(-1e-7), 0.999);
            // One part begins to fail just before the other ceases to.
            let overlap = |width: f64| first_failure(|x: V| [-x + centre, x - (centre + width)], |[a, b]| a.max(b));
            assert_at(overlap(1e-4), centre);
            assert_eq!(overlap(-1e-4), None);
        }
    }
    on_every_instruction_set!(check);
}

#[test]
fn halving_the_rate_keeps_the_passband_and_stops_what_would_alias_into_it() {
    fn check<V: Lanes>() {
        let mut halfband = Halfband::default();
        halfband.reserve(400).unwrap();
        for low in (0..=100).map(|i| 0.01 * f64::from(i) * PASSBAND) {
            for (frequency, gain) in [(low, 1.0), (1.0 - low, 0.0)] {
                let tone = |n: usize| (0.5 * TAU * frequency * n as f64 + 1.0).cos();
                let mut coarse = [0.0; 200 + SPREAD];
                halfband.add_decimated::<V>(&Vec::from_iter((0..400).map(tone)), &mut coarse);
                let error = |n: usize| (coarse[SPREAD / 2 + n] - gain * tone(2 * n)).abs();
                let largest = (SPREAD..200 - SPREAD).map(error).fold(0.0, f64::max);
                assert!(largest < 3e-7, "{frequency}: {largest}");
            }
        }
    }
    on_every_instruction_set!(check);
}

/// One sample at n/N has the spectrum exp(-2 pi i p n/N) at the place p.
#[test]
fn the_kernel_gives_one_samples_spectrum_between_the_bins() {
    let gridding = Gridding::get();
    for x in (0..=20).map(|i| 0.05 * f64::from(i)) {
        let spectrum = |place: f64| Complex64::cis(-TAU * place * 0.5 * x / OVERSAMPLING);
        for offset in (0..=10).map(|i| 0.1 * f64::from(i) - 0.5) {
            let term = |(bin, terms)| spectrum(bin as f64 + 0.5 - 0.5 * KERNEL_BINS as f64) * polynomial(offset, terms);
            let sum: Complex64 = gridding.weights.iter().enumerate().map(term).sum();
            let error = (sum * gridding.correction(0.5 * x / OVERSAMPLING) - spectrum(offset)).norm();
            assert!(error < if x < 0.5 { 1e-6 } else { 2e-5 }, "{x}, {offset}: {error}");
        }
    }
}

/// An arc holds about six radians to either side.
#[test]
fn the_powers_of_a_series_give_its_values_and_slopes() {
    fn check<V: Lanes>() {
        let series = Grid::lobatto().series(Grid::lobatto().between::<V>(-5.0, 7.0).sin_cos().0);
        let (powers, x) = (Powers::new::<V>(&series), V::load(&Grid::gauss().nodes));
        let (value, slope) = powers.with_slope(x);
        assert!((value - series.at(x)).largest_abs() < 1e-13);
        assert!((slope - series.derivative().at(x)).largest_abs() < 1e-12);
        assert_eq!(Powers::each_at(&[Powers::default(), powers], x)[1].row(), value.row());
    }
    on_every_instruction_set!(check);
}

#[test]
fn the_gaussian_moments_are_their_integrals() {
    for z in [0.0, 0.3, 2.0, 7.0, 40.0]
        .map(|size| [0.0, 0.125, -0.125].map(|turns| Complex64::from_polar(size, TAU * turns)))
        .concat()
    {
        let mut moments = [Cx::new(0.0, 0.0); MOST_POWER + 1];
        gaussian_moments(Cx::new(z.re, z.im), &mut moments);
        for (k, moment) in moments.iter().enumerate() {
            let step = 1e-3 / (1.0 + z.norm());
            let integrand = |y: f64| y.powi(k as i32) * (-z * y - 0.5 * y * y).exp();
            let expected = (0..80_000).map(|i| integrand(step * (f64::from(i) + 0.5))).sum::<Complex64>() * step;
            let error = (Complex64::new(moment.re, moment.im) / expected - 1.0).norm();
            assert!(error < 1e-4, "m_{k}({z}): {error}");
        }
    }
    // Abramowitz and Stegun, table 26.1.
    for (x, expected) in [(0.0, 0.5), (1.0, 0.841_344_746_068_543), (-2.0, 1.0 - 0.977_249_868_051_821), (40.0, 1.0)] {
        assert!((normal_distribution::<f64>(x) - expected).abs() < 1e-10);
    }
}

#[test]
fn a_table_gives_back_any_quintic() {
    let (nodes, quintic) =
        ([-3.0, -1.0, 0.0, 0.1, 2.0, 2.5, 4.0, 7.0], |x: f64| polynomial(x, &[1.0, -2.0, 0.5, 0.3, -0.1, 0.02]));
    let values = nodes.map(quintic);
    let mut table = Piecewise::new(&nodes, [&values[..]]);
    for x in [5.0, -4.0, 0.05, 0.1, 8.0, 2.2] {
        assert!((table.at(x)[0] - quintic(x)).abs() < 1e-10);
    }
    assert_eq!(Piecewise::new(&[1.0], [&[3.0][..]]).at(-9.0), [3.0]);
}
