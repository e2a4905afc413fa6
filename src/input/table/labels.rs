//! Splitting a line of text into labels, and judging whether they are the names of columns or their units.

use super::cell::{is_number, starts_with_digit};
use super::column::tidy_name;
use super::lines::Kind;
use super::name_unit::{NameUnit, brackets, inside, is_closed, is_dimensionless};
use crate::input::units::AnyUnit;

/// A unit is sought in this much of a remark.
const MAX_REMARK_BYTES: usize = 2000;

/// Names of columns often have one of these words, and titles seldom do.
const QUANTITIES: [&str; 24] = [
    "time",
    "distance",
    "position",
    "height",
    "radius",
    "angle",
    "alpha",
    "theta",
    "phi",
    "pressure",
    "temperature",
    "temp",
    "density",
    "rho",
    "velocity",
    "speed",
    "mach",
    "fraction",
    "energy",
    "error",
    "err",
    "sigma",
    "value",
    "type",
];
const FUNCTION_WORDS: [&str; 14] =
    ["of", "the", "at", "from", "by", "and", "for", "with", "on", "to", "is", "are", "vs", "vs."];
const TITLE_WORDS: [&str; 6] = ["data", "results", "measurements", "fig.", "figure", "table"];

#[derive(Clone, Copy, PartialEq)]
pub enum Split {
    At(char),
    /// Two spaces or a tab.
    WideGaps,
    /// A unit in brackets stays with its name.
    Words,
    /// So does a unit without them.
    WordsWithUnits,
    /// A name has any number of words, and ends with its unit in brackets.
    AfterBrackets,
}

pub fn split(text: &str, how: Split) -> Vec<String> {
    let pieces = match how {
        Split::At(mark) => split_outside_quotes(text, |rest| rest.starts_with(mark)),
        Split::WideGaps => split_outside_quotes(text, |rest| rest.starts_with("  ") || rest.starts_with('\t')),
        _ => split_outside_quotes(text, |rest| rest.starts_with(char::is_whitespace)),
    };
    let mut labels: Vec<String> = Vec::new();
    for piece in pieces.into_iter().map(str::trim).filter(|piece| matches!(how, Split::At(_)) || !piece.is_empty()) {
        match labels.last_mut() {
            Some(last) if continues(last, piece, how) => *last += &format!(" {piece}"),
            _ => labels.push(piece.to_owned()),
        }
    }
    labels.iter().zip(1..).map(|(label, position)| unquoted(label, position)).collect()
}

fn continues(label: &str, word: &str, how: Split) -> bool {
    let is_bracketed_unit = word.starts_with(['(', '[']) && !label.ends_with([')', ']']) && !is_dimensionless(label);
    let is_bare_unit = || {
        word == "/"
            || label.ends_with(" /")
            || AnyUnit::find(word).is_some() && (label.ends_with(" in") || !label.contains(' '))
    };
    match how {
        Split::At(_) => false,
        Split::WideGaps | Split::Words => is_bracketed_unit,
        Split::WordsWithUnits => is_bracketed_unit || is_bare_unit(),
        Split::AfterBrackets => !label.ends_with([')', ']']),
    }
}

/// Brackets count as quotes, if they are closed.
fn split_outside_quotes(text: &str, is_separator: impl Fn(&str) -> bool) -> Vec<&str> {
    let groups = brackets(text);
    let group_at = |at| groups.binary_search_by_key(&at, |group| group.start).ok().map(|index| &groups[index]);
    let (mut pieces, mut start, mut skip_to) = (Vec::new(), 0, 0);
    for (at, letter) in text.char_indices() {
        if at < skip_to {
            continue;
        }
        let opens_quote =
            letter == '"' && (text[start..at].trim().is_empty() || at == skip_to) || letter == '\'' && at == start;
        if opens_quote && let Some(length) = text[at + 1..].find(letter) {
            skip_to = at + length + 2;
        } else if let Some(group) = group_at(at).filter(|group| is_closed(&text[(*group).clone()])) {
            skip_to = group.end;
        } else if is_separator(&text[at..]) {
            pieces.push(&text[start..at]);
            start = at + letter.len_utf8();
        }
    }
    pieces.push(&text[start..]);
    pieces
}

/// gnuplot's users number their columns, as in `1:x 2:p`.
fn unquoted(label: &str, position: usize) -> String {
    let label = label.strip_prefix(&format!("{position}:")).unwrap_or(label).trim();
    let quoted = [('"', '"'), ('\'', '\''), ('“', '”')]
        .into_iter()
        .find_map(|(open, close)| label.strip_prefix(open)?.strip_suffix(close));
    tidy_name(&quoted.unwrap_or(label.trim_start_matches('"')).replace("\"\"", "\""))
}

/// Is positive for a label that looks like a column's name, and negative for one that looks like prose or a setting.
pub fn evidence(label: &str) -> i32 {
    let stem = label[..brackets(label).first().map_or(label.len(), |first| first.start)].trim().to_lowercase();
    let words: Vec<_> = stem.split_whitespace().collect();
    let is_prose = words.iter().any(|word| FUNCTION_WORDS.contains(word) || TITLE_WORDS.contains(word));
    let is_symbol = words.len() == 1
        && !is_prose
        && (stem.chars().count() <= 2 || stem.contains(|letter: char| "/_".contains(letter) || letter.is_numeric()));
    let signs = [
        (NameUnit::of(label).is_known(), 3),
        (is_symbol && !starts_with_digit(label) || words.iter().any(|word| QUANTITIES.contains(word)), 1),
        (is_prose, -1),
        (words.iter().any(|word| is_number(word)), -1),
        (stem.contains(['=', ':']), -3),
        (words.len() > 5, -2),
    ];
    signs.into_iter().filter(|(holds, _)| *holds).map(|(_, weight)| weight).sum()
}

/// A phrase may have as many words as the table has columns, and still be no header.
pub fn are_words_of_a_phrase(labels: &[String]) -> bool {
    let is_unit = |label: &String| AnyUnit::find(label).is_some();
    let is_part = |label: &String| {
        label.ends_with([',', ';'])
            || label == "/"
            || label.starts_with('=')
            || label.split(' ').next().is_some_and(|first| FUNCTION_WORDS.contains(&first))
    };
    labels.iter().any(is_part)
        || labels.windows(3).any(|three| !is_unit(&three[0]) && three[1] == "in" && is_unit(&three[2]))
}

/// Most labels must be units. Outside comments half will do, if one is a symbol such as mm: K and "second" may
/// be something else.
pub fn are_units(labels: &[&str], kind: Kind) -> bool {
    let is_unit =
        |label: &str| label.starts_with(['(', '[']) || is_dimensionless(label) || AnyUnit::find(label).is_some();
    let units: Vec<_> = labels.iter().filter(|label| is_unit(label)).collect();
    let has_symbol = units.iter().any(|unit| (2..=4).contains(&unit.len()) || unit.contains(['/', '(', '[']));
    !labels.iter().any(|label| !is_unit(label) && NameUnit::of(label).is_known())
        && (2 * units.len() > labels.len() || 2 * units.len() == labels.len() && has_symbol && kind == Kind::Text)
}

/// Finds a unit that might be a column's, and not the unit of a number as in "at 300 K".
pub fn mentions_unit(text: &str) -> bool {
    let text = &text[..text.floor_char_boundary(MAX_REMARK_BYTES)];
    let is_unit = |word: &str| AnyUnit::find(word).is_some();
    let words: Vec<_> = text
        .split([' ', '\t', ',', ';', '|', '"'])
        .map(|word| word.trim_end_matches(['.', ':']))
        .filter(|word| !word.is_empty())
        .collect();
    let may_be_unit = |word: &str| {
        is_unit(word) || word.len() > 1 && word.starts_with(char::is_lowercase) && !word.contains([' ', ',', '='])
    };
    let has_bracketed_unit = brackets(text).into_iter().any(|group| may_be_unit(inside(&text[group])));
    // Words such as "second" and "in" are mostly no units.
    let is_symbol =
        |word: &str| (word.len() <= 4 || word.contains('/')) && NameUnit::of(&format!("x {word}")).is_known();
    let names_unit = |pair: &[&str]| {
        !starts_with_digit(pair[0])
            && (is_symbol(pair[1])
                || ["in", "="].contains(&pair[0]) && is_unit(pair[1])
                || pair[0] == "/" && may_be_unit(pair[1]))
    };
    has_bracketed_unit
        || words.windows(2).any(names_unit)
        || words.first().is_some_and(|first| is_symbol(first))
        || words.iter().any(|word| {
            word.eq_ignore_ascii_case("units")
                || !starts_with_digit(word) && !is_unit(word) && NameUnit::of(word).is_known()
        })
}
