//! The states at the faces of one row of cells. At second order the slopes at a boundary come from a ghost
//! cell: the inflow state, the mirror state at a wall (the paper, §5.4, with only the normal velocity
//! reversed), or a copy of the inner cell.

use super::grid::RowGrid;
use crate::simd::{Buffer, PACK, Planes, PlanesMut, ReadPlanes, padded};
use crate::solver::kernel::{self, FacePlanes, GridStencil, SideStates};
use crate::solver::record;
use crate::solver::residual::input::ResidualInput;
use crate::solver::scheme::{Boundary, Scheme};

/// A cell's faces, in the order in which [`kernel::limit_cross`] writes them.
#[derive(Clone, Copy)]
pub enum CellFace {
    Before,
    After,
    Below,
    Above,
}

/// The first cell of a row of primitives, which leaves room for a ghost cell.
const FIRST_CELL: usize = 8;

pub struct RowStates {
    row: usize,
    stride: usize,
    /// First order keeps each cell's polytropic state. Second order keeps the primitives at its four faces.
    planes: Buffer,
}

impl RowStates {
    pub fn new(scheme: &Scheme, stride: usize, second_order: bool) -> Self {
        let planes = if second_order { 4 * scheme.record_planes() } else { record::CONSERVED };
        Self { row: 0, stride, planes: Buffer::filled(planes * stride, 1.0) }
    }

    pub fn at_face<'a>(&'a self, input: ResidualInput<'a>, face: CellFace) -> SideStates<Planes<'a>> {
        let planes = Planes::new(&self.planes, self.stride);
        match input.slope_mask {
            None => SideStates { sides: planes, conserved: input.state.block(self.row) },
            Some(_) => SideStates::of_records(planes.skip_planes(face as usize * input.scheme.record_planes())),
        }
    }

    pub fn pressure(&self, input: ResidualInput) -> Planes<'_> {
        let plane = if input.slope_mask.is_some() { record::CENTRE_PRESSURE } else { record::PRESSURE };
        Planes::new(&self.planes, self.stride).skip_planes(plane)
    }

    pub fn load(&mut self, rows: &RowGrid, input: ResidualInput, row: usize, primitives: &mut PrimitiveRows) {
        let (scheme, columns, stride) = (input.scheme, rows.grid.columns, self.stride);
        self.row = row;
        let Some(slope_mask) = input.slope_mask else {
            kernel::polytropic_states(
                scheme,
                input.state.block(row),
                PlanesMut::new(&mut self.planes, stride),
                columns,
            );
            if scheme.reads_sensor {
                let stencil = primitives.stencil(rows, input, row);
                kernel::shock_sensors(scheme, stencil, PlanesMut::new(&mut self.planes, stride), columns);
            }
            return repeat_last(&mut self.planes, stride, columns);
        };
        let stencil = primitives.stencil(rows, input, row);
        let upcoming = input.start.and_then(|start| input.upcoming(start.block(row.saturating_sub(1))));
        let (out, predictor) =
            (PlanesMut::new(&mut self.planes, stride), input.predictor(|| rows.geometry.metrics(row)));
        kernel::reconstruct_on_grid(scheme, stencil, slope_mask.block(row), predictor, upcoming, out, columns);
    }
}

/// Fills the padding with the last cell, so that the spare lanes hold no hard Riemann problem.
fn repeat_last(planes: &mut [f64], stride: usize, count: usize) {
    for plane in planes.chunks_mut(stride) {
        let last = plane[count - 1];
        plane[count..=padded(count)].fill(last);
    }
}

/// The primitives of the last three rows that were asked for, ghost cells included.
pub struct PrimitiveRows {
    stride: usize,
    /// The row in each buffer, counted from the ghost row below the first.
    held: [Option<usize>; 3],
    rows: [Buffer; 3],
}

impl PrimitiveRows {
    pub fn new(scheme: &Scheme, stride: usize, second_order: bool) -> Self {
        let length = if second_order || scheme.reads_sensor { scheme.record_planes() * stride } else { 0 };
        Self { stride, held: [None; 3], rows: [(); 3].map(|()| Buffer::filled(length, 1.0)) }
    }

    pub fn invalidate(&mut self) {
        self.held = [None; 3];
    }

    fn stencil(&mut self, rows: &RowGrid, input: ResidualInput, row: usize) -> GridStencil<'_> {
        for shifted in if rows.is_line { 1..2 } else { row..row + 3 } {
            if self.held[shifted % 3] != Some(shifted) {
                self.held[shifted % 3] = Some(shifted);
                fill_primitives(rows, input, shifted, PlanesMut::new(&mut self.rows[shifted % 3], self.stride));
            }
        }
        let [below, own, above] = [row, row + 1, row + 2]
            .map(|shifted| Planes::new(&self.rows[shifted % 3], self.stride).skip(FIRST_CELL - 1));
        GridStencil { row: own, below_and_above: (!rows.is_line).then_some([below.skip(1), above.skip(1)]) }
    }
}

fn fill_primitives(rows: &RowGrid, input: ResidualInput, shifted: usize, mut out: PlanesMut) {
    let (scheme, columns, last_row) = (input.scheme, rows.grid.columns, rows.grid.rows - 1);
    // First order reads these for the shock sensor only, which does not look across a boundary.
    let [first_column, last_column, bottom, top] =
        if input.slope_mask.is_some() { rows.boundaries(scheme) } else { [&Boundary::Outflow; 4] };
    // A ghost row starts as the row that it copies, then takes its boundary's condition.
    let (row, ghost) = match shifted.checked_sub(1) {
        None if rows.periodic[1] => (last_row, None),
        None => (0, Some((bottom, 0))),
        Some(row) if row <= last_row => (row, None),
        Some(_) if rows.periodic[1] => (0, None),
        Some(row) => (last_row, Some((top, row))),
    };
    kernel::primitives(
        scheme,
        input.state.block(row),
        PlanesMut::new(&mut out.data[FIRST_CELL..], out.stride),
        columns,
    );
    if let Some((boundary, faces)) = ghost {
        for column in 0..columns {
            let cell = FIRST_CELL + column;
            fill_ghost(scheme, boundary, rows.geometry.below(faces).skip(column), &mut out, cell, cell);
        }
        return;
    }
    let ends = [FIRST_CELL, FIRST_CELL + columns - 1];
    let copied = if rows.periodic[0] { [ends[1], ends[0]] } else { ends };
    fill_ghost(scheme, first_column, rows.geometry.across(row), &mut out, copied[0], ends[0] - 1);
    fill_ghost(scheme, last_column, rows.geometry.across(row).skip(columns), &mut out, copied[1], ends[1] + 1);
}

fn fill_ghost(scheme: &Scheme, boundary: &Boundary, face: Planes, row: &mut PlanesMut, inner: usize, ghost: usize) {
    for plane in 0..scheme.record_planes() {
        let value: f64 = match boundary {
            Boundary::Inflow(outer) => outer.primitives[plane * PACK],
            _ => row.get(plane, inner),
        };
        row.set(plane, ghost, value);
    }
    if matches!(boundary, Boundary::Wall) {
        let [nx, ny]: [f64; 2] = FacePlanes::NORMAL.map(|plane| face.get(plane, 0));
        let [u, v]: [f64; 2] = [record::U, record::V].map(|plane| row.get(plane, ghost));
        let twice_normal = 2.0 * (u * nx + v * ny);
        row.set(record::U, ghost, u - twice_normal * nx);
        row.set(record::V, ghost, v - twice_normal * ny);
    }
}
