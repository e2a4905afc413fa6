//! Telling a table's rows from its comments and other text.

use super::cell::{Cell, is_number, is_spreadsheet_error, starts_with_digit};
use super::fields::Separator;
use super::limits::{MAX_ROWS, check_size};
use super::notes::{LineNote, Notes};
use super::separator;
use crate::input::{InputError, excerpt};

/// The separator and the usual row are found from about this many lines, spread over the file.
const SAMPLE_LINES: usize = 300;
/// A spreadsheet has rows with these labels below its data.
const SUMMARIES: [&str; 12] =
    ["total", "totals", "sum", "mean", "average", "median", "std", "stdev", "summe", "mittelwert", "moyenne", "somme"];
const COMMENT_MARKS: [&str; 4] = ["#", "%", "!", "//"];

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Row,
    Comment,
    /// A title, a header or a remark.
    Text,
}

/// A line that holds something. It takes in the next ones if a quoted field runs on into them.
pub struct Line<'a> {
    pub number: usize,
    pub text: &'a str,
    pub kind: Kind,
    pub blanks_before: usize,
}

/// What most rows look like.
struct UsualRow {
    /// The number of columns before the first number.
    labels: usize,
    width: usize,
}

/// Returns what follows the mark of a comment.
pub fn comment(line: &str) -> Option<&str> {
    let line = line.trim_start();
    let mark = COMMENT_MARKS.into_iter().find(|mark| line.starts_with(mark))?;
    let first = line.split([',', ';', '|', ' ', '\t']).next().unwrap_or(line);
    (!is_spreadsheet_error(first)).then(|| line.trim_start_matches(mark))
}

pub fn split<'a>(text: &'a str, notes: &mut Notes<'a>) -> Result<(Separator, Vec<Line<'a>>), InputError> {
    let sample = sample(text);
    let declared = text.lines().next().and_then(separator::declared);
    let separator = declared.unwrap_or_else(|| separator::choose(&sample));
    let usual = UsualRow::of(&sample, separator);
    let mut lines = Vec::new();
    let (mut rest, mut number, mut blanks_before, mut rows, mut columns) = (text, 1, 0, 0, 0);
    while !rest.is_empty() {
        let text = next_line(rest, number, separator, notes)?;
        if is_blank(text, separator) || number == 1 && declared.is_some() {
            blanks_before += 1;
        } else if !is_rule(text) {
            let kind = usual.kind_of(text, separator);
            if kind == Kind::Row {
                (rows, columns) = (rows + 1, separator.width(text).max(columns));
                check_size(rows, columns)?;
            } else if lines.len() - rows == MAX_ROWS {
                return Err(InputError(format!("more than {MAX_ROWS} lines are no rows of numbers; remove them")));
            }
            check_not_matlab_display(text, number)?;
            lines.push(Line { number, text, kind, blanks_before: std::mem::take(&mut blanks_before) });
        }
        number += 1 + text.matches('\n').count();
        rest = rest.get(text.len() + 1..).unwrap_or("");
    }
    reclassify_by_neighbours(&mut lines, separator, &usual);
    Ok((separator, lines))
}

fn sample(text: &str) -> Vec<&str> {
    let with_digits = || text.lines().filter(|line| line.contains(char::is_numeric) && comment(line).is_none());
    with_digits().step_by(1 + with_digits().count() / SAMPLE_LINES).collect()
}

fn is_blank(line: &str, separator: Separator) -> bool {
    line.trim_matches(|letter: char| letter.is_whitespace() || ",;".contains(letter)).is_empty()
        || comment(line).is_none() && separator.fields(line).all(str::is_empty)
}

/// Headers are underlined in Markdown, by MATLAB and by hand.
fn is_rule(line: &str) -> bool {
    line.chars().all(|letter| "-=_*+|: \t".contains(letter))
        && ["---", "==", "__", "**"].iter().any(|run| line.contains(run))
}

/// Returns the line at the start of `rest`, with the further lines of any quoted field.
fn next_line<'a>(
    rest: &'a str,
    number: usize,
    separator: Separator,
    notes: &mut Notes<'a>,
) -> Result<&'a str, InputError> {
    let line_end = |from: usize| rest[from..].find('\n').map_or(rest.len(), |length| from + length);
    let (mut from, mut end, mut number) = (0, line_end(0), number);
    let is_comment = comment(&rest[..end]).is_some();
    while !is_comment
        && rest[from..end].contains('"')
        && let Some(opening) = separator.unclosed_quote(&rest[from..end]).map(|at| from + at)
    {
        let closing = separator.closing_quote(&rest[opening..]).map(|at| opening + at);
        let Some(closing) = closing.filter(|_| separator != Separator::Spaces) else {
            notes.add(LineNote::UnclosedQuote, number, &rest[..end]);
            break;
        };
        let inside = &rest[opening + 1..closing];
        let last = number + inside.matches('\n').count();
        if inside.lines().any(|line| separator.fields(line).nth(1).is_some() && separator.fields(line).any(is_number)) {
            return Err(InputError(format!(
                "line {number}: a quote is not closed until line {}, and what lies between looks like rows; close the \
                 quote in its own line, or remove it",
                last
            )));
        }
        let continued = (number..).zip(inside.lines()).skip(1);
        continued
            .filter(|(_, line)| starts_with_digit(line.trim()))
            .for_each(|(number, line)| notes.add(LineNote::InsideQuotes, number, line));
        (from, end, number) = (closing + 1, line_end(closing), last);
    }
    Ok(&rest[..end])
}

/// MATLAB's command window takes a common factor out of a matrix, and wraps its columns.
fn check_not_matlab_display(line: &str, number: usize) -> Result<(), InputError> {
    let line = line.trim();
    let is_factor = line.strip_suffix(" *").is_some_and(is_number);
    if is_factor || line.starts_with("Columns ") && line.contains(" through ") {
        return Err(InputError(format!(
            "line {number}: \"{}\" is from MATLAB's display of a matrix, which scales and wraps it; save the matrix \
             with writematrix",
            excerpt(line)
        )));
    }
    Ok(())
}

impl UsualRow {
    fn of(sample: &[&str], separator: Separator) -> Self {
        let with_numbers = |count| {
            sample.iter().filter(move |line| separator.cells(line).filter(|cell| cell.is_number()).count() >= count)
        };
        let rows = || with_numbers(if with_numbers(2).next().is_some() { 2 } else { 1 });
        let labels = |line: &&str| separator.cells(line).take_while(|cell| !cell.is_number()).count();
        let median = |mut counts: Vec<usize>| {
            counts.sort_unstable();
            counts.get(counts.len().saturating_sub(1) / 2).copied().unwrap_or(0)
        };
        Self {
            labels: median(rows().map(labels).collect()),
            width: median(rows().map(|line| separator.width(line)).collect()),
        }
    }

    /// A row has a value in its first column of numbers. With a typo there it is a row too, and will be refused.
    fn kind_of(&self, line: &str, separator: Separator) -> Kind {
        if comment(line).is_some() {
            return Kind::Comment;
        }
        let values = || separator.fields(line).skip(self.labels).map(|field| (field, Cell::of(field)));
        let is_row = match values().find(|(_, cell)| !matches!(cell, Cell::Empty | Cell::Gap)) {
            Some((field, Cell::Word)) => {
                (starts_with_digit(field.trim_start_matches(['(', '<', '>', '~', '≈'])) || is_spreadsheet_error(field))
                    && separator.width(line) == self.width
                    && values().any(|(_, cell)| cell.is_number())
            }
            Some(_) => true,
            None => values().any(|(_, cell)| cell == Cell::Gap) || separator.cells(line).any(Cell::is_number),
        };
        if is_row { Kind::Row } else { Kind::Text }
    }
}

fn reclassify_by_neighbours(lines: &mut [Line], separator: Separator, usual: &UsualRow) {
    for index in 0..lines.len() {
        let (line, next) = (&lines[index], lines.get(index + 1));
        let row_above = index > 0 && lines[index - 1].kind == Kind::Row && line.blanks_before == 0;
        let row_below = next.is_some_and(|next| next.kind == Kind::Row && next.blanks_before == 0);
        let is_inside = row_above && row_below;
        let has_usual_width = || separator.width(line.text) == usual.width;
        let starts_with_pair =
            || separator.cells(line.text).skip(usual.labels).take_while(|cell| *cell != Cell::Word).nth(1).is_some();
        lines[index].kind = match line.kind {
            // A word in place of a number is an error in a row, and not a remark between two rows.
            Kind::Text if is_inside && has_usual_width() && separator.cells(line.text).any(Cell::is_number) => {
                Kind::Row
            }
            // A count of points or a date may stand above the rows.
            Kind::Row if !is_inside && separator == Separator::Spaces && !has_usual_width() && !starts_with_pair() => {
                Kind::Text
            }
            Kind::Row if index == 0 && next.is_some_and(|next| is_header_of_numbers(line, next, separator)) => {
                Kind::Text
            }
            kind => kind,
        };
    }
    let is_summary = |line: &&mut Line| {
        let mut labels = separator.fields(line.text).take(usual.labels);
        labels.any(|label| SUMMARIES.iter().any(|word| word.eq_ignore_ascii_case(label.trim_end_matches(':'))))
    };
    let mut from_last = lines.iter_mut().rev().filter(|line| line.kind == Kind::Row).peekable();
    let summaries: Vec<_> = std::iter::from_fn(|| from_last.next_if(is_summary)).collect();
    if from_last.peek().is_some() {
        summaries.into_iter().for_each(|line| line.kind = Kind::Text);
    }
}

/// pandas numbers the columns that have no names, and WebPlotDigitizer's data sets may be named by numbers.
fn is_header_of_numbers(first: &Line, second: &Line, separator: Separator) -> bool {
    let fields: Vec<_> = separator.fields(first.text).collect();
    let counts_up = fields[1..].iter().zip(0..).all(|(field, index)| field.parse() == Ok(index));
    let names_pairs = fields.iter().skip(1).step_by(2).all(|field| field.is_empty());
    fields.len() > 1
        && (fields[0].is_empty() && fields.len() > 2 && counts_up && separator.fields(second.text).next() == Some("0")
            || names_pairs && second.kind == Kind::Text && separator.width(second.text) == fields.len())
}
