//! The spatial operator: dU/dt in every cell, by whichever traversal suits the mesh.

use super::field::{Blocks, Field};
use super::kernel::{Form, Outcome};
use super::rows::Rows;
use super::scheme::Scheme;
use super::tiles::Tiles;
use crate::simd::{Run, RunMut};

/// What a sweep learns of one block.
#[derive(Clone, Debug)]
pub struct Tally {
    /// The largest 1/Δt at a Courant number of 1.
    pub fastest: f64,
    /// For each variable, the net flow out through the boundaries, and the sum of the faces' magnitudes.
    pub outflow: Vec<[f64; 2]>,
    /// Of the pass that last changed the block.
    pub outcome: Outcome,
}

impl Tally {
    pub fn new(variables: usize) -> Self {
        Self { fastest: 0.0, outflow: vec![[0.0; 2]; variables], outcome: Outcome::default() }
    }

    /// Counts the first `count` faces of `fluxes`, which times `sign` point out of the domain.
    pub fn add(&mut self, fluxes: Run, count: usize, sign: f64) {
        for (variable, [net, gross]) in self.outflow.iter_mut().enumerate() {
            for flux in &fluxes.skip_planes(variable).data[..count] {
                *net += sign * flux;
                *gross += flux.abs();
            }
        }
    }
}

type BlockJob<'a> = dyn Fn(usize, RunMut) -> Outcome + Sync + 'a;

/// The field that a sweep reads.
#[derive(Clone, Copy)]
pub struct Input<'a> {
    pub scheme: &'a Scheme,
    pub state: &'a Field,
    /// At second order: 1 in each cell that may have slopes, and 0 in the others.
    pub trust: Option<&'a Field>,
    /// What to do with each block's result while it is still in cache.
    pub then: Option<&'a BlockJob<'a>>,
    /// Another field that `then` reads, to be fetched into the cache ahead of it.
    pub start: Option<&'a Field>,
    /// Whether the fields are too large to stay in the cache from one pass to the next.
    pub uncached: bool,
}

impl Input<'_> {
    /// Of the gas at the faces.
    pub fn form(&self) -> Form {
        if self.trust.is_some() { Form::Primitive } else { Form::Complete }
    }

    /// A block that is needed soon, if it is worth fetching.
    pub fn upcoming<'b>(&self, block: Run<'b>) -> Option<Run<'b>> {
        self.uncached.then_some(block)
    }

    pub fn finish(&self, block: usize, out: RunMut, tally: &mut Tally) {
        if let Some(then) = self.then {
            tally.outcome = then(block, out);
        }
    }
}

pub enum Sweep {
    Rows(Rows),
    Tiles(Tiles),
}

impl Sweep {
    pub fn blocks(&self) -> Blocks {
        match self {
            Self::Rows(rows) => rows.blocks(),
            Self::Tiles(tiles) => tiles.blocks(),
        }
    }

    /// Writes dU/dt and then 1/Δt at a Courant number of 1.
    pub fn run(&mut self, input: Input, out: &mut Field, tallies: &mut [Tally]) {
        match self {
            Self::Rows(rows) => rows.run(input, out, tallies),
            Self::Tiles(tiles) => tiles.run(input, out, tallies),
        }
    }

    /// The cells that share a face with `cell`.
    pub fn neighbours(&self, cell: usize) -> Vec<usize> {
        match self {
            Self::Rows(rows) => rows.neighbours(cell),
            Self::Tiles(tiles) => tiles.neighbours(cell),
        }
    }
}
