//! From a dictionary's keys, and those of the environment, to options.

use super::dictionary::Dictionary;
use super::report::warn;
use crate::Options;
use crate::error::{Error, Result};
use std::ffi::CStr;

/// Holds keys for programs that cannot pass them.
pub(super) const VARIABLE: &str = "SEOB6_LAL_KEYS";

pub(super) fn add_the_environment(options: &mut Options) -> Result<()> {
    std::env::var_os(VARIABLE).map_or(Ok(()), |keys| options.add_list(VARIABLE, &keys.to_string_lossy()))
}

pub(super) fn keys_of_the_environment() -> Result<Options> {
    let mut options = Options::new();
    add_the_environment(&mut options).map(|()| options)
}

pub(super) fn add_dictionary(options: &mut Options, dictionary: &Dictionary) -> Result<()> {
    for key in dictionary.keys() {
        match set(options, dictionary, key) {
            // LAL's callers keep keys of their own in it.
            Err(Error::Key(message)) => warn(dictionary.lal, &message),
            other => other?,
        }
    }
    Ok(())
}

fn set(options: &mut Options, dictionary: &Dictionary, key: &CStr) -> Result<()> {
    let name = key.to_string_lossy();
    if key == c"ModeArray" {
        return options.set_modes(&dictionary.active_modes()?.unwrap_or_default());
    }
    let text = dictionary.text(key);
    let number = if text == Ok(None) { dictionary.optional(key).ok().flatten() } else { None };
    match (number, text) {
        (Some(number), _) => options.set_number(&name, number).map(drop),
        (_, Ok(Some(text))) => options.set_text(&name, &text.to_string_lossy()).map(drop),
        _ => options.set_text(&name, "neither a number nor a string").map(drop),
    }
}
