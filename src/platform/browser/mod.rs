//! A web page, which has one thread and no file system.

pub mod files;
pub mod tasks;

/// The most memory that a run may plan to use, in bytes. A page has 4 GiB in all.
pub const MAX_MEMORY: u64 = 1_000_000_000;
