//! The dynamical variables, and their rates.

use crate::numerics::Real;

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

/// A state with what the conservative dynamics makes of it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Motion<R> {
    pub u: R,
    pub r: R,
    pub sqrt_u: R,
    pub ln_u: R,
    pub prstar: R,
    pub l: R,
    /// The effective Hamiltonian per reduced mass.
    pub heff: R,
    /// The total energy per total mass.
    pub energy: R,
    /// prstar / pr.
    pub xi: R,
    pub rdot: R,
    pub omega: R,
    /// The conservative part of d(prstar)/dt.
    pub prdot: R,
}

impl Motion<f64> {
    /// The mean angular frequency that Kepler's third law gives for this energy; zero for an unbound orbit.
    pub fn kepler_frequency(&self) -> f64 {
        (2.0 - 2.0 * self.heff).max(0.0).powf(1.5)
    }
}

impl<R: Real> Motion<R> {
    /// p_(phi,N)^2/r = 1 + r^2 prdot (Gamboa et al. 2026, Eq. (A2)).
    ///
    /// It is 1 on a circle, and r^3 Omega^2 in Newtonian gravity.
    #[inline(always)]
    pub fn centrifugal_ratio(&self) -> R {
        self.r.square().mul_add(self.prdot, 1.0)
    }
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
    /// Gamboa et al. 2026, Eq. (15), given F_phi and xi F_r; `motion` holds the Hamiltonian's part.
    ///
    /// ```text
    /// dr/dt      = xi dH/dprstar            dphi/dt = Omega = dH/dL
    /// dprstar/dt = -xi dH/dr + xi F_r       dL/dt   = F_phi
    /// ```
    #[inline(always)]
    pub fn new(motion: Motion<R>, (l_dot, radial_force): (R, R)) -> Self {
        Self { motion, prstar_dot: motion.prdot + radial_force, l_dot, radial_force }
    }

    /// The time derivative of the state.
    #[inline(always)]
    pub fn velocity(&self) -> State<R> {
        let motion = &self.motion;
        State { u: -motion.u.square() * motion.rdot, phi: motion.omega, prstar: self.prstar_dot, l: self.l_dot }
    }

    /// dH_eff/dt = E (rdot F_r + Omega F_phi): from the force alone, and so free of the conservative terms' rounding.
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
