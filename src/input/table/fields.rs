//! Splitting a line into its fields.
//!
//! A CSV parser takes all that follows an unclosed quote for one field, and so loses the rows below. Here a quote
//! opens a field only if another closes it; otherwise it is a letter like any other.

use super::cell::{Cell, is_number, is_spreadsheet_error};
use super::limits::MAX_COLUMNS;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Separator {
    Mark(char),
    /// A comma and a space, between numbers that have decimal commas.
    CommaSpace,
    /// Any run of spaces and tabs.
    Spaces,
}

const BLANKS: [char; 3] = [' ', '\t', '\u{3000}'];

pub struct Fields<'a> {
    rest: Option<&'a str>,
    separator: Separator,
}

impl Separator {
    /// Gives the fields without their quotes, and without a comment at the end of the line.
    pub fn fields(self, line: &str) -> Fields<'_> {
        Fields { rest: Some(line), separator: self }
    }

    /// Stops after one cell more than a table may have.
    pub fn cells(self, line: &str) -> impl Iterator<Item = Cell<'_>> {
        self.fields(line).take(MAX_COLUMNS + 1).map(Cell::of)
    }

    /// Counts the fields up to the last one that holds something.
    pub fn width(self, line: &str) -> usize {
        self.fields(line).zip(1..).filter(|(field, _)| !field.is_empty()).last().map_or(0, |(_, count)| count)
    }

    /// Returns where the first separator starts and ends.
    fn find(self, text: &str) -> Option<(usize, usize)> {
        let (start, found) = match self {
            Self::Mark(mark) => text.match_indices(mark).next(),
            Self::CommaSpace => {
                text.match_indices(',').find(|(at, _)| text[at + 1..].chars().next().is_none_or(char::is_whitespace))
            }
            Self::Spaces => text.match_indices(BLANKS).next(),
        }?;
        Some((start, start + found.len()))
    }

    fn without_padding(self, text: &str) -> &str {
        text.trim_start_matches(|letter| BLANKS.contains(&letter) && self != Self::Mark(letter))
    }

    fn ends_field(self, rest: &str) -> bool {
        let rest = if self == Self::Spaces { rest } else { self.without_padding(rest) };
        rest.chars().next().is_none_or(|next| match self {
            _ if next == '\n' => true,
            Self::Mark(mark) => next == mark,
            Self::CommaSpace => next == ',',
            Self::Spaces => BLANKS.contains(&next),
        })
    }

    /// A quote that stands alone in its field is a ditto mark.
    fn opens_quote(self, field: &str) -> bool {
        field.strip_prefix('"').is_some_and(|rest| !self.ends_field(rest))
    }

    /// Returns the place of the quote that closes the one at the start of `text`.
    pub fn closing_quote(self, text: &str) -> Option<usize> {
        let mut at = 1;
        loop {
            at += text[at..].find('"')?;
            if !text[at + 1..].starts_with('"') {
                return self.ends_field(&text[at + 1..]).then_some(at);
            }
            at += 2;
        }
    }

    /// Returns the place of a quote that opens a field, and that the line does not close.
    pub fn unclosed_quote(self, line: &str) -> Option<usize> {
        let mut fields = self.fields(line);
        loop {
            let rest = self.without_padding(fields.rest?);
            if self.opens_quote(rest) && self.closing_quote(rest).is_none() {
                return Some(line.len() - rest.len());
            }
            fields.next()?;
        }
    }
}

impl<'a> Iterator for Fields<'a> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        let separator = self.separator;
        let rest = separator.without_padding(self.rest.take()?);
        let closing = separator.opens_quote(rest).then(|| separator.closing_quote(rest)).flatten();
        let from = closing.unwrap_or(0);
        let next = separator.find(&rest[from..]).map(|(start, end)| (from + start, from + end));
        let field = rest[..next.map_or(rest.len(), |(start, _)| start)].trim();
        if separator == Separator::Spaces && (rest.is_empty() || starts_comment(field)) {
            return None;
        }
        if let Some((number, _)) = field.split_once('#')
            && number.ends_with(BLANKS)
            && is_number(number.trim_end())
        {
            return Some(number.trim_end());
        }
        self.rest = next.map(|(_, end)| &rest[end..]);
        Some(closing.map_or(field, |closing| rest[1..closing].trim()))
    }
}

fn starts_comment(word: &str) -> bool {
    word.starts_with('#') && !is_spreadsheet_error(word) && !word[1..].starts_with(char::is_numeric)
}
