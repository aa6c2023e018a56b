//! The equations of motion.

use super::circular_frequency::CircularFrequency;
use super::flux::FluxModes;
use super::force::Force;
use super::hamiltonian::Hamiltonian;
use super::state::{Flow, Motion, State};
use crate::model::binary::{Binary, Calibration};
use crate::numerics::{Elementary, Lanes, vectorized};

/// Everything in the equations that depends on the binary alone. The force radiates through the modes `M`.
#[derive(Clone, Debug)]
pub(crate) struct Dynamics<M> {
    pub binary: Binary,
    pub calibration: Calibration,
    /// Whether that differs from the published one.
    pub is_recalibrated: bool,
    pub hamiltonian: Hamiltonian,
    circular_frequency: CircularFrequency,
    /// `None` switches the force off.
    force: Option<Force<M>>,
    /// How often the equations were evaluated, for one state or a vector of them.
    #[cfg(test)]
    pub evaluations: std::cell::Cell<usize>,
}

impl<M: FluxModes> Dynamics<M> {
    pub fn new(binary: &Binary, calibration: &Calibration) -> Self {
        Self { force: Some(Force::new(binary, calibration)), ..Self::conservative(binary, calibration) }
    }

    pub fn conservative(binary: &Binary, calibration: &Calibration) -> Self {
        Self {
            binary: *binary,
            calibration: *calibration,
            is_recalibrated: *calibration != Calibration::published(binary),
            hamiltonian: Hamiltonian::new(binary, calibration),
            circular_frequency: CircularFrequency::new(binary, calibration),
            force: None,
            #[cfg(test)]
            evaluations: Default::default(),
        }
    }

    /// Gamboa et al. 2026, Eq. (15); `motion` holds the Hamiltonian's part.
    ///
    /// ```text
    /// dr/dt      = xi dH/dprstar            dphi/dt = Omega = dH/dL
    /// dprstar/dt = -xi dH/dr + xi F_r       dL/dt   = F_phi
    /// ```
    #[inline(always)]
    fn with_force<R: Elementary>(&self, motion: Motion<R>) -> Flow<R> {
        #[cfg(test)]
        self.evaluations.set(self.evaluations.get() + 1);
        let (l_dot, radial_force) = match &self.force {
            Some(force) => force.at(&motion, self.omega_c_23(&motion)),
            None => (R::splat(0.0), R::splat(0.0)),
        };
        Flow { motion, prstar_dot: motion.prdot + radial_force, l_dot, radial_force }
    }

    /// Omega_c^(2/3).
    #[inline(always)]
    pub fn omega_c_23<R: Elementary>(&self, motion: &Motion<R>) -> R {
        self.circular_frequency.two_thirds_power(motion.u, motion.sqrt_u, motion.ln_u)
    }

    pub fn motion_at(&self, state: &State<f64>) -> Motion<f64> {
        self.hamiltonian.motion(state.u, state.prstar, state.l)
    }

    pub fn flow_at(&self, state: &State<f64>) -> Flow<f64> {
        self.with_force(self.motion_at(state))
    }

    #[inline(never)]
    pub fn motion<V: Lanes>(&self, u: V, prstar: V, l: V) -> Motion<V> {
        vectorized!(V, self.hamiltonian.motion(u, prstar, l))
    }

    #[inline(never)]
    pub fn flow<V: Lanes>(&self, u: V, prstar: V, l: V) -> Flow<V> {
        vectorized!(V, self.with_force(self.hamiltonian.motion(u, prstar, l)))
    }
}
