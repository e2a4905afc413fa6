//! The error that every stage of reading and checking a TOML file gives.

use std::fmt;

use toml_edit::{Document, Item};

use super::key::KeyPath;

/// The reason why a file is refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct KeyError {
    /// The key is spelled as `--set` takes it. It is empty if no single key is at fault.
    pub key: String,
    /// The file and line, or the override.
    pub place: Option<String>,
    pub message: String,
}

impl KeyError {
    pub fn new(key: impl fmt::Display, message: impl fmt::Display) -> Self {
        Self { key: key.to_string(), place: None, message: message.to_string() }
    }

    pub fn at(self, place: String) -> Self {
        Self { place: Some(place), ..self }
    }

    /// Adds the line of the key, or else of the closest table around it.
    pub fn located_in(self, document: &Document<String>, origin: &str) -> Self {
        let key = KeyPath::parse(&self.key).unwrap_or_default();
        let span = key.items_along(document.as_item()).filter_map(Item::span).last();
        self.at(span
            .map_or(origin.to_owned(), |span| format!("{origin}, line {}", line_number(document.raw(), span.start))))
    }
}

pub fn line_number(text: &str, offset: usize) -> usize {
    1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
}

impl fmt::Display for KeyError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for part in self.place.iter().chain([&self.key]).filter(|part| !part.is_empty()) {
            write!(f, "{part}: ")?;
        }
        f.write_str(&self.message)
    }
}

pub type Result<T, E = KeyError> = std::result::Result<T, E>;
