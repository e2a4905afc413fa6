//! Why a file cannot be written or opened.

use std::io;
use std::path::PathBuf;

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
