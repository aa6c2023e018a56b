//! The eccentricity and start frequency that best reproduce a given signal (Gamboa et al. 2026, Sec. VII A).
//!
//! The mismatch has a valley for each radial cycle that the orbit gains or loses before the merger. So a grid that
//! resolves those cycles comes first, and its best points are then refined.

use super::metric::Metric;
use super::target::Target;
use crate::error::{Error, Result, positive, require};
use crate::numerics::{local_minimum, try_filled};
use crate::waveform::{Anomaly, Params};
use num_complex::Complex64;

/// The result of [`fit_eccentric`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct EccentricFit {
    /// At the start.
    pub eccentricity: f64,
    /// In the units of the parameters.
    pub f22_start: f64,
    /// Of the (2,2) mode.
    pub mismatch: f64,
}

/// The grid: the mismatch is smooth in e, and has a valley for each cycle in the frequency.
const ECCENTRICITIES: usize = 16;
const POINTS_PER_CYCLE: f64 = 8.0;
/// How many of its best points are refined; neighbouring valleys can be nearly as deep.
const REFINED: usize = 8;

/// Minimises the mismatch with the (2,2) mode `target`, sampled with step `dt`, within two ranges (low, high).
///
/// `params` gives the binary, the units and a bound orbit, whose anomaly is kept. The model is cut or continued to the
/// target's time to the merger. Points that it refuses are skipped. `progress` gets the fraction done, and cancels by
/// returning `false`.
pub fn fit_eccentric(
    params: &Params,
    metric: &Metric,
    target: &[Complex64],
    dt: f64,
    eccentricity: (f64, f64),
    f22_start: (f64, f64),
    progress: &mut dyn FnMut(f64) -> bool,
) -> Result<EccentricFit> {
    require((0.0..1.0).contains(&eccentricity.0), "e_min", eccentricity.0, "be at least 0 and below 1")?;
    require((eccentricity.0..1.0).contains(&eccentricity.1), "e_max", eccentricity.1, "be at least e_min and below 1")?;
    positive("f_min", f22_start.0)?;
    require((f22_start.0..f64::INFINITY).contains(&f22_start.1), "f_max", f22_start.1, "be finite and at least f_min")?;
    let (anomaly, mut params) = (Anomaly::Relativistic(params.bound_anomaly()?), params.clone());
    let mut model = Target::new(target, dt)?;
    let mut whitening = metric.whitening([target.len(); 2], dt, 1.0, 0.0)?;
    let spectrum = whitening.unit_spectrum("the target", target, false)?;

    // The search is in the unit square. It finds the mismatch and the number of orbits, or `None` for a refusal.
    let within = |(low, high): (f64, f64), x: f64| low + (high - low) * x.clamp(0.0, 1.0);
    let mut refusal = None;
    let mut evaluate = |[x, y]: [f64; 2], done: f64| {
        if !progress(done) {
            return Err(Error::Cancelled);
        }
        params.set_bound_orbit(within(f22_start, y), within(eccentricity, x), anomaly)?;
        match model.solve_template(&params, 1.0) {
            Ok(()) => {
                let mut template = whitening.unit_spectrum("the model", &model.template, false)?;
                let found = whitening.compare_spectra(&spectrum, &mut template, [target.len(); 2])?;
                Ok(Some((found.mismatch, model.waveform.summary()?.orbits)))
            }
            Err(error @ (Error::Domain(..) | Error::Limit(_))) => {
                refusal = Some(error);
                Ok(None)
            }
            Err(error) => Err(error),
        }
    };

    let [most, fewest] =
        [evaluate([0.0, 0.0], 0.0)?, evaluate([0.0, 1.0], 0.0)?].map(|found| found.map_or(0.0, |f| f.1));
    let frequencies = ((most - fewest) * POINTS_PER_CYCLE).clamp(16.0, 1000.0) as usize;
    let steps = [1.0 / (ECCENTRICITIES - 1) as f64, 1.0 / (frequencies - 1) as f64];
    let mut grid = try_filled(ECCENTRICITIES * frequencies, ([0.0; 2], f64::INFINITY))?;
    let points = grid.len();
    for (i, entry) in grid.iter_mut().enumerate() {
        let point = [(i % ECCENTRICITIES) as f64 * steps[0], (i / ECCENTRICITIES) as f64 * steps[1]];
        *entry = (point, evaluate(point, 0.5 * i as f64 / points as f64)?.map_or(f64::INFINITY, |found| found.0));
    }
    grid.sort_unstable_by(|a, b| a.1.total_cmp(&b.1));
    let mut best = grid[0];
    for (i, &(start, _)) in grid[..REFINED].iter().enumerate().filter(|(_, entry)| entry.1.is_finite()) {
        let done = 0.5 + 0.5 * i as f64 / REFINED as f64;
        let mut mismatch = |point| Ok(evaluate(point, done)?.map_or(1.0, |found| found.0));
        let inward = [0, 1].map(|axis| 0.5 * steps[axis].copysign(0.5 - start[axis]));
        let refined = local_minimum(&mut mismatch, start, inward, 1e-10)?;
        best = if refined.1 < best.1 { refined } else { best };
    }
    let ([x, y], mismatch) = best;
    match refusal {
        Some(error) if !mismatch.is_finite() => Err(error),
        _ if !progress(1.0) => Err(Error::Cancelled),
        _ => Ok(EccentricFit { eccentricity: within(eccentricity, x), f22_start: within(f22_start, y), mismatch }),
    }
}
