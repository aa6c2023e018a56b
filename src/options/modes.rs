//! Lists of modes, in the forms that frameworks and configurations write.

use crate::error::Result;
use crate::model::modes::{MODES, mode_index};

/// The highest degree of LAL's `ModeArray`.
const TOP_DEGREE: i32 = 8;

/// Modes of the model, each once and with m > 0.
pub(super) type Modes = Vec<(i32, i32)>;

pub(super) fn all_modes() -> Modes {
    MODES.iter().map(|&(l, m)| (l as i32, m as i32)).collect()
}

/// Either sign of m selects both. A whole degree selects the model's modes of it, and a whole array all of them.
pub(super) fn selected_by(listed: &[(i32, i32)]) -> Result<Modes> {
    let is_whole = |l: i32| (-l..=l).all(|m| listed.contains(&(l, m)));
    let (is_everything, ours) = ((2..=TOP_DEGREE).all(is_whole), all_modes());
    let mut modes = Modes::new();
    for &(l, m) in listed {
        match mode_index(l, m) {
            Ok(index) => modes.extend(Some(ours[index]).filter(|mode| !modes.contains(mode))),
            Err(_) if is_everything || (ours.iter().any(|mode| mode.0 == l) && is_whole(l)) => {}
            Err(error) => return Err(error),
        }
    }
    Ok(modes)
}

/// `None` if the text is no list of modes.
pub(super) fn modes_in(text: &str) -> Result<Option<Modes>> {
    if text.eq_ignore_ascii_case("all") {
        return Ok(Some(all_modes()));
    }
    let listed = match text.strip_prefix(['L', 'l']) {
        Some(degrees) => {
            digits(degrees).map(|degrees| degrees.into_iter().flat_map(|l| (-l..=l).map(move |m| (l, m))).collect())
        }
        None => pairs(text),
    };
    listed.map(|listed| selected_by(&listed)).transpose()
}

/// A pair is one word, as "3-3", or two. Two words within brackets are all that those hold, so a triple is no pair.
fn pairs(text: &str) -> Option<Vec<(i32, i32)>> {
    let (mut listed, has_brackets) = (Vec::new(), text.contains(['(', '[']));
    for group in text.split(['(', ')', '[', ']']) {
        let words = group.split(|c: char| c.is_whitespace() || ",'\"".contains(c)).filter(|word| !word.is_empty());
        let words = words.map(|word| digits(word.strip_suffix(".0").unwrap_or(word))).collect::<Option<Vec<_>>>()?;
        let are_halves =
            words.iter().all(|word| word.len() == 1) && (words.len() == 2 || !has_brackets && words.len() % 2 == 0);
        if !are_halves && words.iter().any(|word| word.len() != 2) {
            return None;
        }
        listed.extend(words.concat().chunks(2).map(|pair| (pair[0], pair[1])));
    }
    Some(listed)
}

/// Each digit with its sign.
fn digits(word: &str) -> Option<Vec<i32>> {
    word.split_inclusive(|c: char| c.is_ascii_digit()).map(|digit| digit.parse().ok()).collect()
}
