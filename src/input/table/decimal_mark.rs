//! Whether a block's numbers have decimal points or decimal commas.

use super::blocks::Block;
use super::cell::Cell;
use super::fields::Separator;
use super::layout::Content;
use crate::input::number::{DecimalMark, parse_with};
use crate::input::{InputError, excerpt};

/// Chooses one convention for the whole block, from the numbers that allow only one.
pub fn decimal_mark(block: &Block) -> Result<DecimalMark, InputError> {
    let layout = &block.layout;
    let (mut point, mut comma, mut ambiguous) = (None, None, None);
    for row in &block.rows {
        for (field, _) in
            layout.separator.fields(row.text).zip(&layout.columns).filter(|(_, content)| **content == Content::Numbers)
        {
            let has_comma = field.contains([',', '，']);
            if !has_comma && point.is_some() {
                continue;
            }
            let Cell::Number { digits, .. } = Cell::of(field) else { continue };
            let seen = match (parse_with(digits, DecimalMark::Point), parse_with(digits, DecimalMark::Comma)) {
                (Some(_), None) => &mut point,
                (None, Some(_)) => &mut comma,
                (Some(one), Some(other)) if one != other && (has_comma || layout.separator == Separator::Mark(';')) => {
                    &mut ambiguous
                }
                _ => continue,
            };
            seen.get_or_insert_with(|| format!("\"{}\" in line {}", excerpt(digits), row.number));
        }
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
