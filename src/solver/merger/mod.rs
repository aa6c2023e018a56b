//! How an orbit meets the merger.

mod matching;
mod whirls;

pub(crate) use matching::{EARLIEST_MATCHING, Merger};
