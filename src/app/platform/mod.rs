//! The window's only access to threads, the wall clock, the file system and the system's dialogs. A port to another
//! platform replaces this module.

mod config;
mod file_dialog;
pub mod files;
mod icon;
mod native_window;
mod tasks;
mod threads;

pub use self::config::PlatformConfig;
pub use self::file_dialog::{FileDialog, FileDialogReply, FileDialogRequest};
pub use self::native_window::run_native_window;
pub use self::tasks::BackgroundTasks;
pub use self::threads::{Wake, WorkerContext, WorkerHandle, repaint_waker, spawn_combiner, spawn_engine};
pub use crate::worker::Instant;
