//! A part of an orbit as polynomials in a parameter x that runs from -1 to 1.

use crate::model::dynamics::{Point, State};
use crate::numerics::{Basis, Grid, Lanes, Real, Series, vectorized};

/// In x. Over a narrower part the time would change by little more than its rounding, and could not be inverted.
const NARROWEST_PART: f64 = 1e-6;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Interpolant {
    pub t: Series,
    pub state: State<Series>,
}

impl Interpolant {
    pub fn first(&self) -> Point {
        self.mirrored().last()
    }

    pub fn last(&self) -> Point {
        let State { u, phi, prstar, l } = &self.state;
        Point { t: self.t.last(), state: State { u: u.last(), phi: phi.last(), prstar: prstar.last(), l: l.last() } }
    }

    /// The same part with x reversed.
    pub fn mirrored(&self) -> Self {
        let State { u, phi, prstar, l } = &self.state;
        let state = State { u: u.mirrored(), phi: phi.mirrored(), prstar: prstar.mirrored(), l: l.mirrored() };
        Self { t: self.t.mirrored(), state }
    }

    #[inline(always)]
    pub fn at<R: Real>(&self, x: R) -> State<R> {
        let basis = Basis::new(x);
        let State { u, phi, prstar, l } = &self.state;
        State { u: basis.sum(u), phi: basis.sum(phi), prstar: basis.sum(prstar), l: basis.sum(l) }
    }

    /// The polynomials through values at the nodes of `grid`.
    #[inline(always)]
    pub fn through<V: Lanes>(grid: &Grid, t: V, State { u, phi, prstar, l }: State<V>) -> Self {
        let state = State { u: grid.series(u), phi: grid.series(phi), prstar: grid.series(prstar), l: grid.series(l) };
        Self { t: grid.series(t), state }
    }

    /// The part of the interpolant up to `x`.
    #[inline(never)]
    pub fn until<V: Lanes>(&self, x: f64) -> Self {
        vectorized!(V, {
            let grid = Grid::lobatto();
            let nodes: V = grid.between(-1.0, x.max(-1.0 + NARROWEST_PART));
            // Without its large constant, the time keeps its small coefficients exact.
            let mut part = Self::through(grid, self.t.plus(-self.t.0[0]).at(nodes), self.at(nodes));
            part.t = part.t.plus(self.t.0[0]);
            part
        })
    }
}
