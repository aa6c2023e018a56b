//! The seeded sweep. The tests run a small share, and `make sweep` all of it through SEOB6_SWEEP_DRAWS.

mod checks;
pub mod draws;

use crate::common::*;
use checks::{Bench, Report};
use draws::*;
use rayon::prelude::*;
use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Instant;

#[derive(Default)]
struct Tally {
    draws: usize,
    with_signal: usize,
    endings: BTreeMap<String, usize>,
    notes: BTreeMap<String, usize>,
    largest_mismatch: f64,
    largest_budget: f64,
    /// Seconds, with the seed; reported, never asserted.
    slowest: (f64, u64),
}

impl Tally {
    fn add(&mut self, report: Report, timing: (f64, u64)) {
        self.draws += 1;
        self.with_signal += usize::from(report.has_signal);
        *self.endings.entry(report.ending).or_default() += 1;
        report.notes.into_iter().for_each(|note| *self.notes.entry(note.into()).or_default() += 1);
        self.largest_mismatch = self.largest_mismatch.max(report.mismatch);
        self.largest_budget = self.largest_budget.max(report.budget);
        self.slowest = if timing.0 > self.slowest.0 { timing } else { self.slowest };
    }

    fn count(&self, prefix: &str) -> usize {
        self.notes.iter().filter(|(note, _)| note.starts_with(prefix)).map(|(_, count)| count).sum()
    }

    fn print(&self, name: &str) {
        let Self { draws, largest_mismatch, largest_budget, slowest: (seconds, seed), .. } = self;
        println!("\n{name}: {draws} draws; the slowest took {seconds:.2} s (seed {seed})");
        for (what, count) in self.endings.iter().chain(&self.notes) {
            println!("  {what:48} {count:8} {:8.3}%", 100.0 * *count as f64 / *draws as f64);
        }
        println!(
            "  the largest mismatch is {largest_mismatch:.1e}, and the modes carry up to {largest_budget:.3} times the loss"
        );
    }
}

fn sweep(name: &str, share: f64, first_seed: u64, draw: impl Fn(&mut Random) -> Draw + Sync) -> Tally {
    let total: f64 = std::env::var("SEOB6_SWEEP_DRAWS").map_or(6000.0, |text| text.parse().unwrap());
    let seeds = first_seed..first_seed + (share * total) as u64;
    let results = seeds.into_par_iter().map_init(Bench::default, |bench, seed| {
        let (random, clock) = (&mut Random::new(seed), Instant::now());
        let draw = draw(random);
        let report = catch_unwind(AssertUnwindSafe(|| bench.examine(&draw, random))).unwrap_or(Err("a panic".into()));
        let report = report.inspect_err(|fault| println!("seed {seed}: {fault}\n  {:?}", draw.params));
        report.ok().map(|report| (report, (clock.elapsed().as_secs_f64(), seed)))
    });
    let (results, mut tally) = (results.collect::<Vec<_>>(), Tally::default());
    let faults = results.iter().filter(|result| result.is_none()).count();
    results.into_iter().flatten().for_each(|(report, timing)| tally.add(report, timing));
    tally.print(name);
    assert_eq!(faults, 0);
    assert_most(tally.with_signal, tally.draws);
    // What a check may skip is a small part of what it takes on; the 3 allows for the few draws of the tests.
    assert!(tally.count("not compared") <= 3 + tally.count("compared") / 10 && tally.count("compared") > 0);
    assert!(tally.count("spectrum over the limit") <= 3 + tally.count("spectr") / 10 && tally.count("spectra") > 0);
    assert!(tally.count("no budget") <= 3 + tally.count("budget") / 4 && tally.count("budget") > 0);
    tally
}

#[test]
#[ignore = "slow"]
fn bound_orbits() {
    sweep("bound, q to 100", 0.6, 0, |random| bound_draw(random, 1.0, 100.0));
}

#[test]
#[ignore = "slow"]
fn generic_orbits() {
    let tally = sweep("generic, q to 100", 0.4, 1 << 32, |random| generic_draw(random, 1.0, 100.0));
    assert!(["Merger", "Capture", "Scattering"].iter().all(|outcome| tally.endings.contains_key(*outcome)));
}

#[test]
#[ignore = "slow"]
fn extreme_mass_ratios() {
    sweep("bound, q from 100 to 1000", 0.03, 2 << 32, |random| bound_draw(random, 100.0, 1000.0));
    sweep("generic, q from 100 to 1000", 0.02, 3 << 32, |random| generic_draw(random, 100.0, 1000.0));
}

#[test]
#[ignore = "slow"]
fn precessing_orbits() {
    sweep("precessing, q to 100", 0.2, 7 << 32, |random| precessing_draw(random, 1.0, 100.0));
    sweep("precessing, J near zero and then opposite", 0.05, 8 << 32, cancelling_draw);
}

/// Every refusal but that of the limits is about a start or a passage in the strong field, which these orbits lack.
#[test]
fn no_wide_orbit_is_refused() {
    let random = &mut Random::new(6 << 32);
    for _ in 0..1000 {
        let binary @ (q, chi1, chi2) = random.binary(1.0, 100.0);
        let (periastron, e) = (random.uniform(20.0, 40.0), random.uniform(0.0, 0.9));
        let inspiral = bound(q, chi1, chi2, ((1.0 - e) / periastron).powf(1.5), e, random.uniform(-3.2, 3.2));
        let (energy, j) = totals(binary, random.log_uniform(1e-3, 0.02), random.uniform(8.0, 30.0));
        for params in [inspiral, generic(q, chi1, chi2, 1e4, energy, j)] {
            assert_eq!(try_modes(&params).err(), None, "{params:?}");
        }
    }
}

/// An analysis can lose that much of a prior without a change of its result that matters.
#[test]
fn at_most_three_percent_of_the_capture_prior_are_refused() {
    let tally = sweep("the capture prior", 0.1, 5 << 32, capture_draw);
    let refused: usize = tally.endings.iter().filter(|(ending, _)| ending.starts_with("refused")).map(|(_, n)| n).sum();
    assert!(refused as f64 <= 0.03 * tally.draws as f64, "{refused}");
}

#[test]
fn no_draw_of_the_benchmark_is_refused() {
    let aligned = sweep("the benchmark's box", 0.1, 4 << 32, benchmark_draw);
    let precessing = sweep("the benchmark's box, precessing", 0.05, 9 << 32, precessing_benchmark_draw);
    assert!([aligned, precessing].iter().all(|tally| tally.endings.keys().eq(["Merger"])));
    // Random draws rarely come near the corner where the start is closest to the merger.
    for q in [1.0, 3.0, 10.0] {
        for (chi1, chi2) in [(-0.9, -0.9), (-0.9, 0.9), (0.9, -0.9), (0.9, 0.9)] {
            for zeta in (0..24).map(|step| f64::from(step) * std::f64::consts::TAU / 24.0) {
                solve(&physical(100.0 * q / (1.0 + q), 100.0 / (1.0 + q), chi1, chi2, 10.0, 0.5, zeta));
            }
        }
    }
}
