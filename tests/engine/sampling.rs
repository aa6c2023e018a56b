//! Every way of reading a handle gives the same signal.

use crate::common::*;
use seobnrv6ehm::*;

fn cases() -> [Waveform; 3] {
    let mut long = bound(3.0, 0.5, -0.2, 0.003, 0.4, 1.0);
    long.set_backward_time(2e5).unwrap();
    [long, generic(1.0, 0.3, -0.1, 500.0, 1.000001, 1.225), generic(2.0, 0.0, 0.0, 300.0, 1.02, 1.5)].map(|p| solve(&p))
}

#[test]
fn lists_in_any_order_and_small_blocks_equal_one_long_grid() {
    for waveform in cases() {
        let (t0, dt) = (summary(&waveform).start_time - 100.0, 7.25);
        let n = waveform.length(dt).unwrap() + 40;
        let whole = (Times::Uniform { t0, dt }, n);
        let ([plus, _], h33, r) = (
            polarizations(&waveform, &VIEW, whole),
            mode(&waveform, 3, 3, whole),
            orbit(&waveform, OrbitVariable::Separation, whole),
        );

        let block = |first: usize| (Times::Uniform { t0: t0 + first as f64 * dt, dt }, (n - first).min(37));
        let streamed: Vec<f64> =
            (0..n).step_by(37).flat_map(|first| polarizations(&waveform, &VIEW, block(first))[0].clone()).collect();
        assert!(deviation(&streamed, &plus) < 1e-10);

        let mut random = Random::new(7);
        let picks: Vec<usize> = (0..2000).map(|_| random.uniform(0.0, n as f64) as usize).chain([0, n - 1]).collect();
        let times: Vec<f64> = picks.iter().map(|&i| t0 + i as f64 * dt).collect();
        assert!(
            deviation(
                &polarizations(&waveform, &VIEW, list(&times))[0],
                &picks.iter().map(|&i| plus[i]).collect::<Vec<_>>()
            ) < 1e-10
        );
        assert!(
            deviation(&mode(&waveform, 3, 3, list(&times)), &picks.iter().map(|&i| h33[i]).collect::<Vec<_>>()) < 1e-10
        );
        assert!(
            deviation(
                &orbit(&waveform, OrbitVariable::Separation, list(&times)),
                &picks.iter().map(|&i| r[i]).collect::<Vec<_>>()
            ) < 1e-8
        );
    }
}

#[test]
fn the_span_includes_its_ends_and_is_zero_beyond() {
    for waveform in cases() {
        let s = summary(&waveform);
        let h = mode(
            &waveform,
            2,
            2,
            list(&[f64::MIN, s.start_time - 1e-3, s.start_time, s.end_time, s.end_time + 1e-3, f64::MAX]),
        );
        assert_eq!(h.iter().map(|h| h.norm() > 0.0).collect::<Vec<_>>(), [false, false, true, true, false, false]);
        let huge_steps = mode(&waveform, 2, 2, (Times::Uniform { t0: -1e308, dt: 1e308 }, 40));
        assert!(huge_steps.iter().enumerate().all(|(i, h)| h.is_finite() && (h.norm() > 0.0) == (i == 1)));
    }
}

#[test]
fn the_ascending_node_turns_the_polarizations() {
    let [waveform, ..] = cases();
    let times = (Times::Uniform { t0: -500.0, dt: 1.0 }, 600);
    let [plus, cross] = polarizations(&waveform, &VIEW, times);
    let turned = polarizations(&waveform, &View { long_asc_nodes: 0.3, ..VIEW }, times);
    let mix = |a: f64, b: f64| plus.iter().zip(&cross).map(|(plus, cross)| a * plus + b * cross).collect::<Vec<_>>();
    let (sin, cos) = 0.6f64.sin_cos();
    assert!(deviation(&turned[0], &mix(cos, sin)) < 1e-13 && deviation(&turned[1], &mix(-sin, cos)) < 1e-13);
}

#[test]
fn a_reused_handle_equals_a_new_one() {
    let (mut reused, mut random) = (Waveform::new(), Random::new(8));
    let mut refused = 0;
    for round in 0..60 {
        let binary = random.binary(1.0, 10.0);
        let params = if round % 2 == 0 { random.generic(binary) } else { random.bound(binary, (1e-3, 0.05), 0.9) };
        let params = if round % 4 == 0 { paper(&params) } else { params };
        match (reused.solve(&params), try_solve(&params)) {
            (Ok(()), Ok(fresh)) if fresh.missing_modes().is_some() => {
                assert_eq!(reused.missing_modes(), fresh.missing_modes())
            }
            (Ok(()), Ok(fresh)) => {
                let times = grid(&fresh, (summary(&fresh).end_time - summary(&fresh).start_time) / 500.0);
                assert_eq!(polarizations(&reused, &VIEW, times), polarizations(&fresh, &VIEW, times));
            }
            (Err(first @ (Error::Domain(..) | Error::Limit(_))), Err(second)) => {
                assert!(first == second && reused.summary().is_err());
                refused += 1;
            }
            (first, second) => panic!("{first:?} against {:?}: {params:?}", second.err()),
        }
    }
    // Some refusals must come in between, since a handle is reused after those too.
    assert!((5..=25).contains(&refused), "{refused} refused");
}

#[test]
fn a_batch_equals_single_solves_on_any_number_of_threads() {
    let mut random = Random::new(9);
    let mut params: Vec<Params> = (0..40).map(|_| random.benchmark()).collect();
    (params[3], params[20]) = (Params::new(), physical(30.0, 20.0, 0.0, 0.0, 500.0, 0.0, 0.0));
    let read = |waveform: &Waveform| match waveform.failure() {
        Some(error) => Err(error.clone()),
        None => Ok(polarizations(waveform, &VIEW, (Times::Uniform { t0: -1.0, dt: 1e-3 }, 1100))),
    };
    let singles: Vec<_> = params.iter().map(|params| try_solve(params).and_then(|waveform| read(&waveform))).collect();
    assert_eq!(singles.iter().filter(|single| single.is_err()).count(), 2);
    for threads in [0, 1, 2, 7] {
        let mut waveforms: Vec<Waveform> = params.iter().map(|_| Waveform::new()).collect();
        let mut fractions = Vec::new();
        let mut record = |fraction| {
            fractions.push(fraction);
            true
        };
        solve_batch(&mut waveforms.iter_mut().zip(&params).collect::<Vec<_>>(), threads, &mut record).unwrap();
        assert!(waveforms.iter().map(read).eq(singles.iter().cloned()));
        assert!(fractions.is_sorted() && fractions[0] == 0.0 && fractions.last() == Some(&1.0));

        let cancelled =
            solve_batch(&mut waveforms.iter_mut().zip(&params).collect::<Vec<_>>(), threads, &mut |_| false);
        assert!(cancelled == Err(Error::Cancelled) && waveforms.iter().all(|waveform| waveform.failure().is_some()));
    }
}
