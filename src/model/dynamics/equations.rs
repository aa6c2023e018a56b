//! The equations of motion.

use super::circular_frequency::CircularFrequency;
use super::force::Force;
use super::hamiltonian::{Hamiltonian, Motion};
use crate::model::binary::{Binary, Calibration};
use crate::numerics::{Elementary, Lanes, Real, vectorized};

/// Inside this radius the orbit can end for other reasons than its radius.
pub(crate) const STRONG_FIELD_RADIUS: f64 = 6.0;
/// The eccentric corrections diverge as 1 + r^2 prdot goes to zero; an orbit ends at this value.
pub(crate) const MIN_CENTRIFUGAL_RATIO: f64 = 0.1;

/// A point of phase space, with u = 1/r.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct State<R> {
    pub u: R,
    pub phi: R,
    pub prstar: R,
    pub l: R,
}

/// A state at a time.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Point {
    pub t: f64,
    pub state: State<f64>,
}

/// The motion with the radiation reaction.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Flow<R> {
    pub motion: Motion<R>,
    pub prstar_dot: R,
    pub l_dot: R,
    /// xi F_r, the part of `prstar_dot` that dissipates.
    pub radial_force: R,
}

impl<R: Real> Flow<R> {
    /// The time derivative of the state.
    #[inline(always)]
    pub fn velocity(&self) -> State<R> {
        let motion = &self.motion;
        State { u: -motion.u.square() * motion.rdot, phi: motion.omega, prstar: self.prstar_dot, l: self.l_dot }
    }

    /// dHeff/dt, from the force alone and so free of the rounding of the conservative terms.
    #[inline(always)]
    pub fn heff_dot(&self) -> R {
        let motion = &self.motion;
        motion.energy * (motion.rdot / motion.xi).mul_add(self.radial_force, motion.omega * self.l_dot)
    }

    /// The derivatives of (u, prstar, L, t) with respect to phi.
    #[inline(always)]
    pub fn per_radian(&self) -> [R; 4] {
        let velocity = self.velocity();
        let dt = velocity.phi.recip();
        [velocity.u * dt, velocity.prstar * dt, velocity.l * dt, dt]
    }
}

impl<R: Real> State<R> {
    /// The state after moving at a constant `velocity`.
    #[inline(always)]
    pub fn moved(&self, velocity: &Self, time: f64) -> Self {
        Self {
            u: velocity.u.mul_add(time, self.u),
            phi: velocity.phi.mul_add(time, self.phi),
            prstar: velocity.prstar.mul_add(time, self.prstar),
            l: velocity.l.mul_add(time, self.l),
        }
    }
}

/// Everything in the equations that depends on the binary alone.
#[derive(Clone, Debug)]
pub(crate) struct Model {
    pub binary: Binary,
    pub calibration: Calibration,
    pub hamiltonian: Hamiltonian,
    circular_frequency: CircularFrequency,
    /// `None` switches the force off.
    radiation: Option<Force>,
}

impl Model {
    pub fn new(binary: &Binary, calibration: &Calibration) -> Self {
        Self { radiation: Some(Force::new(binary, calibration)), ..Self::conservative(binary, calibration) }
    }

    pub fn conservative(binary: &Binary, calibration: &Calibration) -> Self {
        Self {
            binary: *binary,
            calibration: *calibration,
            hamiltonian: Hamiltonian::new(binary, calibration),
            circular_frequency: CircularFrequency::new(binary, calibration),
            radiation: None,
        }
    }

    /// Omega_c^(2/3).
    #[inline(always)]
    pub fn omega_c_23<R: Elementary>(&self, motion: &Motion<R>) -> R {
        self.circular_frequency.two_thirds_power(motion.u, motion.sqrt_u, motion.ln_u)
    }

    /// Gamboa et al. 2026: dprstar/dt = prdot + xi F_r and dL/dt = F_phi.
    #[inline(always)]
    fn with_force<R: Elementary>(&self, motion: Motion<R>) -> Flow<R> {
        let (l_dot, radial_force) = match &self.radiation {
            Some(radiation) => radiation.force(&motion, self.omega_c_23(&motion)),
            None => (R::splat(0.0), R::splat(0.0)),
        };
        Flow { motion, prstar_dot: motion.prdot + radial_force, l_dot, radial_force }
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

/// Positive until an orbit merges: at `final_radius`, or where the eccentric corrections end it.
#[inline(always)]
pub(crate) fn merger_margin<R: Elementary>(motion: &Motion<R>, final_radius: f64) -> R {
    let corrections = (motion.centrifugal_ratio() - MIN_CENTRIFUGAL_RATIO).max(motion.r - STRONG_FIELD_RADIUS);
    (motion.r - final_radius).min(corrections)
}
