//! The window's only access to tasks, dialogs and what surrounds it: a desktop, or a web page. The two give it the same
//! items, as `host`.

#[cfg(target_arch = "wasm32")]
pub mod browser;
mod config;
#[cfg(not(target_arch = "wasm32"))]
pub mod desktop;
mod file_dialog;
mod tasks;
mod workers;

#[cfg(target_arch = "wasm32")]
pub use self::browser as host;
pub use self::config::PlatformConfig;
#[cfg(not(target_arch = "wasm32"))]
pub use self::desktop as host;
pub use self::file_dialog::{FileDialog, FileDialogReply, FileDialogRequest};
pub use self::tasks::BackgroundTasks;
pub use self::workers::{Wake, WorkerContext, WorkerHandle, repaint_waker, spawn_combiner};
