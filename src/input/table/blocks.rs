//! Grouping the rows into blocks that share their columns.

use super::fields::Separator;
use super::header::Header;
use super::layout::{Content, Layout};
use super::limits::check_size;
use super::lines::{Kind, Line};
use crate::input::InputError;

/// Rows with no text between them, and the text above them.
#[derive(Clone, Copy)]
pub struct Run<'l, 'a> {
    pub above: &'l [Line<'a>],
    pub rows: &'l [Line<'a>],
}

pub struct Block<'l, 'a> {
    pub rows: Vec<&'l Line<'a>>,
    pub layout: Layout,
    pub header: Option<Header>,
    pub above: &'l [Line<'a>],
    /// Each further run, with the lines in which it repeats the header.
    pub joined: Vec<(Run<'l, 'a>, Vec<usize>)>,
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

    pub fn follows_blank(self) -> bool {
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

    pub fn name(&self, column: usize) -> Option<&str> {
        self.header.as_ref()?.names.get(column).map(String::as_str).filter(|name| !name.is_empty())
    }
}
