//! Panels: any number of radial cycles at one cost, by a two-timescale scheme.

mod angles;
mod completion;
mod correction;
mod decay;
mod ellipse;
mod guess;
mod iteration;
mod panel;
mod problem;
mod slow_variable;
mod surface;
#[cfg(test)]
mod tests;

pub(crate) use ellipse::Ellipse;
pub(crate) use iteration::solve_panel;
pub(crate) use panel::{Harmonic, Panel};
pub(crate) use problem::{PanelKind, PanelProblem};
pub(crate) use slow_variable::SlowVariable;
pub(crate) use surface::Scratch;
