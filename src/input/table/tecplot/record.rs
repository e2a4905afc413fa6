//! The records of a Tecplot file, each of which begins with a keyword.

use crate::input::table::cell::{Cell, is_number, starts_with_digit};
use crate::input::table::column::tidy_name;
use crate::input::table::labels::{self, Split};
use crate::input::table::lines::comment;

#[derive(Clone, Copy, PartialEq)]
pub enum Keyword {
    Variables,
    Zone,
    /// A title or auxiliary data.
    Information,
    /// A text or a shape that is drawn over the plot.
    Annotation,
}

impl Keyword {
    /// Returns the keyword that a line begins with, and the rest of the line.
    pub fn of(line: &str) -> Option<(Self, &str)> {
        let (word, rest) = line.split_at(line.find(|letter: char| !letter.is_ascii_alphabetic()).unwrap_or(line.len()));
        let is_any = |names: &[&str]| names.iter().any(|name| name.eq_ignore_ascii_case(word));
        match rest.trim_start().strip_prefix('=') {
            Some(names) if is_any(&["variables", "variable"]) => Some((Self::Variables, names)),
            _ if is_any(&["zone"]) && !rest.starts_with(['_', '=']) => Some((Self::Zone, rest)),
            _ if is_any(&["title", "filetype", "datasetauxdata", "varauxdata", "auxdata"]) => {
                Some((Self::Information, rest))
            }
            _ if is_any(&["text", "geometry", "customlabels"]) => Some((Self::Annotation, rest)),
            _ => None,
        }
    }
}

/// Gives the lines that hold something, with their numbers.
pub fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    (1..).zip(text.lines().map(str::trim)).filter(|(_, line)| !line.is_empty() && comment(line).is_none())
}

pub fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split([' ', '\t', ',']).filter(|word| !word.is_empty())
}

pub fn holds_values(line: &str) -> bool {
    words(line)
        .next()
        .is_some_and(|first| starts_with_digit(first) || matches!(Cell::of(first), Cell::Gap | Cell::Infinite))
}

/// A column may be called "zone" too, but then no setting follows it.
pub fn is_tecplot(text: &str) -> bool {
    lines(text).take_while(|(_, line)| !holds_values(line)).take(1000).any(|(_, line)| match Keyword::of(line) {
        Some((Keyword::Variables, names)) => !is_number(names.trim()),
        Some((Keyword::Zone, settings)) => settings.contains('='),
        _ => false,
    })
}

/// Names are set off by commas, spaces or both. Without quotes, commas let a name have spaces.
pub fn variable_names(line: &str) -> Vec<String> {
    let quote = ['"', '\'']
        .into_iter()
        .find(|&quote| line.contains(quote) && (quote == '"' || line.trim_start().starts_with(quote)));
    let Some(quote) = quote else { return unquoted_names(line) };
    let names =
        |(index, part): (usize, &str)| if index % 2 == 1 { vec![tidy_name(part)] } else { unquoted_names(part) };
    line.replace("\\\"", "”").split(quote).enumerate().flat_map(names).collect()
}

fn unquoted_names(text: &str) -> Vec<String> {
    let between_commas = labels::split(text, Split::At(','));
    let names = if between_commas.len() > 1 { between_commas } else { labels::split(text, Split::Words) };
    names.into_iter().filter(|name| !name.is_empty()).collect()
}

/// Returns the value of `KEY=` among a zone's settings, if it is there and not inside quotes.
pub fn setting<'a>(settings: &'a str, keys: &[&str]) -> Option<&'a str> {
    let mut unquoted = settings.split('"').step_by(2);
    unquoted.find_map(|part| {
        part.match_indices('=').find_map(|(at, _)| {
            let key = part[..at].trim_end().rsplit([' ', '\t', ',', '=']).next()?;
            keys.iter()
                .any(|wanted| wanted.eq_ignore_ascii_case(key))
                .then(|| words(&part[at + 1..]).next().unwrap_or(""))
        })
    })
}
