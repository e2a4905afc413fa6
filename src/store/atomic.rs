//! A file is written beside its place and then renamed, so it is always either old or whole.

use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::StoreError;

pub fn write(path: &Path, bytes: &[u8]) -> Result<(), StoreError> {
    write_with(path, |file| file.write_all(bytes))
}

pub fn write_with(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), StoreError> {
    let attempt = || {
        let (temporary, target) = temporary_for(path)?;
        let mut buffered = BufWriter::with_capacity(1 << 16, temporary.as_file());
        fill(&mut buffered)?;
        buffered.into_inner()?.sync_all()?;
        temporary.persist(target)?;
        Ok(())
    };
    attempt().map_err(|source| StoreError::Write { path: path.to_owned(), source })
}

/// Finds out, before the work is done, whether its result can be written. Leaves nothing behind.
pub fn check_writable(path: &Path) -> Result<(), StoreError> {
    temporary_for(path).map(drop).map_err(|source| StoreError::Write { path: path.to_owned(), source })
}

/// Returns a new file in the target's folder, and the target with symbolic links followed.
fn temporary_for(path: &Path) -> io::Result<(NamedTempFile, PathBuf)> {
    if path.to_string_lossy().ends_with(std::path::is_separator) {
        return Err(io::Error::other("it names a folder; drop the last slash"));
    }
    let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let folder = target.parent().filter(|folder| folder.is_dir());
    let folder = folder.ok_or_else(|| io::Error::other("its folder does not exist; make the folder first"))?;
    let existing = match fs::metadata(&target) {
        Ok(old) if !old.is_file() => return Err(io::Error::other("it is a folder or a device; choose another name")),
        Ok(old) if old.permissions().readonly() => {
            return Err(io::Error::other("it is read-only; choose another name"));
        }
        Ok(old) => Some(old.permissions()),
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    if existing.is_some() {
        // This fails for another user's file, and on Windows for one that a spreadsheet holds open.
        fs::OpenOptions::new().append(true).open(&target)?;
    }
    // The file is created with the usual permissions, since a temporary file is otherwise private to its owner.
    let temporary = tempfile::Builder::new()
        .prefix(".bowshock-")
        .suffix(".part")
        .make_in(folder, |path| fs::File::create_new(path))?;
    if let Some(permissions) = existing {
        // Some file systems have no permissions to keep.
        temporary.as_file().set_permissions(permissions).ok();
    }
    Ok((temporary, target))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_old_file_is_whole_until_the_new_one_is() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("result.csv");
        write(&path, b"old").unwrap();
        let failed = write_with(&path, |file| {
            file.write_all(&[b'x'; 200_000])?;
            assert_eq!(fs::read(&path)?, b"old");
            Err(io::Error::other("the disk is full"))
        });
        assert!(failed.unwrap_err().to_string().contains("the disk is full"));
        assert_eq!(fs::read(&path).unwrap(), b"old");
        check_writable(&path).unwrap();
        write(&path, b"new").unwrap();
        assert_eq!(fs::read(&path).unwrap(), b"new");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[test]
    fn a_place_that_cannot_be_written_is_named() {
        let folder = tempfile::tempdir().unwrap();
        let message = |path: &Path| check_writable(path).unwrap_err().to_string();
        assert!(message(&folder.path().join("missing/a.csv")).contains("folder does not exist"));
        assert!(message(folder.path()).contains("it is a folder"));
    }
}
