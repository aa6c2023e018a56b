//! What can go wrong, and why.

use std::cell::Cell;
use std::collections::TryReserveError;
use std::fmt;

/// The result of a call that can fail.
pub type Result<T> = std::result::Result<T, Error>;

/// A failure. Each message names the value, the rule and the remedy.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The call makes no sense.
    #[error("{0}")]
    Argument(String),
    /// An option's key is one that the model does not read, or one that it needs is missing.
    #[error("{0}")]
    Key(String),
    /// The model has no signal for these parameters; a sampler should skip them.
    #[error("{1}")]
    Domain(Refusal, String),
    /// The signal would exceed the limit on orbits or on duration.
    #[error("{0}")]
    Limit(String),
    /// The progress callback asked to stop.
    #[error("the progress callback cancelled the call; let it continue to get a result")]
    Cancelled,
    /// An allocation failed.
    #[error("out of memory; free some, or ask for a shorter signal or a coarser grid")]
    Memory,
    /// A fault of this library.
    #[error("internal error: {0}; please report it with the inputs")]
    Internal(String),
}

impl From<TryReserveError> for Error {
    fn from(_: TryReserveError) -> Self {
        Self::Memory
    }
}

/// Why the model has no signal for some parameters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Refusal {
    /// No state close to the post-Newtonian one has the bound orbit's frequency and eccentricity.
    NoInitialState,
    /// The bound orbit starts inside r = 4 M.
    StartTooClose,
    /// The merger comes too soon after the start.
    TooShort,
    /// The bound orbit escapes, or reaches ten times its nominal apastron.
    Escapes,
    /// The eccentric orbit outlasts the circular one.
    TooLong,
    /// The (2,2) mode before the merger is over three times that of a quasi-circular merger.
    AmplitudeTooLarge,
    /// Omega or L reaches zero, or a value is not finite, before the orbit's end.
    EquationsFail,
    /// The generic orbit's orbital angular momentum is not positive.
    AngularMomentum,
    /// The generic orbit's energy is below that of its turning point.
    EnergyTooLow,
    /// The signal has a warning that was asked to count as a refusal.
    Warning,
    /// The step that was stated cannot resolve the ringdown.
    Nyquist,
    /// The model is not valid in fields this strong: the modes break their energy budget, or the merger lies beyond the
    /// simulations that it is fitted to.
    StrongField,
}

impl Refusal {
    pub(crate) fn because(self, message: String) -> Error {
        Error::Domain(self, message)
    }

    pub(crate) fn strong_field(finding: String, remedy: &str) -> Error {
        Self::StrongField
            .because(format!("{finding}; {remedy}, or set strong_field to \"paper\" for the uncorrected formulas"))
    }
}

/// Writes a number for a message: in full, but with an exponent if it is very large or small.
pub(crate) struct Number(pub f64);

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0 == 0.0 || (1e-4..1e7).contains(&self.0.abs()) {
            self.0.fmt(f)
        } else {
            fmt::LowerExp::fmt(&self.0, f)
        }
    }
}

/// An argument error unless `holds`; `rule` completes "it must".
pub(crate) fn require(holds: bool, name: &str, value: f64, rule: &str) -> Result<()> {
    if holds { Ok(()) } else { Err(Error::Argument(format!("{name} = {}: it must {rule}", Number(value)))) }
}

pub(crate) fn finite(name: &str, value: f64) -> Result<()> {
    require(value.is_finite(), name, value, "be finite")
}

pub(crate) fn positive(name: &str, value: f64) -> Result<()> {
    require(value.is_finite() && value > 0.0, name, value, "be positive and finite")
}

pub(crate) fn not_negative(name: &str, value: f64) -> Result<()> {
    require(value.is_finite() && value >= 0.0, name, value, "be finite and not negative")
}

/// Fails at the first value that is not finite, and names its index.
pub(crate) fn finite_list(name: &str, values: &[f64]) -> Result<()> {
    let first = values.iter().position(|value| !value.is_finite());
    first.map_or(Ok(()), |index| finite(&format!("{name}[{index}]"), values[index]))
}

pub(crate) fn same_length(name: &str, length: usize, other: &str, expected: usize) -> Result<()> {
    // The message is built only on failure, since sampling allocates nothing.
    if length == expected {
        return Ok(());
    }
    require(false, &format!("the length of {name}"), length as f64, &format!("equal that of {other}"))
}

thread_local! {
    static CATCHING: Cell<bool> = const { Cell::new(false) };
}

/// Whether a panic on this thread would become an error.
pub(crate) fn panic_is_caught() -> bool {
    CATCHING.get()
}

/// Runs `body`, and turns a panic into an internal error.
pub(crate) fn catch_panic<T>(body: impl FnOnce() -> Result<T>) -> Result<T> {
    let nested = CATCHING.replace(true);
    let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(body));
    CATCHING.set(nested);
    outcome.unwrap_or_else(|payload| {
        let text = payload.downcast_ref::<&str>().copied().or(payload.downcast_ref::<String>().map(String::as_str));
        Err(Error::Internal(text.unwrap_or("a panic").to_owned()))
    })
}

/// Whether `value` is above `bound` by more than the rounding of a change of units.
pub(crate) fn exceeds(value: f64, bound: f64) -> bool {
    value > bound * (1.0 + 1e-12)
}
