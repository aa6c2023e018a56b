//! The panel that a converged surface becomes.

use super::angles::AnglePair;
use super::panel::{Harmonic, Panel};
use super::surface::{L, P, Scratch, Surface, T, U, load, store};
use crate::error::Result;
use crate::model::dynamics::State;
use crate::numerics::{Cx, Grid, Lanes, Series, TryGrow, vectorized};
use crate::solver::endings::merger_margin;

/// The nodes miss the ends of a panel, so its merger margin must be this far from zero at them.
const LEAST_MERGER_MARGIN: f64 = 0.02;
/// Each round for a harmonic of t gains the ratio of the two timescales.
const TIME_ROUNDS: usize = 4;
/// An error in the rate of t oscillates along the panel, and integrating it leaves about this fraction.
const TIME_RATE_WEIGHT: f64 = 0.01;

impl<V: Lanes> Surface<'_, V> {
    /// Adds time and phase, and stores everything as series. `None` if the panel comes near a merger, or if 16 nodes do
    /// not resolve its slow change.
    #[inline(never)]
    pub(super) fn into_panel(mut self, harmonics: &mut Vec<Harmonic>, tolerance: f64) -> Result<Option<Panel>> {
        vectorized!(V, {
            let (grid, problem) = (Grid::gauss(), self.problem);
            let [[u, prstar, l], _] = AnglePair::PERIASTRON.values::<V, 3>(&self.scratch.surface);
            let margin = merger_margin(&problem.model.motion(u, prstar, l), problem.final_radius).smallest();
            let l_series = grid.series(self.get(0, L).re);
            if !(margin > LEAST_MERGER_MARGIN && l_series.tail() / l_series.0[0] < tolerance) {
                return Ok(None);
            }
            self.scratch.time.clear();
            let mut time = Series::default();
            if problem.timed {
                let rate = self.solve_time()? * self.sigma_per_x;
                if !(rate.smallest() > 0.0 && TIME_RATE_WEIGHT * grid.series(rate).tail() / rate.largest() < tolerance)
                {
                    return Ok(None);
                }
                time = self.integral_series(rate, problem.anchor.t - self.anchor_value(&self.scratch.time, 0));
            }

            // A line takes up what the passes have left at the anchor, so that the orbit has no jump there.
            let (State { u, prstar, l, .. }, towards_anchor) =
                (problem.anchor.state, if problem.forward { -0.5 } else { 0.5 });
            for (field, value) in [(U, u), (P, prstar), (L, l)] {
                let miss = value - self.anchor_value(&self.scratch.surface, field);
                self.add(0, field, Cx::new(V::load(&grid.nodes).mul_add(towards_anchor, 0.5) * miss, V::splat(0.0)));
            }

            let (first, count) = (harmonics.len(), self.harmonics().max(self.scratch.time.len()));
            self.extend_to(count)?;
            self.scratch.time.try_resize(count, Default::default())?;
            for (k, (state, time)) in self.scratch.surface.iter().zip(&self.scratch.time).enumerate() {
                let weight = if k == 0 { 1.0 } else { 2.0 * self.fraction.powi(k as i32) };
                for (pair, z) in harmonics.try_push_default()?.iter_mut().zip(state.iter().chain(time)) {
                    let z = load::<V>(z) * weight;
                    *pair = [grid.series(z.re), grid.series(-z.im)];
                }
            }
            harmonics[first][T][0] = time;
            Ok(Some(Panel {
                slow: self.slow,
                cycles: problem.cycles,
                first_angle: self.angle,
                phi: self.integral_series(self.tau * self.sigma_per_x, problem.anchor.state.phi),
                harmonics: first..harmonics.len(),
            }))
        })
    }

    /// Solves for the oscillation of t, and returns the mean of dt/dsigma.
    ///
    /// The time needs more harmonics than the state, but it feeds nothing back and needs no force.
    #[inline(always)]
    fn solve_time(&mut self) -> Result<V> {
        let count = self.time_harmonics().max(self.harmonics());
        let Scratch { surface, time, .. } = &mut *self.scratch;
        time.try_resize(count, Default::default())?;
        for pair in AnglePair::all(count) {
            let mut rates = [[self.tau]; 2];
            for (rate, [u, prstar, l]) in rates.iter_mut().zip(pair.values::<V, 3>(surface)) {
                *rate = [self.problem.model.motion(u, prstar, l).omega.recip()];
            }
            pair.add_to(time, &rates, self.tau);
        }
        for k in 1..count {
            let (rate, mut term) = (load(&self.scratch.time[k][0]), Cx::zero());
            for round in 0..TIME_ROUNDS {
                term = if round == 0 { rate } else { rate - self.drift(term) }.times_i() * (-1.0 / k as f64);
            }
            self.scratch.time[k] = [store(term)];
        }
        Ok(load(&std::mem::take(&mut self.scratch.time[0])[0]).re)
    }

    /// The integral over x that has this value at the anchor.
    #[inline(always)]
    fn integral_series(&self, rate: V, at_anchor: f64) -> Series {
        let integral = Grid::gauss().integral_series(rate);
        integral.plus(at_anchor - if self.problem.forward { integral.first() } else { integral.last() })
    }
}
