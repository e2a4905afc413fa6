//! One column of numbers, and its conversion to SI.

use super::name_unit::{NameUnit, has_power_of_ten};
use crate::input::unit_list::Unit;
use crate::input::units::AnyUnit;
use crate::input::{Dimension, excerpt};

/// A longer name loses its middle, so that a unit at its end stays.
const MAX_NAME_LETTERS: usize = 160;

#[derive(Clone, Debug, PartialEq)]
pub struct Column {
    pub name: String,
    /// The values are as the file has them. All columns of a table have the same length.
    pub values: Vec<Option<f64>>,
}

/// A column's values in the SI unit of whatever they measure.
pub struct Conversion {
    pub from: String,
    pub to: String,
    pub values: Vec<f64>,
}

impl Column {
    /// Converts the values to SI if the name has a unit of this dimension, as in `x (mm)`, `p [bar]` or `T / K`.
    pub fn si(&self, dimension: Dimension) -> Vec<Option<f64>> {
        let unit = self.unit_of(dimension);
        let convert =
            |value| Some(unit.map_or(value, |unit| unit.to_si(value))).filter(|value: &f64| value.is_finite());
        self.values.iter().map(|value| value.and_then(convert)).collect()
    }

    /// Whether the name has a unit of this dimension, be it the SI one.
    pub fn measures(&self, dimension: Dimension) -> bool {
        self.unit_of(dimension).is_some()
    }

    /// Whether the name has a known unit that measures something else, which [`Self::si`] would ignore.
    pub fn measures_other_than(&self, dimension: Dimension) -> bool {
        matches!(NameUnit::of(&self.name), NameUnit::Known(_)) && !self.measures(dimension)
    }

    /// Converts the values that are present, if the name has a unit.
    pub fn conversion(&self) -> Option<Conversion> {
        let NameUnit::Known(from) = NameUnit::of(&self.name) else { return None };
        let found = AnyUnit::find(&from)?;
        let values = self.values.iter().flatten().map(|&value| found.unit.to_si(value)).collect();
        Some(Conversion { from, to: found.si_symbol(), values })
    }

    fn unit_of(&self, dimension: Dimension) -> Option<Unit> {
        let spellings = match NameUnit::of(&self.name) {
            NameUnit::Known(spelling) => vec![spelling],
            NameUnit::Possible(spellings) => spellings,
            NameUnit::None | NameUnit::Unknown(_) => Vec::new(),
        };
        spellings.iter().find_map(|spelling| dimension.find_unit(spelling).ok())
    }

    pub(super) fn unknown_unit_note(&self) -> Option<String> {
        let name = excerpt(&self.name);
        match NameUnit::of(&self.name) {
            NameUnit::Unknown(unit) if ["C", "F", "R"].contains(&unit.as_str()) => Some(format!(
                "The {unit} of \"{name}\" was taken for a subscript, and the values as SI. If it is the unit, write (°{unit})."
            )),
            NameUnit::Unknown(unit) => Some(format!(
                "The unit \"{}\" of \"{name}\" is not known, so the values were taken as SI. If they are not, convert them.",
                excerpt(&unit)
            )),
            NameUnit::Known(unit) if !has_power_of_ten(&self.name.replace(&unit, "")) => None,
            _ => has_power_of_ten(&self.name).then(|| {
                format!(
                    "The factor in \"{name}\" was not applied. To apply it, put it before the unit, as in p (10^5 Pa)."
                )
            }),
        }
    }
}

/// Puts a name on one line, and shortens it if need be.
pub fn tidy_name(name: &str) -> String {
    let words =
        name.split(|letter: char| letter.is_whitespace() || letter.is_control()).filter(|word| !word.is_empty());
    let mut letters: Vec<char> = words.collect::<Vec<_>>().join(" ").chars().collect();
    if letters.len() > MAX_NAME_LETTERS {
        letters.splice(MAX_NAME_LETTERS / 2..letters.len() - MAX_NAME_LETTERS / 2 + 1, ['…']);
    }
    letters.into_iter().collect()
}
