//! A structured mesh as the residual reads it: its neighbours, and its normals n, areas |e| and volumes |κ|
//! (the paper, §3), row by row.

use std::sync::Arc;

use crate::mesh::{CellId, Grid, Mesh, NodeId};
use crate::simd::{Buffer, Planes, stride_for};
use crate::solver::kernel::{CellPlanes, FacePlanes, MetricPlanes};
use crate::solver::scheme::{Boundary, Scheme};

/// The first face of a row is kept at this index, so that the second, where the range of interior
/// faces starts, is on a cache line.
pub const FIRST_FACE: usize = 7;

pub struct RowGrid {
    pub grid: Grid,
    pub is_line: bool,
    /// Whether the mesh is periodic across its columns, and across its rows.
    pub periodic: [bool; 2],
    pub geometry: RowGeometry,
}

impl RowGrid {
    pub fn neighbours(&self, cell: usize) -> Vec<usize> {
        let Grid { columns, rows, .. } = self.grid;
        let adjacent = |index: usize, count: usize, wraps: bool| {
            [
                index.checked_sub(1).or(wraps.then_some(count - 1)),
                (index + 1 < count).then_some(index + 1).or(wraps.then_some(0)),
            ]
        };
        let (i, j) = (cell % columns, cell / columns);
        let in_row = adjacent(i, columns, self.periodic[0]).into_iter().flatten().map(|i| j * columns + i);
        in_row.chain(adjacent(j, rows, self.periodic[1]).into_iter().flatten().map(|j| j * columns + i)).collect()
    }

    /// Returns the boundaries in the order of [`Grid::sides`]. A line has no last two, and never reads them.
    pub fn boundaries<'a>(&self, scheme: &'a Scheme) -> [&'a Boundary; 4] {
        self.grid.sides.map(|side| scheme.boundaries.get(side.index()).unwrap_or(&Boundary::Outflow))
    }

    pub fn stride(&self) -> usize {
        stride_for(self.grid.columns)
    }
}

pub struct RowGeometry {
    stride: usize,
    /// For each row, the faces between its cells.
    across: Vec<Arc<Buffer>>,
    /// The faces below each row, and those above the last.
    between: Vec<Arc<Buffer>>,
    cells: Vec<Arc<Buffer>>,
    /// These are the [`MetricPlanes`] of each row, if there is a predictor.
    metrics: Vec<Arc<Buffer>>,
}

impl RowGeometry {
    /// Normals point to higher columns and rows, but out of the domain on a boundary that is not
    /// periodic, where a negative area then keeps the sign of the flux.
    pub fn new(mesh: &Mesh, Grid { columns, rows, .. }: Grid, periodic: [bool; 2], has_predictor: bool) -> Self {
        let stride = stride_for(columns);
        let node = |i, j| NodeId::new(j * (columns + 1) + i);
        let faces = |first: usize, edges: &mut dyn Iterator<Item = ([NodeId; 2], bool)>| {
            let mut planes = Buffer::filled(FacePlanes::COUNT * stride, 0.0);
            for (index, (edge, reversed)) in edges.enumerate() {
                let ([nx, ny], area) = mesh.normal_and_area(edge);
                for (plane, value) in
                    [(FacePlanes::NORMAL[0], nx), (FacePlanes::NORMAL[1], ny), (FacePlanes::AREA, area)]
                {
                    planes[plane * stride + first + index] = if reversed { -value } else { value };
                }
            }
            planes
        };
        let cells = |j: usize| {
            let mut planes = Buffer::filled(CellPlanes::COUNT * stride, 0.0);
            for i in 0..columns {
                let cell = CellId::new(j * columns + i);
                planes[CellPlanes::INVERSE_VOLUME * stride + i] = 1.0 / mesh.volume(cell);
                if let Some(axis) = mesh.source_axis() {
                    let sides = mesh.corners(cell).edges().map(|edge| mesh.normal_and_area(edge));
                    planes[CellPlanes::GEOMETRIC_SOURCE * stride + i] =
                        sides.map(|(normal, area)| normal[axis] * area).sum();
                }
            }
            planes
        };
        let metrics = |j: usize| {
            let mut planes = Buffer::filled(MetricPlanes::count(2) * stride, 0.0);
            for (i, cell) in (0..columns).map(|i| (i, CellId::new(j * columns + i))) {
                // The edges run below, after, above and before.
                let edges = mesh.corners(cell).edges().zip([(1, -1.0), (0, 1.0), (1, 1.0), (0, -1.0)]);
                for (edge, (direction, sign)) in edges.filter(|(_, (direction, _))| *direction == 0 || !mesh.is_line())
                {
                    let (normal, area) = mesh.normal_and_area(edge);
                    MetricPlanes::add_face(
                        &mut planes[i..],
                        stride,
                        direction,
                        sign,
                        normal.map(|n| n * area / mesh.volume(cell)),
                    );
                }
            }
            planes
        };
        let across =
            |j| faces(FIRST_FACE, &mut (0..=columns).map(|i| ([node(i, j), node(i, j + 1)], i == 0 && !periodic[0])));
        let between = |j| faces(0, &mut (0..columns).map(|i| ([node(i + 1, j), node(i, j)], j == 0 && !periodic[1])));
        Self {
            stride,
            across: shared((0..rows).map(across)),
            between: shared((0..=rows).map(between)),
            cells: shared((0..rows).map(cells)),
            metrics: shared((0..rows).filter(|_| has_predictor).map(metrics)),
        }
    }

    pub fn across(&self, row: usize) -> Planes<'_> {
        Planes::new(&self.across[row], self.stride).skip(FIRST_FACE)
    }

    pub fn below(&self, row: usize) -> Planes<'_> {
        Planes::new(&self.between[row], self.stride)
    }

    pub fn metrics(&self, row: usize) -> Planes<'_> {
        Planes::new(&self.metrics[row], self.stride)
    }

    pub fn cells(&self, row: usize) -> Planes<'_> {
        Planes::new(&self.cells[row], self.stride)
    }
}

/// Rows that differ only by the rounding of their nodes share one copy, which then stays in cache.
fn shared(rows: impl Iterator<Item = Buffer>) -> Vec<Arc<Buffer>> {
    let mut kept: Vec<Arc<Buffer>> = Vec::new();
    for row in rows {
        let alike = |last: &&Arc<Buffer>| last.iter().zip(row.iter()).all(|(a, b)| (a - b).abs() <= 1e-12 * a.abs());
        let copy = kept.last().filter(alike).cloned();
        kept.push(copy.unwrap_or_else(|| Arc::new(row)));
    }
    kept
}
