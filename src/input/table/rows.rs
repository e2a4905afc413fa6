//! Splitting a table's text into rows and fields.

use crate::input::number::{DecimalMark, parse_with};
use crate::input::{Dimension, to_halfwidth};

pub const MAX_COLUMNS: usize = 256;
/// The separator is chosen on this many lines.
const SAMPLE_LINES: usize = 300;
/// Programs write one of these for a missing value.
const GAPS: [&str; 11] = ["", "nan", "na", "n/a", "#n/a", "#nv", "null", "none", "-", "--", "–"];

/// The separators are tried in the order of [`SEPARATORS`], whose first ones occur inside fields most rarely.
#[derive(Clone, Copy, PartialEq)]
pub enum Separator {
    Mark(u8),
    Spaces,
}

const SEPARATORS: [Separator; 5] =
    [Separator::Mark(b'\t'), Separator::Mark(b';'), Separator::Mark(b'|'), Separator::Spaces, Separator::Mark(b',')];

pub struct Row {
    pub line: usize,
    pub fields: Vec<String>,
    /// The columns whose number came with a unit, as in `2.5 mm`.
    pub units: Vec<(usize, String)>,
}

pub fn is_number(field: &str) -> bool {
    [DecimalMark::Point, DecimalMark::Comma].into_iter().any(|mark| parse_with(field, mark).is_some())
}

pub fn is_gap(field: &str) -> bool {
    GAPS.iter().any(|gap| gap.eq_ignore_ascii_case(field))
}

impl Row {
    fn new(line: usize, mut fields: Vec<String>) -> Self {
        let mut units = Vec::new();
        for (column, field) in fields.iter_mut().enumerate() {
            *field = field.chars().map(to_halfwidth).collect();
            if is_number(field) {
                continue;
            }
            let start =
                field.match_indices(|letter: char| !letter.is_numeric()).map(|(at, _)| at).take(20).find(|&at| {
                    field[..at].ends_with(char::is_numeric)
                        && is_number(&field[..at])
                        && Dimension::any_has_unit(&field[at..])
                });
            if let Some(start) = start {
                units.push((column, field.split_off(start).trim().to_owned()));
            }
        }
        Self { line, fields, units }
    }

    fn numbers(&self) -> usize {
        self.fields.iter().filter(|field| is_number(field)).count()
    }

    pub fn field(&self, column: usize) -> &str {
        self.fields.get(column).map_or("", String::as_str)
    }

    pub fn is_comment(&self) -> bool {
        // Spreadsheets write errors as #DIV/0! and #NAME?.
        let first = self.field(0);
        first.starts_with(['#', '%']) && !is_gap(first) && (first.contains(' ') || !first.ends_with(['!', '?']))
    }

    pub fn is_data(&self) -> bool {
        !self.is_comment() && self.numbers() >= 2
    }
}

impl Separator {
    /// Returns the rows that hold something.
    pub fn rows(self, text: &str) -> Vec<Row> {
        let rows: Box<dyn Iterator<Item = Row>> = match self {
            Self::Spaces => Box::new(text.lines().zip(1..).map(|(text, line)| Row::new(line, words(text)))),
            Self::Mark(mark) => {
                let mut reader = csv::ReaderBuilder::new();
                let reader = reader.has_headers(false).flexible(true).delimiter(mark).from_reader(text.as_bytes());
                let row = |record: csv::StringRecord| {
                    // The reader places a record before the blank lines that lead up to it.
                    let (line, byte) = record.position().map_or((0, 0), |at| (at.line() as usize, at.byte() as usize));
                    let line = line + text.bytes().skip(byte).take_while(|&byte| byte == b'\n').count();
                    let field = |field: &str| field.trim().trim_matches('"').trim().to_owned();
                    Row::new(line, record.iter().take(MAX_COLUMNS + 1).map(field).collect())
                };
                Box::new(reader.into_records().filter_map(Result::ok).map(row))
            }
        };
        rows.filter(|row| row.fields.iter().any(|field| !field.is_empty())).collect()
    }

    /// Chooses the first separator that splits about as many lines into numbers as any other does.
    pub fn of(text: &str) -> Self {
        let sample: String =
            text.split_inclusive('\n').filter(|line| !line.trim().is_empty()).take(SAMPLE_LINES).collect();
        let score = |separator: Self| {
            // `1, 2, 3` is split by its commas.
            let is_whole =
                |row: &&Row| separator != Self::Spaces || !row.fields.iter().any(|field| field.ends_with(','));
            separator.rows(&sample).iter().filter(is_whole).filter(|row| row.is_data()).count()
        };
        let scores = SEPARATORS.map(score);
        let best = scores.into_iter().max().unwrap_or(0);
        SEPARATORS.into_iter().zip(scores).find(|(_, score)| 2 * score > best).map_or(Self::Spaces, |(found, _)| found)
    }
}

/// Splits at spaces, but keeps a quoted name whole, and a unit in brackets with its name.
fn words(line: &str) -> Vec<String> {
    let mut words: Vec<String> = Vec::new();
    for word in line.split([' ', '\t']).filter(|word| !word.is_empty()).take(4 * MAX_COLUMNS) {
        let is_open = |last: &str| {
            last.matches('"').count() % 2 == 1 || last.matches(['(', '[']).count() > last.matches([')', ']']).count()
        };
        match words.last_mut() {
            Some(last) if is_open(last) || (word.starts_with(['(', '[']) && !last.ends_with([')', ']'])) => {
                *last += &format!(" {word}")
            }
            _ => words.push(word.to_owned()),
        }
    }
    words.iter().map(|word| word.trim_matches('"').to_owned()).collect()
}

/// Finds where the data start. A title may hold numbers too, as in "Run 12 at 300 K", but it has more words than the
/// rows below.
pub fn first_data_row(rows: &[Row]) -> Option<usize> {
    let words = |row: &Row| row.fields.iter().filter(|field| !is_number(field) && !is_gap(field)).count();
    let mut counts: Vec<_> = rows.iter().filter(|row| row.is_data()).take(SAMPLE_LINES).map(words).collect();
    counts.sort_unstable();
    let usual = *counts.get(counts.len().saturating_sub(1) / 2)?;
    let first = rows.iter().position(|row| row.is_data() && words(row) <= usual)?;
    // A row with a gap or a typo belongs to the data too, and must not pass for their header.
    let belongs = |row: &&Row| row.fields.len() == rows[first].fields.len() && !row.is_comment() && row.numbers() > 0;
    Some(first - rows[..first].iter().rev().take_while(belongs).count())
}
