//! Turning a mesh of triangles into one of quadrilaterals only.

use std::collections::{BTreeMap, HashMap};

use crate::mesh::connect::undirected;
use crate::mesh::plane::{distance, twice_signed_area};
use crate::mesh::{Corners, MeshDescription, NodeId, Point};

/// A cell is good enough if its corners are between 30° and 150°.
const MIN_CORNER_SINE: f64 = 0.5;

/// Joins anticlockwise triangles that share their longest side, and then cuts every cell from its
/// middle to the middle of each side.
pub fn quadrilaterals(triangles: MeshDescription) -> MeshDescription {
    let MeshDescription { mut nodes, cells, boundaries, notes } = triangles;
    let joined = join(&nodes, &cells);
    let mut middles = HashMap::new();
    let mut cells = Vec::new();
    for cell in joined {
        let corners = cell.nodes();
        nodes.push(middle(&nodes, corners));
        let centre = NodeId::new(nodes.len() - 1);
        let mut halfway = |edge: [NodeId; 2]| {
            *middles.entry(undirected(edge)).or_insert_with(|| {
                nodes.push(middle(&nodes, &edge));
                NodeId::new(nodes.len() - 1)
            })
        };
        for (index, edge) in cell.edges().enumerate() {
            let before = corners[(index + corners.len() - 1) % corners.len()];
            cells.push(Corners::Quad([edge[0], halfway(edge), centre, halfway([before, edge[0]])]));
        }
    }
    let halves = |edge: [NodeId; 2]| [[edge[0], middles[&undirected(edge)]], [middles[&undirected(edge)], edge[1]]];
    let halved = |(name, edges): (String, Vec<_>)| (name, edges.into_iter().flat_map(halves).collect());
    let mut description =
        MeshDescription { boundaries: boundaries.into_iter().map(halved).collect(), nodes, cells, notes };
    smooth_poor_cells(&mut description);
    description
}

fn join(nodes: &[Point], triangles: &[Corners]) -> Vec<Corners> {
    let at = |node: NodeId| nodes[node.index()];
    // Each triangle is rotated to begin with its longest side.
    let longest_first = |triangle: &Corners| {
        let mut corners = [0, 1, 2].map(|corner| triangle.nodes()[corner]);
        let length = |side: &usize| distance(at(corners[*side]), at(corners[(side + 1) % 3]));
        let longest = (0..3).max_by(|a, b| length(a).total_cmp(&length(b))).unwrap_or(0);
        corners.rotate_left(longest);
        corners
    };
    let triangles: Vec<[NodeId; 3]> = triangles.iter().map(longest_first).collect();
    let apexes: HashMap<_, _> = triangles.iter().map(|&[from, to, apex]| ([from, to], apex)).collect();
    let cell = |&[from, to, apex]: &[NodeId; 3]| match apexes.get(&[to, from]).map(|&far| [from, far, to, apex]) {
        Some(quad) if min_corner_sine(nodes, &quad) > MIN_CORNER_SINE => (from < to).then_some(Corners::Quad(quad)),
        _ => Some(Corners::Triangle([from, to, apex])),
    };
    triangles.iter().filter_map(cell).collect()
}

/// Returns the sine of the sharpest or bluntest corner, which is negative where the cell is folded.
fn min_corner_sine(nodes: &[Point], corners: &[NodeId]) -> f64 {
    let sine = |corner: usize| {
        let [a, b, c] = [0, 1, 2].map(|step| nodes[corners[(corner + step) % corners.len()].index()]);
        twice_signed_area(a, b, c) / (distance(a, b) * distance(b, c))
    };
    (0..corners.len()).map(sine).fold(1.0, f64::min)
}

/// Applies Laplacian smoothing to the interior nodes of poor cells. A node moves only if that improves its worst
/// corner.
fn smooth_poor_cells(MeshDescription { nodes, cells, boundaries, .. }: &mut MeshDescription) {
    let poor = cells.iter().filter(|cell| min_corner_sine(nodes, cell.nodes()) < MIN_CORNER_SINE);
    let mut around: BTreeMap<NodeId, Vec<&[NodeId]>> =
        poor.flat_map(Corners::nodes).map(|&node| (node, Vec::new())).collect();
    for node in boundaries.iter().flat_map(|(_, edges)| edges.as_flattened()) {
        around.remove(node);
    }
    for corners in cells.iter().map(Corners::nodes) {
        for node in corners {
            around.entry(*node).and_modify(|cells| cells.push(corners));
        }
    }
    for (node, cells) in around {
        let worst = |nodes: &[Point]| cells.iter().map(|corners| min_corner_sine(nodes, corners)).fold(1.0, f64::min);
        let (place, before) = (nodes[node.index()], worst(nodes));
        nodes[node.index()] = middle(nodes, &cells.concat());
        if worst(nodes) <= before {
            nodes[node.index()] = place;
        }
    }
}

fn middle(nodes: &[Point], of: &[NodeId]) -> Point {
    [0, 1].map(|axis| of.iter().map(|node| nodes[node.index()][axis]).sum::<f64>() / of.len() as f64)
}
