//! Values along a line, in the form that plots take.

use crate::mesh::Mesh;

/// A curve lists its points in drawing order. A NaN leaves a gap.
pub type Curve = Vec<[f64; 2]>;

pub const GAP: [f64; 2] = [f64::NAN; 2];

/// Pairs each cell's value with the x of its centre.
pub fn along_line(mesh: &Mesh, field: impl IntoIterator<Item = f64>) -> Curve {
    mesh.cell_ids().zip(field).map(|(cell, value)| [mesh.centroid(cell)[0], value]).collect()
}
