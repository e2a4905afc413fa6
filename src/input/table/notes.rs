//! What was left out or assumed while a table was read. Each kind becomes one note that names its lines.

use std::collections::BTreeMap;

use crate::input::excerpt;
use crate::input::names::list;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum LineNote {
    LeftOut,
    CommentedRow,
    InsideQuotes,
    UnusedUnit,
    UnclosedQuote,
    Ditto,
    Infinite,
    Undefined,
    Joined,
    EmptyZone,
    WrongCount,
}

#[derive(Default)]
pub struct Notes<'a> {
    pub general: Vec<String>,
    on_lines: BTreeMap<LineNote, BTreeMap<usize, &'a str>>,
}

impl<'a> Notes<'a> {
    pub fn add(&mut self, kind: LineNote, line: usize, text: &'a str) {
        self.on_lines.entry(kind).or_default().insert(line, text);
    }

    pub fn into_sentences(self) -> Vec<String> {
        let sentence = |(kind, lines): (LineNote, BTreeMap<usize, &str>)| {
            let (plural, more) = if lines.len() > 1 { ("s", " and so on") } else { ("", "") };
            let place = format!("line{plural} {}", list(lines.keys()));
            let quoted = format!("\"{}\"{more}", excerpt(lines.values().next().unwrap_or(&"")));
            match kind {
                LineNote::LeftOut => format!("The table leaves out {place}: {quoted}."),
                LineNote::CommentedRow => {
                    format!("The table leaves out {place}, which may be a row or a comment: {quoted}.")
                }
                LineNote::InsideQuotes => {
                    format!("The table leaves out {place}, which a quoted field runs on into: {quoted}.")
                }
                LineNote::UnusedUnit => format!(
                    "What may be a unit in {place} was not applied: {quoted}. Put each unit after its column's name, as in x (mm)."
                ),
                LineNote::UnclosedQuote => format!("A quote is not closed in {place}, and was read as text."),
                LineNote::Ditto => format!("A ditto mark in {place} was read as the value above it."),
                LineNote::Infinite => format!("An infinite value in {place} was read as a gap."),
                LineNote::Undefined => format!("The table leaves out {place}, which gnuplot marked as undefined."),
                LineNote::EmptyZone => format!("The zone in {place} has no values; the file may be cut off."),
                LineNote::WrongCount => {
                    format!("The zone in {place} has more or fewer points than it announces; all were read.")
                }
                LineNote::Joined => {
                    format!("Another curve, zone or block starts in {place}; its rows follow those before it.")
                }
            }
        };
        self.general.into_iter().chain(self.on_lines.into_iter().map(sentence)).collect()
    }
}
