//! The names of species and states, by which one table of a case file refers to another.

use crate::case::Result;
use crate::case::model::{Composition, StateName};
use crate::input::same_name;
use crate::input::toml::entry::TomlEntry;

/// Returns the known name that this one is a spelling of. An unknown name is returned as it is, and refused later.
pub fn canonical_name(name: &str, known: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let found = known.into_iter().find(|known| same_name(known.as_ref(), name));
    found.map_or_else(|| name.to_owned(), |known| known.as_ref().to_owned())
}

/// The names that other parts of the file refer to.
pub struct Names<'a> {
    pub species: &'a [String],
    /// A set that the case names gives this to a state that has no composition.
    pub usual_composition: Option<Composition>,
    pub states: Vec<String>,
}

impl Names<'_> {
    pub fn state(&self, entry: &TomlEntry) -> Result<StateName> {
        Ok(StateName(canonical_name(&entry.text()?, &self.states)))
    }

    pub fn freestream(&self) -> Option<StateName> {
        self.states.iter().find(|name| same_name(name, "freestream")).cloned().map(StateName)
    }
}
