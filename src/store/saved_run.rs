//! `.bowshock` files: a signature, the format's version, the length and CRC-32 of the rest, and then
//! the case, its mesh and the solver's checkpoint in postcard's encoding.

use std::path::Path;
use std::sync::Arc;

use super::case_file::folder_of;
use super::version_1::{MeshV1, RunV1};
use super::{StoreError, write_with};
use crate::case::{Case, MeshKind};
use crate::input::read_bytes;
use crate::mesh::{BODY_SIDES, BOX_SIDES, Mesh, MeshDescription};
use crate::solver::{Checkpoint, Problem};

const SIGNATURE: &[u8; 8] = b"BOWSHOCK";
const VERSION: u32 = 1;
const MAX_FILE_BYTES: u64 = 4 << 30;

/// A run that can go on from where it stopped.
#[derive(Clone, Debug)]
pub struct SavedRun {
    pub case: Case,
    pub problem: Arc<Problem>,
    pub checkpoint: Checkpoint,
}

pub fn is_saved_run(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("bowshock"))
}

impl SavedRun {
    pub fn save(&self, path: &Path) -> Result<(), StoreError> {
        let mesh = match &self.case.mesh.kind {
            MeshKind::Line { .. } | MeshKind::Box { .. } => MeshV1::Uniform,
            MeshKind::Sphere { .. } => MeshV1::Sphere(self.problem.mesh.nodes().to_vec()),
            MeshKind::Channel { .. } if self.problem.mesh.grid().is_some() => {
                MeshV1::Sphere(self.problem.mesh.nodes().to_vec())
            }
            MeshKind::Body { .. } | MeshKind::Channel { .. } => {
                MeshV1::Unstructured((&MeshDescription::of(&self.problem.mesh)).into())
            }
            MeshKind::File { description, .. } => MeshV1::Unstructured(description.as_ref().into()),
        };
        write_with(path, |file| {
            let case = self.case.to_toml_with_contents(folder_of(path).as_deref());
            let run = RunV1 { case, mesh, checkpoint: self.checkpoint.clone().into() };
            let body = postcard::to_stdvec(&run).map_err(std::io::Error::other)?;
            file.write_all(&header(&body))?;
            file.write_all(&body)
        })
    }

    pub fn load(path: &Path) -> Result<Self, StoreError> {
        Self::decode(&read_bytes(path, MAX_FILE_BYTES)?, path.parent().unwrap_or(path))
            .map_err(|reason| StoreError::Unusable { path: path.to_owned(), reason })
    }

    fn decode(bytes: &[u8], folder: &Path) -> Result<Self, String> {
        let damaged = |error: &dyn std::fmt::Display| format!("the saved run is damaged ({error}); run its case again");
        let RunV1 { case: text, mesh, checkpoint } =
            postcard::from_bytes(verified_body(bytes)?).map_err(|error| damaged(&error))?;
        let description = if let MeshV1::Unstructured(saved) = &mesh { Arc::new(saved.into()) } else { Arc::default() };
        let case = Case::from_toml_and_description(&text, folder, &description).map_err(|error| damaged(&error))?;
        let geometry = case.mesh.geometry();
        let problem = match (&case.mesh.kind, mesh) {
            (&MeshKind::Sphere { cells: [columns, rows], .. }, MeshV1::Sphere(nodes))
                if nodes.len() == (columns + 1) * (rows + 1) =>
            {
                let node = |i, j| nodes[j * (columns + 1) + i];
                case.problem_on(Arc::new(Mesh::structured(geometry, [columns, rows], &BODY_SIDES, node)))
            }
            (MeshKind::Channel { .. }, MeshV1::Sphere(nodes)) => {
                // Each row of nodes runs from left to right.
                let width = 1 + nodes.array_windows().take_while(|[a, b]| a[0] < b[0]).count();
                if width < 2 || nodes.len() < 2 * width {
                    return Err(damaged(&"its grid has no cells"));
                }
                let cells = [width - 1, nodes.len() / width - 1];
                case.problem_on(Arc::new(Mesh::structured(geometry, cells, &BOX_SIDES, |i, j| nodes[j * width + i])))
            }
            (MeshKind::Body { .. } | MeshKind::Channel { .. }, _) => case.problem_on(Arc::new(
                Mesh::from_description(&description, geometry, 1.0).map_err(|error| damaged(&error))?,
            )),
            _ => case.problem(),
        };
        Ok(Self { problem: problem.map_err(|error| damaged(&error))?, case, checkpoint: checkpoint.into() })
    }
}

fn header(body: &[u8]) -> Vec<u8> {
    let length = body.len() as u64;
    [&SIGNATURE[..], &VERSION.to_le_bytes(), &length.to_le_bytes(), &crc32fast::hash(body).to_le_bytes()].concat()
}

fn verified_body(bytes: &[u8]) -> Result<&[u8], String> {
    let cut_off = || "the file is cut off; copy it again, or run its case again".to_owned();
    if !bytes.starts_with(&SIGNATURE[..bytes.len().min(SIGNATURE.len())]) {
        return Err("it is not a saved Bowshock run".to_owned());
    }
    let (version, rest) = bytes.get(SIGNATURE.len()..).and_then(<[u8]>::split_first_chunk).ok_or_else(cut_off)?;
    let version = u32::from_le_bytes(*version);
    if version != VERSION {
        return Err(format!("it has format {version}, and this Bowshock reads format {VERSION}; update Bowshock"));
    }
    let (length, rest) = rest.split_first_chunk().ok_or_else(cut_off)?;
    let (_checksum, body) = rest.split_first_chunk::<4>().ok_or_else(cut_off)?;
    if (body.len() as u64) < u64::from_le_bytes(*length) {
        return Err(cut_off());
    }
    if !bytes.starts_with(&header(body)) {
        return Err("the file was altered after it was saved: its checksum is wrong; run its case again".to_owned());
    }
    Ok(body)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::mutation;
    use crate::solver::Solver;

    fn decode(bytes: &[u8]) -> Result<SavedRun, String> {
        SavedRun::decode(bytes, Path::new(""))
    }

    fn saved(preset: &str, cells: usize) -> Vec<u8> {
        let case = Case::load_with(preset, &["solver.max_steps=5"]).unwrap().with_resolution(cells);
        let mut solver = Solver::new(case.problem().unwrap()).unwrap();
        solver.step().unwrap();
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("run.bowshock");
        SavedRun { case, problem: solver.problem().clone(), checkpoint: solver.checkpoint() }.save(&path).unwrap();
        std::fs::read(path).unwrap()
    }

    #[test]
    fn any_cut_or_changed_byte_is_refused() {
        let bytes = saved("sod", 4);
        assert!(decode(&bytes).is_ok());
        for at in 0..bytes.len() {
            assert!(decode(&bytes[..at]).unwrap_err().contains("cut off"));
            let mut changed = bytes.clone();
            changed[at] ^= 4;
            assert!(decode(&changed).is_err());
        }
        assert!(decode(&[&bytes[..], b"\n"].concat()).is_err());
    }

    #[test]
    fn damage_under_a_good_checksum_is_refused_or_harmless() {
        for bytes in [saved("sod", 4), saved("lobb-sphere", 3), saved("double-cone", 50)] {
            mutation::fuzz(verified_body(&bytes).unwrap(), 1500, |body| {
                let run = decode(&[&header(body), body].concat());
                let solver = run.ok().and_then(|run| Solver::restore(run.problem, run.checkpoint).ok());
                solver.is_some_and(|mut solver| {
                    solver.step().ok();
                    assert!(solver.solution().conserved.iter().all(|value| value.is_finite()));
                    true
                })
            });
        }
    }
}
