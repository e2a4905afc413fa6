//! The unit in a column's name: `x (mm)`, `p [bar]`, `T / K`, `x, mm`, `x in mm` or `u_km_per_s`.

use std::ops::Range;

use crate::input::Dimension;
use crate::input::compound_unit::MAX_UNIT_BYTES;
use crate::input::units::AnyUnit;

const OPENING: [char; 3] = ['(', '[', '（'];
const CLOSING: [char; 3] = [')', ']', '）'];
/// The unit is sought in this many brackets, from the name's end.
const MAX_BRACKETS: usize = 4;
const DIMENSIONLESS: [&str; 10] = ["", "-", "--", "–", "—", "1", "none", "dimensionless", "nondimensional", "unitless"];
/// These units are usual subscripts too, as in p_in and T_min.
const SUBSCRIPTS: [&str; 4] = ["in", "min", "rad", "ps"];
/// These are surely units, but have no value in SI without the ambient pressure or a calibration.
const NOT_CONVERTIBLE: [&str; 6] = ["psig", "barg", "kpag", "mv", "volts", "counts"];

#[derive(Debug, PartialEq)]
pub enum NameUnit {
    None,
    Known(String),
    /// The ending is a unit only if it suits the quantity: the C of x/C is a chord, and that of T/C is not.
    Possible(Vec<String>),
    Unknown(String),
}

impl NameUnit {
    pub fn of(name: &str) -> Self {
        let groups = brackets(name);
        let stem = &name[..groups.first().map_or(name.len(), |first| first.start)];
        // A bracket after a slash may be a part of the unit, as in J/(kg K).
        if stem.ends_with('/')
            && let known @ Self::Known(_) = Self::at_end(name)
        {
            return known;
        }
        let contents = || groups.iter().rev().take(MAX_BRACKETS).map(|group| inside(&name[group.clone()]));
        let bracketed = contents().map(|content| match AnyUnit::find(content) {
            Some(_) => Self::Known(content.to_owned()),
            None if content.contains(", ") || content.starts_with("in ") => Self::at_end(content),
            None => Self::None,
        });
        let tail = groups.last().map(|last| Self::at_end(&format!("_{}", &name[last.end..])));
        let known = bracketed.chain(tail).find(|unit| matches!(unit, Self::Known(_)));
        let unknown = contents().find(|content| !is_dimensionless(content) && !content.contains('='));
        match (known.unwrap_or_else(|| Self::at_end(stem)), unknown) {
            (Self::None | Self::Possible(_), Some(unknown)) => Self::Unknown(unknown.to_owned()),
            (unit, _) => unit,
        }
    }

    pub fn is_known(&self) -> bool {
        matches!(self, Self::Known(_))
    }

    /// Tries the endings of a name, the longest first.
    fn at_end(name: &str) -> Self {
        // MATLAB and R turn the brackets of a name into underscores and points.
        let name = name.trim().trim_end_matches(['_', '.']);
        // A column may be headed by its unit alone.
        let mut possible = Vec::from_iter(
            (name.len() > 1 && is_one_unit(name) && AnyUnit::find(name).is_some()).then(|| name.to_owned()),
        );
        let mut unknown = None;
        for (at, mark) in name
            .match_indices([',', '/', '_', ' ', '.', '-'])
            .filter(|(at, _)| *at > 0 && name.len() - at <= MAX_UNIT_BYTES)
        {
            let (stem, ending) = (&name[..at], name[at + 1..].trim_start());
            let is_set_off = mark == ","
                || mark == "/" && stem.ends_with(' ')
                || mark == " " && (stem == "in" || stem.ends_with(" in"));
            let spelled = ending.replace("_per_", "/").replace('_', if ending.contains('-') { " " } else { "/" });
            let is_letter = ending.len() == 1 && ending != "%";
            match AnyUnit::find(&spelled) {
                None if is_set_off && !is_dimensionless(ending)
                    || NOT_CONVERTIBLE.contains(&ending.to_lowercase().as_str()) =>
                {
                    unknown = Some(ending);
                }
                None => {}
                Some(_) if is_set_off => return Self::Known(spelled),
                Some(_)
                    if is_letter
                        && mark == "/"
                        && ["m", "s", "K"].contains(&ending)
                        && unknown.is_none()
                        && possible.is_empty() =>
                {
                    return Self::Known(spelled);
                }
                Some(_) if is_letter && mark == "/" => possible.push(spelled),
                // A lone letter is a subscript, as in T_c, but after a temperature it deserves a note.
                Some(_) if is_letter && ["C", "F", "R"].contains(&ending) && stem.starts_with(['T', 't']) => {
                    unknown = Some(ending)
                }
                Some(_) if is_letter || mark == "_" && stem.contains('/') || !is_one_unit(ending) => {}
                Some(found) if is_surely_a_unit(&found, &spelled) => return Self::Known(spelled),
                Some(_) => possible.push(spelled),
            }
        }
        match unknown {
            Some(ending) => Self::Unknown(ending.to_owned()),
            None if possible.is_empty() => Self::None,
            None => Self::Possible(possible),
        }
    }
}

/// The ending "c m" of `x_c m` is a subscript and a unit, and not cm.
fn is_one_unit(ending: &str) -> bool {
    let first = ending.split(' ').next().unwrap_or(ending);
    first == ending
        || first.contains(['/', '°'])
        || first == "deg"
        || ending.ends_with(" Hg")
        || ending.contains(['-', '⁻'])
}

/// The N2 of Y_N2 is no square of a newton.
fn is_surely_a_unit(found: &AnyUnit, spelled: &str) -> bool {
    match found.dimension {
        Some(Dimension::Number) => !spelled.contains('/'),
        Some(_) => !SUBSCRIPTS.contains(&spelled.to_lowercase().as_str()),
        None => {
            spelled.starts_with("cm") && spelled.contains(['-', '⁻']) || spelled.contains('W') && spelled.contains('/')
        }
    }
}

pub fn is_dimensionless(unit: &str) -> bool {
    DIMENSIONLESS.iter().any(|word| word.eq_ignore_ascii_case(unit))
}

/// A factor such as the one in `p × 10^3` may mean that the values were multiplied by it, or must be.
pub fn has_power_of_ten(name: &str) -> bool {
    let name = name.to_lowercase().replace(' ', "").replace(['×', '·'], "*");
    let is_raised = |(at, _): (usize, &str)| name[at + 2..].starts_with(|next| "^⁻¹²³⁴⁵⁶⁷⁸⁹".contains(next));
    name.match_indices("10").any(is_raised)
        || ["10**", "*10", "x100", "*1e", "x1e", "/1e", "/100"].iter().any(|factor| name.contains(factor))
}

/// Returns the outermost brackets. One that is not closed runs to the end.
pub fn brackets(text: &str) -> Vec<Range<usize>> {
    let (mut groups, mut depth) = (Vec::<Range<usize>>::new(), 0_usize);
    for (at, letter) in text.char_indices() {
        if OPENING.contains(&letter) {
            groups.extend((depth == 0).then_some(at..text.len()));
            depth += 1;
        } else if let Some(group) = groups.last_mut().filter(|_| depth > 0 && CLOSING.contains(&letter)) {
            depth -= 1;
            group.end = if depth == 0 { at + letter.len_utf8() } else { text.len() };
        }
    }
    groups
}

/// Removes one pair of brackets around a text.
pub fn inside(text: &str) -> &str {
    text.strip_prefix(OPENING).map_or(text, |rest| rest.strip_suffix(CLOSING).unwrap_or(rest)).trim()
}

pub fn is_closed(group: &str) -> bool {
    group.matches(OPENING).count() == group.matches(CLOSING).count()
}
