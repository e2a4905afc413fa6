//! What one field of a table holds.

use crate::input::number::{DecimalMark, parse_with};
use crate::input::units::AnyUnit;

/// Programs write one of these for a missing value. Those with # are #N/A in the languages of spreadsheets.
const GAPS: [&str; 27] = [
    "nan",
    "nan(ind)",
    "1.#qnan",
    "1.#ind",
    "na",
    "<na>",
    "n/a",
    "n.a.",
    "null",
    "none",
    "missing",
    "<missing>",
    "?",
    ".",
    "...",
    "…",
    "-",
    "--",
    "---",
    "–",
    "—",
    "#n/a",
    "#nv",
    "#n/d",
    "#n/b",
    "#i/t",
    "#Н/Д",
];
const INFINITIES: [&str; 4] = ["inf", "infinity", "1.#inf", "∞"];
/// A spreadsheet doubles a quote inside a field. U+3003 is the East Asian ditto mark.
const DITTO_MARKS: [&str; 8] = ["\"", "\"\"", "''", "\u{3003}", "”", "“", "„", "-\"-"];
const MAX_NUMBER_BYTES: usize = 400;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cell<'a> {
    Empty,
    Gap,
    Infinite,
    /// A ditto mark stands for the value above it.
    Ditto,
    /// The unit is empty unless it stands beside the number, as in `2.5 mm`.
    Number {
        digits: &'a str,
        unit: &'a str,
    },
    Word,
}

impl<'a> Cell<'a> {
    pub fn of(field: &'a str) -> Self {
        let is_among = |words: &[&str]| {
            let unsigned = field.strip_prefix(['-', '+']).unwrap_or(field);
            words.iter().any(|word| word.eq_ignore_ascii_case(field) || word.eq_ignore_ascii_case(unsigned))
        };
        match field {
            "" => Self::Empty,
            _ if is_number(field) => Self::Number { digits: field, unit: "" },
            _ if is_among(&GAPS) => Self::Gap,
            _ if is_among(&INFINITIES) => Self::Infinite,
            _ if DITTO_MARKS.contains(&field) => Self::Ditto,
            _ => Self::with_unit(field).unwrap_or(Self::Word),
        }
    }

    fn with_unit(field: &'a str) -> Option<Self> {
        let starts_unit = |letter: char| letter.is_alphabetic() || "°%℃℉".contains(letter);
        let starts = Some(field).filter(|field| starts_with_digit(field))?.match_indices(starts_unit);
        // The first letter may be the e of an exponent, or the x of a power of ten.
        let mut splits = starts.take(2).map(|(at, _)| (field[..at].trim_end(), &field[at..]));
        let (digits, unit) = splits.find(|(digits, unit)| is_number(digits) && AnyUnit::find(unit).is_some())?;
        Some(Self::Number { digits, unit })
    }

    pub fn is_number(self) -> bool {
        matches!(self, Self::Number { .. })
    }
}

pub fn is_number(field: &str) -> bool {
    field.len() <= MAX_NUMBER_BYTES
        && starts_with_digit(field)
        && [DecimalMark::Point, DecimalMark::Comma].into_iter().any(|mark| parse_with(field, mark).is_some())
}

/// Signs and a decimal mark may come before the digit.
pub fn starts_with_digit(field: &str) -> bool {
    field.trim_start_matches(['-', '+', '−', '–', '－', '＋', '.', ',', '．']).starts_with(char::is_numeric)
}

/// Spreadsheets write errors as #DIV/0! and #NAME?.
pub fn is_spreadsheet_error(field: &str) -> bool {
    field.starts_with('#') && !field.contains(' ') && (field.ends_with(['!', '?']) || Cell::of(field) == Cell::Gap)
}
