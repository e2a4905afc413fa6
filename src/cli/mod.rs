//! The subcommands.

mod arguments;
mod check;
mod description;
mod dispatch;
mod solve;
mod studies;
mod terminal;

pub use dispatch::main;
