//! Cell values along a straight line.

use super::curve::{Curve, GAP};
use crate::mesh::{CellId, Mesh, Point};

/// The stretch of a probe that lies in one cell, by distance from the probe's start.
#[derive(Clone, Copy, Debug)]
struct Chord {
    cell: CellId,
    span: [f64; 2],
}

/// The cells that a line segment passes through, in order.
#[derive(Clone, Debug)]
pub struct Probe {
    chords: Vec<Chord>,
}

/// A chord shorter than this fraction of its cell's size only clips a corner, and is left out.
const GRAZING: f64 = 1e-3;

impl Probe {
    pub fn new(mesh: &Mesh, from: Point, to: Point) -> Self {
        let length = (to[0] - from[0]).hypot(to[1] - from[1]);
        let direction = [0, 1].map(|axis| (to[axis] - from[axis]) / length);
        // A line along the mesh's edge has cells on one side only, which may be either.
        let chords_on = |side: f64| -> Vec<Chord> {
            let to_local = |at: Point| {
                let [x, y] = [at[0] - from[0], at[1] - from[1]];
                [x * direction[0] + y * direction[1], side * (y * direction[0] - x * direction[1])]
            };
            let local_nodes: Vec<Point> = mesh.nodes().iter().copied().map(to_local).collect();
            mesh.cell_ids().filter_map(|cell| chord(mesh, &local_nodes, cell, length)).collect()
        };
        let mut chords = chords_on(1.0);
        if chords.is_empty() {
            chords = chords_on(-1.0);
        }
        chords.sort_by(|a, b| a.span[0].total_cmp(&b.span[0]));
        Self { chords }
    }

    pub fn is_empty(&self) -> bool {
        self.chords.is_empty()
    }

    /// Returns a field's cell values against the distance from the start, with a gap where the line leaves the mesh.
    pub fn curve(&self, field: &[f64]) -> Curve {
        self.curve_of(|cell| field[cell.index()])
    }

    pub(super) fn curve_of(&self, value: impl Fn(CellId) -> f64) -> Curve {
        let mut curve = Vec::with_capacity(self.chords.len());
        let mut last_exit = f64::INFINITY;
        for &Chord { cell, span: [entry, exit] } in &self.chords {
            if entry - last_exit > exit - entry {
                curve.push(GAP);
            }
            curve.push([0.5 * (entry + exit), value(cell)]);
            last_exit = exit;
        }
        curve
    }
}

/// `local_nodes` holds each node's distance along the probe and to its side.
fn chord(mesh: &Mesh, local_nodes: &[Point], cell: CellId, length: f64) -> Option<Chord> {
    let (mut entry, mut exit) = (f64::INFINITY, f64::NEG_INFINITY);
    for edge in mesh.corners(cell).edges() {
        let [a, b] = edge.map(|node| local_nodes[node.index()]);
        if (a[1] > 0.0) != (b[1] > 0.0) {
            let along = a[0] + a[1] / (a[1] - b[1]) * (b[0] - a[0]);
            (entry, exit) = (entry.min(along), exit.max(along));
        }
    }
    let span = [entry.max(0.0), exit.min(length)];
    if span[1] <= span[0] {
        return None;
    }
    let longest_edge = (mesh.corners(cell).edges())
        .map(|edge| edge.map(|node| local_nodes[node.index()]))
        .map(|[a, b]| (a[0] - b[0]).hypot(a[1] - b[1]))
        .fold(0.0, f64::max);
    (span[1] - span[0] > GRAZING * mesh.area(cell) / longest_edge).then_some(Chord { cell, span })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mesh::Geometry;

    #[test]
    fn a_probe_meets_each_cell_once_even_along_an_edge_or_through_corners() {
        let mesh = Mesh::rectangle(Geometry::Planar, [0.0, 4.0], [0.0, 4.0], [4, 4]);
        let numbers: Vec<f64> = (0..16).map(f64::from).collect();
        let met = |from, to| Probe::new(&mesh, from, to).curve(&numbers).iter().map(|p| p[1]).collect::<Vec<_>>();
        assert_eq!(met([-1.0, 0.0], [5.0, 0.0]), [0.0, 1.0, 2.0, 3.0]);
        assert_eq!(met([4.0, 0.0], [1.5, 0.0]), [3.0, 2.0, 1.0]);
        assert_eq!(met([0.0, 0.0], [4.0, 4.0]), [0.0, 5.0, 10.0, 15.0]);
        assert!(met([1.5, 1.5], [1.5, 1.5]).is_empty());
    }
}
