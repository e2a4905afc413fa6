//! Grouping the rows into blocks that share their columns, and noting the text between them that is left out.

use super::cell::{Cell, starts_with_digit};
use super::fields::Separator;
use super::header::Header;
use super::labels::mentions_unit;
use super::layout::{Content, Layout};
use super::limits::check_size;
use super::lines::{Kind, Line, comment};
use super::name_unit::NameUnit;
use super::notes::{LineNote, Notes};
use crate::input::InputError;

/// Rows with no text between them, and the text above them.
#[derive(Clone, Copy)]
struct Run<'l, 'a> {
    above: &'l [Line<'a>],
    rows: &'l [Line<'a>],
}

pub struct Block<'l, 'a> {
    pub rows: Vec<&'l Line<'a>>,
    pub layout: Layout,
    pub header: Option<Header>,
    above: &'l [Line<'a>],
    /// Each further run, with the lines in which it repeats the header.
    joined: Vec<(Run<'l, 'a>, Vec<usize>)>,
}

/// Returns the blocks, and the text below the last one.
pub fn group<'l, 'a>(
    lines: &'l [Line<'a>],
    separator: Separator,
) -> Result<(Vec<Block<'l, 'a>>, &'l [Line<'a>]), InputError> {
    let (mut blocks, mut rest) = (Vec::<Block>::new(), lines);
    while let Some(run) = Run::take(&mut rest) {
        let next = Block::new(run, separator);
        match blocks.last_mut() {
            Some(block) if !block.ends_before(&next, run) => {
                let repeated =
                    next.header.filter(|own| block.header.as_ref().is_some_and(|first| first.names == own.names));
                block.joined.push((run, repeated.map_or(Vec::new(), |header| header.lines)));
                block.rows.extend(run.rows);
            }
            _ => blocks.push(next),
        }
        check_size(0, blocks.len())?;
    }
    for block in blocks.iter_mut().filter(|block| !block.joined.is_empty()) {
        block.layout = Layout::of(&block.rows, separator);
        block.header = Header::find(block.above, &block.layout);
    }
    Ok((blocks, rest))
}

impl<'l, 'a> Run<'l, 'a> {
    /// Two blank lines end a run too, as they end a data set in gnuplot.
    fn take(rest: &mut &'l [Line<'a>]) -> Option<Self> {
        let (above, below) = rest.split_at(rest.iter().position(|line| line.kind == Kind::Row)?);
        let length = 1 + below[1..].iter().take_while(|line| line.kind == Kind::Row && line.blanks_before < 2).count();
        *rest = &below[length..];
        Some(Self { above, rows: &below[..length] })
    }

    fn follows_blank(self) -> bool {
        self.above.iter().chain(&self.rows[..1]).any(|line| line.blanks_before > 0)
    }
}

impl<'l, 'a> Block<'l, 'a> {
    fn new(run: Run<'l, 'a>, separator: Separator) -> Self {
        let rows: Vec<_> = run.rows.iter().collect();
        let layout = Layout::of(&rows, separator);
        Self { header: Header::find(run.above, &layout), rows, layout, above: run.above, joined: Vec::new() }
    }

    /// A run begins a new block if it has other columns: another width, or a header that is more than a remark.
    fn ends_before(&self, next: &Self, run: Run) -> bool {
        let is_set_off = run.follows_blank() || run.above.iter().any(|line| line.kind == Kind::Text);
        let has_other_width = self.layout.separator == Separator::Spaces
            && self.layout.width_without_remarks() != next.layout.width_without_remarks();
        let header = next
            .header
            .as_ref()
            .filter(|header| !header.has_numbers && header.evidence >= 0 || !self.layout.has_pairs());
        let Some(header) = header else { return is_set_off && has_other_width };
        let is_new = match &self.header {
            Some(own) if own.names == header.names => return false,
            Some(own) => {
                let is_expected = run.follows_blank() || own.names[0] == header.names[0];
                is_expected && (header.is_plain || header.evidence >= own.evidence.max(1))
            }
            None => (run.follows_blank() || self.rows.len() == 1) && (header.is_plain || header.evidence > 0),
        };
        let is_all_symbols = header.evidence >= next.layout.with(Content::Numbers).count().max(2) as i32;
        is_new || is_all_symbols || header.has_units() || !self.layout.has_pairs() || is_set_off && has_other_width
    }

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

    pub fn name(&self, column: usize) -> Option<&str> {
        self.header.as_ref()?.names.get(column).map(String::as_str).filter(|name| !name.is_empty())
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
