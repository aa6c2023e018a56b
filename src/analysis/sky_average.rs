//! The sky-and-polarization-averaged, SNR-weighted mismatch with higher modes (Gamboa et al. 2026, Eqs. (102), (103)).
//!
//! A detector's strain, h+ cos(kappa) + hx sin(kappa), is a real combination of the real and imaginary parts of the
//! modes. So the inner products of those parts are formed once, and every direction and polarization is small algebra.

use super::metric::{Metric, Transform, Whitening, largest_part, silent};
use crate::error::{Result, finite, require};
use crate::model::modes::{MODES, PerMode, mode_index};
use crate::numerics::{local_minimum, try_filled};
use crate::waveform::polarization_weights;
use nalgebra::{Matrix2, SMatrix, SVector};
use num_complex::Complex64;
use std::f64::consts::TAU;

/// One mode with m > 0 of a signal and of a template.
#[derive(Clone, Copy, Debug)]
pub struct ModePair<'a> {
    /// (l, m).
    pub mode: (i32, i32),
    /// For example a simulation.
    pub signal: &'a [Complex64],
    /// For example this model.
    pub template: &'a [Complex64],
}

const PARTS: usize = 2 * MODES.len();
type Products = SMatrix<f64, PARTS, PARTS>;
type Parts = SVector<f64, PARTS>;
/// The signal's azimuths, and its polarization angles.
const GRID: usize = 8;
/// The points of the interpolation in time.
const STENCIL: usize = 10;

impl Metric {
    /// 1 - cbrt(sum F^3 SNR^3 / sum SNR^3) over 8 azimuths and 8 polarization angles of the signal, where F is the
    /// overlap maximised over the template's time, azimuth and polarization angle.
    pub fn sky_averaged_mismatch(&self, pairs: &[ModePair], dt: f64, inclination: f64) -> Result<f64> {
        finite("inclination", inclination)?;
        let by_mode = arrange(pairs)?;
        let mut whitening = self.whitening([pairs[0].signal.len(), pairs[0].template.len()], dt, 1.0, 0.0)?;
        let signal = spectra(&mut whitening, "the signal", by_mode.map(|pair| pair.map(|pair| pair.signal)))?;
        let template = spectra(&mut whitening, "the template", by_mode.map(|pair| pair.map(|pair| pair.template)))?;
        let leading = by_mode.iter().flatten().next().unwrap_or(&pairs[0]);
        let shift = whitening.compare(leading.signal, leading.template, false)?.time_shift / dt;
        let correlations = correlations(&whitening, &signal, &template, shift)?;

        let weights = std::array::from_fn(|i| polarization_weights(i, inclination, 0.0));
        let search = Search { weights, template_products: products(&template) };
        let (signal_products, mut row) = (products(&signal), try_filled(correlations.len(), Parts::zeros())?);
        let (mut weighted, mut total) = (0.0, 0.0);
        for point in 0..GRID * GRID {
            let (azimuth, kappa) =
                (TAU * (point / GRID) as f64 / GRID as f64, TAU * (point % GRID) as f64 / GRID as f64);
            let strain = search.polarizations(azimuth) * nalgebra::Vector2::new(kappa.cos(), kappa.sin());
            let snr2 = strain.dot(&(signal_products * strain));
            if snr2 > 1e-20 * signal_products.trace() {
                row.iter_mut().zip(&correlations).for_each(|(row, c)| *row = c.tr_mul(&strain) / snr2.sqrt());
                weighted += (search.best_squared_overlap(&row)? * snr2).powf(1.5);
                total += snr2.powf(1.5);
            }
        }
        if total > 0.0 { Ok((1.0 - (weighted / total).cbrt()).clamp(0.0, 1.0)) } else { Err(silent("the signal")) }
    }
}

/// The pairs in the order of [`MODES`].
fn arrange<'a>(pairs: &[ModePair<'a>]) -> Result<PerMode<Option<ModePair<'a>>>> {
    require(!pairs.is_empty(), "the number of modes", 0.0, "be at least 1")?;
    let mut by_mode = [None; MODES.len()];
    for pair in pairs {
        let (l, m) = pair.mode;
        let fresh = by_mode[mode_index(l, m)?].replace(*pair).is_none();
        require(m > 0 && fresh, "m", m.into(), "be positive, and each mode be given once")?;
        let same = pair.signal.len() == pairs[0].signal.len() && pair.template.len() == pairs[0].template.len();
        require(same, "the length of a mode", pair.signal.len() as f64, "be the same for all modes of a signal")?;
    }
    Ok(by_mode)
}

/// The in-band spectra of the real and imaginary parts of the modes; empty for a missing mode.
fn spectra(
    whitening: &mut Whitening,
    name: &str,
    modes: PerMode<Option<&[Complex64]>>,
) -> Result<[Vec<Complex64>; PARTS]> {
    let scale = largest_part(name, modes.iter().flatten().flat_map(|mode| mode.iter().copied()))?;
    let mut spectra: [Vec<Complex64>; PARTS] = Default::default();
    for (part, spectrum) in spectra.iter_mut().enumerate() {
        if let Some(mode) = modes[part / 2] {
            *spectrum = whitening.transformed(mode.iter().map(|h| [h.re, h.im][part % 2].into()), scale)?;
            whitening.whiten(spectrum, true);
            spectrum.truncate(whitening.bins.end);
        }
    }
    Ok(spectra)
}

fn products(spectra: &[Vec<Complex64>; PARTS]) -> Products {
    Products::from_fn(|a, b| spectra[a].iter().zip(&spectra[b]).map(|(a, b)| (a * b.conj()).re).sum())
}

/// The inner products of signal and template parts, for shifts within a mean period of `shift` samples.
fn correlations(
    whitening: &Whitening,
    signal: &[Vec<Complex64>; PARTS],
    template: &[Vec<Complex64>; PARTS],
    shift: f64,
) -> Result<Vec<Products>> {
    // Eight points to the shortest period make the interpolation exact to 1e-5 even there.
    let size = (8 * whitening.bins.end).next_power_of_two();
    let power = |k: usize| signal.iter().filter_map(|part| part.get(k)).map(Complex64::norm_sqr).sum::<f64>();
    let (norm, moment) =
        whitening.bins.clone().fold((0.0, 0.0), |sums, k| (sums.0 + power(k), sums.1 + power(k) * k as f64));
    let reach = (size as f64 * norm / moment) as usize + STENCIL;
    let first = (shift * size as f64 / whitening.transform.size() as f64) as isize - reach as isize;

    let mut table = try_filled(2 * reach, Products::zeros())?;
    let (mut transform, mut buffer) = (Transform::new(size)?, try_filled(size, Complex64::ZERO)?);
    for (a, b) in (0..PARTS * PARTS).map(|i| (i / PARTS, i % PARTS)) {
        if !signal[a].is_empty() && !template[b].is_empty() {
            buffer.fill(Complex64::ZERO);
            buffer.iter_mut().zip(signal[a].iter().zip(&template[b])).for_each(|(value, (a, b))| *value = a.conj() * b);
            transform.apply(&mut buffer);
            for (j, products) in (first..).zip(&mut table) {
                products[(a, b)] = buffer[j.rem_euclid(size as isize) as usize].re;
            }
        }
    }
    Ok(table)
}

struct Search {
    /// Of each mode in h+ and hx, at zero azimuth.
    weights: PerMode<[Complex64; 2]>,
    template_products: Products,
}

impl Search {
    /// h+ and hx as combinations of the parts.
    fn polarizations(&self, azimuth: f64) -> SMatrix<f64, PARTS, 2> {
        let turn = Complex64::cis(-azimuth);
        SMatrix::from_fn(|part, polarization| {
            let weight = self.weights[part / 2][polarization] * turn.powu(MODES[part / 2].1 as u32);
            [weight.re, -weight.im][part % 2]
        })
    }

    /// The squared overlap at the best polarization angle, which is the projection on the plane of h+ and hx
    /// (Harry et al. 2018, arXiv:1709.09181), as a function of the signal's products with the template's parts.
    fn projector(&self, azimuth: f64) -> impl Fn(&Parts) -> f64 {
        let plane = self.polarizations(azimuth);
        let gram = plane.tr_mul(&(self.template_products * plane));
        // Seen edge-on, the plane is a line.
        let inverse = (gram + Matrix2::identity() * (1e-13 * gram.trace())).try_inverse().unwrap_or_default();
        move |products| {
            let z = plane.tr_mul(products);
            z.dot(&(inverse * z))
        }
    }

    /// Over time and azimuth: the best of a coarse grid in each quadrant of the azimuth, then refined.
    fn best_squared_overlap(&self, row: &[Parts]) -> Result<f64> {
        const AZIMUTHS: usize = 24;
        let (stride, spacing) = (row.len().div_ceil(96), TAU / AZIMUTHS as f64);
        let mut best: f64 = 0.0;
        for quadrant in 0..4 {
            let mut start = (-1.0, [0.0; 2]);
            for azimuth in (0..AZIMUTHS / 4).map(|i| (quadrant * AZIMUTHS / 4 + i) as f64 * spacing) {
                let squared_overlap = self.projector(azimuth);
                for j in (STENCIL..row.len() - STENCIL).step_by(stride) {
                    if squared_overlap(&row[j]) > start.0 {
                        start = (squared_overlap(&row[j]), [j as f64, azimuth]);
                    }
                }
            }
            let mut loss = |[place, azimuth]: [f64; 2]| Ok(-self.projector(azimuth)(&interpolate(row, place)));
            best = best.max(-local_minimum(&mut loss, start.1, [0.5 * stride as f64, 0.5 * spacing], 1e-12)?.1);
        }
        Ok(best)
    }
}

/// Lagrange interpolation in a table.
fn interpolate(row: &[Parts], place: f64) -> Parts {
    let place = place.clamp((STENCIL / 2) as f64, (row.len() - 1 - STENCIL / 2) as f64);
    let first = place as usize + 1 - STENCIL / 2;
    let nodes = first..first + STENCIL;
    let weight = |j: usize| {
        nodes.clone().filter(|&i| i != j).map(|i| (place - i as f64) / (j as f64 - i as f64)).product::<f64>()
    };
    nodes.clone().map(|j| row[j] * weight(j)).sum()
}
