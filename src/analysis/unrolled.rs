//! The layer over a wall, in the coordinates of boundary-layer theory: the arc length s and the distance n along the
//! wall's normal.

use std::sync::Arc;

use super::Body;
use crate::mesh::{CellId, Face, Geometry, Locator, Mesh, Point};

/// The sheet has about a cell for every two pixels, so that the cells of the flow keep their edges.
const SHEET_CELLS: [usize; 2] = [480, 200];
/// A far field may lie many wall lengths away. The sheet ends at this fraction of one.
const MAX_HEIGHT: f64 = 0.6;

#[derive(Clone, Debug)]
pub struct UnrolledLayer {
    /// The sheet lies in the (s, n) plane, with s = 0 at the nose.
    pub sheet: Arc<Mesh>,
    /// Each cell of the sheet shows this cell of the flow.
    cells: Vec<CellId>,
}

/// A node of the wall, with the mean normal of its faces, which points into the gas.
struct Station {
    arc: f64,
    at: Point,
    normal: Point,
}

impl UnrolledLayer {
    pub fn new(mesh: &Mesh, body: &Body) -> Option<Self> {
        let stations = stations(mesh, body.nose_wall(mesh)?, body.nose);
        let (start, length) = (stations[0].arc, stations[stations.len() - 1].arc - stations[0].arc);
        let (locator, [columns, rows]) = (Locator::new(mesh), SHEET_CELLS);
        let arc = |column: f64| start + length * column / columns as f64;
        let height_of = |column: usize| {
            let is_inside = |n: f64| locator.cell_at(mesh, place(&stations, arc(column as f64 + 0.5), n)).is_some();
            first_exit(is_inside, MAX_HEIGHT * length)
        };
        let heights: Vec<f64> = (0..columns).map(height_of).collect();
        let node = |i: usize, j: usize| {
            let height = 0.5 * (heights[i.saturating_sub(1)] + heights[i.min(columns - 1)]);
            [arc(i as f64), height * j as f64 / rows as f64]
        };
        let sheet = Mesh::structured(Geometry::Planar, SHEET_CELLS, &[""; 4], node);
        let shown = |[s, n]: Point| locator.nearest(mesh, place(&stations, s, n));
        Some(Self { cells: sheet.cell_ids().map(|cell| shown(sheet.centroid(cell))).collect(), sheet: Arc::new(sheet) })
    }

    /// Takes values in the cells of the flow to those of the sheet.
    pub fn sample<T: Copy>(&self, field: &[T]) -> Vec<T> {
        self.cells.iter().filter_map(|cell| field.get(cell.index()).copied()).collect()
    }
}

fn stations(mesh: &Mesh, wall: &[Face], nose: Point) -> Vec<Station> {
    let normal = |face: &Face| mesh.normal_and_area(face.nodes).0;
    let nodes = wall.iter().map(|face| face.nodes[0]).chain(wall.last().map(|face| face.nodes[1]));
    let mut stations: Vec<Station> = Vec::new();
    for (index, at) in nodes.map(|node| mesh.node(node)).enumerate() {
        let [before, after] = [index.saturating_sub(1), index.min(wall.len() - 1)].map(|face| normal(&wall[face]));
        let arc = stations.last().map_or(0.0, |last| last.arc + (at[0] - last.at[0]).hypot(at[1] - last.at[1]));
        stations.push(Station { arc, at, normal: [0, 1].map(|axis| -0.5 * (before[axis] + after[axis])) });
    }
    let origin = stations.iter().find(|station| station.at == nose).map_or(0.0, |station| station.arc);
    // A wall that ends at the nose is turned round, so that s grows downstream.
    let is_reversed = stations.last().is_some_and(|last| last.arc == origin);
    for station in &mut stations {
        station.arc = if is_reversed { origin - station.arc } else { station.arc - origin };
    }
    stations.sort_by(|a, b| a.arc.total_cmp(&b.arc));
    stations
}

/// Returns the point at (s, n), with the wall and its normal interpolated linearly between stations.
fn place(stations: &[Station], s: f64, n: f64) -> Point {
    let next = stations.partition_point(|station| station.arc < s).clamp(1, stations.len() - 1);
    let (a, b) = (&stations[next - 1], &stations[next]);
    let between = |a_value: f64, b_value: f64| a_value + (b_value - a_value) * (s - a.arc) / (b.arc - a.arc);
    let normal = [0, 1].map(|axis| between(a.normal[axis], b.normal[axis]));
    let size = normal[0].hypot(normal[1]).max(f64::MIN_POSITIVE);
    [0, 1].map(|axis| between(a.at[axis], b.at[axis]) + n * normal[axis] / size)
}

/// Returns the distance at which a ray first leaves the mesh, by marching and then by bisection. It is above 0.
fn first_exit(is_inside: impl Fn(f64) -> bool, limit: f64) -> f64 {
    const STEPS: u32 = 64;
    let step = limit / f64::from(STEPS);
    let Some(mut outside) = (1..=STEPS).map(|k| step * f64::from(k)).find(|&n| !is_inside(n)) else { return limit };
    let mut inside = outside - step;
    for _ in 0..12 {
        let middle = 0.5 * (inside + outside);
        *if is_inside(middle) { &mut inside } else { &mut outside } = middle;
    }
    outside
}
