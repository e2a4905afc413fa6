//! Writing files without ever losing one, and saved runs.

mod atomic;
mod saved_run;

pub use atomic::{check_writable, write, write_with};
pub use saved_run::{SavedRun, is_saved_run};

use std::io;
use std::path::{Path, PathBuf};

use crate::case::Case;
use crate::input::InputError;

#[derive(Debug, thiserror::Error)]
pub enum StoreError {
    #[error("cannot write {}: {source}", path.display())]
    Write { path: PathBuf, source: io::Error },
    #[error(transparent)]
    Read(#[from] InputError),
    #[error("cannot open {}: {reason}", path.display())]
    Unusable { path: PathBuf, reason: String },
}

/// Writes a case file, with the comments that it was opened with.
pub fn save_case(path: &Path, case: &Case) -> Result<(), StoreError> {
    write(path, case_text(path, case).as_bytes())
}

/// A mesh is named from the folder of `path` where it can be, so that the two can move together.
fn case_text(path: &Path, case: &Case) -> String {
    case.to_toml_in(std::path::absolute(path).ok().as_deref().and_then(Path::parent))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_case_finds_its_mesh_wherever_it_is_saved() {
        let [home, away] = [(); 2].map(|()| tempfile::tempdir().unwrap());
        let mesh = home.path().join("ramp.su2");
        write(&mesh, include_bytes!("../../tests/meshes/ramp.su2")).unwrap();
        let case = Case::for_mesh_file(&mesh).unwrap();
        assert_eq!(case.condition_text("outlet").as_deref(), Some("outflow"));
        for folder in [&home, &away] {
            let path = folder.path().join("case.toml");
            save_case(&path, &case).unwrap();
            assert_eq!(Case::load(&path).as_ref(), Ok(&case));
        }
        assert!(std::fs::read_to_string(home.path().join("case.toml")).unwrap().contains("path = \"ramp.su2\""));
    }
}
