//! The figures of the paper's numerical experiments, computed afresh.

mod bodies;
mod cache;
mod cases;
mod figures;
mod tubes;

pub(super) use cache::SolutionCache;
pub(super) use cases::{Grids, PaperCase};
#[cfg(test)]
pub(super) use figures::draw_all;
pub use figures::figures;
