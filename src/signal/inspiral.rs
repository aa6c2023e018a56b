//! The modes before the matching time, as functions of time.

use crate::model::dynamics::State;
use crate::model::modes::{Factorized, Factors, Model};
use crate::numerics::{Cx, LANES, Lanes, Row, vectorized};
use crate::solver::{Cursor, Merger};

/// A merger with the background orbit that its corrections follow.
pub(crate) struct MergerShape<'a> {
    pub merger: &'a Merger,
    pub background: Cursor<'a>,
}

pub(crate) struct Inspiral<'a> {
    pub model: &'a Model,
    pub modes: &'a Factorized,
    /// `None` for a scattering.
    pub shape: Option<MergerShape<'a>>,
    /// Whether to evaluate one lane at a time, with the standard library's functions.
    pub reference: bool,
}

impl Inspiral<'_> {
    /// The modes of the orbit's states at the given times.
    #[inline(never)]
    pub fn at<V: Lanes>(&mut self, times: V, states: &State<V>) -> [Cx<V>; 6] {
        vectorized!(V, {
            let background = match &mut self.shape {
                Some(shape) => shape.background.states(times + shape.merger.background_lead),
                None => *states,
            };
            if self.reference {
                return self.lane_by_lane(states, &background);
            }
            let factors = match &self.shape {
                Some(shape) => shape.merger.nqc.at(self.model, &background),
                None => Factors::one(),
            };
            self.modes.at(self.model, states, &factors)
        })
    }

    #[inline(never)]
    fn lane_by_lane<V: Lanes>(&self, states: &State<V>, background: &State<V>) -> [Cx<V>; 6] {
        let [states, background] = [states, background].map(|s| [s.u.row(), s.phi.row(), s.prstar.row(), s.l.row()]);
        let lane =
            |[u, phi, prstar, l]: &[Row; 4], i: usize| State { u: u[i], phi: phi[i], prstar: prstar[i], l: l[i] };
        let values: [_; LANES] = std::array::from_fn(|i| {
            let correct = |shape: &MergerShape| shape.merger.nqc.at(self.model, &lane(&background, i));
            self.modes.at_point(self.model, &lane(&states, i), &self.shape.as_ref().map_or(Factors::one(), correct))
        });
        std::array::from_fn(|mode| {
            Cx::new(V::load(&Row::from_fn(|i| values[i][mode].re)), V::load(&Row::from_fn(|i| values[i][mode].im)))
        })
    }
}
