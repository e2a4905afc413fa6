//! The window. It edits a case and a view, and draws the pictures that come back; it never touches a solver.
//!
//! `window` holds the state, `layout` lends each panel its part of that, and `update` applies the actions that the
//! panels return.

mod actions;
mod command_line;
mod control_names;
mod export;
mod handout;
mod launch;
mod layout;
mod links;
mod painter;
mod panels;
mod pipeline;
mod platform;
mod plot;
mod shell;
mod state;
#[cfg(test)]
mod tests;
mod theme;
mod timings;
mod update;
mod views;
mod widgets;
mod window;

pub use self::handout::handout;
pub use self::launch::{LaunchError, launch};
