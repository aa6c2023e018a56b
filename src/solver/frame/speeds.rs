//! v(L): the cube root of the background's frequency where that has the angular momentum L.

use crate::error::Result;
use crate::numerics::{Grid, Lanes, Series, TryGrow, places_of, vectorized};
use crate::solver::background::Background;
use crate::solver::control::OrbitProblem;

/// The background's intervals from its end outward. Below its last L, v keeps its last value.
#[derive(Debug, Default)]
pub(super) struct Speeds {
    /// L, which rises with x, and v.
    parts: Vec<[Series; 2]>,
    lowest: f64,
}

impl Speeds {
    pub fn clear(&mut self) {
        self.parts.clear();
    }

    /// Extends the background outward as far as these L need.
    #[inline(never)]
    pub fn at<V: Lanes>(&mut self, problem: &OrbitProblem, background: &mut Background, l: V) -> Result<V> {
        vectorized!(V, {
            if self.parts.last().is_none_or(|[last, _]| last.last() < l.largest()) {
                self.extend::<V>(problem, background, l.largest())?;
            }
            let l = l.max(V::splat(self.lowest));
            let (mut v, mut from, (smallest, largest)) = (l, f64::MIN, (l.smallest(), l.largest()));
            let first = self.parts[..self.parts.len() - 1].partition_point(|[l, _]| l.last() < smallest);
            for [of_l, of_v] in &self.parts[first..] {
                v = l.if_below(V::splat(from), v, of_v.at(places_of(of_l, l)));
                from = of_l.last();
                if from > largest {
                    break;
                }
            }
            Ok(v)
        })
    }

    #[inline(never)]
    fn extend<V: Lanes>(&mut self, problem: &OrbitProblem, background: &mut Background, l: f64) -> Result<()> {
        background.reach_back_to::<V>(problem.model, problem.precision, |state| state.l < l)?;
        self.lowest = background.end.state.l;
        for part in background.trajectory.interpolants().rev().skip(self.parts.len()) {
            let v = vectorized!(V, {
                let state = part.at(-V::load(&Grid::lobatto().nodes));
                Grid::lobatto()
                    .series(problem.model.motion(state.u, state.prstar, state.l).omega.inverse_cbrt().recip())
            });
            self.parts.try_push([part.state.l.mirrored(), v])?;
        }
        Ok(())
    }

    pub fn heap_bytes(&self) -> usize {
        self.parts.capacity() * size_of::<[Series; 2]>()
    }
}
