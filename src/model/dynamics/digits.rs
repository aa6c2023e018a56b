//! The equations of motion to no more digits than their caller needs: in single precision, and from the flux's table.

use super::equations::Dynamics;
use super::flux::FluxModes;
use super::state::Flow;
use crate::numerics::Lanes;

/// The typical relative error of the equations in single precision, at the states that [`suits_single`] admits.
pub(crate) const SINGLE_ROUNDING: f64 = 3e-7;

/// In M; farther out the modes' high powers of v leave the range of single precision.
const LARGEST_RADIUS: f64 = 1e3;
/// Of L^2/r. The eccentric corrections get it as a difference from 1, and take high powers of it.
const CENTRIFUGAL_RATIOS: (f64, f64) = (0.1, 8.0);

/// Whether single precision keeps five digits or more at all these states.
#[inline(always)]
pub(crate) fn suits_single<V: Lanes>(u: V, prstar: V, l: V) -> bool {
    let ((low, high), ratio) = (CENTRIFUGAL_RATIOS, l.square() * u);
    let margins = (u - 1.0 / LARGEST_RADIUS).min(-prstar.square() + 1.0);
    margins.min((ratio - low).min(-ratio + high)).smallest() > 0.0
}

impl<M: FluxModes> Dynamics<M> {
    /// [`Dynamics::flow`], where the force may have this relative error.
    #[inline(always)]
    pub fn flow_within<V: Lanes>(&self, error: f64, u: V, prstar: V, l: V) -> Flow<V> {
        let Some(force) = &self.force else { return self.flow(u, prstar, l) };
        let motion = self.motion(u, prstar, l);
        let sums = match force.table.pieces_for(&force.modes, motion.omega, motion.energy, error) {
            Some(pieces) => pieces.sums(motion.omega, motion.energy),
            None => force.modes.sums(motion.omega, motion.energy),
        };
        let force = self.force(force, &motion, sums);
        Flow::new(motion, force)
    }

    /// [`Flow::per_radian`] in single precision, where the force may have this relative error; `None` if the states do
    /// not suit that.
    #[inline(always)]
    pub fn rough_rates<V: Lanes>(&self, error: f64, u: V, prstar: V, l: V) -> Option<[V; 4]> {
        let force = self.force.as_ref().filter(|_| suits_single(u, prstar, l))?;
        let motion = self.motion(u.to_single(), prstar.to_single(), l.to_single());
        let (omega, energy) = (V::from_single(motion.omega), V::from_single(motion.energy));
        let sums = force.table.pieces_for(&force.modes, omega, energy, error)?.sums(motion.omega, motion.energy);
        let force = self.force(force, &motion, sums);
        let [du, dp, dl, dt] = Flow::new(motion, force).per_radian();
        Some([V::from_single(du), V::from_single(dp), V::from_single(dl), V::from_single(dt)])
    }
}
