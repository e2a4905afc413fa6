//! Writing case files.

use std::path::Path;

use super::{StoreError, write};
use crate::case::Case;

/// Writes a case file, with the comments that it was opened with.
pub fn save_case(path: &Path, case: &Case) -> Result<(), StoreError> {
    write(path, case_text(path, case).as_bytes())
}

/// A mesh is named from the folder of `path` where it can be, so that the two can move together.
pub(super) fn case_text(path: &Path, case: &Case) -> String {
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
