//! Checking that the header and the rows of a block have their fields in the same columns.

use super::blocks::Block;
use super::cell::Cell;
use super::fields::Separator;
use super::header::Fit;
use super::lines::Line;
use super::notes::Notes;
use crate::input::InputError;

pub fn check_header(block: &Block, notes: &mut Notes) -> Result<(), InputError> {
    let Some(header) = &block.header else { return Ok(()) };
    if let Some(rival) = header.rival {
        notes
            .general
            .push(format!("The names are from line {}, though line {rival} fits the columns too.", header.lines[0]));
    }
    if header.has_numbers {
        notes.general.push(format!("Line {} was taken for the header, though it holds numbers.", header.lines[0]));
    }
    let (names, values) = (header.names.len(), block.layout.numeric_width());
    if header.fit != Fit::Short || names >= values.min(block.layout.usual_width) {
        return Ok(());
    }
    if block.layout.separator == Separator::Mark(',') && !block.layout.has_decimal_point {
        return Err(InputError(format!(
            "the header has {names} names, but the rows have {values} values; with decimal commas, separate the columns \
             by semicolons, and otherwise name every column"
        )));
    }
    notes
        .general
        .push(format!("Line {} has {names} names for {values} columns; they went to the first ones.", header.lines[0]));
    Ok(())
}

/// Refuses a row of another length, because there is no telling which of its values is in which column.
pub fn check_row_widths(block: &Block) -> Result<(), InputError> {
    let (separator, numeric) = (block.layout.separator, block.layout.numeric_width());
    let header = block.header.as_ref().filter(|header| header.is_plain);
    let (reference, expected) = match (separator, header) {
        (Separator::Spaces, _) => {
            let usual = block.rows.iter().find(|row| separator.width(row.text) >= numeric).unwrap_or(&block.rows[0]);
            (usual.number, numeric)
        }
        (_, Some(header)) if header.names.len() >= numeric.min(block.layout.usual_width) => {
            (header.lines[0], header.names.len())
        }
        _ => (block.rows[0].number, separator.fields(block.rows[0].text).count()),
    };
    let is_misaligned = |row: &&&Line| match separator {
        Separator::Spaces => {
            separator.fields(row.text).nth(numeric - 1).is_none()
                || separator.fields(row.text).nth(numeric).is_some_and(|field| Cell::of(field).is_number())
        }
        _ => separator.fields(row.text).skip(expected).any(|field| Cell::of(field).is_number()),
    };
    let advice = match separator {
        Separator::Mark(',') => "give every row as many, and write no decimal comma between commas",
        _ => "write NaN for a missing value, and put a text that has spaces in quotes",
    };
    block.rows.iter().find(is_misaligned).map_or(Ok(()), |row| {
        let width = separator.width(row.text);
        Err(InputError(format!(
            "line {} has {width} values, but line {reference} has {expected}; {advice}",
            row.number
        )))
    })
}
