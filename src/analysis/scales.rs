//! What counts as large for each conserved variable.

use crate::gas::ConservedState;

/// A positive size for each conserved variable, even one that is 0 in this parcel.
pub fn scales(parcel: ConservedState) -> Vec<f64> {
    let layout = parcel.gas.layout();
    let energy = parcel.conserved[layout.energy()].abs().max(parcel.thermal_energy());
    let mut scales = vec![energy; layout.variables()];
    scales[layout.densities()].fill(parcel.density());
    for variable in layout.momentum() {
        scales[variable] = (parcel.density() * energy).sqrt();
    }
    scales
}
