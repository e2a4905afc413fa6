//! CSV, and the named columns that it shares with VTU.

use std::io::{self, Write};
use std::sync::Arc;

use crate::analysis::{Gauge, Quantity};
use crate::gas::Gas;
use crate::render::{Figure, Panel};
use crate::solver::{Problem, Solution};

/// Returns each column's name and its value in each cell, NaN where that is undefined.
pub fn cell_columns(solution: &Solution) -> impl Iterator<Item = (String, Vec<f64>)> {
    let (gas, mesh) = (solution.gas(), solution.mesh());
    let axes = ["x", "y"].into_iter().enumerate().take(if mesh.is_line() { 1 } else { 2 });
    let places =
        axes.map(|(axis, name)| (name.to_owned(), mesh.cell_ids().map(|cell| mesh.centroid(cell)[axis]).collect()));
    let volume = ("volume".to_owned(), mesh.cell_ids().map(|cell| mesh.volume(cell)).collect());
    let fields = Quantity::columns(gas, mesh.is_line())
        .into_iter()
        .map(|quantity| (quantity.name(gas), quantity.field(solution)));
    let area = mesh
        .is_duct()
        .then(|| ("area".to_owned(), mesh.cell_ids().filter_map(|cell| mesh.cross_section(cell)).collect()));
    places.chain([volume]).chain(fields).chain(area)
}

/// Writes the state at each gauge, a row at a time.
pub struct HistoryWriter<'a> {
    table: csv::Writer<&'a mut dyn Write>,
    gas: Arc<Gas>,
    quantities: Vec<Quantity>,
}

impl<'a> HistoryWriter<'a> {
    /// Writes the header. A steady run has the step in place of the time.
    pub fn new(out: &'a mut dyn Write, gauges: &[Gauge], problem: &Problem) -> io::Result<Self> {
        let (gas, mut table) = (problem.gas.clone(), csv_writer(out));
        let quantities = Quantity::columns(&gas, problem.mesh.is_line());
        let first = if problem.settings.is_steady() { "step" } else { "time" };
        let name =
            |gauge: &Gauge, quantity: &Quantity| escape_formula(&format!("{}.{}", gauge.name, quantity.name(&gas)));
        let names = gauges.iter().flat_map(|gauge| quantities.iter().map(move |quantity| name(gauge, quantity)));
        table.write_record([first.to_owned()].into_iter().chain(names))?;
        Ok(Self { table, gas, quantities })
    }

    /// `states` are the conserved variables at the gauges.
    pub fn write(&mut self, time: f64, states: &[Vec<f64>]) -> io::Result<()> {
        let states = states.iter().map(|state| self.gas.conserved_state(state));
        let values =
            states.flat_map(|state| self.quantities.iter().map(move |quantity| quantity.of(state).unwrap_or(f64::NAN)));
        Ok(self.table.write_record([time].into_iter().chain(values).map(round_trip_digits))?)
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.table.flush()
    }
}

pub fn write_cells(out: &mut dyn Write, solution: &Solution) -> io::Result<()> {
    let (names, columns): (Vec<String>, Vec<Vec<f64>>) = cell_columns(solution).unzip();
    let mut table = csv_writer(out);
    table.write_record(names)?;
    for cell in solution.mesh().cell_ids() {
        table.write_record(columns.iter().map(|column| round_trip_digits(column[cell.index()])))?;
    }
    table.flush()
}

/// Writes a row for each point of each curve, and for each cell of each map.
pub fn write_figure(out: &mut dyn Write, figure: &Figure) -> io::Result<()> {
    let mut table = csv_writer(out);
    table.write_record(["panel", "series", "x", "y", "value"])?;
    for panel in &figure.panels {
        let (title, x, y) = match panel {
            Panel::Plot(plot) => (&plot.title, &plot.x, &plot.y),
            Panel::Map(map) => (&map.title, &map.x, &map.y),
        };
        let name = escape_formula(format!("{title}: {} against {}", y.label, x.label).trim_start_matches(": "));
        let mut row = |series: &str, [x, y]: [f64; 2], value: f64| {
            table.write_record([
                name.clone(),
                escape_formula(series),
                round_trip_digits(x),
                round_trip_digits(y),
                round_trip_digits(value),
            ])
        };
        match panel {
            Panel::Plot(plot) => {
                for series in &plot.series {
                    series.points.iter().try_for_each(|point| row(&series.label, *point, f64::NAN))?;
                }
            }
            Panel::Map(map) => {
                if let Some(fill) = &map.fill {
                    for (sign, field) in
                        [(1.0, &fill.field)].into_iter().chain(fill.below.iter().map(|below| (-1.0, below)))
                    {
                        let caption = &fill.scales()[usize::from(sign < 0.0)].caption;
                        let centres = map.mesh.cell_ids().map(|cell| map.mesh.centroid(cell));
                        centres.zip(field).try_for_each(|([x, y], value)| row(caption, [x, sign * y], *value))?;
                    }
                }
                for set in map.lines.iter().filter(|set| !set.label.is_empty()) {
                    // An empty row separates one line from the next.
                    set.lines
                        .join(&[f64::NAN; 2])
                        .into_iter()
                        .try_for_each(|point| row(&set.label, point, f64::NAN))?;
                }
            }
        }
    }
    table.flush()
}

/// Formats rows as CSV, with quotes where they are needed. The first row is the header.
pub fn to_csv(rows: &[Vec<String>]) -> String {
    let mut bytes = Vec::new();
    let mut table = csv_writer(&mut bytes);
    rows.iter().try_for_each(|row| table.write_record(row)).expect("memory can be written to");
    drop(table);
    String::from_utf8_lossy(&bytes).into_owned()
}

/// Spreadsheets split a row at semicolons too. The writer quotes a field that holds its comment mark, wherever that
/// stands in the field, and has no other setting for this.
fn csv_writer<W: Write>(out: W) -> csv::Writer<W> {
    csv::WriterBuilder::new().flexible(true).comment(Some(b';')).from_writer(out)
}

/// Returns the fewest digits that read back as the same number. An undefined value gives an empty string.
pub fn round_trip_digits(value: f64) -> String {
    if value.is_finite() { format!("{value:?}") } else { String::new() }
}

/// A spreadsheet would take a label that starts with one of these signs for a formula.
fn escape_formula(label: &str) -> String {
    if label.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{label}") } else { label.to_owned() }
}
