//! A file is written beside its place and then renamed, so it is always either old or whole.

use std::fs::{self, File, Metadata};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use super::part_file::PartFile;

/// Linux follows as many symbolic links in one path.
const MAX_LINKS: usize = 40;

pub fn write_with(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let (part, target) = part_file_for(path)?;
    let mut buffered = BufWriter::with_capacity(1 << 16, part.as_file());
    fill(&mut buffered)?;
    buffered.into_inner()?.sync_all()?;
    part.rename_to(&target)
}

/// Leaves nothing behind.
pub fn check_writable(path: &Path) -> io::Result<()> {
    part_file_for(path).map(drop)
}

/// Returns a new file in the target's folder, and the target with symbolic links followed.
fn part_file_for(path: &Path) -> io::Result<(PartFile, PathBuf)> {
    if path.to_string_lossy().ends_with(std::path::is_separator) {
        return Err(io::Error::other("it names a folder; drop the last slash"));
    }
    let target = follow_links(path)?;
    let folder = target.parent().filter(|folder| folder.is_dir()).ok_or_else(|| {
        let link = if path.is_symlink() { format!("it links to {}, and ", target.display()) } else { String::new() };
        io::Error::other(format!("{link}its folder does not exist; make the folder first"))
    })?;
    let existing = match fs::metadata(path) {
        Ok(old) if !old.is_file() => return Err(io::Error::other("it is a folder or a device; choose another name")),
        Ok(old) if old.permissions().readonly() => {
            return Err(io::Error::other("it is read-only; choose another name"));
        }
        Ok(old) => Some(old),
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    if existing.is_some() {
        // This fails for another user's file, and on Windows for one that a spreadsheet holds open.
        fs::OpenOptions::new().append(true).open(&target)?;
    }
    let part = PartFile::create_in(folder)?;
    if let Some(old) = existing {
        // Some file systems have no owners or permissions to keep.
        copy_access(&old, part.as_file()).ok();
    }
    Ok((part, target))
}

/// Unlike `fs::canonicalize`, this follows a link to a file that does not exist yet.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut target = std::path::absolute(path)?;
    for _ in 0..=MAX_LINKS {
        if !target.is_symlink() {
            return Ok(target);
        }
        target = target.with_file_name(fs::read_link(&target)?);
    }
    Err(io::Error::other("its symbolic links form a loop; remove the link, or choose another name"))
}

#[cfg(unix)]
fn copy_access(old: &Metadata, new: &File) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};

    // Only root may give a file away, and only a member of a group may give it to that group.
    let kept = fchown(new, Some(old.uid()), Some(old.gid())).or_else(|_| fchown(new, None, Some(old.gid())));
    let mut mode = old.mode();
    if kept.is_err() && new.metadata()?.gid() != old.gid() {
        // The new group gets the rights that it had before, which are those of everyone else.
        mode = mode & !0o070 | (mode & 0o007) << 3;
    }
    new.set_permissions(fs::Permissions::from_mode(mode))
}

#[cfg(not(unix))]
fn copy_access(old: &Metadata, new: &File) -> io::Result<()> {
    new.set_permissions(old.permissions())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn write(path: &Path, bytes: &[u8]) -> io::Result<()> {
        write_with(path, |file| file.write_all(bytes))
    }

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

    #[cfg(unix)]
    #[test]
    fn symbolic_links_are_followed_whether_or_not_their_file_exists() {
        let folder = tempfile::tempdir().unwrap();
        let at = |name| folder.path().join(name);
        let link = |name, target| std::os::unix::fs::symlink(target, at(name)).unwrap();
        fs::create_dir(at("runs")).unwrap();
        link("latest.csv", "runs/link.csv");
        link("runs/link.csv", "../runs/7.csv");
        for content in [b"first", b"again"] {
            write(&at("latest.csv"), content).unwrap();
            assert_eq!(fs::read(at("runs/7.csv")).unwrap(), content);
            assert!(at("latest.csv").is_symlink() && at("runs/link.csv").is_symlink());
        }
        link("lost.csv", "gone/8.csv");
        link("loop.csv", "loop.csv");
        let message = |name| write(&at(name), b"").unwrap_err().to_string();
        assert!(message("lost.csv").contains("gone/8.csv, and its folder does not exist"));
        assert!(message("loop.csv").contains("form a loop"));
    }

    #[cfg(unix)]
    #[test]
    fn an_overwritten_file_keeps_its_owner_group_and_permissions() {
        use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};

        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("shared.csv");
        write(&path, b"old").unwrap();
        let access = || fs::metadata(&path).map(|file| (file.uid(), file.gid(), file.mode())).unwrap();
        // Root can choose any owner and group, and another user one of their own groups.
        if chown(&path, Some(4321), Some(8765)).is_err() {
            let groups = String::from_utf8(std::process::Command::new("id").arg("-G").output().unwrap().stdout);
            chown(&path, None, groups.unwrap().split_whitespace().last().unwrap().parse().ok()).ok();
        }
        fs::set_permissions(&path, fs::Permissions::from_mode(0o660)).unwrap();
        let before = access();
        write(&path, b"new").unwrap();
        assert_eq!((access(), fs::read(&path).unwrap()), (before, b"new".to_vec()));
    }
}
