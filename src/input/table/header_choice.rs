//! Choosing the header among the lines that fit the columns, and adding to it the units and groups of other lines.

use super::cell::starts_with_digit;
use super::column::tidy_name;
use super::header::{Fit, Header, after_keyword, own_split};
use super::labels::{self, are_units};
use super::layout::{Content, Layout};
use super::limits::MAX_HEADER_BYTES;
use super::lines::{Kind, Line, comment};
use super::name_unit::{NameUnit, inside, is_dimensionless};

/// The header is sought in this many lines above the rows.
const MAX_HEADER_LINES: usize = 60;

impl Header {
    pub fn find(above: &[Line], layout: &Layout) -> Option<Self> {
        let near = &above[above.len().saturating_sub(MAX_HEADER_LINES)..];
        let mut candidates: Vec<_> = near.iter().filter_map(|line| Self::of_line(line, layout)).collect();
        let units = take_units(&mut candidates, near, layout);
        candidates.retain(|candidate| candidate.names.iter().filter(|name| !name.is_empty()).count() >= 2);
        candidates.retain(|candidate| candidate.is_plain || candidate.score() >= 0);
        candidates.extend(Self::of_numbered_lines(near, layout));
        let mut header = candidates.iter().max_by_key(|candidate| candidate.rank()).or(units.as_ref())?.clone();
        if let Some(fuller) = candidates.iter().rfind(|other| other.adds_units_to(&header)) {
            header = Self { lines: [&fuller.lines[..], &header.lines].concat(), ..fuller.clone() };
        }
        let is_rival = |other: &&Self| {
            other.names != header.names
                && !header.lines.contains(&other.lines[0])
                && other.score() + 1 >= header.score()
        };
        header.rival = candidates.iter().rfind(is_rival).filter(|_| !header.is_plain).map(|other| other.lines[0]);
        header.add_groups(near, layout);
        header.add_curve_title(near);
        if let Some(units) = units.filter(|units| units.lines != header.lines) {
            header.add_units(&units);
        }
        Some(header)
    }

    fn score(&self) -> i32 {
        self.evidence + self.emphasis
    }

    /// Of two plain headers the lower one is the better, unless only the upper one has units.
    fn rank(&self) -> impl Ord {
        let merit = if self.is_plain { i32::from(self.has_units()) } else { self.score() };
        (
            self.fit == Fit::Full || self.is_plain && self.fit == Fit::Partial && self.names[0].is_empty(),
            self.is_plain && !self.has_numbers,
            merit,
            self.lines[0],
        )
    }

    fn adds_units_to(&self, other: &Self) -> bool {
        let extends = |(long, short): (&String, &String)| {
            long.strip_prefix(short).is_some_and(|rest| !rest.starts_with(char::is_alphanumeric))
        };
        self.has_units() && !other.has_units() && self.names.iter().zip(&other.names).all(extends)
    }

    fn add_units(&mut self, units: &Self) {
        self.names.resize(self.names.len().max(units.names.len()), String::new());
        for (name, unit) in self.names.iter_mut().zip(units.names.iter().map(|unit| inside(unit))) {
            if !is_dimensionless(unit) && NameUnit::of(name) != NameUnit::Known(unit.to_owned()) {
                *name = format!("{name} ({unit})").trim_start().to_owned();
            }
        }
        self.lines.extend(&units.lines);
    }

    /// Where names repeat, as WebPlotDigitizer's X and Y do, the line above names each group of columns.
    fn add_groups(&mut self, above: &[Line], layout: &Layout) {
        let repeats =
            self.names.iter().enumerate().any(|(index, name)| !name.is_empty() && self.names[..index].contains(name));
        let upper = above
            .iter()
            .rfind(|line| line.number < self.lines[0])
            .filter(|line| line.kind == Kind::Text && line.text.len() <= MAX_HEADER_BYTES);
        let Some((upper, how)) = upper.zip(own_split(layout)).filter(|_| repeats) else { return };
        let groups = labels::split(upper.text, how);
        let may_be_row =
            groups.iter().all(|group| !group.is_empty()) && groups.iter().any(|group| starts_with_digit(group));
        if may_be_row || groups.iter().filter(|group| !group.is_empty()).count() < 2 {
            return;
        }
        for (column, name) in self.names.iter_mut().enumerate().filter(|(_, name)| !name.is_empty()) {
            if let Some(group) = groups.iter().take(column + 1).rfind(|group| !group.is_empty()) {
                // A unit in the group's name is that of its ordinate, so the abscissa must not take it.
                let is_abscissa = name.eq_ignore_ascii_case("x") && NameUnit::of(group).is_known();
                *name = format!(
                    "{}: {name}",
                    if is_abscissa { group.split(['(', '[']).next().unwrap_or(group).trim() } else { group }
                );
            }
        }
        self.lines.push(upper.number);
    }

    /// gnuplot calls every ordinate y, and gives its title on a line above.
    fn add_curve_title(&mut self, above: &[Line]) {
        let titled = above
            .iter()
            .rev()
            .find_map(|line| Some((line.number, comment(line.text)?.trim().strip_prefix("Curve title:")?)));
        if let Some((line, title)) = titled.map(|(line, title)| (line, tidy_name(title.trim().trim_matches('"'))))
            && NameUnit::of(&title).is_known()
            && !self.names.iter().any(|name| name == "z")
        {
            for name in self.names.iter_mut().filter(|name| name.starts_with('y')) {
                *name = if name == "y" { title.clone() } else { format!("{name} of {title}") };
            }
            self.lines.push(line);
        }
    }
}

/// Removes the row of units from the candidates. It stands directly below the names, or begins with "Units:".
fn take_units(candidates: &mut Vec<Header>, above: &[Line], layout: &Layout) -> Option<Header> {
    let position = |candidate: &Header| above.partition_point(|line| line.number < candidate.lines[0]);
    let is_labelled = |candidate: &Header| {
        let line = above[position(candidate)].text;
        let text = comment(line).unwrap_or(line).trim().to_lowercase();
        text.starts_with("unit") && after_keyword(&text).is_some()
    };
    let is_below_names = |pair: &[Header]| {
        let (upper, lower, position) = (&pair[0], &pair[1], position(&pair[1]));
        let labels = layout.with(Content::Numbers).filter_map(|column| lower.names.get(column));
        let given: Vec<_> = labels.map(String::as_str).filter(|label| !label.is_empty()).collect();
        upper.lines[0] == above[position - 1].number
            && upper.evidence >= 0
            && upper.fit >= lower.fit
            && are_units(&given, above[position].kind)
    };
    let index = candidates
        .iter()
        .rposition(is_labelled)
        .or_else(|| Some(1 + candidates.windows(2).rposition(is_below_names)?))?;
    Some(candidates.remove(index))
}
