//! Panels: any number of radial cycles at one cost, by a two-timescale scheme.

mod correction;
mod decay;
mod ellipse;
mod iteration;
mod panel;
mod surface;

pub(crate) use ellipse::Ellipse;
pub(crate) use iteration::PanelProblem;
pub(crate) use panel::{Harmonic, Panel, SlowVariable};
pub(crate) use surface::Scratch;
