//! Dividing a domain's boundary into edges, and joining it to a lattice inside by a constrained Delaunay triangulation.

use std::collections::{HashMap, HashSet};

use spade::{AngleLimit, ConstrainedDelaunayTriangulation, Point2, RefinementParameters, Triangulation};

use super::conformal_map::ConformalMap;
use super::domain::{area, subdivide};
use crate::mesh::plane::{bounds, distance, extent, lerp};
use crate::mesh::{Corners, MeshDescription, NodeId, Point};

const MIN_ANGLE_DEGREES: f64 = 25.0;
/// The lattice keeps this many of its spacings away from the boundary.
const LATTICE_CLEARANCE: f64 = 0.6;

/// A closed anticlockwise boundary of four sides.
pub struct DiscreteBoundary {
    points: Vec<Point>,
    /// The index in `points` at which each of those four sides begins.
    starts: [usize; 4],
    map: ConformalMap,
    /// The side of a square, in the mapped plane.
    spacing: f64,
}

impl DiscreteBoundary {
    /// Divides the sides into edges as long as those of a lattice that fills the domain with so many squares. Each
    /// corner is a node, but for those of a side that is `curved`.
    pub fn new(sides: &[Vec<Point>; 4], curved: Option<usize>, map: ConformalMap, squares: f64) -> Self {
        let boundary = sides.concat();
        // Straight lines bend in the mapped plane, so they are measured in short pieces.
        let piece = extent(bounds(boundary.iter().copied())) / 256.0;
        let mapped: Vec<_> = subdivide(&boundary, piece).into_iter().map(|point| map.forward(point)).collect();
        let spacing = (area(&mapped) / squares).sqrt();
        let mut discrete = Self { points: Vec::new(), starts: [0; 4], map, spacing };
        for (index, side) in sides.iter().enumerate() {
            discrete.starts[index] = discrete.points.len();
            if curved == Some(index) {
                discrete.add_nodes_along(&subdivide(side, piece), 2);
            } else {
                side.windows(2).for_each(|pair| discrete.add_nodes_along(&subdivide(pair, piece), 1));
            }
        }
        discrete
    }

    /// Adds nodes along a curve, evenly spaced in the mapped plane. The curve's end is left out.
    fn add_nodes_along(&mut self, curve: &[Point], min_steps: usize) {
        let length = |pair: &[Point]| distance(self.map.forward(pair[0]), self.map.forward(pair[1]));
        let whole: f64 = curve.windows(2).map(length).sum();
        let count = min_steps.max((whole / self.spacing).round() as usize);
        let (step, mut taken, mut arc_length) = (whole / count as f64, 0, 0.0);
        for pair in curve.windows(2) {
            let piece = length(pair);
            while taken < count && taken as f64 * step < arc_length + piece {
                self.points.push(lerp(pair[0], pair[1], (taken as f64 * step - arc_length) / piece));
                taken += 1;
            }
            arc_length += piece;
        }
    }

    fn edges(&self) -> impl Iterator<Item = [usize; 2]> {
        let count = self.points.len();
        (0..count).map(move |index| [index, (index + 1) % count])
    }

    /// Returns the nodes of the mapped plane's square lattice that lie inside, clear of the boundary.
    fn lattice(&self) -> Vec<Point> {
        let in_steps = |point: Point| self.map.forward(point).map(|length| length / self.spacing);
        let halves = |[a, b]: [usize; 2]| {
            let [from, middle, to] =
                [self.points[a], lerp(self.points[a], self.points[b], 0.5), self.points[b]].map(in_steps);
            [[from, middle], [middle, to]]
        };
        let pieces: Vec<[Point; 2]> = self.edges().flat_map(halves).collect();
        let mut too_close = HashSet::new();
        for &[point, _] in &pieces {
            let [column, row] = point.map(|index| index.round() as i64);
            let around = (-1..=1).flat_map(|i| (-1..=1).map(move |j| [column + i, row + j]));
            too_close.extend(around.filter(|node| distance(node.map(|index| index as f64), point) < LATTICE_CLEARANCE));
        }
        let [low, high] = bounds(pieces.iter().map(|[point, _]| *point));
        let mut nodes = Vec::new();
        for row in low[1].ceil() as i64..=high[1] as i64 {
            let v = row as f64;
            let mut crossings: Vec<f64> = (pieces.iter().filter(|[a, b]| (a[1] <= v) != (b[1] <= v)))
                .map(|&[a, b]| lerp(a, b, (v - a[1]) / (b[1] - a[1]))[0])
                .collect();
            crossings.sort_by(f64::total_cmp);
            let inside =
                crossings.as_chunks::<2>().0.iter().flat_map(|[from, to]| from.ceil() as i64..=to.floor() as i64);
            nodes.extend(inside.map(|column| [column, row]).filter(|node| !too_close.contains(node)));
        }
        nodes.into_iter().map(|node| self.map.inverse(node.map(|index| index as f64 * self.spacing))).collect()
    }

    /// Returns none if the boundary crosses itself. `names` lists the mesh's boundaries, each with the index of its side.
    pub fn triangulate(&self, names: [(&str, usize); 4]) -> Option<MeshDescription> {
        let seeds = self.points.iter().copied().chain(self.lattice());
        let seeds: Vec<_> = seeds.map(|[x, y]| spade::mitigate_underflow(Point2::new(x, y))).collect();
        let (count, mut crossed) = (seeds.len(), false);
        let mut triangles: ConstrainedDelaunayTriangulation<Point2<f64>> =
            ConstrainedDelaunayTriangulation::try_bulk_load_cdt(seeds, self.edges().collect(), |_| crossed = true)
                .ok()?;
        if crossed || triangles.num_vertices() != count {
            return None;
        }
        let quality = RefinementParameters::new()
            .with_angle_limit(AngleLimit::from_deg(MIN_ANGLE_DEGREES))
            .with_max_additional_vertices(count + 20 * self.points.len())
            .exclude_outer_faces(true);
        let outside: HashSet<_> = triangles.refine(quality).excluded_faces.into_iter().collect();
        let inside = |face: spade::handles::FaceHandle<_, _, _, _, _>| {
            face.as_inner().is_some_and(|face| !outside.contains(&face.fix()))
        };
        let next_node: HashMap<_, _> = (triangles.directed_edges())
            .filter(|edge| edge.is_constraint_edge() && inside(edge.face()))
            .map(|edge| (edge.from().index(), edge.to().index()))
            .collect();
        let side = |index: usize| {
            let (mut edges, mut node) = (Vec::new(), self.starts[index]);
            while node != self.starts[(index + 1) % 4] && edges.len() < next_node.len() {
                let next = *next_node.get(&node)?;
                edges.push([std::mem::replace(&mut node, next), next].map(NodeId::new));
            }
            Some(edges)
        };
        Some(MeshDescription {
            notes: Vec::new(),
            nodes: triangles.vertices().map(|vertex| vertex.position().into()).collect(),
            cells: (triangles.inner_faces().filter(|face| !outside.contains(&face.fix())))
                .map(|face| Corners::Triangle(face.vertices().map(|vertex| NodeId::new(vertex.index()))))
                .collect(),
            boundaries: names
                .iter()
                .map(|&(name, index)| Some((name.to_owned(), side(index)?)))
                .collect::<Option<_>>()?,
        })
    }
}
