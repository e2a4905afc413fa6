//! Writing a file whole, with its name in any error.

use std::io::{self, Write};
use std::path::Path;

use super::StoreError;
use crate::platform::files;

pub fn write(path: &Path, bytes: &[u8]) -> Result<(), StoreError> {
    write_with(path, |file| file.write_all(bytes))
}

pub fn write_with(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), StoreError> {
    files::write_with(path, fill).map_err(|source| StoreError::Write { path: path.to_owned(), source })
}

/// Finds out, before the work is done, whether its result can be written.
pub fn check_writable(path: &Path) -> Result<(), StoreError> {
    files::check_writable(path).map_err(|source| StoreError::Write { path: path.to_owned(), source })
}
