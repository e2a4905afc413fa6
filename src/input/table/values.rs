//! From the rows of a block to its columns of numbers.

use super::alignment::{check_header, check_row_widths};
use super::blocks::Block;
use super::cell::Cell;
use super::column::Column;
use super::decimal_mark::decimal_mark;
use super::fields::Separator;
use super::layout::Content;
use super::lines::Line;
use super::name_unit::NameUnit;
use super::notes::{LineNote, Notes};
use crate::input::number::{DecimalMark, parse_with};
use crate::input::units::AnyUnit;
use crate::input::{InputError, excerpt};

pub fn columns<'a>(block: &Block<'_, 'a>, notes: &mut Notes<'a>) -> Result<Vec<Column>, InputError> {
    check_header(block, notes)?;
    check_row_widths(block)?;
    let (layout, mark) = (&block.layout, decimal_mark(block)?);
    let has_gnuplot_types = has_gnuplot_types(block);
    let mut readers: Vec<_> = layout.with(Content::Numbers).map(|column| (column, ColumnReader::default())).collect();
    for row in &block.rows {
        let fields: Vec<_> = layout.separator.fields(row.text).take(layout.columns.len()).collect();
        let is_undefined = has_gnuplot_types && fields.last() == Some(&"u");
        if is_undefined {
            notes.add(LineNote::Undefined, row.number, row.text);
        }
        for (column, reader) in &mut readers {
            let field = |column: usize| fields.get(column).copied().filter(|_| !is_undefined).unwrap_or("");
            let next = if layout.columns.get(*column + 1) == Some(&Content::Text) { field(*column + 1) } else { "" };
            reader.read(row, field(*column), next, mark, notes)?;
        }
    }
    let mut unit_columns = Vec::new();
    let mut columns = Vec::new();
    for (column, reader) in readers {
        let name = block.name(column).map_or_else(|| format!("column {}", column + 1), str::to_owned);
        unit_columns.extend(reader.has_unit_column().then_some(column + 1));
        columns.push(reader.into_column(name)?);
    }
    note_other_columns(block, &unit_columns, notes);
    Ok(columns)
}

#[derive(Default)]
struct ColumnReader<'a> {
    values: Vec<Option<f64>>,
    /// The units beside the numbers, and the words in the next column.
    units: FirstTwo<'a>,
    next_words: FirstTwo<'a>,
}

/// The first text and the first that differs from it, each with its line.
#[derive(Default)]
struct FirstTwo<'a>(Vec<(usize, &'a str)>);

impl<'a> FirstTwo<'a> {
    fn see(&mut self, line: usize, text: &'a str) {
        if self.0.is_empty() || self.0.len() == 1 && self.0[0].1 != text {
            self.0.push((line, text));
        }
    }
}

impl<'a> ColumnReader<'a> {
    fn read(
        &mut self,
        row: &Line<'a>,
        field: &'a str,
        next: &'a str,
        mark: DecimalMark,
        notes: &mut Notes<'a>,
    ) -> Result<(), InputError> {
        let refusal =
            |fault: &str| InputError(format!("line {}: {fault}, or begin the line with # to leave it out", row.number));
        let not_a_number = || refusal(&format!("\"{}\" is not a number; fix it", excerpt(field)));
        let value = match Cell::of(field) {
            Cell::Empty | Cell::Gap => None,
            Cell::Infinite => {
                notes.add(LineNote::Infinite, row.number, row.text);
                None
            }
            Cell::Ditto => {
                notes.add(LineNote::Ditto, row.number, row.text);
                *self.values.last().ok_or_else(|| refusal("a ditto mark has no value above it; write the value"))?
            }
            Cell::Number { digits, unit } => {
                self.units.see(row.number, unit);
                if Cell::of(next) != Cell::Ditto {
                    self.next_words.see(row.number, next);
                }
                Some(parse_with(digits, mark).ok_or_else(not_a_number)?)
            }
            Cell::Word => return Err(not_a_number()),
        };
        self.values.push(value);
        Ok(())
    }

    /// The units may have a column of their own, as in `2.5 mm 7 bar`. Labels such as C and F are no such units.
    fn has_unit_column(&self) -> bool {
        let words = &self.next_words.0;
        let is_unit = |word: &str| AnyUnit::find(word).is_some_and(|unit| unit.dimension.is_some() || word.len() > 2);
        !words.is_empty()
            && words.iter().all(|(_, word)| is_unit(word))
            && (words.len() == 1 || words.iter().any(|(_, word)| word.len() > 1))
    }

    /// Units that stand beside the numbers move to the name, if they are all the same.
    fn into_column(self, name: String) -> Result<Column, InputError> {
        let units = if self.has_unit_column() { self.next_words } else { self.units };
        let size = |unit: &str| AnyUnit::find(unit).map(|found| (found.unit.to_si(1.0), found.si_symbol()));
        let name = match (&units.0[..], NameUnit::of(&name)) {
            ([(first, _), (second, _)], _) => {
                return Err(InputError(format!(
                    "lines {first} and {second} give \"{}\" in different units; use one",
                    excerpt(&name)
                )));
            }
            ([(line, unit)], NameUnit::Known(named)) if !unit.is_empty() && size(unit) != size(&named) => {
                return Err(InputError(format!("line {line} gives \"{}\" in {unit}; use one unit", excerpt(&name))));
            }
            ([(_, unit)], named) if !unit.is_empty() && !named.is_known() => format!("{name} ({unit})"),
            _ => name,
        };
        Ok(Column { name, values: self.values })
    }
}

/// gnuplot's `set table` marks each point as in range, out of range or undefined. An undefined one has arbitrary values.
fn has_gnuplot_types(block: &Block) -> bool {
    let last = block.layout.columns.len() - 1;
    block.name(last) == Some("type")
        && block
            .rows
            .iter()
            .all(|row| matches!(block.layout.separator.fields(row.text).nth(last), Some("i" | "o" | "u")))
}

fn note_other_columns(block: &Block, unit_columns: &[usize], notes: &mut Notes) {
    let named = block.header.as_ref().map_or(0, |header| header.names.len());
    for column in (0..block.layout.columns.len().max(named)).filter(|column| !unit_columns.contains(column)) {
        let name = block.name(column).map(|name| format!(", \"{}\",", excerpt(name)));
        let holds = match block.layout.columns.get(column) {
            // The words of a remark between spaces need one note only.
            Some(Content::Text)
                if name.is_none()
                    && column > 0
                    && block.layout.columns[column - 1] == Content::Text
                    && block.layout.separator == Separator::Spaces =>
            {
                continue;
            }
            Some(Content::Text) => "text",
            Some(Content::Nothing) | None if name.is_some() => "no numbers",
            _ => continue,
        };
        let note = format!("Column {}{} holds {holds} and was left out.", column + 1, name.unwrap_or_default());
        if !notes.general.contains(&note) {
            notes.general.push(note);
        }
    }
}
