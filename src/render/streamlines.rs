//! Lines that follow the velocity.

use super::{Polyline, Range};
use crate::mesh::{Across, CellId, Locator, Point};
use crate::solver::{Condition, Solution};

/// Evenly spaced across the inflow; in a closed domain, scattered over it.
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
struct Inlet {
    from: Point,
    to: Point,
    /// Of the cell inside.
    centre: Point,
    /// As the stream sees it.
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
            (width > 0.0).then_some(Inlet { from, to, centre: mesh.centroid(face.inner), width })
        })
        .collect();
    inlets.sort_by(|a, b| a.centre[1].total_cmp(&b.centre[1]));
    let mut targets =
        Range { low: 0.0, high: inlets.iter().map(|inlet| inlet.width).sum() }.levels(count).into_iter().peekable();
    let (mut seeds, mut passed) = (Vec::new(), 0.0);
    for Inlet { from, to, centre, width } in inlets {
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
    /// A step along the flow of half a cell; none outside the mesh or in gas at rest.
    fn stride(&self, at: Point) -> Option<Point> {
        let mesh = self.solution.mesh();
        let cell = self.locator.cell_at(mesh, at)?;
        let parcel = self.solution.cell(cell);
        let [u, v] = parcel.velocity();
        (parcel.mach() > 1e-6).then(|| [u, v].map(|component| 0.5 * mesh.area(cell).sqrt() * component / u.hypot(v)))
    }

    /// Downstream for a `sense` of 1 and upstream for -1, by the midpoint rule.
    fn follow(&self, seed: Point, sense: f64) -> Polyline {
        let most_steps = 20 * self.solution.mesh().cell_count().isqrt();
        let moved = |at: Point, share: f64, stride: Point| [0, 1].map(|axis| at[axis] + sense * share * stride[axis]);
        let next = |&at: &Point| {
            let first = self.stride(at)?;
            let second = self.stride(moved(at, 0.5, first))?;
            let end = moved(at, 1.0, second);
            let turns_back = first[0] * second[0] + first[1] * second[1] <= 0.0;
            self.stride(end).filter(|_| !turns_back).map(|_| end)
        };
        std::iter::successors(Some(seed), next).take(most_steps).collect()
    }
}
