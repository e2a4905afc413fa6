//! Which of the lines around a block's rows deserve a note.

use super::blocks::Block;
use super::cell::{Cell, starts_with_digit};
use super::fields::Separator;
use super::labels::mentions_unit;
use super::layout::Content;
use super::lines::{Kind, Line, comment};
use super::name_unit::NameUnit;
use super::notes::{LineNote, Notes};

impl<'a> Block<'_, 'a> {
    /// Notes each line around the rows that may be a row, a header or a unit. Titles and comments get no note.
    pub fn note_text(&self, notes: &mut Notes<'a>) {
        let header_lines = self.header.as_ref().map_or(&[][..], |header| &header.lines);
        let first_header_line = header_lines.iter().copied().min().unwrap_or(0);
        for (index, line) in self.above.iter().enumerate().filter(|(_, line)| !header_lines.contains(&line.number)) {
            let touches_header = self
                .above
                .get(index + 1)
                .is_some_and(|next| next.number == first_header_line && next.blanks_before == 0);
            let is_upper_header =
                touches_header && self.layout.separator != Separator::Spaces && self.is_as_wide_as_a_row(line);
            self.note_line(line, line.number < first_header_line && !is_upper_header, notes);
        }
        for (run, repeated) in &self.joined {
            run.above
                .iter()
                .filter(|line| !repeated.contains(&line.number))
                .for_each(|line| self.note_line(line, false, notes));
            if run.follows_blank() || !repeated.is_empty() {
                notes.add(LineNote::Joined, run.rows[0].number, run.rows[0].text);
            }
        }
    }

    pub fn note_line(&self, line: &Line<'a>, may_be_title: bool, notes: &mut Notes<'a>) {
        let cells: Vec<_> = self.layout.separator.cells(line.text.trim_start_matches('#')).collect();
        let has_pair = match self.layout.separator {
            Separator::Spaces => cells.windows(2).any(|pair| pair[0].is_number() && pair[1].is_number()),
            _ => cells.iter().filter(|cell| cell.is_number()).count() >= 2,
        };
        // A label such as #3 in the first column makes its row look like a comment.
        let may_be_row = has_pair
            && self.layout.columns[0] == Content::Text
            && cells.len() == self.layout.usual_width
            && cells[0] != Cell::Empty;
        let text = comment(line.text).unwrap_or(line.text);
        let has_value = cells.iter().any(|cell| cell.is_number())
            && (self.layout.separator != Separator::Spaces || cells.len() == self.layout.usual_width);
        if line.kind == Kind::Text && (has_pair || has_value || starts_with_digit(text.trim_start()) || !may_be_title) {
            notes.add(LineNote::LeftOut, line.number, line.text);
        } else if line.kind == Kind::Comment && may_be_row {
            notes.add(LineNote::CommentedRow, line.number, line.text);
        } else if mentions_unit(text) && !(may_be_title && self.has_all_units()) {
            notes.add(LineNote::UnusedUnit, line.number, line.text);
        }
    }

    pub fn note_left_out(&self, notes: &mut Notes<'a>) {
        let above = self.above.iter().chain(self.joined.iter().flat_map(|(run, _)| run.above));
        for line in above.chain(self.rows.iter().copied()) {
            if line.kind != Kind::Comment || mentions_unit(line.text) {
                notes.add(LineNote::LeftOut, line.number, line.text);
            }
        }
    }

    fn is_as_wide_as_a_row(&self, line: &Line) -> bool {
        self.layout.separator.fields(line.text).filter(|field| !field.is_empty()).count()
            >= self.layout.with(Content::Numbers).count()
    }

    fn has_all_units(&self) -> bool {
        self.layout
            .with(Content::Numbers)
            .all(|column| self.name(column).is_some_and(|name| NameUnit::of(name).is_known()))
    }
}
