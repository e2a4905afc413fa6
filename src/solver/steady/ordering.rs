//! A mesh in the order of the system's rows, which follow the flow.

use super::linear::Pattern;
use crate::mesh::Across;
use crate::solver::connectivity::{ConnectedFace, Connectivity};

/// Meshes that are not made for a boundary layer stay within about this.
const ORDINARY_ASPECT_RATIO: f64 = 8.0;

/// A face as one of its rows sees it.
#[derive(Clone, Copy)]
pub struct RowFace {
    pub face: u32,
    /// 0 if the row is the face's inner cell, and 1 if it is the outer one.
    pub side: u8,
}

pub struct OrderedMesh {
    /// The cell in each row, and the row of each cell.
    pub cells: Vec<usize>,
    pub rows: Vec<usize>,
    /// Its cells are the rows. The interior faces come first, and then those of each boundary.
    pub connectivity: Connectivity,
    /// Σ |e| n of each row along the axis of the geometric source, or 0 if there is none.
    pub geometric_sources: Vec<f64>,
    row_faces: Vec<RowFace>,
    first_faces: Vec<usize>,
}

pub fn boundary_of(face: &ConnectedFace) -> Option<usize> {
    match face.outer {
        Across::Cell(_) => None,
        Across::Boundary(boundary) => Some(boundary.index()),
    }
}

impl OrderedMesh {
    pub fn new(connectivity: Connectivity) -> Self {
        let (mut connectivity, cells) = connectivity.in_sweep_order();
        let mut rows = vec![0; cells.len()];
        cells.iter().enumerate().for_each(|(row, &cell)| rows[cell] = row);
        // What leaves a cell through a face with itself comes straight back.
        connectivity.faces.retain(|face| face.outer_cell() != Some(face.inner));
        connectivity.faces.sort_by_key(|face| (boundary_of(face), face.inner));
        let ends = |face: &ConnectedFace| [Some(face.inner), face.outer_cell()].into_iter().flatten().zip(0..);
        let mut first_faces = vec![0; cells.len() + 1];
        connectivity.faces.iter().flat_map(ends).for_each(|(row, _)| first_faces[row + 1] += 1);
        (0..cells.len()).for_each(|row| first_faces[row + 1] += first_faces[row]);
        let (mut next, mut geometric_sources) = (first_faces.clone(), vec![0.0; cells.len()]);
        let mut row_faces = vec![RowFace { face: 0, side: 0 }; first_faces[cells.len()]];
        for (number, face) in connectivity.faces.iter().enumerate() {
            for (row, side) in ends(face) {
                row_faces[next[row]] = RowFace { face: number as u32, side };
                next[row] += 1;
                if let Some(axis) = connectivity.source_axis {
                    geometric_sources[row] += [1.0, -1.0][usize::from(side)] * face.area * face.normal[axis];
                }
            }
        }
        Self { cells, rows, connectivity, geometric_sources, row_faces, first_faces }
    }

    pub fn len(&self) -> usize {
        self.cells.len()
    }

    #[inline(always)]
    pub fn faces_of(&self, row: usize) -> &[RowFace] {
        &self.row_faces[self.first_faces[row]..self.first_faces[row + 1]]
    }

    pub fn neighbours(&self, row: usize) -> impl Iterator<Item = usize> {
        self.faces_of(row).iter().filter_map(|seen| {
            let face = &self.connectivity.faces[seen.face as usize];
            if seen.side == 0 { face.outer_cell() } else { Some(face.inner) }
        })
    }

    /// Returns the factor by which a row counts as thin: its aspect ratio over that of an ordinary cell, or 1.
    pub fn thinness(&self, row: usize) -> f64 {
        (self.connectivity.aspect_ratios[row] / ORDINARY_ASPECT_RATIO).max(1.0)
    }

    pub fn pattern(&self) -> Pattern {
        Pattern::new(
            self.len(),
            self.connectivity.faces.iter().filter_map(|face| Some([face.inner, face.outer_cell()?])),
        )
    }
}
