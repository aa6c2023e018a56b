//! Orbital elements at any time or frequency.

mod frequency_search;
mod history;

pub(crate) use frequency_search::FrequencySearch;
pub use history::NoElements;
pub(crate) use history::{Found, History, Place};
