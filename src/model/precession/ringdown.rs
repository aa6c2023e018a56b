//! The remnant of a precessing binary, and its ringdown as the co-precessing frame sees it.

use super::spins::Attitude;
use crate::model::binary::Binary;
use crate::model::merger::{Remnant, StrongField, ringdown_frequencies};
use crate::model::modes::{MODES, PerMode, place_of};
use crate::numerics::{Elementary, Quaternion, Z_AXIS, smooth_step};
use num_complex::Complex64;

/// Of the final spin. While its z component is within this share of zero, the ringdown is partly prograde.
const CHANGE_OF_SENSE: f64 = 0.25;

/// The in-plane spins pass into the remnant as they were at the initial state. The sign is that of the z component.
///
/// ```text
/// |a_final|^2 = a_z^2 + |the in-plane part of S_1 + S_2|^2
/// ```
pub(super) fn tilted(binary: &Binary, aligned: &Remnant) -> Remnant {
    let size = aligned.spin.hypot(binary.total_in_plane_spin()).min(aligned.spin.abs().max(1.0));
    Remnant { spin: if aligned.spin >= 0.0 { size } else { -size }, ..*aligned }
}

/// An aligned remnant that rings about as high as that of this binary can.
pub(crate) fn highest_ringing(binary: &Binary) -> Remnant {
    let remnant = tilted(binary, &Remnant::of(binary));
    Remnant { spin: remnant.spin.abs().min(remnant.spin + 2.0 * binary.total_in_plane_spin()), ..remnant }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct TiltedRingdown {
    pub remnant: Remnant,
    /// The remnant's dimensionless spin in the source frame.
    pub final_spin: [f64; 3],
    /// Its quasinormal frequencies, and the frequencies of the co-precessing modes.
    pub quasinormal: PerMode<Complex64>,
    pub frequencies: PerMode<Complex64>,
    /// At the matching time.
    pub attitude: Attitude<f64>,
    /// The direction of J in the co-precessing frame at that time, and the rate at which the frame turns about it.
    axis: [f64; 3],
    rate: f64,
}

impl TiltedRingdown {
    /// For the remnant of the z components, and J in the co-precessing frame.
    ///
    /// The frame turns about J at the beat of two quasinormal modes, and the modes in it lose that turn (Hamilton et al.
    /// 2023, arXiv:2301.06558). With the sense s = +-1 of the final spin,
    ///
    /// ```text
    /// rate = s Re(w_22 - w_21)      w'_lm = w_lm - s m (1 - |j_z|) rate
    /// ```
    ///
    /// Then J's frame has the quasinormal frequency for either sense. The two nearly meet where the sense changes, and
    /// are blended there. The paper's formulas take SEOBNRv5PHM's choices: no s in w', and a jump.
    pub fn new(
        (binary, aligned): (&Binary, &Remnant),
        attitude: Attitude<f64>,
        j: [f64; 3],
        strong_field: StrongField,
    ) -> Self {
        let (remnant, size) = (tilted(binary, aligned), j[0].hypot(j[1]).hypot(j[2]));
        let axis = if size > 0.0 { j.map(|component| component / size) } else { Z_AXIS };
        let (prograde, retrograde_shift) = match strong_field {
            StrongField::Paper => (f64::from(aligned.spin >= 0.0), 1.0),
            StrongField::Default => {
                let width = CHANGE_OF_SENSE * remnant.spin.abs().max(f64::MIN_POSITIVE);
                (smooth_step(0.5 + 0.5 * aligned.spin / width), -1.0)
            }
        };
        let zeros = [Complex64::ZERO; MODES.len()];
        let (mut quasinormal, mut frequencies, mut rate) = (zeros, zeros, 0.0);
        let senses = [(1.0, prograde, 1.0), (-1.0, 1.0 - prograde, retrograde_shift)];
        for (sense, share, shift) in senses.into_iter().filter(|&(_, share, _)| share != 0.0) {
            let w = ringdown_frequencies(&Remnant { spin: sense * remnant.spin.abs(), ..remnant });
            let beat = sense * (w[place_of(2, 2)] - w[place_of(2, 1)]).re;
            rate += share * beat;
            for (i, (_, m)) in MODES.into_iter().enumerate() {
                quasinormal[i] += share * w[i];
                frequencies[i] += share * (w[i] - shift * m as f64 * (1.0 - axis[2].abs()) * beat);
            }
        }
        let (across, azimuth) = ((remnant.spin.powi(2) - aligned.spin.powi(2)).max(0.0).sqrt(), j[1].atan2(j[0]));
        let final_spin = attitude.frame.rotate([across * azimuth.cos(), across * azimuth.sin(), aligned.spin]);
        Self { remnant, final_spin, quasinormal, frequencies, attitude, axis, rate }
    }

    /// At `tau` after the matching time, still without any rotation about its own z. With a = rate tau,
    ///
    /// ```text
    /// Q = Q_match R(j, a) R(z, -j_z a)
    /// ```
    #[inline(always)]
    pub fn frame<R: Elementary>(&self, tau: R) -> Quaternion<R> {
        let (about_j, back) = (tau * self.rate, tau * (-self.axis[2] * self.rate));
        Quaternion::splat(self.attitude.frame) * Quaternion::about(self.axis, about_j) * Quaternion::about(Z_AXIS, back)
    }

    /// The frame's angular velocity, in 1/M.
    pub fn turning(&self) -> f64 {
        self.rate * self.axis[0].hypot(self.axis[1])
    }

    /// The highest angular frequency at which each co-precessing mode is loud in the source frame.
    pub fn top_frequencies(&self) -> PerMode<f64> {
        let regained = (1.0 - self.axis[2].abs()) * self.rate;
        std::array::from_fn(|i| self.frequencies[i].re + MODES[i].0 as f64 * regained)
    }
}
