//! The system's file dialog, which the window does not wait for.

use std::path::PathBuf;

use async_channel::{Receiver, bounded};
use egui::Context;
use egui::os::OperatingSystem;
use rfd::AsyncFileDialog;

use super::host;

pub struct FileDialogRequest {
    pub title: &'static str,
    pub folder: PathBuf,
    pub extensions: Vec<&'static str>,
    /// A dialog that saves suggests this name. With None, the dialog opens a file.
    pub file_name: Option<String>,
}

pub enum FileDialogReply {
    /// There is at least one path. In a browser there may be more: a case, and the files that it names.
    Chosen(Vec<PathBuf>),
    /// The user cancelled, or the system has no dialog. The two cannot be told apart here.
    Closed,
}

pub struct FileDialog(Receiver<Vec<PathBuf>>);

impl FileDialog {
    pub fn open(dialog: AsyncFileDialog, request: FileDialogRequest, ctx: &Context) -> Self {
        let FileDialogRequest { title, folder, extensions, file_name } = request;
        let mut dialog = dialog.set_title(title).set_directory(folder);
        // macOS and browsers merge the filters into one list, in which "*" matches nothing. So they get no filter.
        let can_switch_filters = host::HAS_PATHS && ctx.os() != OperatingSystem::Mac;
        if file_name.is_some() || can_switch_filters {
            dialog = dialog.add_filter(extensions.join(", "), &extensions);
        }
        if file_name.is_none() && can_switch_filters {
            dialog = dialog.add_filter("All files", &["*"]);
        }
        let ((sender, receiver), ctx) = (bounded(1), ctx.clone());
        host::choose_files(dialog, file_name, move |paths| {
            drop(sender.try_send(paths));
            ctx.request_repaint();
        });
        Self(receiver)
    }

    pub fn try_receive(&self) -> Option<FileDialogReply> {
        let paths = self.0.try_recv().ok()?;
        Some(if paths.is_empty() { FileDialogReply::Closed } else { FileDialogReply::Chosen(paths) })
    }
}
