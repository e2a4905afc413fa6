//! Reading a Tecplot file record by record. The points of all zones follow one another.

use super::record::{Keyword, holds_values, lines, variable_names};
use super::zone::Zone;
use crate::input::InputError;
use crate::input::table::column::Column;
use crate::input::table::labels::mentions_unit;
use crate::input::table::limits::{MAX_HEADER_BYTES, check_size};
use crate::input::table::lines::comment;
use crate::input::table::name_unit::NameUnit;
use crate::input::table::notes::{LineNote, Notes};

#[derive(Default)]
struct TecplotReader {
    /// The record that the last line belonged to.
    record: Option<Keyword>,
    names: Option<Vec<String>>,
    /// After quoted names, a line without quotes is no further name.
    has_quoted_names: bool,
    /// The names of the first zone, and the values of all that are finished.
    first_names: Option<Vec<String>>,
    columns: Vec<Vec<Option<f64>>>,
    /// The line and the settings of a zone that has no values yet.
    settings: Option<(usize, String)>,
    zone: Option<Zone>,
}

pub fn parse<'a>(text: &'a str, notes: &mut Notes<'a>) -> Result<Vec<Column>, InputError> {
    let mut reader = TecplotReader::default();
    for (number, line) in lines(text) {
        match Keyword::of(line) {
            Some((keyword, rest)) => reader.begin_record(keyword, number, rest, notes)?,
            None if reader.record == Some(Keyword::Annotation) => {}
            None if holds_values(line) => reader.values(number, line, notes)?,
            None => reader.continue_record(number, line, notes)?,
        }
        if reader.record == Some(Keyword::Annotation) {
            notes.add(LineNote::LeftOut, number, line);
        }
    }
    reader.finish_zone(notes)?;
    if reader.columns.is_empty() {
        return Err(InputError("the Tecplot file has no values; it may be cut off".to_owned()));
    }
    let names = reader.first_names.unwrap_or_default();
    if names.is_empty() || !names.iter().all(|name| NameUnit::of(name).is_known()) {
        let remarks = (1..).zip(text.lines()).filter(|(_, line)| {
            comment(line).is_some() || matches!(Keyword::of(line.trim()), Some((Keyword::Information, _)))
        });
        remarks
            .filter(|(_, line)| mentions_unit(line))
            .for_each(|(number, line)| notes.add(LineNote::UnusedUnit, number, line));
    }
    let name = |index: usize| {
        names.get(index).filter(|name| !name.is_empty()).cloned().unwrap_or_else(|| format!("column {}", index + 1))
    };
    Ok(reader.columns.into_iter().enumerate().map(|(index, values)| Column { name: name(index), values }).collect())
}

impl TecplotReader {
    fn begin_record(
        &mut self,
        keyword: Keyword,
        number: usize,
        rest: &str,
        notes: &mut Notes,
    ) -> Result<(), InputError> {
        // Auxiliary data may stand among a zone's settings.
        if keyword == Keyword::Information && self.settings.is_some() {
            return Ok(());
        }
        self.finish_zone(notes)?;
        self.record = Some(keyword);
        match keyword {
            Keyword::Variables => {
                self.names = Some(Vec::new());
                self.add_names(rest)?;
            }
            Keyword::Zone => self.settings = Some((number, rest.to_owned())),
            Keyword::Information | Keyword::Annotation => {}
        }
        Ok(())
    }

    fn continue_record<'a>(&mut self, number: usize, line: &'a str, notes: &mut Notes<'a>) -> Result<(), InputError> {
        match (self.record, &mut self.settings) {
            (Some(Keyword::Variables), _)
                if self.zone.is_none()
                    && (line.starts_with(['"', ',']) || !line.contains('=') && !self.has_quoted_names) =>
            {
                self.add_names(line)?
            }
            (Some(Keyword::Zone), Some((_, settings))) if line.contains('=') => *settings += &format!(" {line}"),
            _ => notes.add(LineNote::LeftOut, number, line),
        }
        Ok(())
    }

    fn add_names(&mut self, line: &str) -> Result<(), InputError> {
        if line.len() > MAX_HEADER_BYTES {
            return Err(InputError(format!(
                "a line of VARIABLES is longer than the limit of {MAX_HEADER_BYTES} bytes; break it"
            )));
        }
        self.has_quoted_names = line.contains('"');
        let names = self.names.get_or_insert_default();
        names.extend(variable_names(line));
        check_size(0, names.len())
    }

    fn values<'a>(&mut self, number: usize, line: &'a str, notes: &mut Notes<'a>) -> Result<(), InputError> {
        let earlier_rows = self.columns.first().map_or(0, Vec::len);
        let zone = match &mut self.zone {
            Some(zone) => zone,
            vacant => {
                let (start, settings) = self.settings.take().unwrap_or((number, String::new()));
                let zone = Zone::new(start, &settings, self.names.as_ref().map(Vec::len), line)?;
                if self.columns.is_empty() {
                    self.first_names.clone_from(&self.names);
                    self.columns = vec![Vec::new(); zone.variables()];
                } else if self.names != self.first_names || zone.variables() != self.columns.len() {
                    return Err(InputError(format!(
                        "line {start}: this zone has other variables than the first; give it a file of its own"
                    )));
                } else {
                    notes.add(LineNote::Joined, start, line);
                }
                vacant.insert(zone)
            }
        };
        zone.read(number, line, earlier_rows, notes)
    }

    fn finish_zone(&mut self, notes: &mut Notes) -> Result<(), InputError> {
        if let Some((line, _)) = self.settings.take() {
            notes.add(LineNote::EmptyZone, line, "");
        }
        self.zone.take().map_or(Ok(()), |zone| zone.append_to(&mut self.columns, notes))
    }
}
