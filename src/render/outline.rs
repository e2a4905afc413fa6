//! The lines of a mesh, its boundaries and its bodies.

use super::{Polyline, Range};
use crate::analysis::{Body, wall_faces};
use crate::mesh::{Across, BoundaryId, Face, Geometry, Mesh, NodeId, edge_chains};
use crate::solver::{Condition, Problem};

pub fn mesh_lines(mesh: &Mesh) -> Vec<Polyline> {
    let Some(grid) = mesh.grid() else {
        return mesh.faces().iter().map(|face| trace(mesh, [face])).collect();
    };
    let node = |i, j| mesh.node(NodeId::new(j * (grid.columns + 1) + i));
    let rows = (0..=grid.rows).map(|j| (0..=grid.columns).map(|i| node(i, j)).collect());
    rows.chain((0..=grid.columns).map(|i| (0..=grid.rows).map(|j| node(i, j)).collect())).collect()
}

pub fn boundary_lines(mesh: &Mesh, boundary: BoundaryId) -> Vec<Polyline> {
    let faces: Vec<&Face> = mesh.boundary_faces(boundary).collect();
    let edges: Vec<_> = faces.iter().map(|face| face.nodes).collect();
    edge_chains(&edges).into_iter().map(|chain| trace(mesh, chain.into_iter().map(|index| faces[index]))).collect()
}

pub fn wall_lines(problem: &Problem) -> Vec<Polyline> {
    wall_faces(problem).iter().map(|wall| trace(&problem.mesh, wall)).collect()
}

/// Returns the polygons to fill behind the walls: obstacles within the mesh, and the body that a stream meets.
pub fn body_shapes(problem: &Problem) -> Vec<Polyline> {
    let nose = Body::of(problem).map(|body| body.nose);
    let shape = |mut wall: Polyline| {
        let (first, last) = (*wall.first()?, *wall.last()?);
        if first != last {
            nose.filter(|nose| wall.contains(nose))?;
            // The gas is on the left of a wall, so one that runs along +x has its solid below.
            let heights = Range::of(wall.iter().map(|point| point[1]))?;
            let base = if last[0] >= first[0] { heights.low } else { heights.high };
            wall.extend([[last[0], base], [first[0], base], first]);
        }
        let twice_area: f64 = wall.windows(2).map(|edge| edge[0][0] * edge[1][1] - edge[0][1] * edge[1][0]).sum();
        (twice_area < 0.0).then_some(wall)
    };
    wall_lines(problem).into_iter().filter_map(shape).collect()
}

/// Tests whether the flow is the upper half of one that is symmetric about y = 0.
pub fn can_mirror(problem: &Problem) -> bool {
    let mesh = &problem.mesh;
    let [[_, bottom], [_, top]] = mesh.bounds();
    let on_axis = |y: f64| y.abs() <= 1e-9 * top;
    let is_mirror = |face: &Face| {
        matches!(face.outer, Across::Boundary(boundary) if *problem.condition(boundary) == Condition::Symmetry)
            && on_axis(mesh.midpoint(face.nodes)[1])
    };
    on_axis(bottom) && (mesh.geometry() == Geometry::Axisymmetric || mesh.faces().iter().any(is_mirror))
}

/// The faces must follow on from each other.
fn trace<'a>(mesh: &Mesh, faces: impl IntoIterator<Item = &'a Face>) -> Polyline {
    let mut nodes: Vec<NodeId> = faces.into_iter().flat_map(|face| face.nodes).collect();
    nodes.dedup();
    nodes.into_iter().map(|node| mesh.node(node)).collect()
}
