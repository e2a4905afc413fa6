//! The sweep over an unstructured mesh: tile after tile of neighbouring cells, each gathering the
//! states at its faces and keeping their fluxes in cache.

mod build;

use super::field::{Blocks, Field};
use super::kernel::{self, States, Stencil, TileFluxes, record};
use super::sweep::{Input, Tally};
use crate::mesh::BoundaryId;
use crate::simd::{Buffer, Gather, Offsets, Run, RunMut, padded, prefetch};

pub struct Tiles {
    tiles: Vec<Tile>,
    /// At first order each cell's sides; at second order the primitives at each slot of each cell.
    records: Field,
    /// At second order.
    primitives: Option<Field>,
    /// Each thread's fluxes, and the stride of their planes.
    crew: Vec<Buffer>,
    flux_stride: usize,
}

/// A face between two tiles belongs to both. Lists by slot lie one block stride apart.
struct Tile {
    /// For each interior face, where its left and its right gas lie.
    interior: [States<Offsets>; 2],
    interior_count: usize,
    /// For each boundary face, its boundary and where its gas lies. They follow the padded interior faces.
    boundary: Vec<(BoundaryId, States<usize>)>,
    face_geometry: Buffer,
    cell_geometry: Buffer,
    /// The most faces that a cell of this tile has.
    slots: usize,
    faces: Offsets,
    signs: Buffer,
    /// At second order, by slot: the neighbouring cell, where its primitives lie, and its weights.
    neighbours: Vec<usize>,
    neighbour_offsets: Offsets,
    weights: Buffer,
}

impl Tiles {
    pub fn blocks(&self) -> Blocks {
        self.records.blocks
    }

    /// Known at second order only.
    pub fn neighbours(&self, cell: usize) -> Vec<usize> {
        let blocks = self.blocks();
        let tile = &self.tiles[cell / blocks.width];
        tile.neighbours.iter().skip(cell % blocks.width).step_by(blocks.stride()).copied().collect()
    }

    pub fn run(&mut self, input: Input, out: &mut Field, tallies: &mut [Tally]) {
        let mut crew = std::mem::take(&mut self.crew);
        self.prepare_records(input, tallies, &mut crew);
        out.share_out(tallies, &mut crew, |index, out, tally, fluxes| {
            self.sweep_tile(input, index, RunMut::new(out.data, out.stride), tally, fluxes);
            input.finish(index, out, tally);
        });
        self.crew = crew;
    }

    fn prepare_records(
        &mut self,
        Input { scheme, state, trust, .. }: Input,
        tallies: &mut [Tally],
        crew: &mut [Buffer],
    ) {
        let blocks = self.blocks();
        let (Some(trust), Some(primitives)) = (trust, &mut self.primitives) else {
            return self.records.share_out(tallies, crew, |index, out, _, _| {
                kernel::sides(scheme, state.block(index), out, blocks.cells_in(index));
            });
        };
        primitives.share_out(tallies, crew, |index, out, _, _| {
            kernel::primitives(scheme, state.block(index), out, blocks.cells_in(index));
        });
        self.records.share_out(tallies, crew, |index, out, _, _| {
            let (tile, count, stride) = (&self.tiles[index], blocks.cells_in(index), blocks.stride());
            let stencil = Stencil {
                centres: primitives.block(index),
                neighbours: Gather { from: primitives.all(), offsets: &tile.neighbour_offsets },
                weights: Run::new(&tile.weights, stride),
                slots: tile.slots,
                trust: trust.block(index),
            };
            kernel::limit_stencil(scheme, stencil, RunMut::new(out.data, stride), count);
        });
    }

    fn sweep_tile(&self, input: Input, index: usize, out: RunMut, tally: &mut Tally, fluxes: &mut [f64]) {
        let (scheme, tile, blocks, stride) = (input.scheme, &self.tiles[index], self.blocks(), self.flux_stride);
        let records = match input.trust {
            None => States { sides: self.records.all(), conserved: input.state.all() },
            Some(_) => States::of_records(self.records.all()),
        };
        let geometry = Run::new(&tile.face_geometry, stride);
        // In long runs, which memory serves faster than the scattered reads to come.
        for values in [
            self.records.block_values(index),
            input.state.block_values(index),
            &tile.face_geometry,
            &tile.signs,
            out.data,
        ] {
            prefetch(values);
        }
        let states = tile.interior.each_ref().map(|offsets| States {
            sides: Gather { from: records.sides, offsets: &offsets.sides },
            conserved: Gather { from: records.conserved, offsets: &offsets.conserved },
        });
        kernel::interior_faces(
            scheme,
            input.form(),
            states,
            geometry,
            RunMut::new(fluxes, stride),
            tile.interior_count,
            None,
        );

        tally.outflow.fill([0.0; 2]);
        let first = padded(tile.interior_count);
        for (face, &(boundary, offset)) in (first..).zip(&tile.boundary) {
            let (boundary, out) = (&scheme.boundaries[boundary.index()], RunMut::new(&mut fluxes[face..], stride));
            let inner =
                States { sides: records.sides.skip(offset.sides), conserved: records.conserved.skip(offset.conserved) };
            kernel::boundary_faces(scheme, input.form(), boundary, inner, geometry.skip(face), out, 1);
        }
        let fluxes = Run::new(fluxes, stride);
        tally.add(fluxes.skip(first), tile.boundary.len(), 1.0);

        let signs = Run::new(&tile.signs, blocks.stride());
        let pressure = self.primitives.as_ref().unwrap_or(&self.records).block(index).skip_planes(record::PRESSURE);
        tally.fastest = kernel::balance_tile(
            scheme,
            TileFluxes { fluxes, faces: &tile.faces, signs, slots: tile.slots },
            Run::new(&tile.cell_geometry, blocks.stride()),
            pressure,
            out,
            blocks.cells_in(index),
        );
    }
}
