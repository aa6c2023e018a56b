//! The choice between the paper's formulas and this library's corrections to them.

/// What the model does in strong fields; docs/strong-fields.md describes both.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum StrongField {
    /// The paper's model where it holds. Beyond the paper: a noncircular merger and remnant, no jumps in the
    /// parameters, and the refusal of a signal that breaks its energy budget.
    #[default]
    Default,
    /// The paper's formulas everywhere, with warnings where they are known to fail.
    Paper,
}
