//! The polynomial of a step while it is being solved.

use super::expansion::Expansion;
use super::oscillator::Oscillator;
use crate::model::dynamics::State;
use crate::numerics::{Cx, Grid, Lanes};

/// Each round gains a digit, and the expansion is good to two or three.
const ROUNDS: usize = 3;

/// (u, prstar, L) at the Gauss nodes. The unknowns are their derivatives with respect to phi.
pub(super) struct Trial<'a, V> {
    grid: &'a Grid,
    origin: &'a State<f64>,
    /// Half the step, in radians.
    half: f64,
    /// For z = du + i a dprstar, the oscillator is z' = i frequency z.
    frequency: f64,
    a: f64,
    gamma: f64,
    /// exp(i frequency phi).
    rotation: Cx<V>,
    pub state: [V; 3],
    pub rates: [V; 3],
}

impl<'a, V: Lanes> Trial<'a, V> {
    #[inline(always)]
    pub fn constant(origin: &'a State<f64>, oscillator: &Oscillator, radians: f64) -> Self {
        let (grid, frequency) = (Grid::gauss(), oscillator.frequency());
        Self {
            grid,
            origin,
            half: 0.5 * radians,
            frequency,
            a: oscillator.alpha / frequency,
            gamma: oscillator.gamma,
            rotation: Cx::from_polar(V::splat(1.0), grid.between(0.0, frequency * radians)),
            state: [V::splat(origin.u), V::splat(origin.prstar), V::splat(origin.l)],
            rates: [V::splat(0.0); 3],
        }
    }

    /// Solves the expansion, plus what it lacks of the `exact` rates at the present state.
    #[inline(always)]
    pub fn improve(&mut self, expansion: &Expansion, exact: [V; 3]) {
        let near = expansion.rates_at(self.state);
        let lack = [exact[0] - near[0], exact[1] - near[1], exact[2] - near[2]];
        self.remove_defect(exact);
        for _ in 1..ROUNDS {
            let near = expansion.rates_at(self.state);
            self.remove_defect([near[0] + lack[0], near[1] + lack[1], near[2] + lack[2]]);
        }
        // The corrections are no polynomials, so adding them up has left the state slightly off its rates.
        let [u, prstar] = self.grid.integrals([self.rates[0], self.rates[1]]);
        self.state[0] = u.mul_add(self.half, self.origin.u);
        self.state[1] = prstar.mul_add(self.half, self.origin.prstar);
    }

    /// By variation of constants: the correction obeys z' = i frequency z + defect.
    #[inline(always)]
    fn remove_defect(&mut self, wanted: [V; 3]) {
        let &mut Self { grid, half, frequency, a, gamma, rotation, .. } = self;
        let [l_shift] = grid.integrals([(wanted[2] - self.rates[2]) * half]);
        let forced = l_shift.mul_add(gamma, wanted[1]);
        let defect = Cx::new(wanted[0] - self.rates[0], (forced - self.rates[1]) * a) * rotation.conj();
        let [re, im] = grid.integrals([defect.re, defect.im]);
        let z = Cx::new(re, im) * (rotation * half);
        self.rates = [z.im.mul_add(-frequency, wanted[0]), z.re.mul_add(frequency / a, forced), wanted[2]];
        self.state = [self.state[0] + z.re, z.im.mul_add(1.0 / a, self.state[1]), self.state[2] + l_shift];
    }
}
