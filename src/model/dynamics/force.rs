//! The radiation-reaction force: the quasi-circular flux, corrected for eccentricity.

use super::eccentric::EccentricVariables;
use super::flux::{FluxModes, mode_sum};
use super::flux_table::FluxTable;
use super::sigmoid::{Sigmoid, sigmoids};
use super::state::Motion;
use crate::model::binary::{Binary, Calibration};
use crate::numerics::Elementary;

#[derive(Clone, Debug)]
pub(super) struct Force<M> {
    nu: f64,
    pub modes: M,
    pub table: FluxTable,
    /// Of F_phi and of F_r.
    sigmoids: [Sigmoid; 2],
}

impl<M: FluxModes> Force<M> {
    pub fn new(binary: &Binary, calibration: &Calibration) -> Self {
        Self {
            nu: binary.nu,
            modes: M::new(binary, calibration),
            table: FluxTable::new(binary.nu),
            sigmoids: sigmoids(binary.nu),
        }
    }

    /// F_phi and xi F_r, given Omega_c^(2/3) and the modes' sums (Gamboa et al. 2026, Eq. (11)), where xi pr = prstar:
    ///
    /// ```text
    /// F_phi = -(Omega_c^(4/3) + 3 rdot^2/(4r)) W F_phi^ecc
    /// F_r   = (pr/L) (2 Omega_c^(4/3)/3 + rdot^2/(2r)) W F_r^ecc
    /// ```
    #[inline(always)]
    pub fn at<R: Elementary>(&self, motion: &Motion<R>, omega_c_23: R, sums: [R; 2]) -> (R, R) {
        const SHAPES: [Sigmoid; 2] = sigmoids(0.0);
        let w = mode_sum(sums, self.nu, motion);
        let variables = EccentricVariables::new(motion);
        let (circular, radial) = (omega_c_23.square(), motion.rdot.square() * motion.u);
        let azimuthal_force = -w * radial.mul_add(0.75, circular) * self.sigmoids[0].at(&SHAPES[0], &variables);
        let radial_force =
            w * radial.mul_add(0.5, circular * (2.0 / 3.0)) * self.sigmoids[1].at(&SHAPES[1], &variables);
        (azimuthal_force, motion.prstar / motion.l * radial_force)
    }
}
