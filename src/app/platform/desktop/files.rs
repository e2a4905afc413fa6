//! The files that the user names, chooses or drops, and the window's own settings.

use std::path::{Path, PathBuf};

use egui::Context;
use futures_lite::FutureExt;
use rfd::AsyncFileDialog;

use crate::platform::tasks::spawn;
use crate::store;

pub fn current_folder() -> PathBuf {
    std::env::current_dir().unwrap_or_default()
}

/// Accepts a path as a shell or a file manager gives it: in quotes, or starting with `~`.
pub fn parse_typed_path(text: &str) -> PathBuf {
    let text = text.trim().trim_matches('"');
    text.strip_prefix("~/").zip(dirs::home_dir()).map_or_else(|| text.into(), |(rest, home)| home.join(rest))
}

/// Asks for a file to open, or with a `file_name` for one to write. `reply` gets no path if the user cancels.
pub fn choose_files(
    dialog: AsyncFileDialog,
    file_name: Option<String>,
    reply: impl FnOnce(Vec<PathBuf>) + Send + 'static,
) {
    // macOS wants a dialog to be made on the window's thread.
    let chosen = match file_name {
        Some(name) => dialog.set_file_name(name).save_file().boxed(),
        None => dialog.pick_file().boxed(),
    };
    spawn("file dialog", async move || reply(chosen.await.into_iter().map(PathBuf::from).collect()));
}

/// Returns the files that were dropped on the window in this frame.
pub fn dropped_files(ctx: &Context) -> Vec<PathBuf> {
    ctx.input(|input| input.raw.dropped_files.iter().map(|file| file.path().to_owned()).collect())
}

pub fn read_setting(path: &Path) -> Option<String> {
    std::fs::read_to_string(path).ok()
}

/// Writes atomically, and creates the folder if it is missing.
pub fn write_setting(path: &Path, text: &str) -> Result<(), Box<dyn std::error::Error>> {
    path.parent().map(std::fs::create_dir_all).transpose()?;
    Ok(store::write(path, text.as_bytes())?)
}
