//! Reading a table from a file or a text.

use std::path::Path;

use super::blocks::{self, Block};
use super::cell::Cell;
use super::column::Column;
use super::detect::binary_format;
use super::fields::Separator;
use super::layout::Content;
use super::limits::{MAX_FILE_BYTES, check_size};
use super::lines::{self, Kind, Line};
use super::notes::Notes;
use super::{tecplot, values};
use crate::input::names::list;
use crate::input::{InputError, decode, excerpt, read_bytes};

#[derive(Clone, Debug, PartialEq)]
pub struct Table {
    /// The columns that hold numbers, of which there are at least two.
    pub columns: Vec<Column>,
    /// The notes say what was left out or assumed.
    pub notes: Vec<String>,
}

impl Table {
    pub fn read(path: &Path) -> Result<Self, InputError> {
        let bytes = read_bytes(path, MAX_FILE_BYTES)?;
        let in_file = |error| InputError(format!("{}: {error}", path.display()));
        if let Some(advice) = binary_format(&bytes) {
            return Err(in_file(InputError(advice.to_owned())));
        }
        let text = decode(&bytes).map_err(in_file)?;
        drop(bytes);
        let mut table = Self::parse(&text.content).map_err(in_file)?;
        table.notes.extend(text.note);
        Ok(table)
    }

    pub(super) fn parse(text: &str) -> Result<Self, InputError> {
        let mut notes = Notes::default();
        let columns = if tecplot::is_tecplot(text) {
            tecplot::parse(text, &mut notes)
        } else {
            parse_delimited(text, &mut notes)
        }?;
        notes.general.extend(columns.iter().filter_map(Column::unknown_unit_note));
        Ok(Self { columns, notes: notes.into_sentences() })
    }
}

/// Blocks with different columns are put side by side.
fn parse_delimited<'a>(text: &'a str, notes: &mut Notes<'a>) -> Result<Vec<Column>, InputError> {
    let (separator, lines) = lines::split(text, notes)?;
    let (blocks, below) = blocks::group(&lines, separator)?;
    let longest = blocks.iter().filter(|block| block.layout.has_pairs()).map(|block| block.rows.len()).max();
    let longest = longest.ok_or_else(|| no_pairs(&blocks, &lines, separator))?;
    // A single row beside a longer block gives the conditions of the experiment, or a summary.
    let (kept, others): (Vec<_>, Vec<_>) =
        blocks.iter().partition(|block| block.layout.has_pairs() && (block.rows.len() > 1 || longest == 1));
    check_size(longest, kept.iter().map(|block| block.layout.with(Content::Numbers).count()).sum())?;
    let mut columns = Vec::new();
    for block in &kept {
        columns.extend(values::columns(block, notes)?);
        block.note_text(notes);
    }
    others.iter().for_each(|block| block.note_left_out(notes));
    below.iter().for_each(|line| kept[kept.len() - 1].note_line(line, false, notes));
    columns.iter_mut().for_each(|column| column.values.resize(longest, None));
    if kept.len() > 1 {
        let starts = list(kept.iter().map(|block| block.rows[0].number));
        notes.general.push(format!(
            "The blocks that start in lines {starts} have different columns, and were put side by side."
        ));
    }
    if separator == Separator::CommaSpace {
        notes.general.push("A comma with no space after it was read as a decimal comma.".to_owned());
    }
    Ok(columns)
}

/// Quotes a word that stands where a second number might.
fn no_pairs(blocks: &[Block], lines: &[Line], separator: Separator) -> InputError {
    let rows = blocks.iter().max_by_key(|block| block.rows.len()).map(|block| block.rows.clone());
    let with_digits =
        || lines.iter().filter(|line| line.kind == Kind::Text && line.text.contains(char::is_numeric)).collect();
    let word = rows.unwrap_or_else(with_digits).into_iter().find_map(|line| {
        let word = separator.fields(line.text).find(|field| Cell::of(field) == Cell::Word)?;
        Some(format!(" (\"{}\" in line {} is not a number)", excerpt(word), line.number))
    });
    let has_pair = lines
        .iter()
        .any(|line| line.kind == Kind::Row && separator.cells(line.text).filter(|cell| cell.is_number()).count() > 1);
    let fault = if has_pair { "fewer than two columns hold mostly numbers" } else { "found no row with two numbers" };
    InputError(format!("{fault}{}; a table needs a column each for x and y", word.unwrap_or_default()))
}
