//! The files that the user chooses or drops, and the window's settings in the browser's storage.

use std::cell::RefCell;
use std::path::{Path, PathBuf};

use egui::Context;
use rfd::AsyncFileDialog;
use wasm_bindgen_futures::spawn_local;
use web_sys::Storage;

use crate::platform::files;

thread_local! {
    /// The dropped files that have been read, and that the window has not yet taken.
    static DROPPED: RefCell<Vec<PathBuf>> = const { RefCell::new(Vec::new()) };
}

pub fn current_folder() -> PathBuf {
    PathBuf::new()
}

pub fn parse_typed_path(text: &str) -> PathBuf {
    text.trim().into()
}

/// Asks for files to open, and `reply` gets none if the user cancels. A download needs no question, so a `file_name`
/// is the answer.
pub fn choose_files(
    dialog: AsyncFileDialog,
    file_name: Option<String>,
    reply: impl FnOnce(Vec<PathBuf>) + Send + 'static,
) {
    if let Some(name) = file_name {
        return reply(vec![name.into()]);
    }
    spawn_local(async move {
        let mut paths = Vec::new();
        for file in dialog.pick_files().await.unwrap_or_default() {
            let path = PathBuf::from(file.file_name());
            files::keep(&path, file.read().await);
            paths.push(path);
        }
        reply(paths);
    });
}

/// Returns the files of a drop once they have all been read. One that cannot be read is missing when it is opened.
pub fn dropped_files(ctx: &Context) -> Vec<PathBuf> {
    let (dropped, ctx) = (ctx.input(|input| input.raw.dropped_files.clone()), ctx.clone());
    if !dropped.is_empty() {
        spawn_local(async move {
            for file in &dropped {
                file.bytes_async().await.into_iter().for_each(|bytes| files::keep(file.path(), bytes));
            }
            DROPPED.set(dropped.iter().map(|file| file.path().to_owned()).collect());
            ctx.request_repaint();
        });
    }
    DROPPED.take()
}

/// A browser may refuse a page its storage, and often does so inside a frame.
pub(super) fn storage() -> Option<Storage> {
    web_sys::window()?.local_storage().ok()?
}

pub fn read_setting(path: &Path) -> Option<String> {
    storage()?.get_item(&path.to_string_lossy()).ok()?
}

pub fn write_setting(path: &Path, text: &str) -> Result<(), Box<dyn std::error::Error>> {
    let stored = storage().and_then(|storage| storage.set_item(&path.to_string_lossy(), text).ok());
    Ok(stored.ok_or("the browser's storage is full; save the case to a file")?)
}
