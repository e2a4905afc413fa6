//! Writing case files.

use std::path::{Path, PathBuf};

use super::{StoreError, write};
use crate::case::Case;
use crate::case::limits::MAX_FILE_BYTES;
use crate::platform::files;

/// Writes a case file, with the comments that it was opened with.
pub fn save_case(path: &Path, case: &Case) -> Result<(), StoreError> {
    let text = case.to_toml_in(folder_of(path).as_deref());
    if text.len() as u64 > MAX_FILE_BYTES {
        let reason = "a case file is limited to 1 MiB; remove a large set of measured data, and name its table by a \
                      path in the file";
        return Err(StoreError::Write { path: path.to_owned(), source: std::io::Error::other(reason) });
    }
    write(path, text.as_bytes())
}

/// A mesh or a table is named from this folder where it can be, so that the files can move together.
pub(super) fn folder_of(path: &Path) -> Option<PathBuf> {
    files::absolute(path).parent().map(Path::to_owned)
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
