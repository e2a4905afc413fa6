//! The case file: its model, reading, checking, writing, and the presets.

mod bounds;
mod canonical;
mod check;
mod diff;
mod edit;
mod entry;
mod error;
mod for_mesh;
mod freestream;
mod key;
pub mod limits;
mod load;
mod model;
mod notes;
mod presets;
mod problem;
mod read;
mod schema;
#[cfg(test)]
mod solved_tests;
mod source;
mod states;
mod syntax;
#[cfg(test)]
mod tests;
mod write;

pub use error::CaseError;
use error::Result;
pub use model::*;
pub use presets::{PRESETS, Preset};
pub use problem::MeshCache;
pub use states::Resolved;
