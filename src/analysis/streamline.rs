//! The path of the gas through a steady flow, with its time of flight t = ∫ ds / |v|.

use super::{Body, Curve};
use crate::mesh::{CellId, Locator, Point};
use crate::solver::{Problem, Solution};

/// The points run downstream.
#[derive(Clone, Debug, Default)]
pub struct Streamline {
    pub points: Vec<Point>,
    /// Each piece between two points has the cell at its middle, and the time that the gas takes over it.
    pieces: Vec<(CellId, f64)>,
}

impl Streamline {
    /// Returns a point whose streamline passes close to a blunt nose, or else one in the middle of the mesh.
    pub fn default_seed(problem: &Problem, body: Option<&Body>) -> Point {
        let mesh = &problem.mesh;
        let [low, high] = mesh.bounds();
        let beside_nose = |side: f64| body.and_then(|body| Some(body.point(0.0, side * body.radius?)));
        if let Some(seed) =
            [0.2, -0.2].into_iter().filter_map(beside_nose).find(|at| (low[1]..high[1]).contains(&at[1]))
        {
            return seed;
        }
        let distance = |at: &Point| (at[0] - 0.5 * (low[0] + high[0])).hypot(at[1] - 0.5 * (low[1] + high[1]));
        mesh.cell_ids()
            .map(|cell| mesh.centroid(cell))
            .min_by(|a, b| distance(a).total_cmp(&distance(b)))
            .unwrap_or(low)
    }

    /// Returns the value in each cell on the way, against the time at which the gas is half-way through that cell.
    pub fn curve(&self, value: impl Fn(CellId) -> f64) -> Curve {
        let mut time = 0.0;
        let point = |visit: &[(CellId, f64)]| {
            let duration: f64 = visit.iter().map(|(_, duration)| duration).sum();
            time += duration;
            [time - 0.5 * duration, value(visit[0].0)]
        };
        self.pieces.chunk_by(|a, b| a.0 == b.0).map(point).collect()
    }
}

pub struct Tracer<'a> {
    solution: &'a Solution,
    locator: Locator,
}

struct Piece {
    end: Point,
    cell: CellId,
    duration: f64,
}

impl<'a> Tracer<'a> {
    pub fn new(solution: &'a Solution) -> Self {
        Self { solution, locator: Locator::new(solution.mesh()) }
    }

    /// Follows the gas both ways, until it leaves the mesh or comes to rest.
    pub fn through(&self, seed: Point) -> Streamline {
        let (mut upstream, downstream) = (self.follow(seed, -1.0), self.follow(seed, 1.0));
        upstream.reverse();
        let end = |piece: &Piece| piece.end;
        Streamline {
            points: upstream.iter().map(end).chain([seed]).chain(downstream.iter().map(end)).collect(),
            pieces: upstream.iter().chain(&downstream).map(|piece| (piece.cell, piece.duration)).collect(),
        }
    }

    /// Returns the cell at a point and its velocity, or none outside the mesh or in gas at rest.
    fn flow_at(&self, at: Point) -> Option<(CellId, Point)> {
        let cell = self.locator.cell_at(self.solution.mesh(), at)?;
        let state = self.solution.cell(cell);
        (state.mach() > 1e-6).then(|| (cell, state.velocity()))
    }

    /// Returns the mean length of a cell along the velocity, which is its area over its width across the flow.
    fn length_along(&self, cell: CellId, [u, v]: Point) -> f64 {
        let mesh = self.solution.mesh();
        let across = mesh.corners(cell).edges().map(|edge| {
            let [from, to] = edge.map(|node| mesh.node(node));
            (u * (to[1] - from[1]) - v * (to[0] - from[0])).abs()
        });
        2.0 * mesh.area(cell) * u.hypot(v) / across.sum::<f64>()
    }

    /// Integrates dx/ds = ±v/|v| by the midpoint rule, in steps of half a cell.
    fn follow(&self, seed: Point, sign: f64) -> Vec<Piece> {
        let mesh = self.solution.mesh();
        let max_steps = if mesh.is_line() { 4 * mesh.cell_count() } else { 20 * mesh.cell_count().isqrt() };
        let moved = |at: Point, length: f64, [u, v]: Point| {
            [at[0] + sign * length * u / u.hypot(v), at[1] + sign * length * v / u.hypot(v)]
        };
        let piece = |at: Point| {
            let (start, first) = self.flow_at(at)?;
            let length = 0.5 * self.length_along(start, first);
            let (cell, second) = self.flow_at(moved(at, 0.5 * length, first))?;
            let end = moved(at, length, second);
            let turns_back = first[0] * second[0] + first[1] * second[1] <= 0.0;
            self.flow_at(end).filter(|_| !turns_back)?;
            Some(Piece { end, cell, duration: length / second[0].hypot(second[1]) })
        };
        std::iter::successors(piece(seed), |last| piece(last.end)).take(max_steps).collect()
    }
}
