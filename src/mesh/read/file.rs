//! Opening a mesh file, and telling its format from its content.

use std::path::Path;

use super::{gmsh, su2};
use crate::input::{decode, read_bytes};
use crate::mesh::{MeshDescription, MeshError};

const MAX_FILE_BYTES: u64 = 1 << 30;

pub fn is_mesh_file(path: &Path) -> bool {
    path.extension().is_some_and(|extension| ["su2", "msh"].iter().any(|known| extension.eq_ignore_ascii_case(known)))
}

impl MeshDescription {
    /// Reads an SU2 or Gmsh file, whatever its extension, and names every outer edge.
    pub fn read(path: &Path) -> Result<Self, MeshError> {
        let bytes = read_bytes(path, MAX_FILE_BYTES).map_err(|error| MeshError(error.0))?;
        Self::parse(&bytes).map_err(|error| MeshError(format!("{}: {error}", path.display())))
    }

    pub(super) fn parse(bytes: &[u8]) -> Result<Self, MeshError> {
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
        let description = if starts_a_line("$MeshFormat") {
            gmsh::parse(text.as_bytes())
        } else if ["NDIME", "NELEM", "NPOIN"].into_iter().any(starts_a_line) {
            su2::parse(&text)
        } else if starts_a_line("$NOD") {
            Err(MeshError("Gmsh's format 1 is not read; save it as 4.1 or 2.2".to_owned()))
        } else {
            Err(unknown(": it has neither NDIME= nor $MeshFormat"))
        };
        description?.finished()
    }
}
