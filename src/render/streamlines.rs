//! Lines that follow the velocity.

use super::{Polyline, Range};
use crate::analysis::Tracer;
use crate::mesh::{Across, CellId, Point};
use crate::solver::{Condition, Solution};

/// Traces streamlines from seeds that are evenly spaced across the inflow, or scattered over a closed domain.
pub fn streamlines(solution: &Solution, count: usize) -> Vec<Polyline> {
    let tracer = Tracer::new(solution);
    let mut seeds = inflow_seeds(solution, count);
    if seeds.is_empty() {
        let cells = solution.mesh().cell_ids();
        // Steps of the golden ratio never line up with the rows of a mesh.
        let place = |k: usize| ((k as f64 + 0.5) * 0.618_033_988_75).fract() * cells.len() as f64;
        seeds = (0..count).map(|k| solution.mesh().centroid(CellId::new(place(k) as usize))).collect();
    }
    seeds.into_iter().map(|seed| tracer.through(seed).points).filter(|line| line.len() > 1).collect()
}

/// A face through which gas enters.
struct InflowFace {
    from: Point,
    to: Point,
    /// The centre of the cell inside the face.
    centre: Point,
    /// The face's width across the inflow's direction.
    width: f64,
}

fn inflow_seeds(solution: &Solution, count: usize) -> Vec<Point> {
    let mesh = solution.mesh();
    let mut inlets: Vec<_> = (mesh.faces().iter())
        .filter_map(|face| {
            let Across::Boundary(boundary) = face.outer else { return None };
            let Condition::Inflow(state) = solution.problem.condition(boundary) else { return None };
            let ([from, to], [u, v]) = (face.nodes.map(|node| mesh.node(node)), state.velocity);
            let width = (v * (to[0] - from[0]) - u * (to[1] - from[1])) / u.hypot(v);
            (width > 0.0).then_some(InflowFace { from, to, centre: mesh.centroid(face.inner), width })
        })
        .collect();
    inlets.sort_by(|a, b| a.centre[1].total_cmp(&b.centre[1]));
    let mut targets =
        Range { low: 0.0, high: inlets.iter().map(|inlet| inlet.width).sum() }.levels(count).into_iter().peekable();
    let (mut seeds, mut passed) = (Vec::new(), 0.0);
    for InflowFace { from, to, centre, width } in inlets {
        passed += width;
        while let Some(target) = targets.next_if(|target| *target <= passed) {
            let on_face = [0, 1].map(|axis| from[axis] + (passed - target) / width * (to[axis] - from[axis]));
            seeds.push([0, 1].map(|axis| on_face[axis] + 0.01 * (centre[axis] - on_face[axis])));
        }
    }
    seeds
}
