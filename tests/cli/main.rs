//! The real binary, run as users run it.

mod commands;
mod extremes;
mod figures;
mod flows;
mod gases;
#[cfg(feature = "gui")]
mod handouts;
mod links;
mod meshes;
mod saved_runs;
#[cfg(unix)]
mod signals;
mod support;
mod tables;
mod version_1;
