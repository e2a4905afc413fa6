//! TOML files as people type them: cases and gas sets. An error names its key and its line.

pub mod bounds;
pub mod entry;
mod error;
pub mod key;
pub mod syntax;

pub use error::{KeyError, Result};
