//! Finding the cell at a point.

use super::{CellId, Mesh, Point};

/// Cells sorted into a lattice of buckets over the mesh's bounding box.
#[derive(Clone, Debug)]
pub struct Locator {
    origin: Point,
    buckets_per_metre: [f64; 2],
    shape: [usize; 2],
    buckets: Vec<Vec<CellId>>,
}

impl Locator {
    pub fn new(mesh: &Mesh) -> Self {
        let [origin, far] = mesh.bounds();
        let size = [far[0] - origin[0], far[1] - origin[1]];
        let count = mesh.cell_count().div_ceil(2);
        let across = if mesh.is_line() { count } else { (count as f64 * size[0] / size[1]).sqrt() as usize };
        let across = across.clamp(1, count);
        let shape = [across, count / across];
        let mut locator = Self {
            origin,
            buckets_per_metre: [0, 1].map(|axis| shape[axis] as f64 / size[axis]),
            shape,
            buckets: vec![Vec::new(); shape[0] * shape[1]],
        };
        for cell in mesh.cell_ids() {
            let (mut low, mut high) = ([usize::MAX; 2], [0; 2]);
            for &node in mesh.corners(cell).nodes() {
                let bucket = locator.bucket(mesh.node(node));
                low = [0, 1].map(|axis| low[axis].min(bucket[axis]));
                high = [0, 1].map(|axis| high[axis].max(bucket[axis]));
            }
            for j in low[1]..=high[1] {
                for i in low[0]..=high[0] {
                    locator.buckets[j * shape[0] + i].push(cell);
                }
            }
        }
        locator
    }

    /// Returns the cell that holds the point. `mesh` is the one this locator was made from.
    pub fn cell_at(&self, mesh: &Mesh, at: Point) -> Option<CellId> {
        let [i, j] = self.bucket(at);
        self.buckets[j * self.shape[0] + i].iter().copied().find(|&cell| holds(mesh, cell, at))
    }

    /// Returns the cell that holds the point, or else one of the closest.
    pub fn nearest(&self, mesh: &Mesh, at: Point) -> CellId {
        if let Some(cell) = self.cell_at(mesh, at) {
            return cell;
        }
        let centre = self.bucket(at);
        let distance = |cell: &CellId| (mesh.centroid(*cell)[0] - at[0]).hypot(mesh.centroid(*cell)[1] - at[1]);
        let mut reach = 1;
        loop {
            let span =
                |axis: usize| centre[axis].saturating_sub(reach)..(centre[axis] + reach + 1).min(self.shape[axis]);
            let nearby = span(1).flat_map(|j| span(0).flat_map(move |i| &self.buckets[j * self.shape[0] + i]));
            if let Some(&cell) = nearby.min_by(|a, b| distance(a).total_cmp(&distance(b))) {
                return cell;
            }
            reach *= 2;
        }
    }

    fn bucket(&self, at: Point) -> [usize; 2] {
        [0, 1].map(|axis| {
            (((at[axis] - self.origin[axis]) * self.buckets_per_metre[axis]) as usize).min(self.shape[axis] - 1)
        })
    }
}

/// Tests whether a cell holds a point by counting the edges that a ray along +x crosses, which works for a non-convex
/// quadrilateral too.
fn holds(mesh: &Mesh, cell: CellId, [x, y]: Point) -> bool {
    let crossed = mesh.corners(cell).edges().filter(|edge| {
        let [a, b] = edge.map(|node| mesh.node(node));
        // The ends are ordered alike from both sides of an edge, so that no point falls between two cells.
        let (low, high) = if a[1] < b[1] { (a, b) } else { (b, a) };
        low[1] <= y && y < high[1] && x < low[0] + (y - low[1]) / (high[1] - low[1]) * (high[0] - low[0])
    });
    crossed.count() % 2 == 1
}
