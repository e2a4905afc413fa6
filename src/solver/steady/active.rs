//! The rows that a Newton step solves for.
//!
//! No disturbance travels upstream in a supersonic stream, so the update vanishes ahead of a bow shock. That is
//! about half of a body's mesh, and it is left out of the linear system. A row joins as soon as its state, its
//! residual or those of a neighbour show a disturbance, so the steady state is that of the whole mesh.

use super::linearisation::Linearisation;
use super::ordering::OrderedMesh;
use super::unknowns::CellFlow;
use crate::solver::scheme::{Boundary, Scheme};

/// An undisturbed row has a ρ, v and p that are relatively this close to those of a supersonic inflow.
const STATE_TOLERANCE: f64 = 1e-3;
/// Its local residual is below this fraction of the root mean square over all rows.
const RESIDUAL_FRACTION: f64 = 1e-2;

/// Returns whether each row is an unknown of the system. `residuals` are the local residuals.
pub fn active_rows(scheme: &Scheme, mesh: &OrderedMesh, field: &Linearisation, residuals: &[f64]) -> Vec<bool> {
    let supersonic = |boundary: &Boundary| {
        let Boundary::Inflow(outer) = boundary else { return None };
        let flow = CellFlow::of(scheme.gas.conserved_state(&outer.conserved));
        let speed = flow.velocity[0].hypot(flow.velocity[1]);
        (flow.rho * speed * speed > scheme.polytropic.gamma * flow.p).then_some((flow, speed))
    };
    let streams: Vec<(CellFlow, f64)> = scheme.boundaries.iter().filter_map(supersonic).collect();
    let mean_square = residuals.iter().map(|residual| residual * residual).sum::<f64>() / residuals.len() as f64;
    let negligible = RESIDUAL_FRACTION * mean_square.sqrt();
    let mut active = vec![false; mesh.len()];
    for (row, flow) in field.flows.iter().enumerate() {
        let matches = |(stream, speed): &(CellFlow, f64)| {
            (flow.rho - stream.rho).abs() < STATE_TOLERANCE * stream.rho
                && (flow.p - stream.p).abs() < STATE_TOLERANCE * stream.p
                && (0..2).all(|axis| (flow.velocity[axis] - stream.velocity[axis]).abs() < STATE_TOLERANCE * speed)
        };
        if residuals[row] > negligible || !streams.iter().any(matches) {
            mesh.neighbours(row).chain([row]).for_each(|row| active[row] = true);
        }
    }
    active
}
