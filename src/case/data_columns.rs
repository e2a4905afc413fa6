//! From the columns of a table to measured points in SI units: value = offset + scale × number.

use super::data::MEASURED_DIMENSIONS;
use crate::analysis::MeasuredPoint;
use crate::input::{Dimension, Table, excerpt, parse_quantity};

/// The numbers of one column, as they were written.
pub struct DataColumn {
    pub name: String,
    pub values: Vec<Option<f64>>,
    /// The unit in the heading.
    unit: Option<UnitScale>,
}

/// A number in this unit is `zero + factor × number` in SI units.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct UnitScale {
    pub factor: f64,
    pub zero: f64,
}

impl UnitScale {
    const SI: Self = Self { factor: 1.0, zero: 0.0 };
}

#[derive(Default)]
pub enum ErrorBars {
    #[default]
    None,
    /// Every point has this half width, in SI units.
    Constant(f64),
    /// The half width is this fraction of the value.
    Relative(f64),
    Column(DataColumn),
}

/// How one coordinate of the points comes from the table.
pub struct Coordinate {
    pub column: DataColumn,
    /// A scale takes the place of the unit in the heading.
    pub scale: Option<UnitScale>,
    pub offset: f64,
    pub error: ErrorBars,
}

impl DataColumn {
    pub fn unnamed(values: Vec<Option<f64>>) -> Self {
        Self { name: String::new(), values, unit: None }
    }

    pub fn of(table: &Table, index: usize, dimension: Dimension) -> Self {
        let column = &table.columns[index];
        let mut samples = column.clone();
        samples.values = vec![Some(0.0), Some(1.0)];
        let converted: Vec<f64> = samples.si(dimension).into_iter().flatten().collect();
        let unit = UnitScale { factor: converted[1] - converted[0], zero: converted[0] };
        let is_stated = unit != UnitScale::SI || heading_measures(&column.name, dimension);
        Self { name: column.name.clone(), values: column.values.clone(), unit: is_stated.then_some(unit) }
    }
}

/// Returns the text in the brackets that end a heading, as in `x (mm)` and `p [bar]`.
fn bracketed(heading: &str) -> Option<&str> {
    let (_, unit) = heading.strip_suffix([')', ']'])?.split_once(['(', '['])?;
    unit.contains(|letter: char| letter.is_alphabetic() || letter == '%').then_some(unit)
}

fn heading_measures(heading: &str, dimension: Dimension) -> bool {
    bracketed(heading).is_some_and(|unit| parse_quantity(&format!("1 {unit}"), dimension).is_ok())
}

impl Coordinate {
    pub fn new(column: DataColumn) -> Self {
        Self { column, scale: None, offset: 0.0, error: ErrorBars::None }
    }

    /// Refuses a column whose heading has a unit of another kind than the axis has.
    pub fn check_unit(&self, dimension: Dimension) -> Result<(), String> {
        let DataColumn { name, unit, .. } = &self.column;
        let is_foreign = MEASURED_DIMENSIONS.into_iter().any(|other| heading_measures(name, other));
        if self.scale.is_some() || unit.is_some() || !is_foreign {
            return Ok(());
        }
        let wanted = if dimension == Dimension::Number { "a pure number" } else { dimension.unit() };
        Err(format!("the column \"{}\" cannot be converted to {wanted}; choose another column", excerpt(name)))
    }

    /// Says so if a heading seems to give a unit that was not applied.
    pub fn note(&self) -> Option<String> {
        let name = excerpt(&self.column.name);
        match (self.scale, self.column.unit) {
            (Some(scale), Some(unit)) if unit != UnitScale::SI && (scale.factor / unit.factor).abs() != 1.0 => {
                Some(format!("The scale takes the place of the unit in \"{name}\"."))
            }
            (None, None) if bracketed(&name).is_some() => {
                Some(format!("\"{name}\" names no known unit, so its numbers are taken as SI; a scale converts them."))
            }
            _ => None,
        }
    }

    /// Returns the value in one row, and its error. An error column with no unit has that of the values.
    fn read(&self, row: usize) -> Option<[f64; 2]> {
        let UnitScale { factor, zero } = self.scale.or(self.column.unit).unwrap_or(UnitScale::SI);
        let measured = zero + times(factor, self.column.values[row]?);
        let error = match &self.error {
            ErrorBars::None => 0.0,
            ErrorBars::Constant(error) => *error,
            ErrorBars::Relative(fraction) => fraction * measured,
            ErrorBars::Column(errors) => {
                let error = errors.values[row].unwrap_or(0.0);
                match errors.unit {
                    Some(unit) => times(unit.factor, error),
                    None if bracketed(&errors.name) == Some("%") => 0.01 * error * measured,
                    None => times(factor, error),
                }
            }
        };
        Some([self.offset + measured, error.abs()])
    }
}

/// Dividing by a whole number rounds once, so that 350 mm is exactly the number that 0.35 m is.
fn times(factor: f64, number: f64) -> f64 {
    let divisor = factor.recip().round();
    if divisor.recip() == factor { number / divisor } else { number * factor }
}

/// Returns a point for each row that has both x and y.
pub fn measured_points([x, y]: &[Coordinate; 2]) -> Vec<MeasuredPoint> {
    let point = |row| {
        let ([x, dx], [y, dy]) = (x.read(row)?, y.read(row)?);
        Some(MeasuredPoint { at: [x, y], error: [dx, dy] })
    };
    (0..x.column.values.len()).filter_map(point).collect()
}
