//! The seeded sweep. `make test` runs a small share, and `make sweep` all of it through SEOB6_SWEEP_DRAWS.

mod common;

use common::*;
use rayon::prelude::*;
use seobnrv6ehm::*;
use std::collections::BTreeMap;
use std::time::Instant;

#[derive(Default)]
struct Tally {
    endings: BTreeMap<String, usize>,
    /// Seconds, with the seed; reported, never asserted.
    slowest: (f64, u64),
}

impl Tally {
    fn accepted_share(&self) -> f64 {
        let accepted = self.endings.iter().filter(|(ending, _)| !ending.starts_with("refused"));
        accepted.map(|(_, count)| count).sum::<usize>() as f64 / self.endings.values().sum::<usize>() as f64
    }
}

/// Solves one draw and checks the result; returns how it ended.
fn examine(waveform: &mut Waveform, params: &Params) -> String {
    let mut reports = 0;
    let result = waveform.solve_with_progress(params, &mut |_| {
        reports += 1;
        true
    });
    // A report stands for a fixed amount of work, so this bounds the time without a clock.
    let orbits = waveform.summary().map_or(0.0, |summary| summary.orbits);
    assert!(f64::from(reports) < 1500.0 + 3.0 * orbits, "{reports} reports for {orbits} orbits: {params:?}");
    match result {
        Ok(()) => {
            let s = summary(waveform);
            assert!(
                s.start_time <= 0.0 && s.end_time >= 0.0 && s.end_time > s.start_time && s.max_step > 0.0,
                "{params:?}"
            );
            let whole = Times::Uniform { t0: s.start_time, dt: (s.end_time - s.start_time) / 63.0 };
            for times in [whole, Times::Uniform { t0: -96.0, dt: 3.0 }] {
                let strain = polarizations(waveform, &VIEW, (times, 64)).concat();
                assert!(strain.iter().all(|h| h.is_finite()) && peak(&strain) > 0.0, "{params:?}");
            }
            format!("{:?}", s.outcome)
        }
        Err(Error::Domain(reason, _)) => format!("refused: {reason:?}"),
        Err(Error::Limit(_)) => "refused: over the limits".into(),
        Err(error) => panic!("{error}: {params:?}"),
    }
}

fn sweep(name: &str, share: f64, first_seed: u64, draw: impl Fn(&mut Random) -> Params + Sync) -> Tally {
    let total: f64 = std::env::var("SEOB6_SWEEP_DRAWS").map_or(6000.0, |text| text.parse().unwrap());
    let draws = (share * total) as u64;
    let results = (first_seed..first_seed + draws).into_par_iter().map_init(Waveform::new, |waveform, seed| {
        let (params, clock) = (draw(&mut Random::new(seed)), Instant::now());
        let ending = examine(waveform, &params);
        (ending, clock.elapsed().as_secs_f64(), seed)
    });
    let mut tally = Tally::default();
    for (ending, seconds, seed) in results.collect::<Vec<_>>() {
        *tally.endings.entry(ending).or_default() += 1;
        tally.slowest = if seconds > tally.slowest.0 { (seconds, seed) } else { tally.slowest };
    }
    let orbits = try_solve(&draw(&mut Random::new(tally.slowest.1)))
        .map_or("refused".into(), |w| format!("{:.0} orbits", summary(&w).orbits));
    println!(
        "\n{name}: {draws} draws; the slowest took {:.0} ms (seed {}, {orbits})",
        1e3 * tally.slowest.0,
        tally.slowest.1
    );
    for (ending, count) in &tally.endings {
        println!("  {ending:32} {count:8} {:8.3}%", 100.0 * *count as f64 / draws as f64);
    }
    tally
}

fn bound_draw(random: &mut Random, min_q: f64, max_q: f64) -> Params {
    let binary = random.binary(min_q, max_q);
    random.bound(binary, (2e-4, 0.06), 0.99)
}

fn generic_draw(random: &mut Random, min_q: f64, max_q: f64) -> Params {
    let binary = random.binary(min_q, max_q);
    random.generic(binary)
}

// docs/robustness.md has the accepted shares: 81% to 82% of bound draws, and 70% of generic ones. The bounds leave
// about three standard deviations for the few draws of `make test`.

#[test]
fn bound_orbits() {
    assert!(sweep("bound, q to 100", 0.6, 0, |random| bound_draw(random, 1.0, 100.0)).accepted_share() > 0.8);
}

#[test]
fn generic_orbits() {
    let tally = sweep("generic, q to 100", 0.4, 1 << 32, |random| generic_draw(random, 1.0, 100.0));
    assert!(["Merger", "Capture", "Scattering"].iter().all(|outcome| tally.endings.contains_key(*outcome)));
    assert!(tally.accepted_share() > 0.67);
}

#[test]
fn extreme_mass_ratios() {
    let bound = sweep("bound, q from 100 to 1000", 0.03, 2 << 32, |random| bound_draw(random, 100.0, 1000.0));
    let generic = sweep("generic, q from 100 to 1000", 0.02, 3 << 32, |random| generic_draw(random, 100.0, 1000.0));
    assert!(bound.accepted_share() > 0.71 && generic.accepted_share() > 0.57);
}

#[test]
fn no_draw_of_the_benchmark_is_refused() {
    assert_eq!(
        sweep("the benchmark's box", 0.1, 4 << 32, Random::benchmark).endings.into_keys().collect::<Vec<_>>(),
        ["Merger"]
    );
    // Random draws rarely come near the corner where the start is closest to the merger.
    for q in [1.0, 3.0, 10.0] {
        for (chi1, chi2) in [(-0.9, -0.9), (-0.9, 0.9), (0.9, -0.9), (0.9, 0.9)] {
            for zeta in (0..24).map(|step| f64::from(step) * std::f64::consts::TAU / 24.0) {
                solve(&physical(100.0 * q / (1.0 + q), 100.0 / (1.0 + q), chi1, chi2, 10.0, 0.5, zeta));
            }
        }
    }
}
