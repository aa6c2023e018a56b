//! The equations near one state, or across a region, to second order. That is nearly exact over a step, at a small part
//! of their cost: for a test mass without spin, du/dphi is linear in prstar and dprstar/dphi is quadratic in u.

use crate::model::dynamics::State;
use crate::model::modes::Model;
use crate::numerics::{Lanes, Real, Row, vectorized};

/// The relative size of the differences, which leaves eight digits of the second ones.
const NUDGE: f64 = 1e-4;
/// The expansion only guides an iteration, so its force may be rough.
const FORCE_ERROR: f64 = 1e-3;
/// The nudges of u, prstar and L in each lane: none, each up and down, and each pair up.
const STENCIL: [Row; 3] = [
    Row([0., 1., -1., 0., 0., 0., 0., 1., 1., 0., 0., 0., 0., 0., 0., 0.]),
    Row([0., 0., 0., 1., -1., 0., 0., 1., 0., 1., 0., 0., 0., 0., 0., 0.]),
    Row([0., 0., 0., 0., 0., 1., -1., 0., 1., 1., 0., 0., 0., 0., 0., 0.]),
];

/// A polynomial in the changes of (u, prstar, L).
#[derive(Clone, Copy, Default)]
pub(super) struct Quadratic {
    constant: f64,
    pub linear: [f64; 3],
    squares: [f64; 3],
    /// Of u prstar, u L and prstar L.
    products: [f64; 3],
}

impl Quadratic {
    /// From the values on the stencil, and the inverse of each nudge; a constant if that reaches beyond a singularity.
    #[inline(always)]
    fn through<V: Lanes>(values: V, per: [f64; 3]) -> Self {
        let f = values.row();
        let mut quadratic = Self { constant: f[0], ..Self::default() };
        if values.all_finite() {
            let (up, down) = (|k: usize| f[2 * k + 1] - f[0], |k: usize| f[2 * k + 2] - f[0]);
            for (k, (i, j)) in [(0, 1), (0, 2), (1, 2)].into_iter().enumerate() {
                quadratic.linear[k] = 0.5 * (up(k) - down(k)) * per[k];
                quadratic.squares[k] = 0.5 * (up(k) + down(k)) * per[k] * per[k];
                quadratic.products[k] = (f[7 + k] - f[0] - up(i) - up(j)) * per[i] * per[j];
            }
        }
        quadratic
    }

    #[inline(always)]
    fn at<R: Real>(&self, [x, y, z]: [R; 3]) -> R {
        let Self { constant, linear, squares, products } = *self;
        let of_x = x.mul_add(squares[0], y.mul_add(products[0], z.mul_add(products[1], linear[0])));
        let of_y = y.mul_add(squares[1], z.mul_add(products[2], linear[1]));
        x.mul_add(of_x, y.mul_add(of_y, z.mul_add(z.mul_add(squares[2], linear[2]), constant)))
    }
}

pub(super) struct Expansion {
    pub origin: State<f64>,
    /// How far the stencil reaches in (u, prstar, L).
    pub nudges: [f64; 3],
    /// At the origin: the derivatives of (u, prstar, L, t) with respect to phi.
    pub rates: [f64; 4],
    /// Of u', prstar', L'/u, t' u^2 and Heff; the powers of u take out what a quadratic would miss.
    pub terms: [Quadratic; 5],
}

impl Expansion {
    /// Taylor's.
    pub fn around<V: Lanes>(model: &Model, origin: &State<f64>) -> Self {
        let &State { u, prstar, l, .. } = origin;
        Self::across::<V>(model, origin, [u, u.sqrt() + prstar.abs(), l].map(|scale| NUDGE * scale))
    }

    /// Exact on the stencil with these nudges. Differences between lanes give all terms from one evaluation.
    #[inline(never)]
    pub fn across<V: Lanes>(model: &Model, origin: &State<f64>, nudges: [f64; 3]) -> Self {
        let &State { u, prstar, l, .. } = origin;
        vectorized!(V, {
            let mut lanes = [V::splat(u), V::splat(prstar), V::splat(l)];
            for ((lane, signs), nudge) in lanes.iter_mut().zip(&STENCIL).zip(nudges) {
                *lane = V::load(signs).mul_add(nudge, *lane);
            }
            let flow = model.flow_within(FORCE_ERROR, lanes[0], lanes[1], lanes[2]);
            let [du, dp, dl, dt] = flow.per_radian();
            let (mut terms, per) = ([Quadratic::default(); 5], nudges.map(f64::recip));
            for (term, values) in
                terms.iter_mut().zip([du, dp, dl / lanes[0], dt * lanes[0].square(), flow.motion.heff])
            {
                *term = Quadratic::through(values, per);
            }
            Self { origin: *origin, nudges, rates: [du.row()[0], dp.row()[0], dl.row()[0], dt.row()[0]], terms }
        })
    }

    /// The derivatives of (u, prstar, L) with respect to phi.
    #[inline(always)]
    pub fn rates_at<V: Lanes>(&self, state: [V; 3]) -> [V; 3] {
        let changes = self.changes(state);
        [self.terms[0].at(changes), self.terms[1].at(changes), self.terms[2].at(changes) * state[0]]
    }

    /// u^2 dt/dphi.
    #[inline(always)]
    pub fn scaled_time_rate_at<V: Lanes>(&self, state: [V; 3]) -> V {
        self.terms[3].at(self.changes(state))
    }

    pub fn heff_at(&self, state: &State<f64>) -> f64 {
        self.terms[4].at(self.changes([state.u, state.prstar, state.l]))
    }

    /// The u of the stable circular orbit with this L, and dprstar'/du there; NaN if there is none.
    pub fn circular_orbit(&self, l: f64) -> (f64, f64) {
        let (dp, changes @ [_, y, z]) = (&self.terms[1], self.changes([self.origin.u, 0.0, l]));
        let (value, slope) = (dp.at(changes), dp.linear[0] + dp.products[0] * y + dp.products[1] * z);
        let beta = (slope * slope - 4.0 * dp.squares[0] * value).sqrt();
        (self.origin.u - 2.0 * value / (slope + beta), beta)
    }

    #[inline(always)]
    fn changes<R: Real>(&self, [u, prstar, l]: [R; 3]) -> [R; 3] {
        [u - self.origin.u, prstar - self.origin.prstar, l - self.origin.l]
    }
}
