//! A system with files and threads of its own.

mod atomic;
pub mod files;
mod part_file;
pub mod tasks;

pub use part_file::abandon_writes;

/// The most memory that a run may plan to use, in bytes.
pub const MAX_MEMORY: u64 = 8_400_000_000;
