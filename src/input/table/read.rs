//! From the rows of a table to its columns of numbers, with their names and units.

use std::path::Path;

use super::rows::{MAX_COLUMNS, Row, Separator, first_data_row, is_gap, is_number};
use crate::input::number::{DecimalMark, parse_with};
use crate::input::{Dimension, InputError, excerpt, read_text};

const MAX_FILE_BYTES: u64 = 16 << 20;
const MAX_LINES: usize = 250_000;
const MAX_VALUES: usize = 4_000_000;

#[derive(Clone, Debug, PartialEq)]
pub struct Table {
    /// The columns that hold numbers, of which there are at least two.
    pub columns: Vec<Column>,
    /// The notes say what was left out or assumed.
    pub notes: Vec<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Column {
    pub name: String,
    pub values: Vec<Option<f64>>,
}

impl Column {
    /// Converts the values to SI if the name ends with a unit of this dimension, as in `x (mm)`, `p [bar]` or `T / K`.
    pub fn si(&self, dimension: Dimension) -> Vec<Option<f64>> {
        let mut endings =
            self.name.match_indices(['(', '[', '/', ',', '_', ' ']).map(|(at, mark)| (mark, &self.name[at + 1..]));
        // A lone letter after a space or an underscore is a subscript, as in T_c.
        let unit = endings.find_map(|(mark, ending)| {
            dimension
                .find_unit(ending.trim_matches(['[', ']']))
                .ok()
                .filter(|_| ending.len() > 1 || !"_ ".contains(mark))
        });
        self.values.iter().map(|value| value.map(|value| unit.map_or(value, |unit| unit.to_si(value)))).collect()
    }
}

impl Table {
    pub fn read(path: &Path) -> Result<Self, InputError> {
        let text = read_text(path, MAX_FILE_BYTES)?;
        let mut table =
            Self::parse(&text.content).map_err(|error| InputError(format!("{}: {error}", path.display())))?;
        table.notes.extend(text.note);
        Ok(table)
    }

    pub(super) fn parse(text: &str) -> Result<Self, InputError> {
        if text.lines().filter(|line| !line.trim_matches([',', ';', '\t']).is_empty()).count() > MAX_LINES {
            return Err(InputError(format!("the limit is {MAX_LINES} rows; thin the data out")));
        }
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
            Ok(Column { name: with_unit_of_cells(name, &data, column)?, values })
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

/// Refuses a row of another length, because there is no telling which of its values is in which column.
fn check_widths(data: &[&Row], separator: Separator) -> Result<(), InputError> {
    let expected = data[0].fields.len();
    let is_misaligned = |row: &&&Row| match separator {
        Separator::Spaces => row.fields.len() != expected,
        Separator::Mark(_) => row.fields.iter().skip(expected).any(|field| is_number(field)),
    };
    data.iter().find(is_misaligned).map_or(Ok(()), |row| {
        Err(InputError(format!(
            "line {} has {} values, but line {} has {expected}; write NaN for a missing value, and no decimal comma \
             between commas",
            row.line,
            row.fields.len(),
            data[0].line
        )))
    })
}

/// Chooses one convention for the whole table, from the numbers that allow only one.
fn decimal_mark<'a>(
    fields: impl Iterator<Item = (usize, &'a str)>,
    separator: Separator,
) -> Result<DecimalMark, InputError> {
    let (mut point, mut comma, mut ambiguous) = (None, None, None);
    for (line, field) in fields {
        let seen = match (parse_with(field, DecimalMark::Point), parse_with(field, DecimalMark::Comma)) {
            (Some(_), None) => &mut point,
            (None, Some(_)) => &mut comma,
            (Some(one), Some(other)) if one != other && (field.contains(',') || separator == Separator::Mark(b';')) => {
                &mut ambiguous
            }
            _ => continue,
        };
        seen.get_or_insert_with(|| format!("\"{}\" in line {line}", excerpt(field)));
    }
    match (point, comma, ambiguous) {
        (Some(point), Some(comma), _) => {
            Err(InputError(format!("{point} has a decimal point, but {comma} has a decimal comma; use one")))
        }
        (None, None, Some(ambiguous)) => Err(InputError(format!(
            "{ambiguous} may have a decimal comma or point, or be grouped in thousands; save the numbers without \
             grouping, or with another count of decimals"
        ))),
        (_, Some(_), _) => Ok(DecimalMark::Comma),
        _ => Ok(DecimalMark::Point),
    }
}

fn value(line: usize, field: &str, mark: DecimalMark) -> Result<Option<f64>, InputError> {
    match parse_with(field, mark) {
        None if !is_gap(field) => Err(InputError(format!(
            "line {line}: \"{}\" is not a number; fix it, or begin the line with # to leave it out",
            excerpt(field)
        ))),
        value => Ok(value),
    }
}

/// Returns the names from the header above the data, with the units from a row between the two.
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

/// Units that stand beside the numbers move to the name, if they are all the same.
fn with_unit_of_cells(name: String, data: &[&Row], column: usize) -> Result<String, InputError> {
    let mut units = data
        .iter()
        .filter(|row| is_number(row.field(column)))
        .map(|row| (row.line, row.units.iter().find(|(own, _)| *own == column).map(|(_, unit)| unit)));
    let Some((first_line, first)) = units.next() else { return Ok(name) };
    match units.find(|(_, unit)| *unit != first) {
        Some((line, _)) => {
            Err(InputError(format!("lines {first_line} and {line} give \"{name}\" in different units; use one")))
        }
        None => Ok(first.map_or_else(|| name.clone(), |unit| format!("{name} ({unit})"))),
    }
}

fn is_unit(label: &str) -> bool {
    label.starts_with(['(', '[']) || is_gap(label) || Dimension::any_has_unit(label)
}
