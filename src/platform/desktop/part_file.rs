//! Files that are still being written. They are listed, so that a program which must end at once can remove them.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::NamedTempFile;

static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn unfinished() -> MutexGuard<'static, Vec<PathBuf>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The file is removed when it is dropped, and only then taken off the list.
pub struct PartFile {
    file: NamedTempFile,
    _entry: ListEntry,
}

struct ListEntry(PathBuf);

impl Drop for ListEntry {
    fn drop(&mut self) {
        unfinished().retain(|path| *path != self.0);
    }
}

impl PartFile {
    pub fn create_in(folder: &Path) -> io::Result<Self> {
        let mut list = unfinished();
        // The file is created with the usual permissions, since a temporary file is otherwise private to its owner.
        let file = tempfile::Builder::new()
            .prefix(".bowshock-")
            .suffix(".part")
            .make_in(folder, |path| File::create_new(path))?;
        list.push(file.path().to_owned());
        Ok(Self { _entry: ListEntry(file.path().to_owned()), file })
    }

    pub fn as_file(&self) -> &File {
        self.file.as_file()
    }

    pub fn rename_to(self, target: &Path) -> io::Result<()> {
        self.file.persist(target)?;
        Ok(())
    }
}

/// Removes every part file. The caller must end the program, because all writes wait for ever from now on.
pub fn abandon_writes() {
    let list = unfinished();
    for path in list.iter() {
        fs::remove_file(path).ok();
    }
    std::mem::forget(list);
}
