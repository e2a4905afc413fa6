//! The largest and smallest things that a case may ask for. docs/files.md lists them.

pub use crate::input::toml::bounds::{MAGNITUDES, MAX_NAME_LETTERS, SIZES};
pub use crate::mesh::MAX_CELLS;
pub use crate::platform::{MAX_UNKNOWNS, TOO_LARGE_REMEDY};

pub const MAX_BODY_CELLS: usize = 2_000_000;
pub const MIN_BODY_CELLS: usize = 50;
/// This limits the points of a body, of each wall of a channel, and of an area.
pub const MAX_BODY_POINTS: usize = 2000;
pub const MAX_SPECIES: usize = 64;
pub const MAX_STATES: usize = 256;
pub const MAX_REGIONS: usize = 256;
pub const MAX_GAUGES: usize = 64;
pub const MAX_DATA_SETS: usize = 64;
/// This limits the measured points of all sets together.
pub const MAX_DATA_POINTS: usize = 20_000;
pub const MAX_FILE_BYTES: u64 = 1 << 20;
pub const MAX_TITLE_LETTERS: usize = 300;
pub const MAX_DESCRIPTION_LETTERS: usize = 10_000;
