//! SU2's native text format.

use super::element::{NO_CELLS, THREE_DIMENSIONAL, cell};
use crate::input::{excerpt, parse_real};
use crate::mesh::limits::{MAX_BOUNDARIES, MAX_NODES, over_limit};
use crate::mesh::{MAX_CELLS, MeshDescription, MeshError, NodeId};

const HALO_CELLS: &str = "the marker SEND_RECEIVE shows that the mesh has halo cells, as a partition or an old \
                          periodic mesh has; use the mesh from before SU2 added them, and make its paired boundaries \
                          \"periodic\" in the case";

/// The lines that hold something, without their comments.
struct Su2Lines<'a> {
    rest: std::str::Lines<'a>,
    number: usize,
    /// The last line that was read, with its comment.
    whole: &'a str,
}

impl<'a> Su2Lines<'a> {
    fn next(&mut self) -> Option<&'a str> {
        self.rest.find_map(|line| {
            self.number += 1;
            self.whole = line;
            Some(line.split('%').next()?.trim()).filter(|line| !line.is_empty())
        })
    }

    fn error(&self, message: impl std::fmt::Display) -> MeshError {
        MeshError(format!("line {}: {message}", self.number))
    }

    /// Reads the rows that `keyword` announced.
    fn rows<T>(
        &mut self,
        keyword: &str,
        count: usize,
        mut read: impl FnMut(&'a str) -> Result<T, String>,
    ) -> Result<Vec<T>, MeshError> {
        let row = |done: usize| match self.next() {
            None => Err(self.error(format!("the file is cut off after {done} of the {count} rows of {keyword}"))),
            Some(line) if line.contains('=') => {
                Err(self.error(format!("{keyword} announces {count} rows, but has {done}")))
            }
            Some(line) => read(line).map_err(|message| match self.rest.clone().next() {
                None => self.error(format!("the file is cut off in row {} of {keyword}: {message}", done + 1)),
                Some(_) => self.error(message),
            }),
        };
        (0..count).map(row).collect()
    }

    fn count(&self, value: &str, what: &str, limit: usize) -> Result<usize, MeshError> {
        match value.split_whitespace().next().and_then(|word| word.parse().ok()) {
            Some(count) if count <= limit => Ok(count),
            Some(count) => Err(self.error(over_limit(what, count, limit))),
            None => Err(self.error(format!("expected a number of {what}, but found \"{}\"", excerpt(value)))),
        }
    }
}

pub fn parse(text: &str) -> Result<MeshDescription, MeshError> {
    let mut lines = Su2Lines { rest: text.lines(), number: 0, whole: "" };
    let mut description = MeshDescription::default();
    let (mut markers, mut tag, mut in_extras, mut is_plane) = (None, None, false, false);
    while let Some(line) = lines.next() {
        let Some((keyword, value)) = line.split_once('=') else {
            if in_extras {
                continue;
            }
            let message =
                format!("expected a keyword, but found \"{}\"; is the count above it too small?", excerpt(line));
            return Err(lines.error(message));
        };
        let keyword = keyword.trim().to_uppercase();
        in_extras = false;
        match keyword.as_str() {
            "NDIME" if lines.count(value, "dimensions", 3)? != 2 => return Err(lines.error(THREE_DIMENSIONAL)),
            "NZONE" if lines.count(value, "zones", usize::MAX)? > 1 => {
                return Err(lines.error("the mesh has several zones; export one"));
            }
            "NELEM" => {
                let count = lines.count(value, "cells", MAX_CELLS)?;
                if count == 0 {
                    return Err(MeshError(NO_CELLS.to_owned()));
                }
                description.cells = lines.rows("NELEM", count, |line| match element(line)? {
                    (2, _) => Err("a line element stands among the cells".to_owned()),
                    (corners, nodes) => Ok(cell(&nodes[..corners])),
                })?;
            }
            "NPOIN" => description.nodes = lines.rows("NPOIN", lines.count(value, "nodes", MAX_NODES)?, point)?,
            "NMARK" => markers = Some(lines.count(value, "markers", MAX_BOUNDARIES)?),
            "MARKER_TAG" => {
                let (name, comment) = marker_name(lines.whole);
                if name == "SEND_RECEIVE" {
                    return Err(lines.error(HALO_CELLS));
                }
                description.notes.extend(comment.map(|comment| {
                    format!(
                        "The marker \"{}\" ends before \"{}\", which is a comment.",
                        excerpt(name),
                        excerpt(comment)
                    )
                }));
                tag = Some(name.to_owned());
            }
            "MARKER_ELEMS" => {
                let name = tag.take().ok_or_else(|| lines.error("MARKER_ELEMS has no MARKER_TAG before it"))?;
                let count = lines.count(value, "edges", MAX_NODES)?;
                let edges = lines.rows("MARKER_ELEMS", count, |line| match element(line)? {
                    (2, [from, to, ..]) => Ok([from, to]),
                    _ if is_plane => Err("a cell stands among the edges of a marker, which are of type 3".to_owned()),
                    _ => Err(THREE_DIMENSIONAL.to_owned()),
                })?;
                description.boundaries.push((name, edges));
            }
            "NDIME" => is_plane = true,
            "NZONE" => {}
            // Free-form deformation boxes and periodic transforms have rows of their own.
            _ => in_extras = true,
        }
    }
    for (is_missing, what) in [(description.cells.is_empty(), "NELEM"), (description.nodes.is_empty(), "NPOIN")] {
        if is_missing {
            return Err(lines.error(format!("the file has no rows of {what}; it may be cut off")));
        }
    }
    if markers.is_none() && !text.ends_with('\n') {
        return Err(lines.error("the file seems cut off: it ends within this line, and has no NMARK"));
    }
    if let Some(markers) = markers.filter(|&markers| description.boundaries.len() < markers) {
        let found = description.boundaries.len();
        return Err(
            lines.error(format!("NMARK announces {markers} markers, but there are {found}; the file may be cut off"))
        );
    }
    Ok(description)
}

/// Splits the line of a `MARKER_TAG` into the name and a comment. A % belongs to the name unless a space precedes it.
fn marker_name(line: &str) -> (&str, Option<&str>) {
    let value = line.split_once('=').map_or("", |(_, value)| value.trim());
    if let Some((quoted, _)) = value.strip_prefix('"').and_then(|rest| rest.split_once('"')) {
        return (quoted, None);
    }
    let comment = value.match_indices('%').map(|(at, _)| at).find(|&at| value[..at].ends_with(char::is_whitespace));
    (value[..comment.unwrap_or(value.len())].trim().trim_matches('"'), comment.map(|at| &value[at..]))
}

/// Returns the number of corners, and their nodes. The types are VTK's, whose higher orders list their corners first.
fn element(line: &str) -> Result<(usize, [NodeId; 4]), String> {
    let mut words = line.split_whitespace().map(|word| word.parse::<u32>().ok());
    let malformed = || format!("\"{}\" is not an element's type and its nodes", excerpt(line));
    let corners = match words.next().flatten().ok_or_else(malformed)? {
        3 | 21 | 35 | 68 => 2,
        5 | 22 | 34 | 69 => 3,
        9 | 23 | 28 | 70 => 4,
        10..=14 | 24..=27 | 29 | 32 | 71..=74 => return Err(THREE_DIMENSIONAL.to_owned()),
        other => return Err(format!("element type {other} is not a line (3), triangle (5) or quadrilateral (9)")),
    };
    let mut nodes = [NodeId(0); 4];
    for node in &mut nodes[..corners] {
        *node = NodeId(words.next().flatten().ok_or_else(malformed)?);
    }
    Ok((corners, nodes))
}

fn point(line: &str) -> Result<[f64; 2], String> {
    let mut numbers = line.split_whitespace().map(parse_real);
    let place = numbers.next().flatten().zip(numbers.next().flatten());
    place.map(Into::into).ok_or_else(|| format!("\"{}\" is not two finite numbers with decimal points", excerpt(line)))
}
