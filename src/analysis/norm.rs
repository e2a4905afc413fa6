//! The norm in which errors are measured.

use crate::mesh::Mesh;

/// Returns ∫|field − reference| dV / ∫|reference| dV over the cells in which both are defined, or none if the
/// reference is 0 in all of those.
pub fn relative_l1(mesh: &Mesh, field: &[f64], reference: &[f64]) -> Option<f64> {
    let (mut error, mut size) = (0.0, 0.0);
    for (cell, (value, reference)) in mesh.cell_ids().zip(field.iter().zip(reference)) {
        if (value - reference).is_finite() {
            error += mesh.volume(cell) * (value - reference).abs();
            size += mesh.volume(cell) * reference.abs();
        }
    }
    (size > 0.0).then(|| error / size)
}
