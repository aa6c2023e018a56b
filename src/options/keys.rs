//! The table of keys, and what a key that is not in it may have meant.

use once_cell::race::OnceBox;
use std::ffi::{CStr, CString};

const TABLE: &str = include_str!("keys.txt");
/// A key is taken for a misspelling of a name if it has at most one edit in this many of that name's letters.
const LETTERS_PER_EDIT: usize = 5;
/// A key with such a part, as log10_eccentricity or mean_ano, is about that option, whatever else it holds.
const STEMS: [(&str, &str); 4] =
    [("ecc", "eccentricity"), ("anomal", "meanPerAno"), ("meanano", "meanPerAno"), ("relano", "rel_anomaly")];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Number,
    Count,
    Word,
    Words,
    Modes,
    /// It cannot change this model's signal.
    Idle,
    /// An effect that is not used, and is harmless.
    Warns,
    /// An effect that the model lacks.
    Lacks,
}

/// A row of the table, whose head explains the columns.
#[derive(Debug)]
pub(super) struct Row {
    pub kind: Kind,
    /// An option's unit, or an effect's neutral values.
    pub detail: &'static str,
    pub names: Vec<&'static str>,
    pub remark: &'static str,
    /// An option's first name and its unit, for C.
    description: [CString; 2],
}

impl Row {
    fn parse(line: &'static str) -> Self {
        let mut columns = line.split('|').map(str::trim);
        let [kind, detail, names, remark] = [(); 4].map(|()| columns.next().unwrap_or(""));
        let kind = match kind {
            "number" => Kind::Number,
            "count" => Kind::Count,
            "word" => Kind::Word,
            "words" => Kind::Words,
            "modes" => Kind::Modes,
            "idle" => Kind::Idle,
            "warns" => Kind::Warns,
            _ => Kind::Lacks,
        };
        let mut row =
            Self { kind, detail, names: names.split_whitespace().collect(), remark, description: Default::default() };
        if row.is_option() {
            row.description = [row.names[0], detail].map(|text| CString::new(text).unwrap_or_default());
        }
        row
    }

    pub fn is_option(&self) -> bool {
        !matches!(self.kind, Kind::Idle | Kind::Warns | Kind::Lacks)
    }

    fn fitting(&self, key: &str) -> Option<&'static str> {
        self.names
            .iter()
            .copied()
            .find(|name| key == *name || name.strip_suffix('*').is_some_and(|start| key.starts_with(start)))
    }
}

fn rows() -> &'static [Row] {
    static ROWS: OnceBox<Vec<Row>> = OnceBox::new();
    ROWS.get_or_init(|| {
        Box::new(TABLE.lines().filter(|line| line.starts_with(char::is_lowercase)).map(Row::parse).collect())
    })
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
