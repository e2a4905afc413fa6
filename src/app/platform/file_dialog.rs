//! The system's file dialog. It blocks, so it runs on a thread of its own.

use std::path::PathBuf;

use crossbeam_channel::{Receiver, bounded};

use super::threads::Wake;
use crate::worker::spawn;

pub struct FileDialogRequest {
    pub title: &'static str,
    pub folder: PathBuf,
    pub extensions: Vec<&'static str>,
    /// A dialog that saves suggests this name. With None, the dialog opens a file.
    pub file_name: Option<String>,
}

pub enum FileDialogReply {
    Chosen(PathBuf),
    /// The user cancelled, or the system has no dialog. The two cannot be told apart here.
    Closed,
}

pub struct FileDialog(Receiver<FileDialogReply>);

impl FileDialog {
    pub fn open(FileDialogRequest { title, folder, extensions, file_name }: FileDialogRequest, wake: Wake) -> Self {
        let (sender, receiver) = bounded(1);
        spawn("file dialog", move || {
            let dialog = rfd::FileDialog::new().set_title(title).set_directory(folder);
            let dialog = dialog.add_filter(extensions.join(", "), &extensions);
            let path = match file_name {
                Some(name) => dialog.set_file_name(name).save_file(),
                None => dialog.add_filter("All files", &["*"]).pick_file(),
            };
            drop(sender.send(path.map_or(FileDialogReply::Closed, FileDialogReply::Chosen)));
            wake();
        });
        Self(receiver)
    }

    pub fn try_receive(&self) -> Option<FileDialogReply> {
        self.0.try_recv().ok()
    }
}
