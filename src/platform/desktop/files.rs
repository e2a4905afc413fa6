//! The file system.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

pub use super::atomic::{check_writable, write_with};

/// This ends the advice on a file that a case names, and that is not there.
pub const TO_SUPPLY_A_FILE: &str =
    "put it there, or correct the path; in a case file it starts from that file's folder";

pub fn absolute(path: &Path) -> PathBuf {
    std::path::absolute(path).unwrap_or_else(|_| path.to_owned())
}

pub fn exists(path: &Path) -> bool {
    path.exists()
}

/// A folder, a pipe and a device are no files.
pub fn is_file(path: &Path) -> bool {
    path.is_file()
}

/// Returns a reader and the file's length, which is 0 for a pipe.
pub fn open(path: &Path) -> io::Result<(impl Read, u64)> {
    let metadata = path.metadata()?;
    if metadata.is_dir() {
        return Err(io::Error::other("it is a folder, not a file"));
    }
    Ok((File::open(path)?, metadata.len()))
}
