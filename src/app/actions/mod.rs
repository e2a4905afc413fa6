//! What the panels, the keyboard and the background tasks can ask the window to do.

mod action;
mod export_item;
mod file_purpose;
mod keyboard;
mod named;
mod pending;

pub use self::action::Action;
pub use self::export_item::{ExportItem, FigureId};
pub use self::file_purpose::FilePurpose;
pub use self::keyboard::read_shortcuts;
pub use self::named::{BINDINGS, NamedAction};
pub use self::pending::PendingAction;
