//! The panels of the window. Each borrows only the state that it uses, and returns an
//! [`Action`](super::actions::Action) for anything else.

mod case;
mod dialogs;
mod field_menus;
mod guarantees;
mod lessons;
mod lower;
mod main_view;
mod menu_bar;
mod playback;
mod results_table;
mod status_bar;
mod toolbar;

pub use self::case::CasePanel;
pub use self::dialogs::{Dialog, Gallery, PathPrompt, TablePrompt, read_table};
pub use self::lessons::Lessons;
pub use self::lower::LowerPanel;
pub use self::main_view::MainView;
pub use self::menu_bar::Menus;
pub use self::playback::PlaybackBar;
pub use self::status_bar::{StatusBar, StatusMessage};
pub use self::toolbar::Toolbar;
