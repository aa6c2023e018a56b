//! A row of the table of options, or of that of foreign keys.

use crate::error::{Error, Result};
use crate::waveform::Params;
use std::ffi::CString;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Number,
    Count,
    Word,
    Words,
    Modes,
    /// Its text is a list of other keys with their values.
    Lists,
    /// It cannot change this model's signal.
    Idle,
    /// An effect that is not used, and is harmless.
    Warns,
    /// An effect that the model lacks.
    Lacks,
}

type Setter = for<'a> fn(&'a mut Params, Setting) -> Result<&'a mut Params>;

#[derive(Debug)]
pub(super) struct Row {
    pub kind: Kind,
    /// An option's unit, or an effect's neutral values.
    pub detail: &'static str,
    pub names: Vec<&'static str>,
    pub remark: &'static str,
    pub setter: Option<Setter>,
    /// An option's first name and its unit, for C.
    pub description: [CString; 2],
}

impl Row {
    pub fn option(kind: Kind, detail: &'static str, names: &'static str, remark: &'static str) -> Self {
        let names = Vec::from_iter(names.split_whitespace());
        let description = [names[0], detail].map(|text| CString::new(text).unwrap_or_default());
        Self { kind, detail, names, remark, setter: None, description }
    }

    pub fn sets(self, setter: Setter) -> Self {
        Self { setter: Some(setter), ..self }
    }

    /// From a line of foreign.txt.
    pub fn foreign(line: &'static str) -> Self {
        let mut columns = line.split('|').map(str::trim);
        let [kind, detail, names, remark] = [(); 4].map(|()| columns.next().unwrap_or(""));
        let kind = match kind {
            "lists" => Kind::Lists,
            "idle" => Kind::Idle,
            "warns" => Kind::Warns,
            _ => Kind::Lacks,
        };
        Self { description: Default::default(), ..Self::option(kind, detail, names, remark) }
    }

    pub fn is_option(&self) -> bool {
        !matches!(self.kind, Kind::Lists | Kind::Idle | Kind::Warns | Kind::Lacks)
    }

    pub fn fitting(&self, key: &str) -> Option<&'static str> {
        self.names
            .iter()
            .copied()
            .find(|name| key == *name || name.strip_suffix('*').is_some_and(|start| key.starts_with(start)))
    }
}

/// An option's value, with the name that the caller has used.
pub(super) struct Setting<'a> {
    pub key: &'a str,
    pub number: f64,
    pub words: &'a [String],
}

impl Setting<'_> {
    /// The meanings of its words.
    pub fn each_of<T: Copy>(&self, choices: &[(&str, T)]) -> Result<Vec<T>> {
        let meaning = |word: &String| {
            choices.iter().find(|choice| choice.0 == word).map(|choice| choice.1).ok_or_else(|| {
                let (given, known) = (self.words.join(","), Vec::from_iter(choices.iter().map(|choice| choice.0)));
                Error::Argument(format!("{} = {given}: it must be one of {}", self.key, known.join(", ")))
            })
        };
        self.words.iter().map(meaning).collect()
    }

    pub fn one_of<T: Copy + Default>(&self, choices: &[(&str, T)]) -> Result<T> {
        Ok(self.each_of(choices)?.pop().unwrap_or_default())
    }
}
