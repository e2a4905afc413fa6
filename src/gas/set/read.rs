//! The top level of a set file. docs/gases.md describes the format.

use std::path::Path;

use super::GasSet;
use super::read_mechanism::{Depletion, reaction, relaxation};
use super::read_species::{CROSS_SECTIONS, TEMPERATURES, by_species, species};
use crate::gas::Species;
use crate::input::toml::entry::TomlEntry;
use crate::input::toml::{Result, syntax};
use crate::input::{Dimension, excerpt};

const FORMAT: usize = 1;
pub const MAX_FILE_BYTES: u64 = 256 << 10;
const MAX_REACTIONS: usize = 500;
const MAX_TEXT_LETTERS: usize = 2000;

const KEYS: &[&str] = &[
    "format",
    "name",
    "description",
    "source",
    "leaves_out",
    "caveat",
    "max_temperature",
    "X",
    "cross_section",
    "depletion",
    "elements",
    "species",
    "relaxation",
    "reaction",
];

impl GasSet {
    /// `others` are the species that a case may add, which the relaxation times may name too.
    pub(super) fn parse_beside(text: &str, origin: &str, others: &[Species]) -> Result<Self> {
        let document = syntax::parse(text, origin)?;
        let root = TomlEntry::root(document.as_item(), |key, _| match key {
            "gas" | "states" | "mesh" | "title" => ". This looks like a case, not a gas set".to_owned(),
            _ => String::new(),
        });
        set(&root, text, origin, others).map_err(|error| error.located_in(&document, origin))
    }
}

fn set(root: &TomlEntry, text: &str, origin: &str, others: &[Species]) -> Result<GasSet> {
    root.check_format(FORMAT)?;
    let top = root.section(KEYS)?;
    let words = |key| {
        top.optional(key, |entry| match entry.text()? {
            text if text.chars().count() > MAX_TEXT_LETTERS => {
                Err(entry.error(format!("the limit is {MAX_TEXT_LETTERS} letters")))
            }
            text => Ok(text.split_whitespace().collect::<Vec<_>>().join(" ").replace(char::is_control, " ")),
        })
    };
    let cross_section = top.optional("cross_section", |entry| entry.bounded(Dimension::Number, CROSS_SECTIONS))?;
    let advice = "it, as in the file that `bowshock gases air5` prints";
    let species = species(top.required("elements", advice)?, top.required("species", advice)?, cross_section)?;
    let depletion = top.optional("depletion", Depletion::read)?.unwrap_or(Depletion::NONE);
    let listed = top.get("reaction").map(TomlEntry::list).unwrap_or_default();
    if let Some(entry) = listed.get(MAX_REACTIONS) {
        return Err(entry.error(format!("the limit is {MAX_REACTIONS} reactions")));
    }
    let stem = || Path::new(origin).file_stem().unwrap_or_default().to_string_lossy().into_owned();
    Ok(GasSet {
        name: excerpt(&words("name")?.filter(|name| !name.is_empty()).unwrap_or_else(stem)),
        description: words("description")?.unwrap_or_default(),
        source: words("source")?.unwrap_or_default(),
        leaves_out: words("leaves_out")?.unwrap_or_default(),
        caveat: words("caveat")?.filter(|caveat| !caveat.is_empty()),
        max_temperature: top
            .optional("max_temperature", |entry| entry.bounded(Dimension::Temperature, TEMPERATURES))?,
        mole_fractions: top.optional("X", |entry| mole_fractions(entry, &species))?.unwrap_or_default(),
        relaxation: top.optional("relaxation", |entry| relaxation(entry, &species, others))?.unwrap_or_default(),
        reactions: listed.iter().map(|entry| reaction(entry, &species, others, depletion)).collect::<Result<_>>()?,
        cross_section,
        species,
        text: text.to_owned(),
    })
}

/// The amounts are parts of any total.
fn mole_fractions(entry: &TomlEntry, species: &[Species]) -> Result<Vec<(String, f64)>> {
    let amounts = by_species(entry, species, &[], |entry| entry.bounded(Dimension::Number, [0.0, 1e20]))?;
    let total: f64 = amounts.iter().map(|(_, amount)| amount).sum();
    if total == 0.0 {
        return Err(entry.error("needs a species whose fraction is above 0"));
    }
    Ok(amounts.into_iter().map(|(one, amount)| (one.name.clone(), amount / total)).collect())
}
