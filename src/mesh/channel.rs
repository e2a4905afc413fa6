//! Meshes between two polylines, for ramps, corners, steps and nozzles.
//!
//! Walls of moderate slope get a structured mesh with vertical grid lines, and walls that are all horizontal or
//! vertical get rectangles. Any other channel gets the unstructured quadrilaterals of a body.

use super::body::{area, segments_meet, unstructured_quads};
use super::plane::{bounds, distance, extent, format_point, lerp};
use super::{BOX_SIDES, Corners, Geometry, Mesh, MeshDescription, MeshError, NodeId, Point};

/// Vertical grid lines shear the cells too much on a wall that is steeper than this, which is 50°.
const MAX_SLOPE: f64 = 1.2;
/// Walls of more parts than this are taken to be curves, whose only corners turn by [`MIN_CORNER_TURN`] radians.
const MAX_STRAIGHT_PARTS: usize = 16;
const MIN_CORNER_TURN: f64 = 0.05;
/// Grid lines through corners may be this close, in cell widths. Thinner cells would shorten the time step.
const MIN_GAP: f64 = 0.3;
/// No segment may be shorter than this fraction of the channel's size.
const MIN_SEGMENT: f64 = 1e-6;

/// The two walls, each from left to right.
#[derive(Clone, Debug, PartialEq)]
pub struct Channel {
    pub bottom: Vec<Point>,
    pub top: Vec<Point>,
}

impl Channel {
    /// Returns the bottom, right, top and left sides, anticlockwise. Each wall must have a point.
    fn sides(&self) -> [Vec<Point>; 4] {
        let top: Vec<Point> = self.top.iter().rev().copied().collect();
        let joint = |from: &[Point], to: &[Point]| vec![from[from.len() - 1], to[0]];
        [self.bottom.clone(), joint(&self.bottom, &top), top.clone(), joint(&top, &self.bottom)]
    }

    fn segments(&self) -> impl Iterator<Item = &[Point; 2]> {
        self.bottom.array_windows().chain(self.top.array_windows())
    }

    pub fn bounds(&self) -> [Point; 2] {
        bounds(self.bottom.iter().chain(&self.top).copied())
    }

    /// Checks that the walls bound one region, with the top above the bottom.
    pub fn check(&self) -> Result<(), MeshError> {
        let refuse = |message: String| Err(MeshError(message));
        let size = extent(self.bounds());
        for (name, wall) in [("bottom", &self.bottom), ("top", &self.top)] {
            if wall.len() < 2 || wall[0][0] >= wall[wall.len() - 1][0] {
                return refuse(format!("{name} needs at least two points, from left to right"));
            }
            if let Some(index) = wall.array_windows().position(|&[a, b]| distance(a, b) < MIN_SEGMENT * size) {
                return refuse(format!("{name}[{index}] and {name}[{}] are at the same place; remove one", index + 1));
            }
        }
        if size < self.bounds().as_flattened().iter().fold(1e-9, |least: f64, value| least.max(1e-4 * value.abs())) {
            return refuse("the channel is too small beside its distance from the origin; move it there".to_owned());
        }
        let sides = self.sides();
        let outline: Vec<[Point; 2]> = sides.iter().flat_map(|side| side.array_windows().copied()).collect();
        for (index, &later) in outline.iter().enumerate() {
            // The last segment joins the first, so there it is the earlier one.
            let meets = |&other: &usize| match (other, index + 1 == outline.len()) {
                (0, true) => segments_meet(later, outline[0], size),
                _ if outline[other][1][0].min(outline[other][0][0])
                    > later[0][0].max(later[1][0]) + size * MIN_SEGMENT =>
                {
                    false
                }
                _ => segments_meet(outline[other], later, size),
            };
            if distance(later[0], later[1]) < MIN_SEGMENT * size || (0..index).any(|other| meets(&other)) {
                let [from, to] = later.map(format_point);
                return refuse(format!("the outline touches or crosses itself between {from} and {to}; move a point"));
            }
        }
        if area(&sides.concat()) <= 0.0 {
            return refuse("top lies below bottom; swap them".to_owned());
        }
        Ok(())
    }

    /// Returns about `cells` quadrilaterals between the boundaries `left`, `right`, `bottom` and `top`.
    pub fn mesh(&self, geometry: Geometry, cells: usize) -> Result<Mesh, MeshError> {
        self.check()?;
        let spacing = (area(&self.sides().concat()) / cells as f64).sqrt();
        if let Some(mesh) = self.structured(geometry, cells, spacing) {
            return Ok(mesh);
        }
        let description = match self.rectangles(cells, spacing) {
            Some(rectangles) => rectangles,
            None => unstructured_quads(&self.sides(), cells).ok_or_else(|| {
                MeshError("the channel could not be meshed; widen its narrowest gap, or use more cells".to_owned())
            })?,
        };
        Mesh::from_description(&description, geometry, 1.0)
    }

    fn has_vertical_ends(&self) -> bool {
        let [_, right, _, left] = self.sides();
        [left, right].iter().all(|end| end[0][0] == end[1][0])
    }

    fn structured(&self, geometry: Geometry, cells: usize, spacing: f64) -> Option<Mesh> {
        let is_gentle = |[a, b]: &[Point; 2]| (b[1] - a[1]).abs() <= MAX_SLOPE * (b[0] - a[0]);
        if !self.has_vertical_ends() || !self.segments().all(is_gentle) {
            return None;
        }
        let angle = |a: Point, b: Point| (b[1] - a[1]).atan2(b[0] - a[0]);
        let turns = self.bottom.array_windows().chain(self.top.array_windows());
        let least_turn = if self.segments().count() > MAX_STRAIGHT_PARTS { MIN_CORNER_TURN } else { 1e-12 };
        let corners = turns.filter(|&&[a, b, c]| (angle(a, b) - angle(b, c)).abs() > least_turn);
        let [[left, _], [right, _]] = self.bounds();
        let spacing = spacing.max((right - left) / cells as f64);
        let xs = grid_lines(corners.map(|[_, corner, _]| corner[0]).chain([left, right]), spacing)?;
        let (columns, heights) = (xs.len() - 1, |x: &f64| [&self.bottom, &self.top].map(|wall| height_at(wall, *x)));
        let (walls, rows): (Vec<_>, _) = (xs.iter().map(heights).collect(), ((cells + columns / 2) / columns).max(1));
        let node = |i: usize, j: usize| {
            let fraction = j as f64 / rows as f64;
            [xs[i], walls[i][0] * (1.0 - fraction) + walls[i][1] * fraction]
        };
        Some(Mesh::structured(geometry, [columns, rows], &BOX_SIDES, node))
    }

    /// Keeps those cells of a Cartesian grid through every corner that lie between the walls.
    fn rectangles(&self, cells: usize, spacing: f64) -> Option<MeshDescription> {
        let is_square = |[a, b]: &[Point; 2]| a[0] == b[0] || (a[1] == b[1] && a[0] < b[0]);
        let [low, high] = self.bounds();
        let box_cells = ((high[0] - low[0]) / spacing + 1.0) * ((high[1] - low[1]) / spacing + 1.0);
        if !self.has_vertical_ends() || !self.segments().all(is_square) || box_cells > 8.0 * cells as f64 {
            return None;
        }
        let lines = |axis: usize| grid_lines(self.bottom.iter().chain(&self.top).map(|point| point[axis]), spacing);
        let (xs, ys) = (lines(0)?, lines(1)?);
        let rows_of = |&[from, to]: &[f64; 2]| {
            [&self.bottom, &self.top].map(|wall| {
                let height = height_at(wall, 0.5 * (from + to));
                ys.partition_point(|&y| y < height)
            })
        };
        let spans: Vec<[usize; 2]> = xs.array_windows().map(rows_of).collect();
        let node = |i: usize, j: usize| NodeId::new(i * ys.len() + j);
        let upright = |i: usize, [from, to]: [usize; 2]| {
            (from.min(to)..from.max(to)).map(move |j| [node(i, j), node(i, j + 1)]).collect::<Vec<_>>()
        };
        let wall = |side: usize| {
            let treads = spans.iter().enumerate().map(|(i, span)| [node(i, span[side]), node(i + 1, span[side])]);
            let risers = (1..spans.len()).flat_map(|i| upright(i, [spans[i - 1][side], spans[i][side]]));
            treads.chain(risers).collect()
        };
        let edges = [upright(0, spans[0]), upright(spans.len(), spans[spans.len() - 1]), wall(0), wall(1)];
        let column = |(i, &[from, to]): (usize, &[usize; 2])| {
            (from..to).map(move |j| Corners::Quad([node(i, j), node(i + 1, j), node(i + 1, j + 1), node(i, j + 1)]))
        };
        Some(MeshDescription {
            nodes: xs.iter().flat_map(|&x| ys.iter().map(move |&y| [x, y])).collect(),
            cells: spans.iter().enumerate().flat_map(column).collect(),
            boundaries: BOX_SIDES.map(str::to_owned).into_iter().zip(edges).collect(),
            notes: Vec::new(),
        })
    }
}

/// Returns the coordinates of lines about `spacing` apart that include the given ones, unless two of those are too close.
fn grid_lines(given: impl Iterator<Item = f64>, spacing: f64) -> Option<Vec<f64>> {
    let mut given: Vec<f64> = given.collect();
    given.sort_by(f64::total_cmp);
    given.dedup();
    let mut lines = vec![given[0]];
    for &[from, to] in given.array_windows() {
        let widths = Some((to - from) / spacing).filter(|&widths| widths >= MIN_GAP)?;
        let count = widths.round().max(1.0);
        lines.extend((1..count as usize).map(|line| from + (to - from) * line as f64 / count).chain([to]));
    }
    Some(lines)
}

/// Interpolates a polyline whose x never falls, at an x within its range.
pub fn height_at(polyline: &[Point], x: f64) -> f64 {
    let next = polyline.partition_point(|point| point[0] < x).clamp(1, polyline.len() - 1);
    let (from, to) = (polyline[next - 1], polyline[next]);
    if from[0] == to[0] { to[1] } else { lerp(from, to, (x - from[0]) / (to[0] - from[0]))[1] }
}
