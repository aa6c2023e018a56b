//! Holds a dictionary's keys to the table that all adapters share, so that none that changes the physics is ignored.

use super::dictionary::Dictionary;
use crate::error::{Error, Number, Result};
use once_cell::race::OnceBox;
use std::ffi::{CStr, CString};

const TABLE: &str = include_str!("../../../python/seobnrv6ehm/keys.txt");
/// A key this like an option's name is taken for a misspelling: one edit in five letters.
const MISSPELT: f64 = 0.8;
/// What a conversion from angles leaves of a zero.
const ROUNDING: f64 = 1e-10;

/// A row of the table, whose head explains the columns.
struct Row {
    kind: &'static str,
    neutral: &'static str,
    names: Vec<&'static str>,
    remark: &'static str,
}

fn rows() -> &'static [Row] {
    static ROWS: OnceBox<Vec<Row>> = OnceBox::new();
    let row = |line: &'static str| {
        let mut columns = line.split('|').map(str::trim);
        let [kind, neutral, names, remark] = [(); 4].map(|()| columns.next().unwrap_or(""));
        Row { kind, neutral, names: names.split_whitespace().collect(), remark }
    };
    ROWS.get_or_init(|| Box::new(TABLE.lines().filter(|line| line.starts_with(char::is_lowercase)).map(row).collect()))
}

fn simplified(name: &str) -> String {
    name.replace('_', "").to_lowercase()
}

impl Row {
    fn is_effect(&self) -> bool {
        matches!(self.kind, "lacks" | "warns")
    }

    fn is_option(&self) -> bool {
        !self.is_effect() && self.kind != "idle" && self.remark != "python"
    }

    fn fits(&self, key: &str) -> bool {
        self.names.iter().any(|name| name.strip_suffix('*').map_or(key == *name, |start| key.starts_with(start)))
    }

    fn is_neutral(&self, value: f64) -> bool {
        let mut numbers = self.neutral.split_whitespace().filter_map(|word| word.parse::<f64>().ok());
        numbers.any(|neutral| (value - neutral).abs() <= ROUNDING)
    }
}

/// Refuses an effect that the model lacks, and an option under a wrong name. Warns of any other key that is not read.
pub(super) fn check(dictionary: &Dictionary) -> Result<()> {
    dictionary.keys().into_iter().try_for_each(|key| check_key(dictionary, key))
}

fn check_key(dictionary: &Dictionary, key: &CStr) -> Result<()> {
    let name = key.to_string_lossy();
    if rows().iter().any(|row| row.names[0] == name && row.is_option()) {
        return Ok(());
    }
    let (simple, value) = (simplified(&name), dictionary.if_number(key));
    let given = value.map_or(name.to_string(), |value| format!("{name} = {}", Number(value)));
    let meant = match rows().iter().find(|row| row.fits(if row.is_effect() { &simple } else { &name })) {
        Some(row) if row.kind == "idle" => return Ok(()),
        Some(row) if row.is_effect() && value.is_some_and(|value| row.is_neutral(value)) => return Ok(()),
        Some(row) if row.kind == "lacks" => {
            return Err(Error::Argument(format!(
                "{given}: it must be left out, since the model has no {}",
                row.remark
            )));
        }
        Some(row) => Some(row).filter(|row| row.is_option()),
        None => misspelt(&simple),
    };
    if let Some(meant) = meant.map(|row| row.names[0]).filter(|_| value != Some(0.0)) {
        let meant_key = CString::new(meant).unwrap_or_default();
        if !dictionary.contains(&meant_key) || dictionary.if_number(&meant_key) == Some(0.0) {
            return Err(Error::Argument(format!("{given}: no such key is read; write {meant}, or leave it out")));
        }
    }
    dictionary.lal.warn(&format!("{given}: this key is not used"));
    Ok(())
}

fn misspelt(simple: &str) -> Option<&'static Row> {
    // Such as log10_eccentricity, for which a circular orbit would be silently wrong.
    let simple = if simple.contains("eccentricity") { "eccentricity" } else { simple };
    let names =
        rows().iter().filter(|row| row.is_option()).flat_map(|row| row.names.iter().map(move |name| (row, name)));
    let likeness = names.map(|(row, name)| (row, strsim::normalized_damerau_levenshtein(simple, &simplified(name))));
    likeness.filter(|&(_, likeness)| likeness >= MISSPELT).max_by(|a, b| a.1.total_cmp(&b.1)).map(|(row, _)| row)
}
