//! Results as files: tables, meshes with their fields, pictures and animations.

mod error;
mod format;
mod recorder;
mod tables;
#[cfg(test)]
mod tests;
mod vtu;
mod write;

pub use error::ExportError;
pub use format::Format;
pub use recorder::Recorder;
pub use tables::{HistoryWriter, round_trip_digits, to_csv};
pub use write::{write_animation, write_figure, write_solution};
