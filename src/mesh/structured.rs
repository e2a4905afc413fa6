//! Meshes of rows and columns.

use super::{Across, BoundaryId, CellId, Corners, Face, Geometry, Grid, Mesh, NodeId, Point};

/// The boundaries of a `sphere` or a `body`.
pub const BODY_SIDES: [&str; 4] = ["inflow", "wall", "axis", "outflow"];
/// A `box` has these boundaries, and a `line` has the first two.
pub const BOX_SIDES: [&str; 4] = ["left", "right", "bottom", "top"];

impl Mesh {
    /// Generates equal cells along x, between the boundaries `left` and `right`.
    pub fn line(x: [f64; 2], cells: usize) -> Self {
        Self::structured(Geometry::Line, [cells, 1], &BOX_SIDES[..2], |i, j| [spaced(x, i, cells), j as f64 - 0.5])
    }

    /// Generates equal rectangles, between the boundaries `left`, `right`, `bottom` and `top`.
    pub fn rectangle(geometry: Geometry, x: [f64; 2], y: [f64; 2], cells: [usize; 2]) -> Self {
        Self::structured(geometry, cells, &BOX_SIDES, |i, j| [spaced(x, i, cells[0]), spaced(y, j, cells[1])])
    }

    /// `node(i, j)` places each node, with j turning anticlockwise from i. `sides` names the
    /// boundaries in the order of [`Grid::sides`].
    pub fn structured(
        geometry: Geometry,
        [columns, rows]: [usize; 2],
        sides: &[&str],
        node: impl Fn(usize, usize) -> Point,
    ) -> Self {
        let node_id = |i, j| NodeId::new(j * (columns + 1) + i);
        let cell_id = |i, j| CellId::new(j * columns + i);
        let side_ids = [0, 1, 2, 3].map(BoundaryId);
        let [first_column, last_column, first_row, last_row] = side_ids.map(Across::Boundary);
        let nodes = (0..=rows).flat_map(|j| (0..=columns).map(move |i| (i, j))).map(|(i, j)| node(i, j)).collect();
        let mut cells = Vec::with_capacity(columns * rows);
        let mut faces = Vec::with_capacity(2 * columns * rows + columns + rows);
        for j in 0..rows {
            for i in 0..columns {
                let [a, b, c, d] = [node_id(i, j), node_id(i + 1, j), node_id(i + 1, j + 1), node_id(i, j + 1)];
                cells.push(Corners::Quad([a, b, c, d]));
                let mut face = |nodes, outer| faces.push(Face { nodes, inner: cell_id(i, j), outer });
                if i == 0 {
                    face([d, a], first_column);
                }
                face([b, c], if i + 1 < columns { Across::Cell(cell_id(i + 1, j)) } else { last_column });
                if geometry != Geometry::Line {
                    if j == 0 {
                        face([a, b], first_row);
                    }
                    face([c, d], if j + 1 < rows { Across::Cell(cell_id(i, j + 1)) } else { last_row });
                }
            }
        }
        let names = sides.iter().map(|&name| name.to_owned()).collect();
        Self::assemble(geometry, nodes, cells, faces, names, Some(Grid { columns, rows, sides: side_ids }))
    }
}

fn spaced([from, to]: [f64; 2], index: usize, intervals: usize) -> f64 {
    let fraction = index as f64 / intervals as f64;
    from * (1.0 - fraction) + to * fraction
}
