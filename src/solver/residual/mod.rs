//! The residual of the finite volume method (the paper, §3): the flux divergence in every cell. The two
//! traversals call the same kernels.

mod input;
mod rows;
mod tiles;

pub use input::{BlockSummary, ResidualInput};
pub use rows::Rows;
pub use tiles::Tiles;

use super::field::{Blocks, Field};
use crate::simd::Planes;

pub enum Residual {
    Rows(Rows),
    Tiles(Tiles),
}

impl Residual {
    pub fn blocks(&self) -> Blocks {
        match self {
            Self::Rows(rows) => rows.blocks(),
            Self::Tiles(tiles) => tiles.blocks(),
        }
    }

    /// Writes dU/dt and then 1/Δt at a Courant number of 1.
    pub fn run(&mut self, input: ResidualInput, out: &mut Field, summaries: &mut [BlockSummary]) {
        match self {
            Self::Rows(rows) => rows.run(input, out, summaries),
            Self::Tiles(tiles) => tiles.run(input, out, summaries),
        }
    }

    /// Returns the [`MetricPlanes`](super::kernel::MetricPlanes) of a block, and their number of directions. Only a
    /// scheme with a predictor has them.
    pub fn metrics(&self, block: usize) -> (Planes<'_>, usize) {
        match self {
            Self::Rows(rows) => (rows.metrics(block), 2),
            Self::Tiles(tiles) => tiles.metrics(block),
        }
    }

    /// Returns the cells that share a face with `cell`.
    pub fn neighbours(&self, cell: usize) -> Vec<usize> {
        match self {
            Self::Rows(rows) => rows.neighbours(cell),
            Self::Tiles(tiles) => tiles.neighbours(cell),
        }
    }
}
