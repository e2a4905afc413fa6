//! Triangles around a polyline: a lattice of equilateral ones, joined to the boundary by Delaunay refinement.

use std::collections::{HashMap, HashSet};

use spade::{AngleLimit, ConstrainedDelaunayTriangulation, Point2, RefinementParameters, Triangulation};

use super::cells::{bounds, distance, extent, turn};
use super::envelope::{Envelope, Stream};
use super::{BODY_SIDES, Corners, Drawing, Geometry, Mesh, MeshError, NodeId, Point};

/// The height of an equilateral triangle with sides of 1.
const ROW_HEIGHT: f64 = 0.866_025_403_784_438_6;
const SMALLEST_ANGLE_DEGREES: f64 = 25.0;
/// A captured shock is a few cells thick, so the boundary stands this many more cells away.
const CLEARANCE: f64 = 2.0;
const SHALLOW_SLOPE: f64 = 0.5;
/// The shortest segment, as a share of the body's size.
const SHORTEST_SEGMENT: f64 = 1e-6;

/// Checks that the points outline the upper half of a body, from its nose.
pub fn check_outline(points: &[Point]) -> Result<(), MeshError> {
    let refuse = |message: String| Err(MeshError(message));
    let [nose, .., tail] = points else { return refuse("a body needs at least two points".to_owned()) };
    let size = extent(bounds(points.iter().copied()));
    if nose[1] != 0.0 {
        return refuse("the first point is the nose, and must lie on the axis, y = 0".to_owned());
    }
    if size < 1e-9_f64.max(1e-4 * nose[0].abs()) {
        return refuse("the body is too small beside its distance from the origin; move its nose to [0, 0]".to_owned());
    }
    for (index, pair) in points.windows(2).enumerate() {
        let (next, [from, to]) = (index + 1, [pair[0], pair[1]]);
        if to[1] < 0.0 {
            return refuse(format!("point [{next}] lies below the axis; give the upper half of the body only"));
        }
        if distance(from, to) < SHORTEST_SEGMENT * size {
            return refuse(format!("points [{index}] and [{next}] are at the same place; remove one"));
        }
        if from[0] > tail[0] - SHORTEST_SEGMENT * size {
            return refuse(format!(
                "the flow leaves at the last point, which must lie downstream of point [{index}]; add a point further on"
            ));
        }
        if to[1] == 0.0 && to[0] < from[0] {
            return refuse(format!("the outline runs upstream on to the axis at point [{next}]; move that point"));
        }
        let earlier = points[..next].windows(2).position(|other| touch([other[0], other[1]], [from, to], size));
        if let Some(other) = earlier {
            return refuse(format!("the segments from points [{other}] and [{index}] touch or cross; move one"));
        }
    }
    Ok(())
}

/// Whether a later segment meets an earlier one anywhere but at their joint.
fn touch([a, b]: [Point; 2], [c, d]: [Point; 2], size: f64) -> bool {
    let near = |point: Point, [from, to]: [Point; 2]| {
        let along = (0..2).map(|k| (point[k] - from[k]) * (to[k] - from[k])).sum::<f64>() / distance(from, to).powi(2);
        distance(point, between(from, to, along.clamp(0.0, 1.0))) < 0.5 * SHORTEST_SEGMENT * size
    };
    if a[0].max(b[0]) < c[0].min(d[0]) - SHORTEST_SEGMENT * size {
        return false;
    }
    let cross = turn(a, b, c) * turn(a, b, d) < 0.0 && turn(c, d, a) * turn(c, d, b) < 0.0;
    cross || near(a, [c, d]) || near(d, [a, b]) || (b != c && (near(b, [c, d]) || near(c, [a, b])))
}

fn between(from: Point, to: Point, share: f64) -> Point {
    [0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis]))
}

/// The polyline's own points, and more between them, about `spacing` apart.
fn divided(polyline: &[Point], spacing: f64) -> Vec<Point> {
    let pieces = polyline.windows(2).flat_map(|pair| {
        let count = (distance(pair[0], pair[1]) / spacing).round().max(1.0) as usize;
        (0..count).map(move |piece| between(pair[0], pair[1], piece as f64 / count as f64))
    });
    pieces.chain(polyline.last().copied()).collect()
}

/// Points at equal steps along a curve, ends included.
fn resampled(curve: &[Point], spacing: f64) -> Vec<Point> {
    let length: f64 = curve.windows(2).map(|pair| distance(pair[0], pair[1])).sum();
    let count = (length / spacing).round().max(2.0) as usize;
    let step = length / count as f64;
    let mut points = vec![curve[0]];
    let mut walked = 0.0;
    for pair in curve.windows(2) {
        let piece = distance(pair[0], pair[1]);
        while points.len() < count && points.len() as f64 * step < walked + piece {
            points.push(between(pair[0], pair[1], (points.len() as f64 * step - walked) / piece));
        }
        walked += piece;
    }
    points.extend(curve.last());
    points
}

/// The region between a body and the bound on its shocks.
struct Domain {
    wall: Vec<Point>,
    /// From the axis to the outflow, never falling.
    envelope: Vec<Point>,
}

/// A closed anticlockwise boundary: axis, wall, outflow, inflow.
struct Outline {
    points: Vec<Point>,
    /// Where each of those four begins.
    starts: [usize; 4],
}

impl Domain {
    fn new(geometry: Geometry, points: &[Point], stream: Stream) -> Self {
        const SAMPLES: usize = 400;
        let [low, high] = bounds(points.iter().copied());
        let step = extent([low, high]) / 32.0;
        let steps = divided(points, step);
        let shocks = Envelope::new(geometry, stream, &steps);
        // Subsonic gas at the outflow would let the shock run away upstream, so the body goes on until there is none.
        let mut wall = points.to_vec();
        if shocks.subsonic_until > high[0] + step {
            wall.push([shocks.subsonic_until, points[points.len() - 1][1]]);
        }
        let (front, end) = (shocks.front(low[0]), wall[wall.len() - 1][0]);
        let xs: Vec<_> = (0..=SAMPLES).map(|k| front + (end - front) * (k as f64 / SAMPLES as f64).powi(2)).collect();
        let body_height = |x: f64| steps.iter().filter(|point| point[0] <= x).fold(0.0, |top, point| point[1].max(top));
        let envelope = xs.iter().map(|&x| [x, shocks.height(x).max(body_height(x))]).collect();
        Self { wall, envelope }
    }

    fn outline(&self, spacing: f64) -> Outline {
        let gap = CLEARANCE * spacing;
        let (nose, tail) = (self.wall[0], self.wall[self.wall.len() - 1]);
        // Forwards and upwards by the gap, and on to the outflow along the envelope's last slope.
        let start = self.envelope[0][0];
        let mut inflow = vec![[start - gap, 0.0]];
        // A shallow wave is too weak to keep itself steep, and spreads as the root of the cells that it crosses.
        let spread = |run: f64, height: f64| (run - height / SHALLOW_SLOPE).max(0.0).sqrt() * spacing.sqrt() * 0.5;
        inflow.extend(self.envelope.iter().map(|&[x, y]| [x - gap, y + gap + spread(x - start, y)]));
        let [before, last] = [2, 1].map(|back| inflow[inflow.len() - back]);
        inflow.push([tail[0], last[1] + gap * ((last[1] - before[1]) / (last[0] - before[0])).min(1.0)]);
        inflow.reverse();
        let (top, front) = (inflow[0], inflow[inflow.len() - 1]);
        let sides = [&[front, nose][..], &self.wall, &[tail, top]].map(|side| divided(side, spacing));
        let mut outline = Outline { points: Vec::new(), starts: [0; 4] };
        for (index, side) in sides.into_iter().chain([resampled(&inflow, spacing)]).enumerate() {
            outline.starts[index] = outline.points.len();
            outline.points.extend(&side[..side.len() - 1]);
        }
        outline
    }

    /// The side of the equilateral triangles of which `cells` fill the domain.
    fn spacing(&self, cells: f64) -> f64 {
        let mut spacing = extent(bounds(self.envelope.iter().copied())) / cells.sqrt();
        for _ in 0..8 {
            spacing = (self.outline(spacing).area() / (0.5 * ROW_HEIGHT * cells)).sqrt();
        }
        spacing
    }
}

impl Outline {
    fn edges(&self) -> impl Iterator<Item = [usize; 2]> {
        let count = self.points.len();
        (0..count).map(move |index| [index, (index + 1) % count])
    }

    fn area(&self) -> f64 {
        0.5 * self.edges().map(|[a, b]| turn(self.points[0], self.points[a], self.points[b])).sum::<f64>()
    }

    /// The nodes of a triangular lattice that lie inside, clear of the boundary.
    fn lattice(&self, spacing: f64) -> Vec<Point> {
        let [low, high] = bounds(self.points.iter().copied());
        let rise = ROW_HEIGHT * spacing;
        let offset = |row: i64| low[0] + 0.5 * spacing * row.rem_euclid(2) as f64;
        let node = |column: i64, row: i64| [offset(row) + spacing * column as f64, rise * row as f64];
        let mut crowded = HashSet::new();
        for [a, b] in self.edges() {
            for point in [0.0, 0.5].map(|share| between(self.points[a], self.points[b], share)) {
                let [column, row] = [(point[0] - low[0]) / spacing, point[1] / rise].map(|index| index.round() as i64);
                let around = (-2..=2).flat_map(|i| (-1..=1).map(move |j| (column + i, row + j)));
                crowded.extend(around.filter(|&(i, j)| distance(node(i, j), point) < 0.6 * spacing));
            }
        }
        let mut nodes = Vec::new();
        for row in 1..=(high[1] / rise) as i64 {
            let y = rise * row as f64;
            let mut crossings: Vec<f64> = (self.edges().map(|edge| edge.map(|end| self.points[end])))
                .filter(|[a, b]| (a[1] <= y) != (b[1] <= y))
                .map(|[a, b]| (between(a, b, (y - a[1]) / (b[1] - a[1]))[0] - offset(row)) / spacing)
                .collect();
            crossings.sort_by(f64::total_cmp);
            let inside =
                crossings.as_chunks::<2>().0.iter().flat_map(|[from, to]| from.ceil() as i64..=to.floor() as i64);
            nodes.extend(inside.filter(|&column| !crowded.contains(&(column, row))).map(|column| node(column, row)));
        }
        nodes
    }

    fn triangulate(&self, spacing: f64) -> Option<Drawing> {
        let seeds = self.points.iter().copied().chain(self.lattice(spacing));
        let seeds: Vec<_> = seeds.map(|[x, y]| spade::mitigate_underflow(Point2::new(x, y))).collect();
        let (count, mut crossed) = (seeds.len(), false);
        let mut triangles: ConstrainedDelaunayTriangulation<Point2<f64>> =
            ConstrainedDelaunayTriangulation::try_bulk_load_cdt(seeds, self.edges().collect(), |_| crossed = true)
                .ok()?;
        if crossed || triangles.num_vertices() != count {
            return None;
        }
        let quality = RefinementParameters::new()
            .with_angle_limit(AngleLimit::from_deg(SMALLEST_ANGLE_DEGREES))
            .with_max_allowed_area(0.9 * spacing * spacing)
            .with_max_additional_vertices(count + 20 * self.points.len())
            .exclude_outer_faces(true);
        let outside: HashSet<_> = triangles.refine(quality).excluded_faces.into_iter().collect();
        let inside = |face: spade::handles::FaceHandle<_, _, _, _, _>| {
            face.as_inner().is_some_and(|face| !outside.contains(&face.fix()))
        };
        let onward: HashMap<_, _> = (triangles.directed_edges())
            .filter(|edge| edge.is_constraint_edge() && inside(edge.face()))
            .map(|edge| (edge.from().index(), edge.to().index()))
            .collect();
        let side = |index: usize| {
            let (mut edges, mut node) = (Vec::new(), self.starts[index]);
            while node != self.starts[(index + 1) % 4] && edges.len() < onward.len() {
                let next = *onward.get(&node)?;
                edges.push([std::mem::replace(&mut node, next), next].map(NodeId::new));
            }
            Some(edges)
        };
        let sides = [side(3)?, side(1)?, side(0)?, side(2)?];
        Some(Drawing {
            nodes: triangles.vertices().map(|vertex| vertex.position().into()).collect(),
            cells: (triangles.inner_faces().filter(|face| !outside.contains(&face.fix())))
                .map(|face| Corners::Triangle(face.vertices().map(|vertex| NodeId::new(vertex.index()))))
                .collect(),
            boundaries: BODY_SIDES.map(str::to_owned).into_iter().zip(sides).collect(),
        })
    }
}

impl Mesh {
    /// About `cells` triangles between the body and an inflow boundary that clears its shocks.
    pub fn body(geometry: Geometry, points: &[Point], cells: usize, stream: Stream) -> Result<Self, MeshError> {
        check_outline(points)?;
        let domain = Domain::new(geometry, points, stream);
        let draw = |target: f64| {
            let spacing = domain.spacing(target);
            domain.outline(spacing).triangulate(spacing).ok_or_else(|| {
                MeshError(
                    "the body's outline could not be meshed; widen its narrowest gap, or use more cells".to_owned(),
                )
            })
        };
        let mut drawing = draw(cells as f64)?;
        // Refinement along the boundary adds cells, which counts on a coarse mesh.
        let excess = drawing.cells.len() as f64 / cells as f64;
        if (excess - 1.0).abs() > 0.02 {
            drawing = draw(cells as f64 / excess.clamp(0.7, 1.5))?;
        }
        Self::from_drawing(&drawing, geometry, 1.0)
    }
}
