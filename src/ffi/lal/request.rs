//! From a dictionary's keys to options.

use super::call_stack::Caller;
use super::dictionary::Dictionary;
use crate::Options;
use crate::error::{Error, Result};
use std::cell::Cell;
use std::ffi::CStr;

/// The keys that LAL's functions overwrite with their arguments, though most callers pass a literal 0 for these.
const OVERWRITTEN: [&CStr; 2] = [c"eccentricity", c"meanPerAno"];

thread_local! {
    /// Their values in the caller's own dictionary, for the call that is under way.
    static ORBIT: Cell<[f64; 2]> = const { Cell::new([0.0; 2]) };
}

/// A function with positional arguments makes a generator from its caller's dictionary, and then calls it with a copy.
pub(super) fn remember_orbit(caller: Option<Caller>, dictionary: &Dictionary) -> Result<()> {
    let value = |key| if caller.is_some() { dictionary.number(key) } else { Ok(0.0) };
    ORBIT.set([value(OVERWRITTEN[0])?, value(OVERWRITTEN[1])?]);
    Ok(())
}

/// `condition` is the one that the generator was made with.
pub(super) fn options_in(dictionary: &Dictionary, caller: Option<Caller>, condition: u8) -> Result<Options> {
    if dictionary.is_null() {
        return Err(Error::Argument("the dictionary is NULL: it must hold the masses and the other parameters".into()));
    }
    let mut options = Options::new();
    options.set_number("condition", condition.into())?;
    for key in dictionary.keys() {
        match set(&mut options, dictionary, key) {
            // LAL's callers keep keys of their own in it.
            Err(Error::Key(message)) => dictionary.lal.warn(&message),
            other => other?,
        }
    }
    for (key, value) in OVERWRITTEN.into_iter().zip(ORBIT.take()).filter(|pair| caller.is_some() && pair.1 != 0.0) {
        options.add(Options::new().set_number(&key.to_string_lossy(), value)?)?;
    }
    Ok(options)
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
