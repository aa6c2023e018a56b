//! A row of a sim_inspiral table. It has no column for the orbit, so its keys are in numrel_data.

use crate::Options;
use crate::error::{Error, Result};
use crate::ffi::lal::layout::NAME;
use crate::ffi::lal::symbols::Library;
use once_cell::race::OnceBool;
use std::borrow::Cow;

/// `SimInspiralTable`.
#[repr(C)]
pub(super) struct Row {
    pub next: *mut Row,
    process: i64,
    waveform: [u8; 50],
    before_the_start: [u8; 202],
    f_lower: f32,
    before_the_keys: [u8; 56],
    numrel_data: [u8; 257],
}

/// The text in one of the fixed arrays of LAL's tables.
pub(super) fn text_in(bytes: &[u8]) -> Cow<'_, str> {
    String::from_utf8_lossy(bytes.split(|&byte| byte == 0).next().unwrap_or(bytes))
}

pub(super) fn check_the_tables() -> Result<()> {
    const INFO: &std::ffi::CStr = c"lalMetaIOVCSInfo";
    static CHECKED: OnceBool = OnceBool::new();
    let missing =
        || Error::Argument("LALMetaIO is not loaded: its version gives the layout of a table; link it".into());
    CHECKED
        .get_or_try_init(|| Library::with(INFO).ok_or_else(missing)?.check_release(INFO, 4..=4).map(|()| true))
        .map(drop)
}

impl Row {
    pub fn is_ours(&self) -> bool {
        text_in(&self.waveform).to_lowercase().contains(&NAME.to_string_lossy().to_lowercase())
    }

    /// Where the orbit is defined, unless the keys say otherwise.
    pub fn start_frequency(&self) -> f64 {
        self.f_lower.into()
    }

    pub fn add_keys(&self, options: &mut Options) -> Result<()> {
        check_the_tables()?;
        options.set_text("numrel_data", &text_in(&self.numrel_data)).map(drop)
    }
}
