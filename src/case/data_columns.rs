//! From the columns of a table to measured points in SI units: value = offset + scale × number.

use crate::analysis::MeasuredPoint;
use crate::input::{Dimension, Table, excerpt};

/// The numbers of one column, as they were written.
pub struct DataColumn {
    pub name: String,
    pub values: Vec<Option<f64>>,
    /// The unit in the heading.
    unit: Option<UnitScale>,
    /// Whether the heading has a unit of another kind than the axis has.
    is_foreign: bool,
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
        Self { name: String::new(), values, unit: None, is_foreign: false }
    }

    pub fn of(table: &Table, index: usize, dimension: Dimension) -> Self {
        let column = &table.columns[index];
        let mut samples = column.clone();
        samples.values = vec![Some(0.0), Some(1.0)];
        let converted: Vec<f64> = samples.si(dimension).into_iter().flatten().collect();
        let unit = UnitScale { factor: converted[1] - converted[0], zero: converted[0] };
        Self {
            name: column.name.clone(),
            values: column.values.clone(),
            unit: column.measures(dimension).then_some(unit),
            is_foreign: column.measures_other_than(dimension),
        }
    }
}

impl Coordinate {
    pub fn new(column: DataColumn) -> Self {
        Self { column, scale: None, offset: 0.0, error: ErrorBars::None }
    }

    /// Refuses a column whose heading has a unit of another kind than the axis has.
    pub fn check_unit(&self, dimension: Dimension) -> Result<(), String> {
        let DataColumn { name, is_foreign, .. } = &self.column;
        if self.scale.is_some() || !is_foreign {
            return Ok(());
        }
        let wanted = if dimension == Dimension::Number { "a pure number" } else { dimension.unit() };
        Err(format!("the column \"{}\" cannot be converted to {wanted}; choose another column", excerpt(name)))
    }

    /// Says so if the unit in the heading was not applied. The table's own notes name the units that are not known.
    pub fn note(&self) -> Option<String> {
        let (scale, unit) = self.scale.zip(self.column.unit)?;
        (unit != UnitScale::SI && (scale.factor / unit.factor).abs() != 1.0)
            .then(|| format!("The scale takes the place of the unit in \"{}\".", excerpt(&self.column.name)))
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
                    None if errors.name.ends_with("(%)") || errors.name.ends_with("[%]") => 0.01 * error * measured,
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
