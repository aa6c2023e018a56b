//! What an orbit loses to its radiation.

use super::forward::Orbit;
use crate::model::dynamics::Motion;
use crate::model::modes::Model;
use crate::numerics::{Grid, Lanes, Turns, places_of, vectorized};

/// In M.
pub(crate) struct Losses {
    /// By the model's force.
    pub orbit: f64,
    /// By the quadrupole formula.
    pub quadrupole: f64,
}

impl Orbit {
    /// Of a scattering from `start` on. A distant one loses less than the rounding of its energy, so they are integrals.
    ///
    /// Peters and Mathews 1963, Phys. Rev. 131, 435:
    ///
    /// ```text
    /// dE/dt = 8/15 nu^2 (12 (r Omega)^2 + rdot^2)/r^4
    /// ```
    #[inline(never)]
    pub fn losses<V: Lanes>(&self, model: &Model, start: f64) -> Losses {
        vectorized!(V, {
            let (grid, nu, mut losses) = (Grid::gauss(), model.binary.nu, Losses { orbit: 0.0, quadrupole: 0.0 });
            for step in self.trajectory.interpolants().filter(|step| step.t.last() > start) {
                let [from, to] = [start, self.end.t].map(|time| places_of(&step.t, V::splat(time)).row()[0]);
                let x: V = grid.between(from, to);
                let (state, weights) = (step.at(x), step.t.derivative().at(x) * (0.5 * (to - from)));
                let flow = model.flow(state.u, state.prstar, state.l);
                let Motion { r, u, omega, rdot, energy, .. } = flow.motion;
                let quadrupole = (r * omega).square().mul_add(12.0, rdot.square()) * u.powi(4);
                losses.orbit -= nu * (flow.heff_dot() / energy * weights).dot(&grid.weights);
                losses.quadrupole += 8.0 / 15.0 * nu * nu * (quadrupole * weights).dot(&grid.weights);
            }
            losses
        })
    }

    /// The lowest energy from the last apastron to `time`. The force feeds a steep plunge, though that radiates.
    #[inline(never)]
    pub fn lowest_energy<V: Lanes>(&self, model: &Model, time: f64) -> f64 {
        vectorized!(V, {
            let (grid, mut lowest) = (Grid::lobatto(), f64::INFINITY);
            for step in self.trajectory.interpolants().rev().filter(|step| step.t.first() < time) {
                let state = step.at(grid.between::<V>(-1.0, places_of(&step.t, V::splat(time)).row()[0]));
                let energies = model.motion(state.u, state.prstar, state.l).energy;
                let series = grid.series(energies);
                lowest = lowest.min(energies.smallest());
                Turns::default().of::<V>(&series, |x, _| lowest = lowest.min(series.at(x)));
                if state.prstar.largest() >= 0.0 {
                    break;
                }
            }
            lowest
        })
    }
}
