//! The paper's corrections near the merger, for either sign of the modes that can change it.

use super::nqc::{Neighbourhood, Nqc, NqcVariables};
use super::ringdown::MatchingValues;
use super::zero_crossing::keep_from_zero;
use crate::model::dynamics::State;
use crate::model::modes::{Factorized, MergerFit, Model, PerMode};
use crate::numerics::{CENTRE, Cx, Elementary};

pub(crate) struct Corrections {
    /// Of the corrections; less than 1 where the noncircular merger sets in.
    pub(super) share: f64,
    main: Nqc,
    /// With the other signs of (2,1) and (4,3), while one of them is changing.
    opposite: Option<Nqc>,
}

impl Corrections {
    /// Also gives the values at the matching time that the whole corrections lead to; `None` if they are singular.
    pub fn new(
        (model, modes): (&Model, &Factorized),
        (fits, signs): (&PerMode<MergerFit>, PerMode<f64>),
        near: &Neighbourhood,
        share: f64,
    ) -> Option<(Self, PerMode<Option<MatchingValues>>)> {
        let with_side = |side: f64| {
            let terms = keep_from_zero(model, (fits, signs.map(|sign| side * sign)), &near.orbit[CENTRE], modes);
            let (nqc, values) = Nqc::matching((model, modes), fits, terms, near)?;
            Some((nqc.scaled(share, signs.map(|sign| 0.5 + 0.5 * side * sign.abs())), values))
        };
        let (main, values) = with_side(1.0)?;
        let opposite = if signs.iter().any(|sign| sign.abs() < 1.0) { Some(with_side(-1.0)?.0) } else { None };
        let values = std::array::from_fn(|i| values[i].map(|values| values.scaled(signs[i].abs())));
        Some((Self { share, main, opposite }, values))
    }

    /// The corrected modes, and the phases that the NQC corrections add.
    #[inline(always)]
    pub fn modes<R: Elementary>(
        &self,
        (model, modes): (&Model, &Factorized),
        state: &State<R>,
        background: &NqcVariables<R>,
    ) -> (PerMode<Cx<R>>, PerMode<R>) {
        let factors = self.main.at(background);
        let mut corrected = modes.at(model, state, &factors);
        if let Some(opposite) = &self.opposite {
            for (mode, other) in corrected.iter_mut().zip(modes.at(model, state, &opposite.at(background))) {
                *mode = *mode + other;
            }
        }
        (corrected, factors.phase)
    }
}
