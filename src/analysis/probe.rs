//! Cell values along a straight line, or along the walls.

use super::{Curve, GAP, Quantity, chains};
use crate::mesh::{Across, CellId, Face, Mesh, Point};
use crate::solver::{Condition, Problem, Solution};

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

/// A chord under this share of its cell's size only clips a corner.
const GRAZING: f64 = 1e-3;

impl Probe {
    pub fn new(mesh: &Mesh, from: Point, to: Point) -> Self {
        let length = (to[0] - from[0]).hypot(to[1] - from[1]);
        let direction = [0, 1].map(|axis| (to[axis] - from[axis]) / length);
        // A line along the mesh's edge has cells on one side only, which may be either.
        let chords_on = |side: f64| -> Vec<Chord> {
            let place = |at: Point| {
                let [x, y] = [at[0] - from[0], at[1] - from[1]];
                [x * direction[0] + y * direction[1], side * (y * direction[0] - x * direction[1])]
            };
            let placed: Vec<Point> = mesh.nodes().iter().copied().map(place).collect();
            mesh.cell_ids().filter_map(|cell| chord(mesh, &placed, cell, length)).collect()
        };
        let mut chords = chords_on(1.0);
        if chords.is_empty() {
            chords = chords_on(-1.0);
        }
        chords.sort_by(|a, b| a.span[0].total_cmp(&b.span[0]));
        Self { chords }
    }

    /// A field's cell values against the distance from the start, with a gap where the line leaves the mesh.
    pub fn curve(&self, field: &[f64]) -> Curve {
        self.curve_of(|cell| field[cell.index()])
    }

    pub(super) fn curve_of(&self, value: impl Fn(CellId) -> f64) -> Curve {
        let mut curve = Vec::with_capacity(self.chords.len());
        let mut reached = f64::INFINITY;
        for &Chord { cell, span: [entry, exit] } in &self.chords {
            if entry - reached > exit - entry {
                curve.push(GAP);
            }
            curve.push([0.5 * (entry + exit), value(cell)]);
            reached = exit;
        }
        curve
    }
}

/// `placed` holds each node's distance along the probe and to its side.
fn chord(mesh: &Mesh, placed: &[Point], cell: CellId, length: f64) -> Option<Chord> {
    let (mut entry, mut exit) = (f64::INFINITY, f64::NEG_INFINITY);
    for edge in mesh.corners(cell).edges() {
        let [a, b] = edge.map(|node| placed[node.index()]);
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
        .map(|edge| edge.map(|node| placed[node.index()]))
        .map(|[a, b]| (a[0] - b[0]).hypot(a[1] - b[1]))
        .fold(0.0, f64::max);
    (span[1] - span[0] > GRAZING * mesh.area(cell) / longest_edge).then_some(Chord { cell, span })
}

/// The faces of the walls, in unbroken runs. An axis of revolution is no wall, whatever its condition.
pub fn wall_faces(problem: &Problem) -> Vec<Vec<Face>> {
    let mesh = &problem.mesh;
    let is_wall = |face: &Face| {
        matches!(face.outer, Across::Boundary(boundary) if *problem.condition(boundary) == Condition::Wall)
            && mesh.normal_and_area(face.nodes).1 > 0.0
    };
    let faces: Vec<Face> = mesh.faces().iter().copied().filter(is_wall).collect();
    let edges: Vec<_> = faces.iter().map(|face| face.nodes).collect();
    chains(&edges).into_iter().map(|run| run.into_iter().map(|index| faces[index]).collect()).collect()
}

/// The values in the cells on the walls against x, with a gap between one wall and the next.
pub fn wall_profile(quantity: Quantity, solution: &Solution) -> Curve {
    profile_on(&wall_faces(&solution.problem), quantity, solution)
}

pub(super) fn profile_on(walls: &[Vec<Face>], quantity: Quantity, solution: &Solution) -> Curve {
    let value = reader(quantity, solution);
    let profile = |wall: &Vec<Face>| {
        let mut curve: Curve =
            wall.iter().map(|face| [solution.mesh().midpoint(face.nodes)[0], value(face.inner)]).collect();
        if curve.first().zip(curve.last()).is_some_and(|(first, last)| first[0] > last[0]) {
            curve.reverse();
        }
        curve
    };
    walls.iter().map(profile).collect::<Vec<_>>().join(&GAP)
}

/// Reads a few cells without computing the whole field, unless the quantity needs it.
pub(super) fn reader(quantity: Quantity, solution: &Solution) -> impl Fn(CellId) -> f64 {
    let field = (quantity == Quantity::Schlieren).then(|| quantity.field(solution));
    move |cell| field.as_ref().map_or_else(|| quantity.plotted(solution.cell(cell)), |field| field[cell.index()])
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
