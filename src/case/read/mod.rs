//! From a TOML document to the model. Only shapes and types are checked here; values are checked
//! on the model, which the window edits too.

mod data;
mod document;
mod domain;
mod gas;
mod names;

pub use document::{Imports, case};
