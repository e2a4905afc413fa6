//! The file system, as far as the window uses it directly. Cases, meshes and exports go through the core's own readers
//! and writers.

use std::path::{Path, PathBuf};

use egui::Context;

use crate::store;

pub fn absolute(path: &Path) -> PathBuf {
    std::path::absolute(path).unwrap_or_else(|_| path.to_owned())
}

pub fn exists(path: &Path) -> bool {
    path.exists()
}

pub fn is_file(path: &Path) -> bool {
    path.is_file()
}

pub fn current_folder() -> PathBuf {
    std::env::current_dir().unwrap_or_default()
}

/// Accepts a path as a shell or a file manager gives it: in quotes, or starting with `~`.
pub fn parse_typed_path(text: &str) -> PathBuf {
    let text = text.trim().trim_matches('"');
    text.strip_prefix("~/").zip(dirs::home_dir()).map_or_else(|| text.into(), |(rest, home)| home.join(rest))
}

/// Returns the first file that was dropped on the window in this frame.
pub fn dropped_file(ctx: &Context) -> Option<PathBuf> {
    ctx.input(|input| input.raw.dropped_files.first().map(|file| file.path().to_owned()))
}

pub fn read(path: &Path) -> Option<Vec<u8>> {
    std::fs::read(path).ok()
}

/// Writes atomically, and creates the folder if it is missing.
pub fn write(path: &Path, bytes: &[u8]) -> Result<(), Box<dyn std::error::Error>> {
    path.parent().map(std::fs::create_dir_all).transpose()?;
    Ok(store::write(path, bytes)?)
}
