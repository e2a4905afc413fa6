//! Which columns of some rows hold numbers.

use super::cell::Cell;
use super::fields::Separator;
use super::lines::Line;

#[derive(Clone, Copy, PartialEq)]
pub enum Content {
    Nothing,
    Text,
    Numbers,
}

pub struct Layout {
    pub separator: Separator,
    /// The columns, up to the last one that holds something.
    pub columns: Vec<Content>,
    /// The number of fields that most rows have.
    pub usual_width: usize,
    /// R writes a quoted number before each row, and no name above it.
    pub has_row_names: bool,
    pub has_decimal_point: bool,
    /// A column of text has some numbers, so it may be one that the header names.
    pub has_mixed_column: bool,
}

impl Layout {
    pub fn of(rows: &[&Line], separator: Separator) -> Self {
        #[derive(Clone, Default)]
        struct Counts {
            numbers: usize,
            words: usize,
            gaps: usize,
            dittos: usize,
            last_in_row: usize,
        }
        let mut counts: Vec<Counts> = Vec::new();
        for row in rows {
            let mut last = 0;
            for (column, cell) in separator.cells(row.text).enumerate().filter(|(_, cell)| *cell != Cell::Empty) {
                counts.resize(counts.len().max(column + 1), Counts::default());
                match cell {
                    Cell::Number { .. } => counts[column].numbers += 1,
                    Cell::Word => counts[column].words += 1,
                    Cell::Ditto => counts[column].dittos += 1,
                    _ => counts[column].gaps += 1,
                }
                last = column;
            }
            counts.get_mut(last).into_iter().for_each(|column| column.last_in_row += 1);
        }
        let content = |counts: &Counts| {
            // Between spaces no field is empty, so what only a few rows have is a remark.
            let others = if separator == Separator::Spaces {
                rows.len() - counts.numbers - counts.gaps - counts.dittos
            } else {
                counts.words
            };
            match counts.numbers + counts.words {
                0 if counts.dittos > 0 => Content::Text,
                0 => Content::Nothing,
                _ if counts.numbers > others || counts.words == 0 && counts.numbers == others => Content::Numbers,
                _ => Content::Text,
            }
        };
        Self {
            separator,
            columns: counts.iter().map(content).collect(),
            usual_width: (0..counts.len()).max_by_key(|&column| counts[column].last_in_row).map_or(0, |last| last + 1),
            has_row_names: rows.iter().all(|row| row.text.starts_with('"') && !row.text.ends_with('"')),
            has_mixed_column: counts.iter().any(|column| column.numbers > 0 && content(column) == Content::Text),
            has_decimal_point: rows.iter().any(|row| row.text.contains('.')),
        }
    }

    pub fn with(&self, content: Content) -> impl Iterator<Item = usize> {
        (0..self.columns.len()).filter(move |&column| self.columns[column] == content)
    }

    /// Returns the number of columns up to the last one that holds numbers.
    pub fn numeric_width(&self) -> usize {
        self.with(Content::Numbers).last().map_or(0, |last| last + 1)
    }

    /// Returns the number of columns before any remarks at the end of the rows.
    pub fn width_without_remarks(&self) -> usize {
        self.columns.iter().rposition(|&content| content != Content::Text).map_or(0, |last| last + 1)
    }

    pub fn has_pairs(&self) -> bool {
        self.with(Content::Numbers).nth(1).is_some()
    }
}
