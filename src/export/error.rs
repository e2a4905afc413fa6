//! The error that exporting gives.

use std::path::PathBuf;

use crate::store::StoreError;

#[derive(Debug, thiserror::Error)]
pub enum ExportError {
    #[error("cannot write \"{}\": the name must end in {allowed}", .path.display())]
    Extension { path: PathBuf, allowed: &'static str },
    #[error(transparent)]
    Store(#[from] StoreError),
}
