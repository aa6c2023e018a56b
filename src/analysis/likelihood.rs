//! The likelihood of the calibration parameters, given a quasi-circular simulation.
//!
//! Gamboa et al. 2026, Eqs. (83) and (84), with the largest mismatch M over the total masses:
//!
//! ```text
//! P = exp(-(M/sigma_M)^2/2 - (dt_merger/sigma_t)^2/2)        dt_merger = t_peak(model) - t_peak(simulation)
//! ```

use super::metric::Metric;
use super::target::{Target, peak_place};
use crate::error::{Error, Result, not_negative, positive, require};
use crate::model::binary::{MTSUN_SI, Units};
use crate::numerics::try_filled;
use crate::waveform::{Params, Times};
use num_complex::Complex64;

/// The result of [`calibration_likelihood`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct CalibrationLikelihood {
    /// -(mismatch/sigma_M)^2/2 - (merger_time_error/sigma_t)^2/2, with sigma_t = 5 M and sigma_M = 1e-4 without spins
    /// or 5e-4 with them.
    pub log_likelihood: f64,
    /// The largest mismatch over the masses.
    pub mismatch: f64,
    /// The model's (2,2) peak minus the simulation's, in M, once their early phases are aligned.
    pub merger_time_error: f64,
}

/// Without spins, and with them.
const SIGMA_MISMATCH: (f64, f64) = (1e-4, 5e-4);
const SIGMA_TIME: f64 = 5.0;
/// The part of the time to the peak over which the phases are aligned.
const ALIGNMENT: (f64, f64) = (0.05, 0.3);

/// Compares the model for `params`, in geometric units, with the (2,2) mode `target` of step `dt` in M.
///
/// The metric's noise curve and band are in hertz, and its taper in M. For each total mass, in solar masses, the band
/// starts no lower than `f_floor` in 1/M; the paper takes 1.35 times the frequency at which the simulation starts.
pub fn calibration_likelihood(
    params: &Params,
    metric: &Metric,
    target: &[Complex64],
    dt: f64,
    f_floor: f64,
    masses: &[f64],
) -> Result<CalibrationLikelihood> {
    if params.units() != Units::Geometric {
        return Err(Error::Argument("params has SI units: the likelihood needs geometric ones; set them".into()));
    }
    not_negative("f_floor", f_floor)?;
    require(!masses.is_empty(), "the number of masses", 0.0, "be at least 1")?;
    let mut model = Target::new(target, dt)?;
    // The alignment may move the model either way.
    model.solve_template(params, 1.0 + ALIGNMENT.1)?;
    let mismatch = largest_mismatch(metric, [target, &model.template], dt, f_floor, masses)?;
    let merger_time_error = own_peak(&model)? - aligning_lead(&mut model, target, dt)?;

    let binary = params.binary()?;
    let sigma_mismatch = if binary.chi1 == 0.0 && binary.chi2 == 0.0 { SIGMA_MISMATCH.0 } else { SIGMA_MISMATCH.1 };
    let log_likelihood = -0.5 * ((mismatch / sigma_mismatch).powi(2) + (merger_time_error / SIGMA_TIME).powi(2));
    Ok(CalibrationLikelihood { log_likelihood, mismatch, merger_time_error })
}

/// The total mass changes only the weights, so each signal is transformed once.
fn largest_mismatch(metric: &Metric, modes: [&[Complex64]; 2], dt: f64, f_floor: f64, masses: &[f64]) -> Result<f64> {
    const NAMES: [&str; 2] = ["the target", "the model"];
    masses.iter().try_for_each(|&mass| positive("an element of masses", mass))?;
    let lengths = modes.map(<[_]>::len);
    let mut whitening = metric.whitening(lengths, dt, masses[0] * MTSUN_SI, f_floor)?;
    let spectra = [whitening.spectrum(NAMES[0], modes[0])?, whitening.spectrum(NAMES[1], modes[1])?];
    let mut units = [try_filled(spectra[0].len(), Complex64::ZERO)?, try_filled(spectra[1].len(), Complex64::ZERO)?];
    let mut largest: f64 = 0.0;
    for &mass in masses {
        metric.reweigh(&mut whitening, mass * MTSUN_SI, f_floor)?;
        for ((unit, spectrum), name) in units.iter_mut().zip(&spectra).zip(NAMES) {
            unit.copy_from_slice(spectrum);
            whitening.normalize(name, unit, false)?;
        }
        let [target, model] = &mut units;
        largest = largest.max(whitening.compare_spectra(target, model, lengths)?.mismatch);
    }
    Ok(largest)
}

/// The time of the (2,2) peak, which is near the model's t = 0 but not on it.
fn own_peak(model: &Target) -> Result<f64> {
    let (t0, dt, mut mode) = (-50.0, 0.25, [Complex64::ZERO; 400]);
    model.waveform.mode(2, 2, 1.0, Times::Uniform { t0, dt }, &mut mode)?;
    Ok(t0 + dt * peak_place(&mode))
}

/// How much earlier the model must run for the least squared phase difference, up to a constant, in the early inspiral.
///
/// The difference is linear in the lead, with the frequency as its slope, so a few rounds of regression converge.
fn aligning_lead(model: &mut Target, target: &[Complex64], dt: f64) -> Result<f64> {
    let window = ((ALIGNMENT.0 * model.peak_time / dt) as usize).max(1)..(ALIGNMENT.1 * model.peak_time / dt) as usize;
    let (count, mut lead) = (window.len() as f64, 0.0);
    for _ in 0..4 {
        let (mut difference, mut sums) = (0.0, [0.0; 4]);
        for i in window.clone() {
            let advance = |h: &[Complex64]| (h[i].arg() - h[i - 1].arg()).sin_cos();
            let [own, wanted] = [advance(&model.template), advance(target)].map(|(sin, cos)| sin.atan2(cos));
            difference += wanted - own;
            let frequency = own / dt;
            let terms = [frequency, difference, frequency * frequency, frequency * difference];
            sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += term);
        }
        lead += (count * sums[3] - sums[0] * sums[1]) / (count * sums[2] - sums[0] * sums[0]);
        let rule =
            "be a small part of the inspiral; give a longer target of the same binary, whose phase falls with time";
        require(lead.abs() < model.peak_time, "the time shift that aligns the target", lead, rule)?;
        model.resample(lead)?;
    }
    Ok(lead)
}
