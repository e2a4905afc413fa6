//! A simulator for teaching nonequilibrium gas dynamics.
//!
//! [`Run`] solves a preset or a case file from Rust, as `bowshock run` does from a shell.

// The window is the only user of some of the analysis and rendering, and the command line of some of the rest.
#![cfg_attr(any(not(feature = "gui"), target_arch = "wasm32"), allow(dead_code, unused_imports))]

mod analysis;
#[cfg(feature = "gui")]
mod app;
mod case;
#[cfg(not(target_arch = "wasm32"))]
mod cli;
mod export;
mod flux;
mod gas;
mod input;
mod lesson;
mod link;
mod mesh;
mod numerics;
mod platform;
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
#[cfg(not(target_arch = "wasm32"))]
#[doc(hidden)]
pub use cli::main as command_line;
pub use run::{Error, Run};

/// A web page has no command line, so the program is its window.
#[cfg(all(target_arch = "wasm32", feature = "gui"))]
#[doc(hidden)]
pub fn command_line() -> std::process::ExitCode {
    app::launch(None).expect("the page has its canvas");
    std::process::ExitCode::SUCCESS
}
