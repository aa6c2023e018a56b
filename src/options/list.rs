//! Several options in one text, as an environment variable or a row of an injection table holds them.

use crate::error::{Error, Result};

/// LAL's reader of injections wants these after a key whose value is no floating-point number.
const LAL_TYPES: [&str; 3] = ["string", "int4", "real8"];

fn is_separator(c: char) -> bool {
    c.is_whitespace() || ",;".contains(c)
}

/// The keys and values of "a=1,b=2". A value runs up to the next key, so it may hold separators, as a list of modes does.
pub(super) fn pairs_in(text: &str) -> Result<Vec<(&str, &str)>> {
    let malformed = || Error::Argument("it must be a list of KEY=VALUE, as in eccentricity=0.3,meanPerAno=1".into());
    let text = text.trim_matches(is_separator);
    let Some((mut key, mut rest)) = text.split_once('=') else {
        return if text.is_empty() { Ok(Vec::new()) } else { Err(malformed()) };
    };
    let mut pairs = Vec::new();
    while let Some((between, after)) = rest.split_once('=') {
        let (value, next) = between.trim_end().rsplit_once(is_separator).ok_or_else(malformed)?;
        pairs.push((key, value));
        (key, rest) = (next, after);
    }
    pairs.push((key, rest));
    for (key, value) in &mut pairs {
        let typed = key.trim().split_once(':').filter(|(_, kind)| LAL_TYPES.contains(&&*kind.to_lowercase()));
        (*key, *value) = (typed.map_or(key.trim(), |(name, _)| name), value.trim_matches(is_separator));
        if key.is_empty() || value.is_empty() {
            return Err(malformed());
        }
    }
    Ok(pairs)
}
