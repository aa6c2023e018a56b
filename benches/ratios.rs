//! The figures of docs/performance.md that need no peer, each as a ratio within this run.

#[path = "../tests/common/mod.rs"]
mod common;

use common::timing::*;
use common::*;
use seobnrv6ehm::*;
use std::hint::black_box;
use std::time::Instant;

fn views(draws: &[Params]) {
    let (mut per_sample, mut multiples, mut sizes) = (Vec::new(), Vec::new(), Vec::new());
    for waveform in draws.iter().map(solve) {
        let (times, n) = grid(&waveform, 1.0 / 2048.0);
        let (mut a, mut b) = (vec![1.0; n], vec![1.0; n]);
        let view = median_seconds(3, || waveform.polarizations(&VIEW, times, &mut a, &mut b));
        let sines = median_seconds(3, || {
            a.iter_mut().zip(&mut b).enumerate().for_each(|(i, (a, b))| (*a, *b) = (0.05 * i as f64).sin_cos());
            black_box((&a, &b));
        });
        per_sample.push(1e9 * view / n as f64);
        multiples.push(view / sines);
        sizes.push(waveform.memory_bytes() as f64 / 1e3);
    }
    println!("another view: {:.1} ns a sample, {:.2} times a sine and a cosine", median(per_sample), median(multiples));
    println!("a handle: {:.0} kB", median(sizes));
}

fn long_signals(draws: &[Params]) {
    let (mut a, mut b, mut other) = ([0.0; 4096], [0.0; 4096], Waveform::new());
    for f22_start in [10.0, 5.0, 2.4] {
        let params = physical(1.4, 1.4, 0.0, 0.0, f22_start, 0.1, 0.0);
        let mut waveform = solve(&params);
        // In turn, since the machine's speed drifts.
        let in_turn = |draw| (seconds(|| other.solve(draw)), seconds(|| waveform.solve(&params)));
        let (others, own) = draws.iter().map(in_turn).unzip();
        let (median_solve, cost) = (median(others), median(own));
        let (start, blocks) = (summary(&waveform).start_time, waveform.length(2.0).unwrap());
        let stream = seconds(|| {
            for block in 0..blocks {
                let times = Times::Uniform { t0: start + 2.0 * block as f64, dt: 1.0 / 2048.0 };
                black_box(waveform.polarizations(&VIEW, times, &mut a, &mut b)).unwrap();
            }
        });
        println!(
            "1.4 + 1.4 from {f22_start} Hz: {:.0} orbits, {:.2} ms, {:.1} median solves, {} kB; streams at {:.1} ns a sample",
            summary(&waveform).orbits,
            1e3 * cost,
            cost / median_solve,
            waveform.memory_bytes() / 1000,
            1e9 * stream / (blocks * 4096) as f64
        );
    }
}

fn last_seconds() {
    for (f22_start, e) in [(10.0, 0.1), (1.0, 0.9)] {
        let whole = physical(1.4, 1.4, 0.0, 0.0, f22_start, e, 0.0);
        let (cut, mut waveform) = (whole.clone().set_time_before_peak(4.0).unwrap().clone(), solve(&whole));
        let mut cost = |params| seconds(|| waveform.solve(params));
        let share = median((0..41).map(|_| cost(&cut) / cost(&whole)).collect());
        println!("the last 4 s of 1.4 + 1.4 from {f22_start} Hz at e = {e}: {share:.2} of the whole solve");
    }
}

/// Each new draw of the capture prior in turn with one of the benchmark, which is also set beside writing its samples.
fn captures_and_the_floor() {
    const DRAWS: usize = 2000;
    let (mut waveform, mut fourier, mut random) = (Waveform::new(), Fourier::new(), Random::new(2));
    let (mut hplus, mut hcross) = (vec![1.0; 1 << 22], vec![1.0; 1 << 22]);
    let [mut plus, mut cross] = [0; 2].map(|_| vec![Complex64::ONE; 4 * 512 + 1]);
    let (mut captures, mut waveforms, mut over_writing) = (Vec::new(), Vec::new(), Vec::new());
    for _ in 0..DRAWS {
        let (capture, inspiral, mut n, mut is_solved) = (random.capture(), random.benchmark(), 0, false);
        let time = seconds(|| {
            is_solved = waveform.solve(&capture).is_ok();
            is_solved.then(|| fourier.polarizations(&waveform, &VIEW, 0.25, &mut plus, &mut cross).unwrap())
        });
        captures.extend(is_solved.then_some(time));
        let time = seconds(|| {
            waveform.solve(&inspiral).unwrap();
            let times;
            (times, n) = grid(&waveform, 1.0 / 2048.0);
            waveform.polarizations(&VIEW, times, &mut hplus[..n], &mut hcross[..n]).unwrap();
        });
        let writing = seconds(|| [&mut hplus, &mut hcross].map(|h| black_box(&mut h[..n]).fill(time)));
        waveforms.push(time);
        over_writing.push(time / writing);
    }
    let (unit, refused) = (median(waveforms), DRAWS - captures.len());
    println!(
        "the benchmark's median waveform: {:.2} ms, {:.0} times writing its samples",
        1e3 * unit,
        median(over_writing)
    );
    let [middle, late] = [0.5, 0.99].map(|share| quantile(captures.clone(), share) / unit);
    println!(
        "the capture prior: {middle:.1} of those in the median, {late:.1} at the 99th percentile; {refused} of {DRAWS} refused"
    );
}

fn batches(draws: &[Params]) {
    let mut waveforms: Vec<Waveform> = draws.iter().map(solve).collect();
    let mut jobs: Vec<_> = waveforms.iter_mut().zip(draws).collect();
    let mut on = |threads| seconds(|| solve_batch(&mut jobs, threads, &mut |_| true).unwrap());
    println!("two threads: {:.2} times one", median((0..21).map(|_| on(1) / on(2)).collect()));
}

fn refusals_and_cancelling() {
    let beyond = [
        physical(5.0, 5.0, 0.0, 0.0, 1e-6, 0.0, 0.0),
        generic(1.0, 0.0, 0.0, 5e3, 1.0, 6.0),
        generic(1.0, 0.0, 0.0, 1e13, 1.01, 2.0),
    ];
    let slowest = beyond.iter().map(|params| median_seconds(5, || try_solve(params).unwrap_err())).fold(0.0, f64::max);
    println!("the slowest of three refusals over the limits: {:.2} ms", 1e3 * slowest);
    let (mut last, mut gap) = (Instant::now(), 0.0f64);
    let mut note_gap = |_| {
        gap = gap.max(std::mem::replace(&mut last, Instant::now()).elapsed().as_secs_f64());
        true
    };
    Waveform::new().solve_with_progress(&physical(1.4, 1.4, 0.0, 0.0, 0.05, 0.99, 3.0), &mut note_gap).unwrap();
    println!("the longest wait for a chance to cancel, at e = 0.99: {:.2} ms", 1e3 * gap);
}

fn main() {
    let mut random = Random::new(1);
    let draws: Vec<Params> = (0..200).map(|_| random.benchmark()).collect();
    captures_and_the_floor();
    long_signals(&draws);
    last_seconds();
    views(&draws);
    batches(&draws);
    refusals_and_cancelling();
}
