//! From triangles to quadrilaterals alone.

use std::collections::HashMap;

use crate::mesh::cells::{between, distance, turn};
use crate::mesh::connect::undirected;
use crate::mesh::{Corners, Drawing, NodeId, Point};

/// The sine of the sharpest or bluntest corner that two triangles may make.
const LEAST_SINE: f64 = 0.5;

/// Joins anticlockwise triangles that share their longest side, and then cuts every cell from its
/// middle to the middle of each side.
pub fn quadrilaterals(triangles: Drawing) -> Drawing {
    let Drawing { mut nodes, cells, boundaries } = triangles;
    let joined = join(&nodes, &cells);
    let mut middles = HashMap::new();
    let mut cells = Vec::new();
    for cell in joined {
        let corners = cell.nodes();
        let mean =
            |axis: usize| corners.iter().map(|node| nodes[node.index()][axis]).sum::<f64>() / corners.len() as f64;
        nodes.push([mean(0), mean(1)]);
        let centre = NodeId::new(nodes.len() - 1);
        let mut middle = |edge: [NodeId; 2]| {
            *middles.entry(undirected(edge)).or_insert_with(|| {
                nodes.push(between(nodes[edge[0].index()], nodes[edge[1].index()], 0.5));
                NodeId::new(nodes.len() - 1)
            })
        };
        for (index, edge) in cell.edges().enumerate() {
            let before = corners[(index + corners.len() - 1) % corners.len()];
            cells.push(Corners::Quad([edge[0], middle(edge), centre, middle([before, edge[0]])]));
        }
    }
    let halves = |edge: [NodeId; 2]| [[edge[0], middles[&undirected(edge)]], [middles[&undirected(edge)], edge[1]]];
    let halved = |(name, edges): (String, Vec<_>)| (name, edges.into_iter().flat_map(halves).collect());
    Drawing { boundaries: boundaries.into_iter().map(halved).collect(), nodes, cells }
}

fn join(nodes: &[Point], triangles: &[Corners]) -> Vec<Corners> {
    let at = |node: NodeId| nodes[node.index()];
    let is_fair = |quad: &[NodeId; 4]| {
        (0..4).all(|corner| {
            let [a, b, c] = [0, 1, 2].map(|step| at(quad[(corner + step) % 4]));
            turn(a, b, c) > LEAST_SINE * distance(a, b) * distance(b, c)
        })
    };
    // Each begins with its longest side.
    let turned = |triangle: &Corners| {
        let mut corners = [0, 1, 2].map(|corner| triangle.nodes()[corner]);
        let length = |side: &usize| distance(at(corners[*side]), at(corners[(side + 1) % 3]));
        let longest = (0..3).max_by(|a, b| length(a).total_cmp(&length(b))).unwrap_or(0);
        corners.rotate_left(longest);
        corners
    };
    let triangles: Vec<[NodeId; 3]> = triangles.iter().map(turned).collect();
    let apexes: HashMap<_, _> = triangles.iter().map(|&[from, to, apex]| ([from, to], apex)).collect();
    let cell = |&[from, to, apex]: &[NodeId; 3]| match apexes.get(&[to, from]).map(|&far| [from, far, to, apex]) {
        Some(quad) if is_fair(&quad) => (from < to).then_some(Corners::Quad(quad)),
        _ => Some(Corners::Triangle([from, to, apex])),
    };
    triangles.iter().filter_map(cell).collect()
}
