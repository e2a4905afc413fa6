//! One zone of a Tecplot file: its settings and its values.

use super::record::{setting, words};
use crate::input::table::cell::Cell;
use crate::input::table::limits::{MAX_COLUMNS, check_size};
use crate::input::table::notes::{LineNote, Notes};
use crate::input::{InputError, excerpt, parse_real};

#[derive(Clone, Copy, PartialEq)]
enum Packing {
    /// Point after point. A line may hold several points, or a part of one.
    Point,
    /// Variable after variable.
    Block,
    /// Point after point, if the lines show that.
    Unstated,
}

pub struct Zone {
    line: usize,
    packing: Packing,
    points: Option<usize>,
    /// In a finite-element zone, the nodes of each element follow the values.
    has_elements: bool,
    variables: usize,
    values: Vec<Option<f64>>,
    /// The first line that does not hold exactly one point, and its count of values.
    odd_line: Option<(usize, usize)>,
    has_point_across_lines: bool,
}

impl Zone {
    /// Without `variables`, the first line of values gives their number.
    pub fn new(line: usize, settings: &str, variables: Option<usize>, first_values: &str) -> Result<Self, InputError> {
        let refusal = |fault: &str| InputError(format!("line {line}: {fault}"));
        let word = |keys| setting(settings, keys).unwrap_or("").to_uppercase();
        let count = |keys| {
            let parse = |text: &str| {
                text.parse::<usize>()
                    .map_err(|_| refusal(&format!("the zone's size, \"{}\", is not a whole number", excerpt(text))))
            };
            setting(settings, keys).map(parse).transpose()
        };
        if setting(settings, &["varlocation"]).is_some() && settings.to_uppercase().contains("CELLCENTERED") {
            return Err(refusal(
                "the zone has cell-centred variables, which have no coordinates of their own; write them at the nodes",
            ));
        }
        if setting(settings, &["varsharelist", "passivevarlist", "d"]).is_some() {
            return Err(refusal("the zone shares or leaves out variables; write it with all of its own"));
        }
        let (format, nodes) = (word(&["f", "datapacking"]), count(&["n", "nodes"])?);
        let sizes = [count(&["i"])?, count(&["j"])?, count(&["k"])?];
        let has_elements = format.starts_with("FE") || word(&["zonetype"]).starts_with("FE") || nodes.is_some();
        let ordered = sizes.into_iter().flatten().reduce(usize::saturating_mul);
        let points = if has_elements { nodes.or(sizes[0]) } else { ordered };
        let packing = match format.trim_start_matches("FE") {
            "POINT" => Packing::Point,
            "BLOCK" => Packing::Block,
            _ => Packing::Unstated,
        };
        if packing == Packing::Block && (points.is_none() || variables.is_none()) {
            return Err(refusal("a zone in BLOCK order needs its size, as in I=20, and VARIABLES above it"));
        }
        let variables = variables.unwrap_or_else(|| words(first_values).take(MAX_COLUMNS + 1).count());
        if variables < 2 {
            return Err(refusal("there is only one variable; a table needs one each for x and y"));
        }
        Ok(Self {
            line,
            packing,
            points,
            has_elements,
            variables,
            values: Vec::new(),
            odd_line: None,
            has_point_across_lines: false,
        })
    }

    pub fn variables(&self) -> usize {
        self.variables
    }

    /// Reads a line of values. The zones before this one have `earlier_rows`.
    pub fn read<'a>(
        &mut self,
        number: usize,
        line: &'a str,
        earlier_rows: usize,
        notes: &mut Notes<'a>,
    ) -> Result<(), InputError> {
        let before = self.values.len();
        if self.has_elements && self.points.is_some_and(|points| before / self.variables >= points) {
            notes.add(LineNote::LeftOut, number, line);
            return Ok(());
        }
        for word in words(line).take_while(|word| !word.starts_with('#')) {
            // 3*0.5 stands for three values.
            let (repeats, value) = word
                .split_once('*')
                .and_then(|(count, value)| Some((count.parse::<u32>().ok()?, value)))
                .unwrap_or((1, word));
            let value = match (parse_real(value), Cell::of(value)) {
                (Some(value), _) => Some(value),
                (_, Cell::Gap) => None,
                (_, Cell::Infinite) => {
                    notes.add(LineNote::Infinite, number, line);
                    None
                }
                _ => return Err(InputError(format!("line {number}: \"{}\" is not a number; fix it", excerpt(word)))),
            };
            let length = self.values.len().saturating_add(repeats as usize);
            check_size(earlier_rows.saturating_add(length.div_ceil(self.variables)), self.variables)?;
            self.values.resize(length, value);
        }
        let count = self.values.len() - before;
        if count != self.variables {
            self.odd_line.get_or_insert((number, count));
            self.has_point_across_lines |= before % self.variables + count > self.variables;
        }
        Ok(())
    }

    /// Appends the zone's points to the columns.
    pub fn append_to(self, columns: &mut [Vec<Option<f64>>], notes: &mut Notes) -> Result<(), InputError> {
        let Self { line, variables, packing, .. } = self;
        let rows = self.values.len() / variables;
        let is_complete = self.points == Some(rows) && self.values.len().is_multiple_of(variables);
        let fault = match (self.odd_line, self.points) {
            (_, Some(points)) if packing == Packing::Block && !is_complete => Some(format!(
                "line {line}: the zone announces {points} points of {variables} variables, but has {} values; the file may be cut off",
                self.values.len()
            )),
            (Some((odd, count)), _) if !is_complete => Some(format!(
                "line {odd} has {count} values, but there are {variables} variables; write a value for each, with a decimal point"
            )),
            _ if packing == Packing::Unstated && self.has_point_across_lines => Some(format!(
                "line {line}: the order of the zone's values is not clear; add DATAPACKING=POINT or DATAPACKING=BLOCK"
            )),
            _ => None,
        };
        fault.map_or(Ok(()), |fault| Err(InputError(fault)))?;
        if self.points.is_some() && !is_complete {
            notes.add(LineNote::WrongCount, line, "");
        }
        for (variable, column) in columns.iter_mut().enumerate() {
            let index =
                |row| if packing == Packing::Block { variable * rows + row } else { row * variables + variable };
            column.extend((0..rows).map(|row| self.values[index(row)]));
        }
        Ok(())
    }
}
