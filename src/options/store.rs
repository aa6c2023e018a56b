//! Options as they are set: by key, in any order.

use super::keys::{find, meant_by};
use super::list::pairs_in;
use super::modes::{Modes, all_modes, selected_by};
use super::row::{Kind, Row, Setting};
use super::value::{Given, Value, agree};
use crate::error::{Error, Result};

/// The options of which any one gives the anomaly.
pub(super) const ANOMALIES: [&str; 3] = ["meanPerAno", "rel_anomaly", "mean_anomaly"];

/// A configuration by the keys of docs/keys.md, from which follow [`Params`](crate::Params) and a
/// [`View`](crate::View). A key that changes the physics is used or refused.
///
/// ```
/// use seobnrv6ehm::{Domain, Options, Waveform};
///
/// let mut options = Options::new();
/// options.set_text("units", "physical")?.set_text("chirp_mass", "21.2")?.set_number("mass_ratio", 0.6)?;
/// options.set_number("f_lower", 20.0)?.set_number("eccentricity", 0.3)?;
/// Waveform::new().solve(&options.params(Domain::Frequency)?)?;
/// # Ok::<(), seobnrv6ehm::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Options {
    entries: Vec<Entry>,
    /// For each option that an unknown key seemed to mean, the refusal that is due unless the option is set too.
    suspects: Vec<(&'static str, String)>,
}

#[derive(Clone, Debug)]
struct Entry {
    /// The option's first name.
    name: &'static str,
    /// The alias that set it.
    key: &'static str,
    value: Value,
    /// A list is a source of its own, so the same key elsewhere does not replace its value.
    is_listed: bool,
}

impl Options {
    /// No option is set, so the units are SI.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets an option. The same key again replaces its value, whereas an alias must agree with it.
    ///
    /// [`Error::Key`] says that the model does not read the key, and a caller with keys of its own may go on. If it
    /// looks like an option that is then left unset, [`Options::params`] fails.
    pub fn set_number(&mut self, key: &str, value: f64) -> Result<&mut Self> {
        self.set(key, Given::Number(value)).map(|()| self)
    }

    /// The same from text: a number, a flag, words or a list of modes. Empty text and "None" set nothing.
    pub fn set_text(&mut self, key: &str, value: &str) -> Result<&mut Self> {
        self.set(key, Given::text(value)).map(|()| self)
    }

    /// Sets an option unless it is set, by any of its names.
    pub fn set_default(&mut self, key: &str, value: f64) -> Result<&mut Self> {
        if find(key).is_some_and(|(row, _)| row.is_option() && self.has(row.names[0])) {
            Ok(self)
        } else {
            self.set_number(key, value)
        }
    }

    /// Adds the options of another source. Where both have one they must agree, as aliases must.
    pub fn add(&mut self, other: &Self) -> Result<&mut Self> {
        let mut sum = self.clone();
        other.entries.iter().try_for_each(|entry| sum.enter(entry.clone(), false))?;
        sum.suspects
            .extend(other.suspects.iter().filter(|new| self.suspects.iter().all(|old| old.0 != new.0)).cloned());
        *self = sum;
        Ok(self)
    }

    /// Each option that is set, by its first name, with its value as text that has no spaces.
    pub fn entries(&self) -> impl Iterator<Item = (&'static str, String)> {
        self.entries.iter().map(|entry| (entry.name, entry.value.to_string()))
    }

    /// The selected (l, m), with m > 0.
    pub fn modes(&self) -> Modes {
        let lmax = self.or_zero("lmax");
        let mut modes =
            if let Some(Value::Modes(modes)) = self.value("ModeArray") { modes.clone() } else { all_modes() };
        modes.retain(|&(l, _)| lmax <= 0.0 || f64::from(l) <= lmax);
        modes
    }

    pub(crate) fn set_modes(&mut self, listed: &[(i32, i32)]) -> Result<()> {
        let value = Value::Modes(selected_by(listed)?);
        self.enter(Entry { name: "ModeArray", key: "ModeArray", value, is_listed: false }, true)
    }

    /// Adds the options in "a=1,b=2", which comes from `source`. Every key must be known.
    pub(crate) fn add_list(&mut self, source: &str, text: &str) -> Result<()> {
        let mut add = || {
            let mut listed = Self::new();
            for (key, value) in pairs_in(text)? {
                if key == "units" || find(key).is_some_and(|(row, _)| row.kind == Kind::Lists) {
                    return Err(Error::Argument(format!("{key} cannot be set in a list; leave it out")));
                }
                listed.add(Self::new().set_text(key, value)?)?;
            }
            listed.entries.iter_mut().for_each(|entry| entry.is_listed = true);
            self.add(&listed).map(drop)
        };
        add().map_err(|error| Error::Argument(format!("{source} = {}: {error}", Given::Text(text))))
    }

    fn set(&mut self, key: &str, given: Given) -> Result<()> {
        let found = find(key);
        // "none" is a list of warnings, too.
        if given.is_unset()
            && (found.is_none_or(|(row, _)| row.kind != Kind::Words) || matches!(given, Given::Text("")))
        {
            return Ok(());
        }
        let Some((row @ &Row { kind, detail, remark, .. }, alias)) = found else {
            return Err(self.unknown(key, given));
        };
        match kind {
            Kind::Lists => self.add_list(key, &given.plain()),
            Kind::Idle => Ok(()),
            Kind::Warns | Kind::Lacks if given.is_among(detail) => Ok(()),
            Kind::Warns => Err(Error::Key(format!("{key} is not used, since the model has no {remark}"))),
            Kind::Lacks => {
                Err(Error::Argument(format!("{key} = {given}: it must be left out, since the model has no {remark}")))
            }
            _ => self
                .enter(Entry { name: row.names[0], key: alias, value: given.cast(key, kind)?, is_listed: false }, true),
        }
    }

    fn unknown(&mut self, key: &str, given: Given) -> Error {
        let Some((row, nearest)) = meant_by(key) else {
            return Error::Key(format!("{key:.200}: there is no such key; leave it out, or see docs/keys.md"));
        };
        let remedy = format!("there is no such key; did you mean {nearest}?");
        if !given.is_among("0") && self.suspects.iter().all(|suspect| suspect.0 != row.names[0]) {
            self.suspects.push((row.names[0], format!("{key:.200} = {given}: {remedy}")));
        }
        Error::Key(format!("{key:.200}: {remedy}"))
    }

    /// Of two aliases, a zero yields, since frameworks fill those in.
    fn enter(&mut self, new: Entry, may_replace: bool) -> Result<()> {
        let Some(old) = self.entries.iter_mut().find(|old| old.name == new.name) else {
            self.entries.push(new);
            return Ok(());
        };
        let replaces = match (&old.value, &new.value) {
            _ if may_replace && old.key == new.key && !old.is_listed => true,
            (&Value::Number(a), &Value::Number(b)) if a == 0.0 || b == 0.0 || agree(a, b) => a == 0.0,
            (&Value::Number(a), &Value::Number(b)) if new.name == "f_max" => b < a,
            (a, b) if a == b => false,
            (a, b) => {
                let message =
                    format!("{} = {a} and {} = {b}: they are one option, so give one of them", old.key, new.key);
                return Err(Error::Argument(message));
            }
        };
        if replaces {
            *old = new;
        }
        Ok(())
    }

    pub(super) fn check_suspects(&self) -> Result<()> {
        let is_set = |name: &str| self.value(name).is_some_and(|value| *value != Value::Number(0.0));
        let is_served = |name: &str| is_set(name) || (ANOMALIES.contains(&name) && ANOMALIES.into_iter().any(is_set));
        self.suspects
            .iter()
            .find(|suspect| !is_served(suspect.0))
            .map_or(Ok(()), |suspect| Err(Error::Key(suspect.1.clone())))
    }

    fn entry(&self, name: &str) -> Option<&Entry> {
        #[cfg(test)]
        assert!(find(name).is_some_and(|(row, _)| row.names[0] == name), "{name}");
        self.entries.iter().find(|entry| entry.name == name)
    }

    pub(super) fn value(&self, name: &str) -> Option<&Value> {
        self.entry(name).map(|entry| &entry.value)
    }

    /// The alias that set an option.
    pub(super) fn key_of(&self, name: &str) -> Option<&'static str> {
        self.entry(name).map(|entry| entry.key)
    }

    pub(super) fn has(&self, name: &str) -> bool {
        self.entry(name).is_some()
    }

    pub(super) fn optional(&self, name: &str) -> Option<f64> {
        if let Some(&Value::Number(number)) = self.value(name) { Some(number) } else { None }
    }

    pub(crate) fn or_zero(&self, name: &str) -> f64 {
        self.optional(name).unwrap_or(0.0)
    }

    pub(super) fn required(&self, name: &str) -> Result<f64> {
        self.optional(name).ok_or_else(|| Error::Key(format!("{name} is missing: give it, under any of its names")))
    }

    /// Those of these options that are set, as the caller wrote them.
    pub(super) fn quoted(&self, names: &[&str]) -> String {
        let entries = names.iter().filter_map(|name| self.entry(name));
        entries.map(|entry| format!("{} = {}", entry.key, entry.value)).collect::<Vec<_>>().join(" and ")
    }

    pub(super) fn setting(&self, name: &str) -> Option<Setting<'_>> {
        let Entry { key, value, .. } = self.entry(name)?;
        let words = if let Value::Words(words) = value { &words[..] } else { &[] };
        Some(Setting { key, number: self.or_zero(name), words })
    }

    pub(super) fn choices<T: Copy>(&self, name: &str, choices: &[(&str, T)]) -> Result<Vec<T>> {
        self.setting(name).map_or(Ok(Vec::new()), |setting| setting.each_of(choices))
    }

    pub(super) fn choice<T: Copy>(&self, name: &str, choices: &[(&str, T)]) -> Result<Option<T>> {
        Ok(self.choices(name, choices)?.pop())
    }

    /// The value of the first that is set among options for one quantity, each with its conversion to that.
    ///
    /// A zero yields, and the others must be the `same`.
    pub(super) fn one_of<T: Copy>(
        &self,
        options: &[(&str, &dyn Fn(f64) -> T)],
        same: impl Fn(T, T) -> bool,
    ) -> Result<Option<T>> {
        let set = || {
            options.iter().filter_map(|&(name, convert)| self.optional(name).map(|value| (name, value, convert(value))))
        };
        let Some((name, _, first)) = set().find(|option| option.1 != 0.0).or(set().next_back()) else {
            return Ok(None);
        };
        match set().find(|&(other, value, converted)| other != name && value != 0.0 && !same(first, converted)) {
            Some((other, ..)) => Err(Error::Argument(format!(
                "{}: they set the same thing, so give one of them",
                self.quoted(&[name, other])
            ))),
            None => Ok(Some(first)),
        }
    }
}
