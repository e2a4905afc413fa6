//! A web page, which has one thread and no file system.

pub mod files;
pub mod tasks;

/// The most memory that a run may plan to use, in bytes. A page has 4 GiB in all.
pub const MAX_MEMORY: u64 = 1_000_000_000;
/// The most cells times conserved variables. An explicit run takes up to 200 bytes for each, and several are compared.
pub const MAX_UNKNOWNS: usize = 2_000_000;
/// What to do about a case that has more.
pub const TOO_LARGE_REMEDY: &str = "use fewer, or the desktop program, which has more memory than a web page";
