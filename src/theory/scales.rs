//! The natural scale of each conserved variable, for relative errors and tolerances.

use crate::gas::{ConservedState, Gas};

/// Returns a positive scale for each conserved variable, even one that is 0 in this state: ρ for the partial
/// densities, ℰ = max(|ρE|, ρe_t) for the energies, and √(ρℰ) for the momentum.
pub fn variable_scales(state: ConservedState) -> Vec<f64> {
    let layout = state.gas.layout();
    let energy = state.conserved[layout.energy()].abs().max(state.thermal_energy());
    let mut scales = vec![energy; layout.variables()];
    scales[layout.densities()].fill(state.density());
    for variable in layout.momentum() {
        scales[variable] = (state.density() * energy).sqrt();
    }
    scales
}

/// Tests whether two sets of conserved variables agree to within `tolerance` times the scales of the first.
pub fn nearly_equal(gas: &Gas, a: &[f64], b: &[f64], tolerance: f64) -> bool {
    let scales = variable_scales(gas.conserved_state(a));
    a.iter().zip(b).zip(scales).all(|((a, b), scale)| (a - b).abs() <= tolerance * scale)
}
