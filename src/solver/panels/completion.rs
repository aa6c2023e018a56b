//! The panel that a converged surface becomes.

use super::panel::{Harmonic, Panel};
use super::surface::{L, Surface, T};
use crate::error::Result;
use crate::numerics::{Grid, Lanes, TryGrow};

/// The harmonics of t feed nothing back, so they are solved last. Each round gains the ratio of the two timescales.
const TIME_ROUNDS: usize = 4;
/// An error in the rate of t oscillates along the panel, and integrating it leaves about this fraction.
const TIME_RATE_WEIGHT: f64 = 0.01;

impl<V: Lanes> Surface<'_, V> {
    /// Integrates time and phase, and stores everything as series; `None` if 16 nodes do not resolve the slow change.
    #[inline(always)]
    pub(super) fn into_panel(mut self, harmonics: &mut Vec<Harmonic>, tolerance: f64) -> Result<Option<Panel>> {
        let (grid, problem) = (Grid::gauss(), self.problem);
        for k in 1..self.scratch.surface.len() {
            for _ in 0..TIME_ROUNDS {
                self.add(k, T, self.defect(k, T).times_i() * (-1.0 / k as f64));
            }
        }
        let time_rate = V::load(&self.scratch.rates[0][T].re) * self.sigma_per_x;
        let l = grid.series(self.get(0, L).re);
        let time_tail = if problem.timed { grid.series(time_rate).tail() / time_rate.largest() } else { 0.0 };
        let unresolved = (l.tail() / l.0[0]).max(time_tail * TIME_RATE_WEIGHT);
        if !(unresolved < tolerance && (time_rate.smallest() > 0.0 || !problem.timed)) {
            return Ok(None);
        }
        let anchor_x = if problem.forward { -1.0 } else { 1.0 };
        let time = grid.integral_series(time_rate);
        let time = time.plus(problem.anchor.t - time.at(anchor_x) - self.anchor_value(T));
        let phi = grid.integral_series(self.tau * self.sigma_per_x);

        let first = harmonics.len();
        for k in 0..self.scratch.surface.len() {
            let weight = if k == 0 { 1.0 } else { 2.0 * self.fraction.powi(k as i32) };
            let mut harmonic = Harmonic::default();
            for (field, pair) in harmonic.iter_mut().enumerate() {
                let z = self.get(k, field) * weight;
                *pair = [grid.series(z.re), grid.series(-z.im)];
            }
            harmonics.try_push(harmonic)?;
        }
        harmonics[first][T][0] = time;
        Ok(Some(Panel {
            slow: self.slow,
            cycles: problem.cycles,
            first_angle: self.angle,
            phi: phi.plus(problem.anchor.state.phi - phi.at(anchor_x)),
            harmonics: first..harmonics.len(),
        }))
    }
}
