//! Cell values along the walls.

use super::Quantity;
use super::curve::{Curve, GAP};
use crate::mesh::{Across, Face, edge_chains};
use crate::solver::{Condition, Problem, Solution};

/// Returns the faces of the walls, in unbroken chains. An axis of revolution is no wall, whatever its condition.
pub fn wall_faces(problem: &Problem) -> Vec<Vec<Face>> {
    let mesh = &problem.mesh;
    let is_wall = |face: &Face| {
        matches!(face.outer, Across::Boundary(boundary) if *problem.condition(boundary) == Condition::Wall)
            && mesh.normal_and_area(face.nodes).1 > 0.0
    };
    let faces: Vec<Face> = mesh.faces().iter().copied().filter(is_wall).collect();
    let edges: Vec<_> = faces.iter().map(|face| face.nodes).collect();
    edge_chains(&edges).into_iter().map(|chain| chain.into_iter().map(|index| faces[index]).collect()).collect()
}

/// Returns the values in the cells on the walls against x, with a gap between one wall and the next.
pub fn wall_profile(quantity: Quantity, solution: &Solution) -> Curve {
    profile_on(&wall_faces(&solution.problem), quantity, solution)
}

pub(super) fn profile_on(walls: &[Vec<Face>], quantity: Quantity, solution: &Solution) -> Curve {
    let value = quantity.evaluator(solution);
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
