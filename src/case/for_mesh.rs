//! A first case for a mesh that the user has opened.

use std::path::Path;
use std::sync::Arc;

use super::{Case, CaseError, MeshKind, Result, StateName};
use crate::mesh::MeshDescription;
use crate::platform::files;
use crate::solver::Condition;

const TEMPLATE: &str = include_str!("../../assets/mesh-case.toml");

impl Case {
    /// Makes a case of air at Mach 2 along +x, with a condition guessed from the name of each boundary.
    pub(crate) fn for_mesh_file(path: &Path) -> Result<Self> {
        let description = Arc::new(MeshDescription::read(path).map_err(|error| CaseError::new("", error))?);
        let mut case = Self::from_toml_and_description(TEMPLATE, Path::new(""), &description)?;
        if let MeshKind::File { path: named, .. } = &mut case.mesh.kind {
            *named = files::absolute(path);
        }
        case.title = crate::input::excerpt(&path.file_stem().unwrap_or_default().to_string_lossy());
        let guesses = case.boundary_names().into_iter().map(|name| (guess(&name, &case.initial.state), name));
        case.boundaries = guesses.map(|(condition, name)| (name, condition)).collect();
        Ok(case)
    }
}

fn guess(boundary: &str, freestream: &StateName) -> Condition<StateName> {
    let name = boundary.to_lowercase();
    let has = |words: &[&str]| words.iter().any(|word| name.contains(word));
    if has(&["wall"]) {
        Condition::Wall
    } else if has(&["outlet", "outflow", "exit", "right"]) {
        Condition::Outflow
    } else if has(&["inlet", "inflow", "far", "free", "outer", "left"]) {
        Condition::Inflow(freestream.clone())
    } else if has(&["sym", "axis"]) {
        Condition::Symmetry
    } else if has(&["periodic"]) {
        Condition::Periodic
    } else {
        Condition::Wall
    }
}
