//! Finding which cells are neighbours, and what is wrong if they do not fit together.

use super::cells::{bounds, centroid_and_area, distance, extent, turn};
use super::{CellId, Corners, MeshError, NodeId, Point};

/// For each cell, what lies beyond each of its edges; none at a boundary.
pub type Neighbours = Vec<[Option<CellId>; 4]>;

pub fn place([x, y]: Point) -> String {
    format!("({}, {})", x as f32, y as f32)
}

/// The cell anticlockwise, or why it is no cell.
pub fn oriented(nodes: &[Point], cell: Corners, index: usize) -> Result<Corners, MeshError> {
    let number = index + 1;
    if cell.nodes().iter().any(|node| !nodes.get(node.index()).is_some_and(|at| at.iter().all(|x| x.abs() < 1e15))) {
        return Err(MeshError(format!("cell {number} has a node that is missing, or not at a finite place")));
    }
    let at = |node: NodeId| nodes[node.index()];
    let refuse = |fault: &str| {
        Err(MeshError(format!("cell {number}, at {}, {fault}; make the mesh again", place(at(cell.nodes()[0])))))
    };
    let (_, area) = centroid_and_area(nodes, &cell);
    let cell = match cell {
        Corners::Triangle([a, b, c]) if area < 0.0 => Corners::Triangle([a, c, b]),
        Corners::Quad([a, b, c, d]) if area < 0.0 => Corners::Quad([a, d, c, b]),
        _ => cell,
    };
    if let Corners::Quad(corners) = cell {
        let dented = |k: &usize| turn(at(corners[*k]), at(corners[(k + 1) % 4]), at(corners[(k + 2) % 4])) < 0.0;
        if (0..4).filter(dented).count() > 1 {
            return refuse("is tangled: two of its sides cross");
        }
    }
    let size = extent(bounds(cell.nodes().iter().map(|&node| at(node))));
    if size < 1e-30 || area.abs() <= 1e-12 * size * size {
        return refuse("has no area");
    }
    if cell.edges().any(|[from, to]| distance(at(from), at(to)) <= 1e-12 * size) {
        return refuse("has a side of no length");
    }
    Ok(cell)
}

pub fn undirected([a, b]: [NodeId; 2]) -> [NodeId; 2] {
    [a.min(b), a.max(b)]
}

/// The cells must be anticlockwise. Two that then run the same way along an edge overlap.
pub fn neighbours(nodes: &[Point], cells: &[Corners]) -> Result<Neighbours, MeshError> {
    let mut sides = Vec::with_capacity(4 * cells.len());
    for (index, cell) in cells.iter().enumerate() {
        for (side, edge) in cell.edges().enumerate() {
            let [low, high] = undirected(edge);
            sides.push((u64::from(low.0) << 32 | u64::from(high.0), CellId::new(index), side as u8, edge[0] == low));
        }
    }
    sides.sort_unstable_by_key(|side| side.0);
    let mut beyond = vec![[None; 4]; cells.len()];
    for sharing in sides.chunk_by(|a, b| a.0 == b.0) {
        match *sharing {
            [_] => {}
            [(_, one, its_side, forwards), (_, other, other_side, backwards)] if forwards != backwards => {
                beyond[one.index()][usize::from(its_side)] = Some(other);
                beyond[other.index()][usize::from(other_side)] = Some(one);
            }
            _ => {
                let at = place(centroid_and_area(nodes, &cells[sharing[0].1.index()]).0);
                return Err(MeshError(format!("the mesh is tangled: cells overlap near {at}; make it again")));
            }
        }
    }
    Ok(beyond)
}

/// The order of the points along a Hilbert curve, on which neighbours in space are mostly near.
pub fn hilbert_order(points: &[Point]) -> Vec<usize> {
    const SIDE: u64 = 1 << 24;
    let frame = bounds(points.iter().copied());
    let key = |point: &Point| {
        let [mut x, mut y] =
            [0, 1].map(|axis| ((point[axis] - frame[0][axis]) / extent(frame) * (SIDE - 1) as f64) as u64);
        let mut key = 0;
        for level in (0..SIDE.ilog2()).rev() {
            let [right, upper] = [x, y].map(|coordinate| coordinate >> level & 1);
            key = key << 2 | ((3 * right) ^ upper);
            if upper == 0 {
                let flip = right * (SIDE - 1);
                (x, y) = (y ^ flip, x ^ flip);
            }
        }
        key
    };
    let mut keyed: Vec<_> = points.iter().map(key).zip(0..).collect();
    keyed.sort_unstable();
    keyed.into_iter().map(|(_, index)| index).collect()
}
