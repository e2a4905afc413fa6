//! A canvas in a web page. `web/index.html` is that page.

mod address;
mod files;
mod page;

pub use self::address::{followed_link, show_in_address, site_address};
pub use self::files::{choose_files, current_folder, dropped_files, parse_typed_path, read_setting, write_setting};
pub use self::page::{log, run_window, set_fullscreen, set_title};

/// Whether files have paths that the user can type.
pub const HAS_PATHS: bool = false;
pub const CAN_QUIT: bool = false;
