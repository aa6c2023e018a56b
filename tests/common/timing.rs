//! For the benchmarks.

use std::hint::black_box;
use std::time::Instant;

pub fn quantile(mut values: Vec<f64>, share: f64) -> f64 {
    values.sort_by(f64::total_cmp);
    values[(share * values.len() as f64) as usize]
}

pub fn median(values: Vec<f64>) -> f64 {
    quantile(values, 0.5)
}

pub fn seconds<T>(body: impl FnOnce() -> T) -> f64 {
    let clock = Instant::now();
    black_box(body());
    clock.elapsed().as_secs_f64()
}

pub fn median_seconds<T>(rounds: usize, mut body: impl FnMut() -> T) -> f64 {
    median((0..rounds).map(|_| seconds(&mut body)).collect())
}
