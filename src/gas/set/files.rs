//! Where sets come from: the files that ship inside the program, and those of a user.

use std::path::Path;
use std::sync::{Arc, OnceLock};

use super::GasSet;
use super::read::MAX_FILE_BYTES;
use crate::gas::Species;
use crate::input::{InputError, read_text, same_name, toml};

macro_rules! files {
    ($($name:literal),*) => {
        [$(($name, include_str!(concat!("../../../assets/gases/", $name, ".toml")))),*]
    };
}

const FILES: [(&str, &str); 4] = files!["air5", "air5-mmt", "air11", "co2"];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BuiltInSet(usize);

impl BuiltInSet {
    /// The set of a case that names none.
    pub const DEFAULT: Self = Self(0);

    pub fn all() -> impl Iterator<Item = Self> {
        (0..FILES.len()).map(Self)
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::all().find(|set| same_name(set.name(), name))
    }

    pub fn names() -> Vec<&'static str> {
        Self::all().map(Self::name).collect()
    }

    pub fn name(self) -> &'static str {
        FILES[self.0].0
    }

    pub fn text(self) -> &'static str {
        FILES[self.0].1
    }

    pub fn set(self) -> &'static Arc<GasSet> {
        static SETS: [OnceLock<Arc<GasSet>>; FILES.len()] = [const { OnceLock::new() }; FILES.len()];
        SETS[self.0].get_or_init(|| Arc::new(GasSet::parse(self.text(), self.name()).expect("a test reads every set")))
    }
}

/// Returns the species that a case may name beside those of its set.
pub fn inert_species() -> &'static [Species] {
    static SPECIES: OnceLock<Vec<Species>> = OnceLock::new();
    let [(name, text)] = files!["inert"];
    SPECIES.get_or_init(|| GasSet::parse_beside(text, name, &[]).expect("a test reads this file").species)
}

/// Tells a set file from a case by its headings, so that one with a mistake in it is still known.
pub fn is_set_file(path: &Path) -> bool {
    let has =
        |text: &str, heading: &str| text.lines().any(|line| line.trim_start().to_lowercase().starts_with(heading));
    let is_toml = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"));
    let text = is_toml.then(|| read_text(path, MAX_FILE_BYTES).ok()).flatten();
    text.is_some_and(|text| {
        (has(&text.content, "[elements") || has(&text.content, "[species")) && !has(&text.content, "[gas")
    })
}

impl GasSet {
    /// `origin` names the text in an error.
    pub fn parse(text: &str, origin: &str) -> toml::Result<Self> {
        Self::parse_beside(text, origin, inert_species())
    }

    /// Reads a set file.
    pub fn read(path: &Path) -> Result<Self, InputError> {
        let text = read_text(path, MAX_FILE_BYTES)?;
        Self::parse(&text.content, &path.to_string_lossy())
            .map_err(|error| InputError(text.note.map_or(error.to_string(), |note| format!("{error}. {note}"))))
    }
}
