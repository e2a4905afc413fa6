//! Coarsens an unstructured mesh by agglomerating its cells (Lallemand, Steve and Dervieux, Computers and
//! Fluids 21, 1992), here in pairs.

use std::collections::BTreeMap;

use super::connectivity::{ConnectedFace, Connectivity};
use crate::mesh::{Across, CellId};

/// Joins each cell to the free neighbour with which it shares the largest face, which keeps the pairs
/// compact. Also returns the parent of each cell.
pub fn pair_up(connectivity: &Connectivity) -> (Connectivity, Vec<usize>) {
    let mut neighbours = vec![Vec::new(); connectivity.volumes.len()];
    for face in &connectivity.faces {
        if let Some(outer) = face.outer_cell() {
            neighbours[face.inner].push((outer, face.area));
            neighbours[outer].push((face.inner, face.area));
        }
    }
    let mut parents: Vec<Option<usize>> = vec![None; neighbours.len()];
    let mut volumes = Vec::new();
    for (cell, neighbours) in neighbours.iter().enumerate() {
        if parents[cell].is_some() {
            continue;
        }
        let widest = |free: bool| {
            let candidates = neighbours.iter().filter(|(other, _)| *other != cell && parents[*other].is_none() == free);
            candidates.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(other, _)| *other)
        };
        let partner = widest(true).or(widest(false)).unwrap_or(cell);
        let parent = parents[partner].unwrap_or_else(|| {
            volumes.push(0.0);
            volumes.len() - 1
        });
        (parents[cell], parents[partner]) = (Some(parent), Some(parent));
    }
    let parents: Vec<usize> = parents.into_iter().flatten().collect();
    parents.iter().zip(&connectivity.volumes).for_each(|(&parent, volume)| volumes[parent] += volume);
    let (mut downstream, mut thickness) = (vec![0.0; volumes.len()], vec![0.0; volumes.len()]);
    for (cell, &parent) in parents.iter().enumerate() {
        downstream[parent] += connectivity.downstream[cell] * connectivity.volumes[cell] / volumes[parent];
        // Thin cells pair across their long sides, so their thicknesses add.
        thickness[parent] += connectivity.aspect_ratios[cell].recip();
    }
    (
        Connectivity {
            volumes,
            faces: merge_faces(connectivity, &parents),
            source_axis: connectivity.source_axis,
            downstream,
            aspect_ratios: thickness.iter().map(|thickness: &f64| thickness.recip().max(1.0)).collect(),
        },
        parents,
    )
}

/// The faces between two parents become one, with the sum of their area vectors.
fn merge_faces(connectivity: &Connectivity, parents: &[usize]) -> Vec<ConnectedFace> {
    let mut faces = Vec::new();
    let mut merged: BTreeMap<[usize; 2], [f64; 2]> = BTreeMap::new();
    for face in &connectivity.faces {
        let inner = parents[face.inner];
        match face.outer_cell().map(|outer| parents[outer]) {
            None => faces.push(ConnectedFace { inner, ..*face }),
            Some(outer) if outer == inner => {}
            Some(outer) => {
                let area = if inner < outer { face.area } else { -face.area };
                let sum = merged.entry([inner.min(outer), inner.max(outer)]).or_default();
                *sum = [0, 1].map(|axis| sum[axis] + area * face.normal[axis]);
            }
        }
    }
    for ([inner, outer], [x, y]) in merged {
        let area = x.hypot(y);
        if area > 0.0 {
            let outer = Across::Cell(CellId::new(outer));
            faces.push(ConnectedFace { inner, outer, normal: [x / area, y / area], area, to_face: [[0.0; 2]; 2] });
        }
    }
    faces
}
