//! One panel to be solved.

use super::ellipse::Ellipse;
use crate::model::dynamics::Point;
use crate::model::modes::Model;
use crate::solver::precision::Precision;

pub(crate) struct PanelProblem<'a> {
    pub model: &'a Model,
    pub precision: &'a Precision,
    /// The known point: the panel's first if `forward`, else its last.
    pub anchor: &'a Point,
    pub ellipse: &'a Ellipse,
    pub forward: bool,
    /// Without its time a panel holds only the shape of the orbit, and needs few harmonics at any eccentricity.
    pub timed: bool,
    pub cycles: usize,
    pub tolerance: f64,
    /// The panel is given up if it comes near a merger at this radius.
    pub final_radius: f64,
}
