//! A simulator for teaching nonequilibrium gas dynamics.
//!
//! [`Run`] solves a preset or a case file from Rust, as `bowshock run` does from a shell.

// The window is the only user of some of the analysis and rendering.
#![cfg_attr(not(feature = "gui"), allow(dead_code, unused_imports))]

mod analysis;
#[cfg(feature = "gui")]
mod app;
mod case;
mod cli;
mod export;
mod flux;
mod gas;
mod input;
mod lesson;
mod mesh;
mod numerics;
mod render;
mod run;
mod simd;
mod solver;
mod store;
mod study;
mod theory;
#[cfg(feature = "gui")]
mod worker;

pub use analysis::Summary;
#[doc(hidden)]
pub use cli::main as command_line;
pub use run::{Error, Run};
