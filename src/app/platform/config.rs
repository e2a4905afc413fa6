//! What the window may use of the machine that it runs on.

use std::path::PathBuf;

/// The default uses nothing, which suits tests.
#[derive(Clone, Default)]
pub struct PlatformConfig {
    /// The session is stored in this folder.
    pub settings_folder: Option<PathBuf>,
    /// Every file dialog of the system starts as a copy of this one, which knows its parent window.
    pub file_dialog: Option<rfd::AsyncFileDialog>,
    pub log_timings: bool,
}
