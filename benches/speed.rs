//! Criterion timings. One iteration of `benchmark` is one draw of the benchmark: a solve and both polarizations.

#[path = "../tests/common/mod.rs"]
mod common;

use common::*;
use criterion::Criterion;
use seobnrv6ehm::*;

fn main() {
    let mut criterion = Criterion::default().sample_size(20).configure_from_args();
    let (mut waveform, mut random) = (Waveform::new(), Random::new(1));
    let mut draws: Vec<Params> = (0..100).map(|_| random.benchmark()).collect();
    let (mut hplus, mut hcross) = (vec![0.0; 1 << 22], vec![0.0; 1 << 22]);
    for set in instruction_sets() {
        draws.iter_mut().for_each(|params| assert!(params.set_instruction_set(Some(set)).is_ok()));
        let mut cycle = draws.iter().cycle();
        criterion.bench_function(&format!("benchmark/{set:?}"), |bencher| {
            bencher.iter(|| {
                waveform.solve(cycle.next().unwrap()).unwrap();
                let (times, n) = grid(&waveform, 1.0 / 2048.0);
                waveform.polarizations(&VIEW, times, &mut hplus[..n], &mut hcross[..n])
            });
        });
    }

    let typical = physical(30.0, 20.0, 0.3, -0.1, 10.0, 0.3, 1.0);
    for (name, params) in [
        ("high accuracy", typical.clone().set_accuracy(Accuracy::High).clone()),
        ("long", physical(1.4, 1.4, 0.0, 0.0, 10.0, 0.1, 0.0)),
        ("capture", generic(1.0, 0.3, -0.1, 500.0, 1.000001, 1.225)),
        ("scattering", generic(1.0, 0.0, 0.0, 1e6, 1.02264, 1.6)),
        ("typical", typical),
    ] {
        criterion.bench_function(&format!("solve/{name}"), |bencher| bencher.iter(|| waveform.solve(&params).unwrap()));
    }

    let (mut fourier, mut spectra) = (Fourier::new(), vec![Complex64::ZERO; 2 * 8193]);
    let (plus, cross) = spectra.split_at_mut(8193);
    criterion.bench_function("fourier/8 s to 1024 Hz", |bencher| {
        bencher.iter(|| fourier.polarizations(&waveform, &VIEW, 0.125, plus, cross));
    });
    criterion.final_summary();
}
