//! The error that every stage of reading and checking a case gives.

use std::fmt;

/// The reason why a case is refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct CaseError {
    /// The key is spelled as `--set` takes it. It is empty if no single key is at fault.
    pub key: String,
    /// The file and line, or the override.
    pub place: Option<String>,
    pub message: String,
}

impl CaseError {
    pub(super) fn new(key: impl fmt::Display, message: impl fmt::Display) -> Self {
        Self { key: key.to_string(), place: None, message: message.to_string() }
    }

    pub(super) fn at(self, place: String) -> Self {
        Self { place: Some(place), ..self }
    }
}

impl fmt::Display for CaseError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for part in self.place.iter().chain([&self.key]).filter(|part| !part.is_empty()) {
            write!(f, "{part}: ")?;
        }
        f.write_str(&self.message)
    }
}

pub type Result<T, E = CaseError> = std::result::Result<T, E>;
