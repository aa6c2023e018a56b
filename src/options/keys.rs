//! Finds the row of a key, or what a key that has none may have meant.

use super::row::{Kind, Row};
use super::table::options;
use once_cell::race::OnceBox;
use std::ffi::{CStr, CString};

/// A key is taken for a misspelling of a name if it has at most one edit in this many of that name's letters.
const LETTERS_PER_EDIT: usize = 5;
/// A key with such a part, as log10_eccentricity or mean_ano, is about that option, whatever else it holds.
const STEMS: [(&str, &str); 4] =
    [("ecc", "eccentricity"), ("anomal", "meanPerAno"), ("meanano", "meanPerAno"), ("relano", "rel_anomaly")];

pub(super) fn rows() -> &'static [Row] {
    static ROWS: OnceBox<Vec<Row>> = OnceBox::new();
    let foreign = include_str!("foreign.txt").lines().filter(|line| line.starts_with(char::is_lowercase));
    ROWS.get_or_init(|| Box::new(options().into_iter().chain(foreign.map(Row::foreign)).collect()))
}

fn simplified(name: &str) -> String {
    name.replace('_', "").to_lowercase()
}

/// The row of a key, with the name in it that fits.
pub(super) fn find(key: &str) -> Option<(&'static Row, &'static str)> {
    let among = |effects: bool, key: &str| {
        let rows = rows().iter().filter(|row| matches!(row.kind, Kind::Warns | Kind::Lacks) == effects);
        rows.into_iter().find_map(|row| Some((row, row.fitting(key)?)))
    };
    among(false, key).or_else(|| among(true, &simplified(key)))
}

/// The option that an unknown key seems to mean, with its nearest name.
pub(super) fn meant_by(key: &str) -> Option<(&'static Row, &'static str)> {
    // No name is half as long, and the comparison would take a time in proportion.
    let simple: String = simplified(key).chars().take(200).collect();
    let names =
        rows().iter().filter(|row| row.is_option()).flat_map(|row| row.names.iter().map(move |&name| (row, name)));
    let edits = names.map(|pair| (pair, strsim::damerau_levenshtein(&simple, &simplified(pair.1))));
    let near = edits.filter(|&((_, name), edits)| edits * LETTERS_PER_EDIT <= name.len());
    let nearest = near.min_by_key(|&((_, name), edits)| (edits, strsim::levenshtein(key, name)));
    nearest.map(|(pair, _)| pair).or_else(|| find(STEMS.iter().find(|stem| simple.contains(stem.0))?.1))
}

/// The first name and the unit of the option that a key sets. Both are empty for a key that is listed but is no option.
pub(crate) fn describe(key: &str) -> Option<[&'static CStr; 2]> {
    find(key).map(|(row, _)| row.description.each_ref().map(CString::as_c_str))
}
