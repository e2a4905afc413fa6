//! Tables of measured data, as spreadsheets and instruments save them.

use std::path::Path;

use super::number::{DecimalMark, parse_with};
use super::{Dimension, InputError, excerpt, read_text};

const MAX_FILE_BYTES: u64 = 16 << 20;
const MAX_COLUMNS: usize = 256;
const MAX_VALUES: usize = 4_000_000;
/// The separator is chosen on this many lines.
const SAMPLE_LINES: usize = 300;
/// What programs write for a value that is missing.
const GAPS: [&str; 11] = ["", "nan", "na", "n/a", "#n/a", "#nv", "null", "none", "-", "--", "–"];

#[derive(Clone, Debug, PartialEq)]
pub struct Table {
    /// Those that hold numbers: at least two.
    pub columns: Vec<Column>,
    /// What was left out or assumed.
    pub notes: Vec<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Column {
    pub name: String,
    pub values: Vec<Option<f64>>,
}

impl Column {
    /// The values in SI, if the name ends with a unit of this dimension, as in `x (mm)`, `p [bar]`
    /// or `T / K`; else as they are.
    pub fn si(&self, dimension: Dimension) -> Vec<Option<f64>> {
        let endings = self.name.match_indices(['(', '[', '/', '_', ',', ' ']).map(|(at, _)| &self.name[at + 1..]);
        let unit = endings.map(|ending| ending.trim_end_matches(']')).find_map(|unit| dimension.find_unit(unit).ok());
        self.values.iter().map(|value| value.map(|value| unit.map_or(value, |unit| unit.to_si(value)))).collect()
    }
}

/// In the order of preference: the first ones occur inside fields most rarely.
#[derive(Clone, Copy, PartialEq)]
enum Separator {
    Mark(u8),
    Spaces,
}

const SEPARATORS: [Separator; 5] =
    [Separator::Mark(b'\t'), Separator::Mark(b';'), Separator::Mark(b'|'), Separator::Spaces, Separator::Mark(b',')];

struct Row {
    line: usize,
    fields: Vec<String>,
}

fn is_number(field: &str) -> bool {
    [DecimalMark::Point, DecimalMark::Comma].into_iter().any(|mark| parse_with(field, mark).is_some())
}

fn is_gap(field: &str) -> bool {
    GAPS.iter().any(|gap| gap.eq_ignore_ascii_case(field))
}

impl Row {
    fn numbers(&self) -> usize {
        self.fields.iter().filter(|field| is_number(field)).count()
    }

    fn field(&self, column: usize) -> &str {
        self.fields.get(column).map_or("", String::as_str)
    }

    fn is_comment(&self) -> bool {
        self.field(0).starts_with(['#', '%']) && !is_gap(self.field(0))
    }

    fn is_data(&self) -> bool {
        !self.is_comment() && self.numbers() >= 2
    }
}

impl Separator {
    /// The rows that hold something.
    fn rows(self, text: &str) -> Vec<Row> {
        let mut rows: Vec<Row> = match self {
            Self::Spaces => text.lines().zip(1..).map(|(text, line)| Row { line, fields: words(text) }).collect(),
            Self::Mark(mark) => {
                let mut reader = csv::ReaderBuilder::new();
                let reader = reader.has_headers(false).flexible(true).delimiter(mark).from_reader(text.as_bytes());
                let row = |record: csv::StringRecord| {
                    // The reader places a record before the blank lines that lead up to it.
                    let (line, byte) = record.position().map_or((0, 0), |at| (at.line() as usize, at.byte() as usize));
                    let line = line + text.bytes().skip(byte).take_while(|&byte| byte == b'\n').count();
                    let field = |field: &str| field.trim().trim_matches('"').trim().to_owned();
                    Row { line, fields: record.iter().take(MAX_COLUMNS + 1).map(field).collect() }
                };
                reader.into_records().filter_map(Result::ok).map(row).collect()
            }
        };
        rows.retain(|row| row.fields.iter().any(|field| !field.is_empty()));
        rows
    }

    /// The first one that splits about as many lines into numbers as any other does.
    fn of(text: &str) -> Self {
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

impl Table {
    pub fn read(path: &Path) -> Result<Self, InputError> {
        let text = read_text(path, MAX_FILE_BYTES)?;
        let mut table =
            Self::parse(&text.content).map_err(|error| InputError(format!("{}: {error}", path.display())))?;
        table.notes.extend(text.note);
        Ok(table)
    }

    fn parse(text: &str) -> Result<Self, InputError> {
        let separator = Separator::of(text);
        let rows = separator.rows(text);
        let no_table =
            || InputError("found no row with two numbers; a table needs a column each for x and y".to_owned());
        let first = first_data_row(&rows).ok_or_else(no_table)?;
        let last = rows.iter().rposition(Row::is_data).unwrap_or(first);
        let data: Vec<_> = rows[first..=last].iter().filter(|row| !row.is_comment()).collect();
        let width = data.iter().map(|row| row.fields.len()).max().unwrap_or(0);
        if width > MAX_COLUMNS || width * data.len() > MAX_VALUES {
            return Err(InputError(format!("the limits are {MAX_COLUMNS} columns and {MAX_VALUES} values")));
        }
        check_widths(&data, separator)?;
        let holds_numbers = |column: &usize| {
            let count = |test: fn(&str) -> bool| data.iter().filter(|row| test(row.field(*column))).count();
            2 * count(is_number) > data.len() - count(is_gap)
        };
        let numeric: Vec<_> = (0..width).filter(holds_numbers).collect();
        let fields = || data.iter().flat_map(|row| numeric.iter().map(|&column| (row.line, row.field(column))));
        let mark = decimal_mark(fields(), separator)?;
        let names = names(&rows[..first], &numeric, width, separator)?;
        let column = |(&column, name)| {
            let values = data.iter().map(|row| value(row.line, row.field(column), mark)).collect::<Result<_, _>>()?;
            Ok(Column { name, values })
        };
        let columns: Vec<_> = numeric.iter().zip(names).map(column).collect::<Result<_, _>>()?;
        let with_text =
            (0..width).filter(|column| !numeric.contains(column) && data.iter().any(|row| !is_gap(row.field(*column))));
        let mut notes: Vec<_> =
            with_text.map(|column| format!("Column {} holds text and was left out.", column + 1)).collect();
        if let Some(row) = rows[last + 1..].iter().find(|row| !row.is_comment()) {
            notes.push(format!("From line {} on there are no pairs of numbers, and the rest was left out.", row.line));
        }
        if columns.len() < 2 { Err(no_table()) } else { Ok(Self { columns, notes }) }
    }
}

/// A title may hold numbers too, as in "Run 12 at 300 K", but it has more words than the rows below.
fn first_data_row(rows: &[Row]) -> Option<usize> {
    let words = |row: &Row| row.fields.iter().filter(|field| !is_number(field) && !is_gap(field)).count();
    let mut counts: Vec<_> = rows.iter().filter(|row| row.is_data()).take(SAMPLE_LINES).map(words).collect();
    counts.sort_unstable();
    let usual = *counts.get(counts.len().saturating_sub(1) / 2)?;
    let first = rows.iter().position(|row| row.is_data() && words(row) <= usual)?;
    // Rows with a gap or a slip belong to the data, if they begin as the data do.
    let lead = rows[first].fields.iter().position(|field| is_number(field))?;
    let belongs = |row: &&Row| row.fields.len() == rows[first].fields.len() && is_number(row.field(lead));
    Some(first - rows[..first].iter().rev().take_while(belongs).count())
}

/// Between spaces or commas a row of another length has slipped, and nobody can tell which way.
fn check_widths(data: &[&Row], separator: Separator) -> Result<(), InputError> {
    let expected = data[0].fields.len();
    let slipped = |row: &&&Row| match separator {
        Separator::Spaces => row.fields.len() != expected,
        Separator::Mark(_) => row.fields.iter().skip(expected).any(|field| is_number(field)),
    };
    data.iter().find(slipped).map_or(Ok(()), |row| {
        Err(InputError(format!(
            "line {} has {} values, but line {} has {expected}; write NaN for a missing value, and no decimal comma \
             between commas",
            row.line,
            row.fields.len(),
            data[0].line
        )))
    })
}

/// One convention for the whole table, from the numbers that allow only one.
fn decimal_mark<'a>(
    fields: impl Iterator<Item = (usize, &'a str)>,
    separator: Separator,
) -> Result<DecimalMark, InputError> {
    let (mut point, mut comma, mut doubtful) = (None, None, None);
    for (line, field) in fields {
        let seen = match (parse_with(field, DecimalMark::Point), parse_with(field, DecimalMark::Comma)) {
            (Some(_), None) => &mut point,
            (None, Some(_)) => &mut comma,
            (Some(one), Some(other)) if one != other && (field.contains(',') || separator == Separator::Mark(b';')) => {
                &mut doubtful
            }
            _ => continue,
        };
        seen.get_or_insert_with(|| format!("\"{}\" in line {line}", excerpt(field)));
    }
    match (point, comma, doubtful) {
        (Some(point), Some(comma), _) => {
            Err(InputError(format!("{point} has a decimal point, but {comma} has a decimal comma; use one")))
        }
        (None, None, Some(doubtful)) => Err(InputError(format!(
            "{doubtful} may have a decimal comma or point, or be grouped in thousands; save the numbers without \
             grouping, or with another count of decimals"
        ))),
        (_, Some(_), _) => Ok(DecimalMark::Comma),
        _ => Ok(DecimalMark::Point),
    }
}

fn value(line: usize, field: &str, mark: DecimalMark) -> Result<Option<f64>, InputError> {
    match parse_with(field, mark) {
        None if !is_gap(field) => Err(InputError(format!(
            "line {line}: \"{}\" is not a number; mend it, or begin the line with # to leave it out",
            excerpt(field)
        ))),
        value => Ok(value),
    }
}

/// The names from the header above the data, with the units from a row between the two.
fn names(above: &[Row], numeric: &[usize], width: usize, separator: Separator) -> Result<Vec<String>, InputError> {
    let labels = |row: &Row| -> Vec<String> {
        let bare = row.fields.iter().map(|field| field.trim_start_matches('#').trim().to_owned());
        bare.filter(|field| separator != Separator::Spaces || !field.is_empty()).collect()
    };
    let is_header = |labels: &Vec<String>| match separator {
        Separator::Spaces => labels.len() == width,
        Separator::Mark(_) => labels.iter().filter(|label| !label.is_empty()).count() >= 2,
    };
    let mut headers = above.iter().rev().take(4).map(labels).filter(is_header);
    let (mut header, mut units) = (headers.next().unwrap_or_default(), Vec::new());
    if header.iter().all(|label| label.is_empty() || is_unit(label))
        && let Some(upper) = headers.next()
    {
        units = std::mem::replace(&mut header, upper);
    }
    if separator == Separator::Mark(b',') && !header.is_empty() && numeric.iter().any(|&column| column >= header.len())
    {
        return Err(InputError(format!(
            "the header has {} names, but the rows have {width} values; with decimal commas, separate the columns \
             by semicolons",
            header.len()
        )));
    }
    let name = |&column: &usize| {
        let given = |labels: &[String]| labels.get(column).map(|label| excerpt(label)).filter(|label| !is_gap(label));
        let name = given(&header).unwrap_or_else(|| format!("column {}", column + 1));
        given(&units).map_or(name.clone(), |unit| format!("{name} ({})", unit.trim_matches(['(', ')', '[', ']'])))
    };
    Ok(numeric.iter().map(name).collect())
}

fn is_unit(label: &str) -> bool {
    label.starts_with(['(', '[']) || is_gap(label) || Dimension::any_has_unit(label)
}

#[cfg(test)]
mod tests;
