//! What a solve of the orbit reads.

use super::precision::Precision;
use crate::model::dynamics::Start;
use crate::model::merger::StrongField;
use crate::model::modes::Model;

#[derive(Clone, Copy)]
pub(crate) struct OrbitProblem<'a> {
    pub model: &'a Model,
    pub precision: &'a Precision,
    pub start: &'a Start,
    pub strong_field: StrongField,
    /// A scattering goes on at least until this time.
    pub scattering_end: f64,
    /// How long before the merger the signal is wanted; infinite for all of it.
    pub time_wanted: f64,
}
