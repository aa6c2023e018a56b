//! The equations of motion.

use super::circular_frequency::CircularFrequency;
use super::flux::FluxModes;
use super::force::Force;
use super::hamiltonian::Hamiltonian;
use super::state::{Flow, Motion, State};
use crate::model::binary::{Binary, Calibration};
use crate::numerics::{Elementary, Lanes, Real, vectorized};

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

    /// Adds the force, for which [`FluxModes::sums`] may be known.
    #[inline(always)]
    fn with_force<R: Elementary>(&self, motion: Motion<R>, sums: Option<[R; 2]>) -> Flow<R> {
        let Some(force) = &self.force else { return Flow::new(motion, (R::splat(0.0), R::splat(0.0))) };
        let sums = sums.unwrap_or_else(|| force.modes.sums(motion.omega, motion.energy));
        Flow::new(motion, self.force(force, &motion, sums))
    }

    /// F_phi and xi F_r.
    #[inline(never)]
    fn force<R: Elementary>(&self, force: &Force<M>, motion: &Motion<R>, sums: [R; 2]) -> (R, R) {
        #[cfg(test)]
        self.evaluations.set(self.evaluations.get() + 1);
        vectorized!(R, force.at(motion, self.omega_c_23(motion), sums))
    }

    /// Omega_c^(2/3).
    #[inline(always)]
    pub fn omega_c_23<R: Elementary>(&self, motion: &Motion<R>) -> R {
        self.circular_frequency.two_thirds_power(motion.u, motion.sqrt_u, motion.ln_u)
    }

    pub fn motion_at(&self, state: &State<f64>) -> Motion<f64> {
        self.motion(state.u, state.prstar, state.l)
    }

    pub fn flow_at(&self, state: &State<f64>) -> Flow<f64> {
        self.flow(state.u, state.prstar, state.l)
    }

    #[inline(always)]
    pub fn motion<R: Real>(&self, u: R, prstar: R, l: R) -> Motion<R> {
        self.hamiltonian.motion(u, prstar, l)
    }

    #[inline(always)]
    pub fn flow<R: Elementary>(&self, u: R, prstar: R, l: R) -> Flow<R> {
        self.with_force(self.motion(u, prstar, l), None)
    }

    /// [`Dynamics::flow`], where the force may have this relative error, and so may come from the flux's table.
    #[inline(always)]
    pub fn flow_within<V: Lanes>(&self, error: f64, u: V, prstar: V, l: V) -> Flow<V> {
        let motion = self.motion(u, prstar, l);
        let Some(Force { table, modes, .. }) = &self.force else { return self.with_force(motion, None) };
        self.with_force(motion, table.sums(modes, motion.omega, motion.energy, error))
    }
}
