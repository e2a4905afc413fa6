//! Lines that follow the velocity.

use super::{Polyline, Range};
use crate::mesh::{Across, CellId, Locator, Point};
use crate::solver::{Condition, Solution};

/// Traces streamlines from seeds that are evenly spaced across the inflow, or scattered over a closed domain.
pub fn streamlines(solution: &Solution, count: usize) -> Vec<Polyline> {
    let tracer = Tracer { solution, locator: Locator::new(solution.mesh()) };
    let mut seeds = inflow_seeds(solution, count);
    if seeds.is_empty() {
        let cells = solution.mesh().cell_ids();
        // Steps of the golden ratio never line up with the rows of a mesh.
        let place = |k: usize| ((k as f64 + 0.5) * 0.618_033_988_75).fract() * cells.len() as f64;
        seeds = (0..count).map(|k| solution.mesh().centroid(CellId::new(place(k) as usize))).collect();
    }
    let line = |seed: Point| {
        let mut line = tracer.follow(seed, -1.0);
        line.reverse();
        line.extend(tracer.follow(seed, 1.0).into_iter().skip(1));
        line
    };
    seeds.into_iter().map(line).filter(|line| line.len() > 1).collect()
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

struct Tracer<'a> {
    solution: &'a Solution,
    locator: Locator,
}

impl Tracer<'_> {
    /// Returns a displacement of half a cell along the flow, or none outside the mesh or in gas at rest.
    fn displacement(&self, at: Point) -> Option<Point> {
        let mesh = self.solution.mesh();
        let cell = self.locator.cell_at(mesh, at)?;
        let state = self.solution.cell(cell);
        let [u, v] = state.velocity();
        (state.mach() > 1e-6).then(|| [u, v].map(|component| 0.5 * mesh.area(cell).sqrt() * component / u.hypot(v)))
    }

    /// Integrates a streamline by the midpoint rule, downstream for a `sign` of 1 and upstream for −1.
    fn follow(&self, seed: Point, sign: f64) -> Polyline {
        let max_steps = 20 * self.solution.mesh().cell_count().isqrt();
        let moved = |at: Point, fraction: f64, displacement: Point| {
            [0, 1].map(|axis| at[axis] + sign * fraction * displacement[axis])
        };
        let next = |&at: &Point| {
            let first = self.displacement(at)?;
            let second = self.displacement(moved(at, 0.5, first))?;
            let end = moved(at, 1.0, second);
            let turns_back = first[0] * second[0] + first[1] * second[1] <= 0.0;
            self.displacement(end).filter(|_| !turns_back).map(|_| end)
        };
        std::iter::successors(Some(seed), next).take(max_steps).collect()
    }
}
