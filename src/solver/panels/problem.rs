//! One panel to be solved.

use super::ellipse::Ellipse;
use crate::model::dynamics::Point;
use crate::model::modes::Model;
use crate::solver::control::Precision;

/// A panel that fails is tried again with this many times fewer cycles.
const SHORTENING: f64 = 3.0;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum PanelKind {
    Forward,
    Backward,
    /// Forward, and without time.
    Shape,
}

#[derive(Clone, Copy)]
pub(crate) struct PanelProblem<'a> {
    pub model: &'a Model,
    pub precision: &'a Precision,
    /// The known point: the panel's first if `forward`, else its last.
    pub anchor: &'a Point,
    pub ellipse: &'a Ellipse,
    pub forward: bool,
    /// Without its time a panel holds only the shape of the orbit, which needs few harmonics at any eccentricity.
    pub timed: bool,
    pub cycles: usize,
    pub tolerance: f64,
    /// The panel is given up if it comes near a merger at this radius.
    pub final_radius: f64,
}

impl<'a> PanelProblem<'a> {
    /// The longest panel of at most `wanted` cycles, if one is worth solving.
    pub fn longest(
        (model, precision): (&'a Model, &'a Precision),
        (anchor, ellipse): (&'a Point, &'a Ellipse),
        kind: PanelKind,
        final_radius: f64,
        wanted: f64,
    ) -> Option<Self> {
        let (forward, timed) = (kind != PanelKind::Backward, kind != PanelKind::Shape);
        let tolerance =
            if timed { ellipse.tolerance(model, precision) } else { ellipse.tolerance_of_shape(model, precision) };
        Self { model, precision, anchor, ellipse, forward, timed, cycles: 0, tolerance, final_radius }
            .limited_to(wanted)
    }

    /// What to try if this one fails.
    pub(super) fn shortened(&self) -> Option<Self> {
        self.limited_to(self.cycles as f64 / SHORTENING)
    }

    fn limited_to(&self, wanted: f64) -> Option<Self> {
        let cycles = match self.timed {
            true => self.ellipse.cycles(self.forward, wanted, self.tolerance),
            false => self.ellipse.cycles_of_shape(wanted, self.tolerance),
        };
        Some(Self { cycles: cycles?, ..*self })
    }
}
