//! Modes and polarizations as linear maps of the stored modes, in LAL's conventions.

use super::solution::Solution;
use crate::error::{Error, Result, finite, positive, require};
use crate::model::modes::{MODES, PerMode, mode_index};
use crate::model::precession::WignerRow;
use crate::numerics::{Quaternion, Y_AXIS, Z_AXIS, factorials};
use crate::signal::Projection;
use num_complex::Complex64;
use std::f64::consts::{FRAC_PI_2, PI};

/// Where the source is seen from; angles in radians.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct View {
    /// In metres, or in M in geometric units.
    pub distance: f64,
    /// The angle between the line of sight and the orbit's normal at the initial state.
    pub inclination: f64,
    /// The observer's azimuth is pi/2 minus this; the orbital phase is zero at the initial state.
    pub phi_ref: f64,
    /// The longitude of the ascending node, which turns the polarizations by twice its value.
    pub long_asc_nodes: f64,
}

impl View {
    /// A view with the other two angles at zero.
    pub fn new(distance: f64, inclination: f64) -> Self {
        Self { distance, inclination, phi_ref: 0.0, long_asc_nodes: 0.0 }
    }
}

/// H_lm = -h_lm M/distance for each mode; exchanging the bodies negates those of odd m.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Amplitudes {
    mass: f64,
    is_swapped: bool,
}

impl Amplitudes {
    /// Fails if the signal has no modes.
    pub fn of(solution: &Solution) -> Result<Self> {
        solution.refused_modes.clone().map_or(Ok(()), Err)?;
        Ok(Self { mass: solution.request.scale.length, is_swapped: solution.request.binary.swapped })
    }

    pub fn at(&self, distance: f64) -> Result<PerMode<f64>> {
        positive("distance", distance)?;
        let scale = self.mass / distance;
        require(scale < 1e200, "distance", distance, "not be so small that the strain overflows; raise it")?;
        Ok(MODES.map(|(_, m)| if self.is_swapped && m % 2 == 1 { scale } else { -scale }))
    }
}

fn scales(solution: &Solution, distance: f64) -> Result<PerMode<f64>> {
    positive("distance", distance)?;
    Amplitudes::of(solution)?.at(distance)
}

/// The stored modes of which the source frame's (l, m) is made.
pub(super) fn modes_within(solution: &Solution, l: i32, m: i32) -> Result<PerMode<bool>> {
    if !solution.summary.is_precessing {
        return mode_index(l, m).map(|index| std::array::from_fn(|mode| mode == index));
    }
    if !MODES.iter().any(|mode| mode.0 as i32 == l) || !(-l..=l).contains(&m) {
        let (lowest, highest) = (MODES[0].0, MODES.iter().fold(0, |top, mode| mode.0.max(top)));
        return Err(Error::Argument(format!(
            "mode (l, m) = ({l},{m}): the model lacks it; choose l from {lowest} to {highest}, and m from -l to l"
        )));
    }
    let within = std::array::from_fn(|mode| solution.request.selected[mode] && MODES[mode].0 as i32 == l);
    if !within.contains(&true) {
        return Err(Error::Argument(format!(
            "mode (l, m) = ({l},{m}): with in-plane spins it is made of the selected modes with l = {l}; select one"
        )));
    }
    Ok(within)
}

impl Projection {
    /// The real and the imaginary part of one mode. For aligned spins, H_(l,-m) = (-1)^l conj(H_lm).
    pub fn mode(solution: &Solution, l: i32, m: i32, distance: f64) -> Result<Self> {
        if solution.summary.is_precessing {
            let (modes, scale) = (modes_within(solution, l, m)?, scales(solution, distance)?[0]);
            let factors = modes.map(|is_within| if is_within { scale } else { 0.0 });
            return Ok(Self::turning(WignerRow::new(to_callers_axes(solution), m, factors, false)));
        }
        let index = mode_index(l, m)?;
        let scale = scales(solution, distance)?[index] * if m < 0 { (-1.0f64).powi(l) } else { 1.0 };
        let mut weights = [[Complex64::ZERO; MODES.len()]; 2];
        weights[0][index].re = scale;
        weights[1][index].im = -scale * f64::from(m.signum());
        Ok(Self::fixed(weights))
    }

    /// Gamboa et al. 2026, Eq. (19), over both signs of m, and then turned by `long_asc_nodes`:
    ///
    /// ```text
    /// h+ - i hx = sum_lm H_lm Y(-2)_lm(inclination, pi/2 - phi_ref)
    /// ```
    pub fn polarizations(solution: &Solution, view: &View) -> Result<Self> {
        let scales = scales(solution, view.distance)?;
        finite("inclination", view.inclination)?;
        finite("phi_ref", view.phi_ref)?;
        finite("long_asc_nodes", view.long_asc_nodes)?;
        if solution.summary.is_precessing {
            return Ok(Self::turning(towards_observer(solution, view, scales[0])));
        }
        let node = Complex64::cis(view.long_asc_nodes).powu(2);
        let mut weights = [[Complex64::ZERO; MODES.len()]; 2];
        for i in (0..MODES.len()).filter(|&i| solution.request.selected[i]) {
            let [plus, cross] =
                polarization_weights(i, view.inclination, view.phi_ref).map(|weight| weight * scales[i]);
            weights[0][i] = plus * node.re + cross * node.im;
            weights[1][i] = cross * node.re - plus * node.im;
        }
        Ok(Self::fixed(weights))
    }
}

/// Exchanging the bodies turns the axes by pi.
fn to_callers_axes(solution: &Solution) -> Quaternion<f64> {
    if solution.request.binary.swapped { Quaternion::new([0.0, 0.0, 1.0, 0.0]) } else { Quaternion::ONE }
}

/// In axes whose z points to the observer, only the harmonics with m = 2 are left, and they are sqrt((2l + 1)/(4 pi)).
fn towards_observer(solution: &Solution, view: &View, scale: f64) -> WignerRow {
    // The azimuth is two turns, since a large phi_ref would swallow pi/2.
    let angles =
        [(Z_AXIS, FRAC_PI_2), (Z_AXIS, -view.phi_ref), (Y_AXIS, view.inclination), (Z_AXIS, view.long_asc_nodes)];
    let observer =
        angles.into_iter().fold(Quaternion::ONE, |turn, (axis, angle)| turn * Quaternion::about(axis, angle));
    let factors = std::array::from_fn(|mode| {
        let harmonic = ((2 * MODES[mode].0 + 1) as f64 / (4.0 * PI)).sqrt();
        if solution.request.selected[mode] { scale * harmonic } else { 0.0 }
    });
    WignerRow::new(observer.conj() * to_callers_axes(solution), 2, factors, true)
}

/// The factors w with h+ = Re(w[0] H_lm) and hx = Re(w[1] H_lm) for mode `index` and its mirror image.
pub(crate) fn polarization_weights(index: usize, inclination: f64, phi_ref: f64) -> [Complex64; 2] {
    let (l, m) = (MODES[index].0 as i32, MODES[index].1 as i32);
    let azimuth = (Complex64::I * Complex64::cis(-phi_ref)).powi(m);
    let (direct, mirrored) = (harmonic(l, m, inclination), (-1.0f64).powi(l) * harmonic(l, -m, inclination));
    [azimuth * (direct + mirrored), azimuth * Complex64::new(0.0, direct - mirrored)]
}

/// The spherical harmonic of spin weight -2 at zero azimuth (Ajith et al. 2007, arXiv:0709.0093).
fn harmonic(l: i32, m: i32, theta: f64) -> f64 {
    let (sin, cos) = (0.5 * theta).sin_cos();
    let term = |k: i32| {
        (-1.0f64).powi(k) * cos.powi(2 * l + m - 2 - 2 * k) * sin.powi(2 * k + 2 - m)
            / factorials([l + m - k, l - 2 - k, k, k + 2 - m])
    };
    let sum: f64 = ((m - 2).max(0)..=(l + m).min(l - 2)).map(term).sum();
    sum * (f64::from(2 * l + 1) / (4.0 * PI) * factorials([l + m, l - m, l + 2, l - 2])).sqrt()
}
