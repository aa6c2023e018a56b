//! The angles about the total angular momentum by which analyses sample a precessing binary (Farr et al. 2014,
//! arXiv:1404.7070), in LAL's conventions.

use crate::numerics::{Quaternion, Y_AXIS, Z_AXIS};
use std::f64::consts::{FRAC_PI_2, PI};

pub(crate) struct AnglesAboutJ {
    /// From J to the observer.
    pub theta_jn: f64,
    /// The azimuth of the orbit's normal about J, where the observer has pi/2.
    pub phi_jl: f64,
    pub phi_ref: f64,
}

impl AnglesAboutJ {
    /// The inclination, and the turn about z that takes spins with any common azimuth into the source frame.
    ///
    /// The convention has the J of a circular orbit of frequency `omega` = v^3, whatever the eccentricity:
    ///
    /// ```text
    /// J = nu (1 + v^2 (3/2 + nu/6))/v z + S_1 + S_2
    /// ```
    pub fn in_source_frame(&self, x1: f64, [chi1, chi2]: &[[f64; 3]; 2], omega: f64) -> (f64, f64) {
        let (x2, v) = (1.0 - x1, omega.cbrt());
        let [x, y, spin_z] = [0, 1, 2].map(|i| x1 * x1 * chi1[i] + x2 * x2 * chi2[i]);
        let z = spin_z + x1 * x2 * (1.0 + v * v * (1.5 + x1 * x2 / 6.0)) / v;
        // The axes of J, in which the normal has the azimuth pi.
        let axes = Quaternion::about(Z_AXIS, y.atan2(x)) * Quaternion::about(Y_AXIS, x.hypot(y).atan2(z));
        let towards =
            Quaternion::about(Z_AXIS, FRAC_PI_2 + PI - self.phi_jl) * Quaternion::about(Y_AXIS, self.theta_jn);
        let [x, y, z] = (axes * towards).rotate(Z_AXIS);
        (x.hypot(y).atan2(z), FRAC_PI_2 - self.phi_ref - y.atan2(x))
    }
}
