//! The cost of the likelihood for three detectors, in solves of the same binaries within this run.

#[path = "../tests/common/mod.rs"]
mod common;

use common::observation::*;
use common::timing::*;
use common::*;
use seobnrv6ehm::*;

const DRAWS: usize = 300;
const ALL: Marginals = Marginals { distance: true, time: true, phase: true, orbital_phase: false };

fn row(duration: f64, f_min: f64, (mass1, mass2, e): (f64, f64, f64), noise: Noise) {
    let (mut random, truth) = (Random::new(1), Source::new(mass1, mass2, e));
    let mut observation = Observation::new(duration, (f_min, 1024.0), noise, &mut random);
    let (mut waveform, mut sight) = (observation.solve(&truth).unwrap(), Sight::random(&mut random));
    observation.inject(&waveform, &mut sight, 20.0);
    let (mut network, mut overlaps) = (Network::new(), Overlaps::new());
    let set_up = seconds(|| {
        network = observation.network();
        sight.with(|placement| overlaps.evaluate(&network, &waveform, placement)).unwrap();
    });
    let distances = Vec::from_iter((1..=1000).map(|i| 4e-3 * sight.view.distance * f64::from(i)));
    network
        .set_distance_prior(&Prior { values: &distances, densities: &Vec::from_iter(distances.iter().map(|d| d * d)) })
        .unwrap();
    network.set_time_prior(&Prior { values: &[TRIGGER - 0.1, TRIGGER + 0.1], densities: &[1.0; 2] }).unwrap();

    for set in instruction_sets() {
        let mut columns: [Vec<f64>; 4] = Default::default();
        for _ in 0..DRAWS {
            // From about the posterior's width out to a thousand times that.
            let share = random.log_uniform(1.0, 1e3) * 1e-2 / duration.powf(1.5);
            let mut params = observation.params(&truth.moved(share.min(0.1), &mut random));
            params.set_instruction_set(Some(set)).unwrap();
            let solve = seconds(|| waveform.solve(&params).unwrap());
            let other = Sight { time: sight.time + random.uniform(-0.005, 0.005), ..Sight::random(&mut random) };
            let [first, second] = [&sight, &other]
                .map(|sight| sight.with(|at| seconds(|| overlaps.evaluate(&network, &waveform, at).unwrap())));
            waveform.solve(&params).unwrap();
            let marginal = sight.with(|at| seconds(|| overlaps.marginalize(&network, &waveform, at, ALL).unwrap()));
            let values = [1e3 * solve, 1.0 + first / solve, second / solve, 1.0 + marginal / solve];
            columns.iter_mut().zip(values).for_each(|(column, value)| column.push(value));
        }
        let [solve, first, second, marginal] = columns.map(median);
        let megabytes = (network.memory_bytes() + overlaps.memory_bytes()) / 1_000_000;
        println!(
            "{duration:6} {:>12} {e:5} {:>9} {:>9} {solve:9.2} {first:10.2} {second:8.3} {marginal:9.2} {set_up:9.2} {megabytes:6}",
            format!("{mass1} + {mass2}"),
            format!("{noise:?}"),
            format!("{set:?}"),
        );
    }
}

fn main() {
    println!("     s solar masses     e     noise       set solve, ms new binary new view  marginal set-up, s     MB");
    let only = std::env::args().find_map(|argument| argument.parse::<f64>().ok());
    for (duration, f_min, source) in [
        (4.0, 20.0, (33.0, 27.0, 0.25)),
        (16.0, 20.0, (10.0, 8.0, 0.2)),
        (64.0, 20.0, (4.4, 3.1, 0.2)),
        (128.0, 20.0, (1.4, 1.4, 0.1)),
        (256.0, 20.0, (1.45, 1.32, 0.1)),
        (8192.0, 5.0, (1.45, 1.32, 0.1)),
    ] {
        for noise in [Noise::Smooth, Noise::Measured].into_iter().filter(|_| only.is_none_or(|only| only == duration)) {
            row(duration, f_min, source, noise);
        }
    }
}
