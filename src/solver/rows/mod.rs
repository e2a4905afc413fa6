//! The sweep over a structured mesh: row after row, with every run of faces contiguous, and
//! only two rows of intermediate values alive, in cache.

mod geometry;
mod states;

use geometry::{FIRST_FACE, RowGeometry};
use states::{Primitives, RowStates, Towards};

use super::SetupError;
use super::field::{Blocks, Field};
use super::kernel::{self, RowFluxes};
use super::scheme::{Boundary, Scheme};
use super::sweep::{Input, Tally};
use crate::mesh::{Grid, Mesh};
use crate::simd::{Buffer, Run, RunMut, stride_for};

pub struct Rows {
    grid: Grid,
    is_line: bool,
    /// Across the columns, then across the rows.
    periodic: [bool; 2],
    geometry: RowGeometry,
    crew: Vec<Scratch>,
}

/// One thread's intermediate values.
struct Scratch {
    /// The row that `next` and `below` are ready for.
    ready_for: Option<usize>,
    current: RowStates,
    next: RowStates,
    primitives: Primitives,
    across: Buffer,
    below: Buffer,
    above: Buffer,
}

impl Rows {
    pub fn new(scheme: &Scheme, mesh: &Mesh, grid: Grid, second_order: bool, crew: usize) -> Result<Self, SetupError> {
        let partners = super::network::periodic_partners(scheme, mesh)?;
        let periodic = [0, 2].map(|side| partners.iter().any(|pair| pair.boundaries.contains(&grid.sides[side])));
        let stride = stride_for(grid.columns);
        let fluxes = || Buffer::filled(scheme.planes() * stride, 0.0);
        let scratch = |_| Scratch {
            ready_for: None,
            current: RowStates::new(scheme, stride, second_order),
            next: RowStates::new(scheme, stride, second_order),
            primitives: Primitives::new(scheme, stride, second_order),
            across: fluxes(),
            below: fluxes(),
            above: fluxes(),
        };
        Ok(Self {
            grid,
            is_line: mesh.is_line(),
            periodic,
            geometry: RowGeometry::new(mesh, grid, periodic),
            crew: (0..crew.min(grid.rows)).map(scratch).collect(),
        })
    }

    pub fn blocks(&self) -> Blocks {
        Blocks { cells: self.grid.columns * self.grid.rows, width: self.grid.columns }
    }

    pub fn neighbours(&self, cell: usize) -> Vec<usize> {
        let Grid { columns, rows, .. } = self.grid;
        let beside = |index: usize, count: usize, wraps: bool| {
            [
                index.checked_sub(1).or(wraps.then_some(count - 1)),
                (index + 1 < count).then_some(index + 1).or(wraps.then_some(0)),
            ]
        };
        let (i, j) = (cell % columns, cell / columns);
        let in_row = beside(i, columns, self.periodic[0]).into_iter().flatten().map(|i| j * columns + i);
        in_row.chain(beside(j, rows, self.periodic[1]).into_iter().flatten().map(|j| j * columns + i)).collect()
    }

    pub fn run(&mut self, input: Input, out: &mut Field, tallies: &mut [Tally]) {
        let mut crew = std::mem::take(&mut self.crew);
        for scratch in &mut crew {
            scratch.ready_for = None;
            scratch.primitives.forget();
        }
        out.share_out(tallies, &mut crew, |row, out, tally, scratch| {
            self.sweep_row(input, row, RunMut::new(out.data, out.stride), tally, scratch);
            input.finish(row, out, tally);
        });
        self.crew = crew;
    }

    /// In the order of [`Grid::sides`]. A line has no last two, and never reads them.
    fn boundaries<'a>(&self, scheme: &'a Scheme) -> [&'a Boundary; 4] {
        self.grid.sides.map(|side| scheme.boundaries.get(side.index()).unwrap_or(&Boundary::Outflow))
    }

    fn stride(&self) -> usize {
        stride_for(self.grid.columns)
    }

    fn sweep_row(&self, input: Input, row: usize, out: RunMut, tally: &mut Tally, scratch: &mut Scratch) {
        tally.outflow.fill([0.0; 2]);
        if scratch.ready_for != Some(row) {
            self.start_band(input, row, tally, scratch);
        }
        std::mem::swap(&mut scratch.current, &mut scratch.next);
        self.faces_across(input, row, out.view(), tally, scratch);
        if !self.is_line {
            self.faces_above(input, row, tally, scratch);
        }
        let [across, below, above] =
            [&scratch.across, &scratch.below, &scratch.above].map(|data| Run::new(data, self.stride()));
        let fluxes = RowFluxes { across: across.skip(FIRST_FACE), below, above };
        let pressure = scratch.current.pressure(input);
        tally.fastest =
            kernel::balance_row(input.scheme, fluxes, self.geometry.cells(row), pressure, out, self.grid.columns);
        std::mem::swap(&mut scratch.below, &mut scratch.above);
        scratch.ready_for = Some(row + 1);
    }

    /// Loads `row` as the next one, with the fluxes below it.
    fn start_band(&self, input: Input, row: usize, tally: &mut Tally, scratch: &mut Scratch) {
        let Scratch { current, next, primitives, below, .. } = scratch;
        let previous = row.checked_sub(1).or(self.periodic[1].then_some(self.grid.rows - 1));
        if let Some(previous) = previous {
            current.load(self, input, previous, primitives);
        }
        next.load(self, input, row, primitives);
        if self.is_line {
            return;
        }
        let (scheme, columns, geometry) = (input.scheme, self.grid.columns, self.geometry.below(row));
        let (own, out) = (next.towards(input, Towards::Below), RunMut::new(below, self.stride()));
        if previous.is_some() {
            kernel::interior_faces(
                scheme,
                input.form(),
                [current.towards(input, Towards::Above), own],
                geometry,
                out,
                columns,
                None,
            );
        } else {
            kernel::boundary_faces(scheme, input.form(), self.boundaries(scheme)[2], own, geometry, out, columns);
            tally.add(Run::new(below, self.stride()), columns, -1.0);
        }
    }

    fn faces_above(&self, input: Input, row: usize, tally: &mut Tally, scratch: &mut Scratch) {
        let Scratch { current, next, primitives, above, .. } = scratch;
        let (scheme, columns, geometry) = (input.scheme, self.grid.columns, self.geometry.below(row + 1));
        let (own, out) = (current.towards(input, Towards::Above), RunMut::new(above, self.stride()));
        if row + 1 < self.grid.rows || self.periodic[1] {
            next.load(self, input, (row + 1) % self.grid.rows, primitives);
            // Slopes read one row further on.
            let unread = input.state.block((row + 2 + usize::from(input.trust.is_some())).min(self.grid.rows - 1));
            kernel::interior_faces(
                scheme,
                input.form(),
                [own, next.towards(input, Towards::Below)],
                geometry,
                out,
                columns,
                input.upcoming(unread),
            );
        } else {
            kernel::boundary_faces(scheme, input.form(), self.boundaries(scheme)[3], own, geometry, out, columns);
            tally.add(Run::new(above, self.stride()), columns, 1.0);
        }
    }

    fn faces_across(&self, input: Input, row: usize, out: Run, tally: &mut Tally, scratch: &mut Scratch) {
        let (scheme, columns, stride, geometry) =
            (input.scheme, self.grid.columns, self.stride(), self.geometry.across(row));
        let [before, after] = [Towards::Before, Towards::After].map(|face| scratch.current.towards(input, face));
        let fluxes = &mut scratch.across[FIRST_FACE..];
        let interior = RunMut::new(&mut fluxes[1..], stride);
        kernel::interior_faces(
            scheme,
            input.form(),
            [after, before.skip(1)],
            geometry.skip(1),
            interior,
            columns - 1,
            input.upcoming(out),
        );

        let ends = [before, after.skip(columns - 1)];
        for (end, (face, sign)) in [(0, -1.0), (columns, 1.0)].into_iter().enumerate() {
            let out = RunMut::new(&mut fluxes[face..], stride);
            if self.periodic[0] {
                kernel::interior_faces(scheme, input.form(), [ends[1], ends[0]], geometry, out, 1, None);
            } else {
                kernel::boundary_faces(
                    scheme,
                    input.form(),
                    self.boundaries(scheme)[end],
                    ends[end],
                    geometry.skip(face),
                    out,
                    1,
                );
                tally.add(Run::new(&fluxes[face..], stride), 1, sign);
            }
        }
    }
}
