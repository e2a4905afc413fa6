//! A window on Linux, Windows or macOS.

mod advice;
#[cfg(windows)]
mod console;
mod files;
mod icon;
mod window;

use egui::{Context, ViewportCommand};

pub use self::files::{choose_files, current_folder, dropped_files, parse_typed_path, read_setting, write_setting};
pub use self::window::run_window;
pub use crate::link::site_address;

/// Whether files have paths that the user can type.
pub const HAS_PATHS: bool = true;
pub const CAN_QUIT: bool = true;

pub fn set_title(ctx: &Context, title: String, _is_edited: bool) {
    ctx.send_viewport_cmd(ViewportCommand::Title(title));
}

pub fn set_fullscreen(ctx: &Context, fullscreen: bool) {
    ctx.send_viewport_cmd(ViewportCommand::Fullscreen(fullscreen));
}

/// Only a browser has an address.
pub fn followed_link() -> Option<String> {
    None
}

pub fn show_in_address(_fragment: &str) {}

pub fn log(line: &str) {
    eprintln!("{line}");
}
