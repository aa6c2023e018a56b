//! From numbers and text, as configurations hold them, to the values of options.

use super::modes::{Modes, modes_in};
use super::row::Kind;
use crate::error::{Error, Number, Result};
use std::fmt;

/// Numbers this close are one number, of which one may have been stored in single precision.
const SINGLE_PRECISION: f64 = 2.0 * f32::EPSILON as f64;
/// What a conversion from angles leaves of a zero.
const ROUNDING: f64 = 1e-10;

/// What a caller passes.
#[derive(Clone, Copy)]
pub(super) enum Given<'a> {
    Number(f64),
    Text(&'a str),
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Value {
    Number(f64),
    /// In lower case.
    Words(Vec<String>),
    Modes(Modes),
}

pub(super) fn agree(a: f64, b: f64) -> bool {
    a == b || (a - b).abs() <= SINGLE_PRECISION * a.abs().min(b.abs())
}

impl<'a> Given<'a> {
    pub fn text(text: &'a str) -> Self {
        Self::Text(text.trim_matches(|c: char| c.is_whitespace() || c == '\'' || c == '"'))
    }

    /// Configurations write these for a key that has no value.
    pub fn is_unset(&self) -> bool {
        matches!(self, Self::Text(text) if text.is_empty() || text.eq_ignore_ascii_case("none"))
    }

    pub fn number(&self) -> Option<f64> {
        match *self {
            Self::Number(number) => Some(number),
            Self::Text(text) => text.parse().ok(),
        }
    }

    /// A flag counts as 0 or 1.
    fn count(&self) -> Option<f64> {
        let is_one_of = |words: [&str; 2]| matches!(self, Self::Text(text) if words.iter().any(|word| text.eq_ignore_ascii_case(word)));
        let flag = [["false", "no"], ["true", "yes"]].into_iter().position(is_one_of);
        flag.map(|flag| flag as f64).or(self.number())
    }

    /// Whether it is one of these values, which turn an effect off.
    pub fn is_among(&self, neutral: &str) -> bool {
        neutral.split_whitespace().any(|word| match (word.parse::<f64>(), self.count()) {
            (Ok(neutral), Some(number)) => (number - neutral).abs() <= ROUNDING,
            _ => matches!(self, Self::Text(text) if text.eq_ignore_ascii_case(word)),
        })
    }

    pub fn cast(&self, key: &str, kind: Kind) -> Result<Value> {
        let words = |text: &str| {
            let words = text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty());
            words.map(str::to_lowercase).collect::<Vec<_>>()
        };
        let (value, rule) = match (kind, *self) {
            (Kind::Modes, _) => (
                modes_in(&self.plain())?.map(Value::Modes),
                "a list of pairs (l, m), as in \"(2,2), (3,3)\" or \"22 33\"; ALL; or degrees, as in L23",
            ),
            (Kind::Count, _) => {
                (self.count().filter(|count| count.fract() == 0.0).map(Value::Number), "a whole number, or a flag")
            }
            (Kind::Words, Self::Text(text)) => (Some(Value::Words(words(text))), ""),
            (Kind::Word, Self::Text(text)) => {
                (Some(words(text)).filter(|words| words.len() == 1).map(Value::Words), "one word")
            }
            (Kind::Word | Kind::Words, _) => (None, "text"),
            _ => (self.number().filter(|number| !number.is_nan()).map(Value::Number), "a number"),
        };
        value.ok_or_else(|| Error::Argument(format!("{key} = {self}: it must be {rule}")))
    }

    pub fn plain(&self) -> String {
        match *self {
            Self::Number(number) => number.to_string(),
            Self::Text(text) => text.into(),
        }
    }
}

impl fmt::Display for Given<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Number(number) => Number(number).fmt(f),
            Self::Text(text) => write!(f, "{text:.200?}"),
        }
    }
}

/// Without spaces, and so that it is read back as it is.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => Number(*number).fmt(f),
            Self::Words(words) if words.is_empty() => f.write_str("none"),
            Self::Words(words) => f.write_str(&words.join(",")),
            Self::Modes(modes) => {
                f.write_str(&modes.iter().map(|(l, m)| format!("{l}{m}")).collect::<Vec<_>>().join(","))
            }
        }
    }
}
