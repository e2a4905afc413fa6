//! A numerical schlieren picture.

use crate::mesh::{Across, Mesh};

/// Shades by |∇ ln ρ|, so that waves in a light gas show as well as those in a heavy one.
///
/// The gradient g comes from the Green–Gauss formula. The shade is ln(1 + g / (FAINTEST g_max)), scaled to end at 1.
pub fn schlieren(mesh: &Mesh, density: &[f64]) -> Vec<f64> {
    // The scale is logarithmic down to about this fraction of the largest gradient.
    const FAINTEST: f64 = 4e-3;
    const ROUND_OFF: f64 = 1e-10;
    let mut sums = vec![[0.0; 2]; density.len()];
    for face in mesh.faces() {
        let Across::Cell(outer) = face.outer else { continue };
        let [inside, outside] = [face.inner, outer].map(|cell| density[cell.index()]);
        let half_jump = (outside - inside) / (outside + inside);
        if half_jump.abs() > ROUND_OFF {
            let [from, to] = face.nodes.map(|node| mesh.node(node));
            for cell in [face.inner, outer] {
                sums[cell.index()][0] += half_jump * (to[1] - from[1]);
                sums[cell.index()][1] += half_jump * (from[0] - to[0]);
            }
        }
    }
    let gradients: Vec<f64> = mesh.cell_ids().zip(sums).map(|(cell, [x, y])| x.hypot(y) / mesh.area(cell)).collect();
    let steepest = gradients.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
    gradients.into_iter().map(|gradient| (gradient / steepest / FAINTEST).ln_1p() / FAINTEST.recip().ln_1p()).collect()
}
