//! A system with files and threads of its own.

mod atomic;
pub mod files;
mod part_file;
pub mod tasks;

pub use part_file::abandon_writes;

/// The most memory that a run may plan to use, in bytes.
pub const MAX_MEMORY: u64 = 8_400_000_000;
/// The most cells times conserved variables.
pub const MAX_UNKNOWNS: usize = 60_000_000;
/// What to do about a case that has more.
pub const TOO_LARGE_REMEDY: &str = "use fewer cells or species";
