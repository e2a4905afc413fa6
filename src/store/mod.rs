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
    let absolute = std::path::absolute(path).ok();
    write(path, case.to_toml_in(absolute.as_deref().and_then(Path::parent)).as_bytes())
}
