//! The case file: its model, reading, checking, writing, and the presets.

mod canonical;
mod check;
mod edit;
mod entry;
mod for_mesh;
mod key;
pub mod limits;
mod model;
mod notes;
mod presets;
mod problem;
mod read;
#[cfg(test)]
mod solved_tests;
mod source;
mod states;
mod syntax;
#[cfg(test)]
mod tests;

pub use model::*;
pub use presets::{PRESETS, Preset};
pub use problem::MeshCache;
pub use states::Resolved;

use std::fmt;

/// Why a case is refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct CaseError {
    /// As `--set` spells it; empty if no one key is at fault.
    pub key: String,
    /// The file and line, or the override.
    pub place: Option<String>,
    pub message: String,
}

impl CaseError {
    fn new(key: impl fmt::Display, message: impl fmt::Display) -> Self {
        Self { key: key.to_string(), place: None, message: message.to_string() }
    }

    fn at(self, place: String) -> Self {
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

type Result<T, E = CaseError> = std::result::Result<T, E>;
