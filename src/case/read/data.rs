//! Reading `[[data]]`.

use std::path::Path;
use std::sync::Arc;

use super::domain::vector;
use crate::analysis::{Along, Gauge, GaugeId};
use crate::case::check_data::check_field;
use crate::case::data_columns::{Coordinate, DataColumn, ErrorBars, UnitScale, measured_points};
use crate::case::{CaseError, DataSet, DataTarget, Result};
use crate::gas::Gas;
use crate::input::toml::entry::{Section, TomlEntry};
use crate::input::{Dimension, InputError, Table, parse_quantity, same_name, unknown};

/// Finds the table that a case names.
pub type ImportTable<'a> = &'a dyn Fn(&str) -> Result<Arc<Table>, InputError>;

const DATA_KEYS: &[&str] = &["label", "field", "along", "from_shock", "axes", "path", "points", "x", "y"];
const COORDINATE_KEYS: &[&str] = &["column", "scale", "offset", "error", "error_column"];

/// The numbers of one set, from a file or from the case itself.
enum Rows<'a> {
    File(Arc<Table>),
    Listed(Vec<Vec<TomlEntry<'a>>>),
}

/// `default_line` serves if the entry names none.
pub fn data_set(
    entry: &TomlEntry,
    gas: &Gas,
    gauges: &[Gauge],
    default_line: Option<Along>,
    import: ImportTable,
) -> Result<DataSet> {
    let section = entry.section(DATA_KEYS)?;
    section.exclusive("points", &["path"])?;
    let target = target(&section, gas, gauges, default_line)?;
    let (rows, name) = match section.get("points") {
        Some(points) => (Rows::Listed(points.list().iter().map(TomlEntry::list).collect()), "measured".to_owned()),
        None => {
            let path = section.required("path", "path = \"shot.csv\", or points = [[x, y], ..]")?;
            let written = path.text()?;
            let stem = Path::new(&written).file_stem().unwrap_or_default().to_string_lossy().into_owned();
            (Rows::File(import(&written).map_err(|error| path.error(error))?), stem)
        }
    };
    let mut last_column = 0;
    let [x, y] = target.dimensions(gas);
    let coordinates = [
        coordinate(&section, ("x", 0), x, &rows, &mut last_column)?,
        coordinate(&section, ("y", 1), y, &rows, &mut last_column)?,
    ];
    let points = measured_points(&coordinates);
    let mut notes: Vec<String> = coordinates.iter().filter_map(Coordinate::note).collect();
    match &rows {
        Rows::File(table) => notes.extend(table.notes.iter().cloned()),
        // A number too many is most often a decimal comma.
        Rows::Listed(rows) => {
            if let Some((index, row)) = rows.iter().enumerate().find(|(_, row)| row.len() > last_column + 1) {
                let message = format!(
                    "has {} numbers, of which {} are used; write no decimal comma, and name a column of errors as in \
                     y = {{ error_column = 3 }}",
                    row.len(),
                    last_column + 1
                );
                return Err(CaseError::new(section.path.key("points").index(index), message));
            }
        }
    }
    let rows = coordinates[0].column.values.len();
    if points.len() < rows {
        notes.push(format!("A gap in x or y leaves out {} of the {rows} rows.", rows - points.len()));
    }
    Ok(DataSet {
        label: section.optional("label", TomlEntry::text)?.unwrap_or(name),
        target,
        points: points.into(),
        notes,
    })
}

fn target(section: &Section, gas: &Gas, gauges: &[Gauge], default_line: Option<Along>) -> Result<DataTarget> {
    section.exclusive("axes", &["field", "along", "from_shock"])?;
    if let Some(axes) = section.get("axes") {
        let [x, y] = &axes.list()[..] else { return Err(axes.expected("the labels of the x axis and the y axis")) };
        return Ok(DataTarget::Axes([x.text()?, y.text()?]));
    }
    let entry = section.required("field", "the name of a CSV column, as in field = \"p\"")?;
    let field = entry.text()?;
    check_field(&entry.path, &field, gas)?;
    let along = match default_line.filter(|_| section.get("along").is_none()) {
        Some(line) => line,
        None => along(section.required("along", "along = \"stagnation-line\" or \"wall\"")?, gauges)?,
    };
    Ok(DataTarget::Field {
        field,
        along,
        from_shock: section.optional("from_shock", TomlEntry::flag)?.unwrap_or(false),
    })
}

/// The name of a gauge wins over that of a line.
pub fn along(entry: &TomlEntry, gauges: &[Gauge]) -> Result<Along> {
    if !entry.item.is_table_like() {
        let word = entry.text()?;
        if let Some(index) = gauges.iter().position(|gauge| same_name(&gauge.name, &word)) {
            return Ok(Along::Gauge(GaugeId(index)));
        }
        let named = entry.choice("line", &Along::NAMED, |(name, _)| name).map(|(_, along)| along);
        let tables = "{ from = [x, y], to = [x, y] }, { through = [x, y] }, the name of a [[gauge]]";
        return named.map_err(|error| entry.error(format!("{}, {tables}", error.message)));
    }
    let section = entry.section(&["from", "to", "through"])?;
    section.exclusive("through", &["from", "to"])?;
    if let Some(seed) = section.get("through") {
        return Ok(Along::Streamline(vector(seed, TomlEntry::length)?));
    }
    let end = |key| section.required(key, &format!("{key} = [0, 0.1]"))?.pair("[0, 0.1]", TomlEntry::length);
    Ok(Along::Probe([end("from")?, end("to")?]))
}

/// Reads the table `x` or `y`, and raises `last_column` to the columns that it uses.
fn coordinate(
    set: &Section,
    (key, default_column): (&str, usize),
    dimension: Dimension,
    rows: &Rows,
    last_column: &mut usize,
) -> Result<Coordinate> {
    let section = set.optional(key, |entry| entry.section(COORDINATE_KEYS))?;
    section.iter().try_for_each(|section| section.exclusive("error", &["error_column"]))?;
    let get = |key| section.as_ref().and_then(|section| section.get(key));
    let scale = get("scale").map(|entry| scale(entry, dimension)).transpose()?;
    // Under a scale a listed number is a multiple of that scale, and can have no unit of its own.
    let written_in = if scale.is_some() { Dimension::Number } else { dimension };
    let mut column = |index: usize, read: &dyn Fn(&TomlEntry) -> Result<f64>| {
        *last_column = index.max(*last_column);
        rows.column(set, index, dimension, read)
    };
    let index = get("column").map_or(Ok(default_column), |entry| rows.column_index(entry))?;
    let values = column(index, &|entry| entry.quantity(written_in))?;
    let error = match (get("error"), get("error_column")) {
        (Some(entry), _) => constant_error(entry, dimension)?,
        (_, Some(entry)) => ErrorBars::Column(column(rows.column_index(entry)?, &|entry| interval(entry, written_in))?),
        (None, None) => ErrorBars::None,
    };
    // A temperature that already has the zero of its unit takes its offset as a difference.
    let has_zero = scale.is_none_or(|scale| scale.zero != 0.0);
    let offset = |entry: &TomlEntry| if has_zero { interval(entry, dimension) } else { entry.quantity(dimension) };
    let coordinate = Coordinate { column: values, scale, offset: get("offset").map_or(Ok(0.0), offset)?, error };
    coordinate.check_unit(dimension).map_err(|reason| {
        CaseError::new(set.path.key(key), format!("{reason}, as in {key} = {{ column = 3 }}, or give a scale"))
    })?;
    Ok(coordinate)
}

/// Returns the SI value of 0 in the entry's unit, which only °C and °F make other than 0.
fn zero_of_unit(entry: &TomlEntry, dimension: Dimension) -> f64 {
    let text = entry.item.as_str().filter(|_| dimension == Dimension::Temperature).unwrap_or_default();
    let unit = text.trim_start_matches(|letter: char| letter.is_numeric() || "+-−.,eE/ ".contains(letter));
    parse_quantity(&format!("0 {unit}"), dimension).unwrap_or(0.0)
}

/// Reads the difference of two values, so that "5 °C" is 5 K.
fn interval(entry: &TomlEntry, dimension: Dimension) -> Result<f64> {
    Ok(entry.quantity(dimension)? - zero_of_unit(entry, dimension))
}

fn scale(entry: &TomlEntry, dimension: Dimension) -> Result<UnitScale> {
    match interval(entry, dimension)? {
        0.0 => Err(entry.error("cannot be 0; it is the value of 1 in the table")),
        factor => Ok(UnitScale { factor, zero: zero_of_unit(entry, dimension) }),
    }
}

fn constant_error(entry: &TomlEntry, dimension: Dimension) -> Result<ErrorBars> {
    let is_relative = entry.item.as_str().is_some_and(|text| text.trim_end().ends_with('%'));
    match if is_relative { entry.number()? } else { interval(entry, dimension)? } {
        ..0.0 => Err(entry.error("cannot be negative; it is half the length of the bar")),
        fraction if is_relative => Ok(ErrorBars::Relative(fraction)),
        error => Ok(ErrorBars::Constant(error)),
    }
}

impl Rows<'_> {
    /// Finds a column by its number, counted from 1, or by its heading with or without the unit.
    fn column_index(&self, entry: &TomlEntry) -> Result<usize> {
        let (names, count): (Vec<&str>, usize) = match self {
            Self::File(table) => (table.columns.iter().map(|column| &*column.name).collect(), table.columns.len()),
            Self::Listed(rows) => (Vec::new(), rows.iter().map(Vec::len).max().unwrap_or(0)),
        };
        let word = entry.text()?;
        match entry.count() {
            Ok(number) if (1..=count).contains(&number) => return Ok(number - 1),
            Err(_) if !names.is_empty() => {}
            _ => return Err(entry.expected(&format!("the number of a column, from 1 to {count}"))),
        }
        let stem = |name: &str| name.split(['(', '[']).next().unwrap_or(name).trim().to_owned();
        let tests: [&dyn Fn(&str) -> bool; 3] = [&|name| name == word, &|name| stem(name) == word, &|name| {
            same_name(name, &word) || same_name(&stem(name), &word)
        }];
        let mut matches = tests.iter().map(|test| (0..count).filter(|&index| test(names[index])).collect::<Vec<_>>());
        match matches.find(|found| !found.is_empty()).as_deref() {
            Some(&[index]) => Ok(index),
            Some(_) => Err(entry.error("more than one column has this name; give its number")),
            None => Err(entry.error(unknown("column", &word, &names))),
        }
    }

    fn column(
        &self,
        set: &Section,
        index: usize,
        dimension: Dimension,
        read: &dyn Fn(&TomlEntry) -> Result<f64>,
    ) -> Result<DataColumn> {
        let rows = match self {
            Self::File(table) => return Ok(DataColumn::of(table, index, dimension)),
            Self::Listed(rows) => rows,
        };
        let value = |(number, row): (usize, &Vec<TomlEntry>)| {
            let message = || format!("has no number in column {}; write points as [[x, y], [x, y]]", index + 1);
            let entry = row.get(index).ok_or_else(|| CaseError::new(set.path.key("points").index(number), message()));
            read(entry?).map(Some)
        };
        Ok(DataColumn::unnamed(rows.iter().enumerate().map(value).collect::<Result<_>>()?))
    }
}
