//! The factorized modes with the paper's corrections near the merger: the terms c v^7 and the NQC factors.

use super::fits::MergerFit;
use super::nqc::{Nqc, NqcVariables};
use super::ringdown::MatchingValues;
use super::zero_crossing::{KEPT_FROM_ZERO, keep_from_zero};
use crate::model::dynamics::State;
use crate::model::modes::{Factorized, Model};
use crate::numerics::{CENTRE, Cx, Elementary};

/// Five states of the orbit and five of the background around the matching time, as [`Nqc::matching`] takes them.
pub(crate) struct Neighbourhood {
    pub orbit: [State<f64>; 5],
    pub phi: f64,
    pub background: [State<f64>; 5],
}

/// The modes for one choice of the signs of (2,1) and (4,3).
struct Branch {
    modes: Factorized,
    nqc: Nqc,
}

pub(crate) struct CorrectedModes {
    pub(super) share: f64,
    main: Branch,
    /// With the other signs, while one of them is changing.
    opposite: Option<Branch>,
}

impl Branch {
    fn new(
        model: &Model,
        mut modes: Factorized,
        (fits, signs): (&[MergerFit; 6], [f64; 6]),
        near: &Neighbourhood,
        share: f64,
    ) -> Option<(Self, [Option<MatchingValues>; 6])> {
        let terms = keep_from_zero(model, (fits, signs), &near.orbit[CENTRE], &modes);
        let add = |modes: &mut Factorized, factor: f64| {
            KEPT_FROM_ZERO.into_iter().zip(terms).for_each(|(i, c)| modes.amplitudes[i].add_v7(factor * c));
        };
        add(&mut modes, 1.0);
        let (nqc, values) = Nqc::matching(model, &modes, fits, (&near.orbit, near.phi), &near.background)?;
        add(&mut modes, share - 1.0);
        Some((Self { modes, nqc: nqc.faded(share).weighted(signs.map(|sign| 0.5 + 0.5 * sign.abs())) }, values))
    }
}

impl CorrectedModes {
    /// With this `share` of the corrections. Also gives the values at the matching time that all of them lead to; `None`
    /// if they are singular.
    pub fn new(
        model: &Model,
        modes: &Factorized,
        (fits, signs): (&[MergerFit; 6], [f64; 6]),
        near: &Neighbourhood,
        share: f64,
    ) -> Option<(Self, [Option<MatchingValues>; 6])> {
        let (main, mut values) = Branch::new(model, modes.clone(), (fits, signs), near, share)?;
        let mut opposite = None;
        if signs.iter().any(|sign| sign.abs() < 1.0) {
            let (Branch { modes, nqc }, _) =
                Branch::new(model, modes.clone(), (fits, signs.map(|sign| -sign)), near, share)?;
            opposite = Some(Branch { modes, nqc: nqc.weighted(signs.map(|sign| 0.5 - 0.5 * sign.abs())) });
            for (values, sign) in values.iter_mut().zip(signs) {
                *values = values.map(|values| values.scaled(sign.abs()));
            }
        }
        Some((Self { share, main, opposite }, values))
    }

    /// Also gives the NQC corrections' phases.
    #[inline(always)]
    pub fn at<R: Elementary>(
        &self,
        model: &Model,
        state: &State<R>,
        background: &NqcVariables<R>,
    ) -> ([Cx<R>; 6], [R; 6]) {
        let factors = self.main.nqc.at(background);
        let mut modes = self.main.modes.at(model, state, &factors);
        if let Some(opposite) = &self.opposite {
            for (mode, other) in modes.iter_mut().zip(opposite.modes.at(model, state, &opposite.nqc.at(background))) {
                *mode = *mode + other;
            }
        }
        (modes, factors.phase)
    }
}
