//! Finding which cells are neighbours, and what is wrong if they do not fit together.

use super::cells::centroid_and_area;
use super::plane::{bounds, distance, extent, format_point, twice_signed_area};
use super::{CellId, Corners, MeshError, NodeId, Point};

/// The cell beyond each edge of each cell, or none at a boundary.
pub type Neighbours = Vec<[Option<CellId>; 4]>;

/// Returns the cell with its corners anticlockwise, or an error if it is degenerate.
pub fn oriented(nodes: &[Point], cell: Corners, index: usize) -> Result<Corners, MeshError> {
    let number = index + 1;
    if cell.nodes().iter().any(|node| !nodes.get(node.index()).is_some_and(|at| at.iter().all(|x| x.abs() < 1e15))) {
        return Err(MeshError(format!("cell {number} has a node that is missing, or not at a finite place")));
    }
    let at = |node: NodeId| nodes[node.index()];
    let refuse = |fault: &str| {
        Err(MeshError(format!("cell {number}, at {}, {fault}; make the mesh again", format_point(at(cell.nodes()[0])))))
    };
    let (_, area) = centroid_and_area(nodes, &cell);
    let cell = match cell {
        Corners::Triangle([a, b, c]) if area < 0.0 => Corners::Triangle([a, c, b]),
        Corners::Quad([a, b, c, d]) if area < 0.0 => Corners::Quad([a, d, c, b]),
        _ => cell,
    };
    if let Corners::Quad(corners) = cell {
        let is_reflex =
            |k: &usize| twice_signed_area(at(corners[*k]), at(corners[(k + 1) % 4]), at(corners[(k + 2) % 4])) < 0.0;
        if (0..4).filter(is_reflex).count() > 1 {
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
                let at = format_point(centroid_and_area(nodes, &cells[sharing[0].1.index()]).0);
                return Err(MeshError(format!("the mesh is tangled: cells overlap near {at}; make it again")));
            }
        }
    }
    Ok(beyond)
}
