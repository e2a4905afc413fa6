//! The subcommands.

mod arguments;
mod check;
mod description;
mod dispatch;
mod estimate;
mod signals;
mod solve;
mod studies;
mod terminal;

pub use dispatch::main;
