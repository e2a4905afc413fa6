//! The real binary, run as users run it.

mod commands;
mod extremes;
mod figures;
mod meshes;
mod saved_runs;
mod support;
mod version_1;
