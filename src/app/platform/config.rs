//! What the window may use of the machine that it runs on.

use std::path::PathBuf;

/// The default uses nothing, which suits tests.
#[derive(Clone, Default)]
pub struct PlatformConfig {
    /// The session is stored in this folder.
    pub settings_folder: Option<PathBuf>,
    pub native_dialogs: bool,
    pub log_timings: bool,
}

impl PlatformConfig {
    pub fn from_environment() -> Self {
        Self {
            settings_folder: dirs::config_dir().map(|folder| folder.join("bowshock")),
            native_dialogs: true,
            log_timings: std::env::var_os("BOWSHOCK_TIMINGS").is_some(),
        }
    }
}
