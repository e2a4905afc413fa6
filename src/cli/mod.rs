//! The subcommands.

mod arguments;
mod calculator_arguments;
mod calculators;
mod check;
mod description;
mod dispatch;
mod estimate;
mod gases;
mod handout;
mod link;
mod signals;
mod solve;
mod studies;
mod terminal;

pub use dispatch::main;
