//! Mesh files from other tools.

mod finish;
mod gmsh;
mod scanner;
mod su2;
#[cfg(test)]
mod tests;

use std::path::Path;

use super::{Corners, Drawing, MAX_CELLS, MeshError, NodeId};
use crate::input::{decode, read_bytes};

const MAX_FILE_BYTES: u64 = 1 << 30;
/// Room for the middle nodes of second-order elements.
const MAX_NODES: usize = 5 * MAX_CELLS;
const MAX_BOUNDARIES: usize = 1000;
const THREE_DIMENSIONAL: &str = "this is a 3D mesh, and Bowshock solves in 2D; export a plane mesh in x and y";

pub fn is_mesh_file(path: &Path) -> bool {
    path.extension().is_some_and(|extension| ["su2", "msh"].iter().any(|known| extension.eq_ignore_ascii_case(known)))
}

impl Drawing {
    /// Reads an SU2 or Gmsh file, whatever its extension, and names every outer edge.
    pub fn read(path: &Path) -> Result<Self, MeshError> {
        let bytes = read_bytes(path, MAX_FILE_BYTES).map_err(|error| MeshError(error.0))?;
        Self::parse(&bytes).map_err(|error| MeshError(format!("{}: {error}", path.display())))
    }

    fn parse(bytes: &[u8]) -> Result<Self, MeshError> {
        if gmsh::is_binary(bytes) {
            return gmsh::parse(bytes)?.finished();
        }
        let unknown = |reason: &str| MeshError(format!("this is not an SU2 or Gmsh mesh{reason}"));
        let text = decode(bytes).map_err(|error| unknown(&format!(": {error}")))?.content;
        let starts_a_line = |word: &str| {
            text.lines()
                .take(1000)
                .any(|line| line.trim_start().get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word)))
        };
        let drawing = if starts_a_line("$MeshFormat") {
            gmsh::parse(text.as_bytes())
        } else if ["NDIME", "NELEM", "NPOIN"].into_iter().any(starts_a_line) {
            su2::parse(&text)
        } else {
            Err(unknown(": it has neither NDIME= nor $MeshFormat"))
        };
        drawing?.finished()
    }
}

/// A cell from its three or four corners. Some tools write a triangle as a quadrilateral with one twice.
fn cell(corners: &[NodeId]) -> Corners {
    match *corners {
        [a, b, c, d] if d == a || d == c => Corners::Triangle([a, b, c]),
        [a, b, c, d] if b == a || b == c => Corners::Triangle([a, c, d]),
        [a, b, c, d] => Corners::Quad([a, b, c, d]),
        _ => Corners::Triangle([corners[0], corners[1], corners[2]]),
    }
}

fn over_limit(what: &str, count: usize, limit: usize) -> String {
    format!("{count} {what} are more than the limit of {limit}")
}
