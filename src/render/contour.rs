//! Lines of constant value.

use super::{Polyline, Range};
use crate::analysis::Quantity;
use crate::mesh::{Mesh, NodeId, edge_chains};
use crate::solver::Solution;

/// The crossing of a level with an edge. Both cells at the edge give it the same value, so it can join their segments.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Crossing {
    level: usize,
    below: NodeId,
    above: NodeId,
}

/// Traces contour lines through the cell values, averaged to the nodes. Cells with undefined values have no lines.
pub fn contours(mesh: &Mesh, field: &[f64], levels: &[f64]) -> Vec<Polyline> {
    // A uniform stream that sits exactly on a level would otherwise have its round-off traced.
    let offset = Range::of(field.iter().copied()).map_or(0.0, |range| 1e-7 * range.symmetric().high);
    let mut levels: Vec<f64> = levels.iter().map(|level| level + offset).collect();
    levels.sort_by(f64::total_cmp);
    let values = at_nodes(mesh, field);
    let levels_under: Vec<usize> = values.iter().map(|value| levels.partition_point(|level| level < value)).collect();

    let mut segments = Vec::new();
    let mut crossings = Vec::new();
    for cell in mesh.cell_ids() {
        let corners = mesh.corners(cell);
        let under = || corners.nodes().iter().map(|node| levels_under[node.index()]);
        let crossed = under().min().unwrap_or(0)..under().max().unwrap_or(0);
        if crossed.is_empty() || corners.nodes().iter().any(|node| values[node.index()].is_nan()) {
            continue;
        }
        for level in crossed {
            let is_above = |node: NodeId| levels_under[node.index()] > level;
            crossings.clear();
            crossings.extend(corners.edges().filter(|&[from, to]| is_above(from) != is_above(to)));
            // Each segment runs from a falling edge to a rising one, so neighbours' segments join end to start.
            if is_above(crossings[0][1]) {
                crossings.rotate_left(1);
            }
            for pair in crossings.chunks_exact(2) {
                let ([above, below], [next_below, next_above]) = (pair[0], pair[1]);
                segments
                    .push([Crossing { level, below, above }, Crossing { level, below: next_below, above: next_above }]);
            }
        }
    }

    let place = |Crossing { level, below, above }| {
        let fraction = Range { low: values[below.index()], high: values[above.index()] }.fraction(levels[level]);
        [0, 1].map(|axis| mesh.node(below)[axis] + fraction * (mesh.node(above)[axis] - mesh.node(below)[axis]))
    };
    let line = |chain: Vec<usize>| {
        [segments[chain[0]][0]].into_iter().chain(chain.iter().map(|&k| segments[k][1])).map(place).collect()
    };
    edge_chains(&segments).into_iter().map(line).collect()
}

pub fn sonic_line(solution: &Solution) -> Vec<Polyline> {
    contours(solution.mesh(), &Quantity::Mach.field(solution), &[1.0])
}

/// Returns the mean of the cells round each node, weighted by their inverse distance.
fn at_nodes(mesh: &Mesh, field: &[f64]) -> Vec<f64> {
    let mut sums = vec![[0.0; 2]; mesh.nodes().len()];
    for (cell, value) in mesh.cell_ids().zip(field) {
        let centre = mesh.centroid(cell);
        for &node in mesh.corners(cell).nodes() {
            let [x, y] = mesh.node(node);
            let weight = ((x - centre[0]).powi(2) + (y - centre[1]).powi(2)).sqrt().recip();
            let [sum, total] = sums[node.index()];
            sums[node.index()] = [sum + weight * value, total + weight];
        }
    }
    sums.into_iter().map(|[sum, total]| sum / total).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mesh::Geometry;

    #[test]
    fn the_contours_of_a_distance_are_closed_circles() {
        let mesh = Mesh::rectangle(Geometry::Planar, [-1.0, 1.0], [-1.0, 1.0], [40, 50]);
        let field: Vec<f64> = mesh.cell_ids().map(|cell| mesh.centroid(cell)).map(|[x, y]| x.hypot(y)).collect();
        let lines = contours(&mesh, &field, &[0.8, 0.5]);
        assert_eq!(lines.len(), 2);
        for (line, radius) in lines.iter().zip([0.8, 0.5]) {
            assert_eq!(line.first(), line.last());
            assert!(line.iter().all(|[x, y]| (x.hypot(*y) - radius).abs() < 2e-3));
        }
    }

    #[test]
    fn round_off_and_undefined_values_draw_nothing() {
        let mesh = Mesh::rectangle(Geometry::Planar, [0.0, 1.0], [0.0, 1.0], [5, 5]);
        let field: Vec<f64> =
            (0..25).map(|k| if k == 7 { f64::NAN } else { 6.0 + 1e-14 * f64::from(k % 3 - 1) }).collect();
        assert!(contours(&mesh, &field, &[3.0, 6.0]).is_empty());
    }
}
