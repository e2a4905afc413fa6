//! The largest meshes that are accepted.

/// This allows 2048² cells, and a little more.
pub const MAX_CELLS: usize = 5_000_000;

/// This leaves room for the middle nodes of second-order elements.
pub const MAX_NODES: usize = 5 * MAX_CELLS;
pub const MAX_BOUNDARIES: usize = 1000;

pub fn over_limit(what: &str, count: usize, limit: usize) -> String {
    format!("{count} {what} are more than the limit of {limit}")
}
