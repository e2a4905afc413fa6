//! The case file: its model, reading, checking, writing, and the presets.

mod model;

pub use model::*;
