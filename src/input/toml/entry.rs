//! Typed access to the values of a TOML file, with errors that name the key.

use toml_edit::{Item, Value};

use super::bounds::within;
use super::key::{KeyPath, elements};
use super::{KeyError, Result};
use crate::input::{Dimension, Formula, FormulaKind, excerpt, format_shortest, parse_quantity, same_name, unknown};

/// This limits the keys in one table.
pub const MAX_KEYS: usize = 2000;

/// Says where an unknown key belongs, given the keys that are allowed in its table.
pub type MisplacedKeyHint = fn(&str, &[&str]) -> String;

#[derive(Clone)]
pub struct TomlEntry<'a> {
    pub path: KeyPath,
    pub item: &'a Item,
    hint: MisplacedKeyHint,
}

/// A table whose keys are all known.
pub struct Section<'a> {
    pub path: KeyPath,
    entries: Vec<(&'a str, TomlEntry<'a>)>,
}

impl<'a> TomlEntry<'a> {
    pub fn root(item: &'a Item, hint: MisplacedKeyHint) -> Self {
        Self { path: KeyPath::default(), item, hint }
    }

    /// Refuses a file of another format. Call it first, because a newer file may have keys that are unknown here.
    pub fn check_format(&self, known: usize) -> Result<()> {
        match self.named()?.iter().find(|(key, _)| same_name(key, "format")) {
            Some((_, format)) if format.count()? != known => {
                Err(format.error(format!("this version of Bowshock reads format {known}; a later one needs an update")))
            }
            _ => Ok(()),
        }
    }

    pub fn error(&self, message: impl std::fmt::Display) -> KeyError {
        KeyError::new(&self.path, message)
    }

    pub fn expected(&self, what: &str) -> KeyError {
        let found = self.item.as_value().map_or("a table".to_owned(), |value| excerpt(&value_text(value)));
        self.error(format!("expected {what}, but found {found}"))
    }

    pub fn quantity(&self, dimension: Dimension) -> Result<f64> {
        match self.item.as_value() {
            Some(Value::Integer(whole)) => Ok(*whole.value() as f64),
            Some(Value::Float(real)) if real.value().is_finite() => Ok(*real.value()),
            Some(Value::String(text)) => parse_quantity(text.value(), dimension).map_err(|error| self.error(error)),
            _ => Err(self.expected("a finite number")),
        }
    }

    pub fn number(&self) -> Result<f64> {
        self.quantity(Dimension::Number)
    }

    /// Reads a quantity, and refuses it outside a range.
    pub fn bounded(&self, dimension: Dimension, range: [f64; 2]) -> Result<f64> {
        let value = self.quantity(dimension)?;
        within(&self.path, value, range).map(|()| value)
    }

    /// Reads a molar mass. A bare number above 1 is refused, since it is likely to be in g/mol.
    pub fn molar_mass(&self) -> Result<f64> {
        match self.quantity(Dimension::MolarMass)? {
            mass if mass <= 0.0 => Err(self.error("must be positive")),
            mass if mass > 1.0 && !self.item.is_str() => {
                let mass = format_shortest(mass);
                Err(self.error(format!("a bare number is in kg/mol; write \"{mass} g/mol\" or \"{mass} kg/mol\"")))
            }
            mass => Ok(mass),
        }
    }

    pub fn length(&self) -> Result<f64> {
        self.quantity(Dimension::Length)
    }

    /// Reads a whole number that is not negative, however it is spelled.
    pub fn count(&self) -> Result<usize> {
        match self.number()? {
            count if count >= 0.0 && count.fract() == 0.0 => Ok(count as usize),
            other => Err(self.error(format!("must be a positive whole number, not {}", format_shortest(other)))),
        }
    }

    pub fn flag(&self) -> Result<bool> {
        parse_flag(&self.text().unwrap_or_default()).ok_or_else(|| self.expected("true or false"))
    }

    pub fn text(&self) -> Result<String> {
        match self.item.as_value() {
            Some(Value::String(text)) => Ok(text.value().clone()),
            Some(Value::Array(_) | Value::InlineTable(_)) | None => Err(self.expected("text in quotes")),
            Some(other) => Ok(value_text(other)),
        }
    }

    pub fn formula(&self, kind: FormulaKind) -> Result<Formula> {
        Formula::parse(&self.text()?, kind).map_err(|error| self.error(error))
    }

    /// Tests whether the value names x or y, and is no quantity such as "2 x 10^5 Pa".
    pub fn is_formula(&self, dimension: Dimension) -> bool {
        self.item.as_str().is_some_and(Formula::is_meant) && self.quantity(dimension).is_err()
    }

    pub fn choice<T: Copy>(&self, what: &str, options: &[T], name: impl Fn(T) -> &'static str) -> Result<T> {
        let word = self.text()?;
        let names: Vec<_> = options.iter().map(|&option| name(option)).collect();
        let chosen = names.iter().position(|name| same_name(name, &word));
        chosen.map(|index| options[index]).ok_or_else(|| self.error(unknown(what, &word, &names)))
    }

    /// A lone value counts as a list of one.
    pub fn list(&self) -> Vec<Self> {
        let Some(items) = elements(self.item) else { return vec![self.clone()] };
        items
            .into_iter()
            .enumerate()
            .map(|(index, item)| Self { path: self.path.index(index), item, ..*self })
            .collect()
    }

    pub fn pair<T>(&self, example: &str, read: impl Fn(&Self) -> Result<T>) -> Result<[T; 2]> {
        match &self.list()[..] {
            [first, second] => Ok([read(first)?, read(second)?]),
            [_, _, _] | [_, _, _, _] => {
                Err(self.expected(&format!("two numbers with no decimal comma, as in {example}")))
            }
            _ => Err(self.expected(&format!("two numbers, as in {example}"))),
        }
    }

    /// Returns the members of a table whose keys the user chooses.
    pub fn named(&self) -> Result<Vec<(&'a str, Self)>> {
        let table = self.item.as_table_like().ok_or_else(|| self.expected("a table of keys and values"))?;
        if table.len() > MAX_KEYS {
            return Err(self.error(format!("has {} keys; the limit is {MAX_KEYS}", table.len())));
        }
        let mut members: Vec<(&str, Self)> = Vec::new();
        for (key, item) in table.iter() {
            let entry = Self { path: self.path.key(key), item, ..*self };
            if let Some((duplicate, _)) = members.iter().find(|(known, _)| same_name(known, key)) {
                return Err(entry.error(format!("is given twice, as {duplicate} and as {key}; keep one")));
            }
            members.push((key.trim(), entry));
        }
        Ok(members)
    }

    pub fn section(&self, allowed: &[&str]) -> Result<Section<'a>> {
        let entries = self.named()?;
        match entries.iter().find(|(key, _)| !allowed.iter().any(|known| same_name(known, key))) {
            Some((key, entry)) => Err(entry.error(unknown("key", key, allowed) + &(self.hint)(key, allowed))),
            None => Ok(Section { path: self.path.clone(), entries }),
        }
    }
}

impl<'a> Section<'a> {
    pub fn get(&self, key: &str) -> Option<&TomlEntry<'a>> {
        self.entries.iter().find(|(known, _)| same_name(known, key)).map(|(_, entry)| entry)
    }

    pub fn optional<T>(&self, key: &str, read: impl FnOnce(&TomlEntry<'a>) -> Result<T>) -> Result<Option<T>> {
        self.get(key).map(read).transpose()
    }

    pub fn quantity(&self, key: &str, dimension: Dimension) -> Result<Option<f64>> {
        self.optional(key, |entry| entry.quantity(dimension))
    }

    pub fn required(&self, key: &str, example: &str) -> Result<&TomlEntry<'a>> {
        self.get(key).ok_or_else(|| KeyError::new(self.path.key(key), format!("is missing; add {example}")))
    }

    /// Refuses `key` beside any of the others.
    pub fn exclusive(&self, key: &str, others: &[&str]) -> Result<()> {
        match (self.get(key), others.iter().find(|other| self.get(other).is_some())) {
            (Some(entry), Some(other)) => Err(entry.error(format!("give {key} or {other}, not both"))),
            _ => Ok(()),
        }
    }
}

/// Returns a value as written, without the space and comment around it.
pub fn value_text(value: &Value) -> String {
    value.clone().decorated("", "").to_string()
}

pub fn parse_flag(word: &str) -> Option<bool> {
    let among = |words: [&str; 3]| words.iter().any(|known| same_name(known, word));
    let yes = among(["true", "yes", "on"]);
    (yes || among(["false", "no", "off"])).then_some(yes)
}
