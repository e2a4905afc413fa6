//! Tells a carbuncle (Peery and Imlay, AIAA 88-2904) by its effects, since it converges like any other flow.
//!
//! Gas that has crossed a normal shock and come to rest has the pitot pressure, but a carbuncle's shock is not normal on
//! the axis. It also stands far ahead of the true one, and may reach the edge of a mesh that was made to hold that.

use super::{Body, NoseTheory};
use crate::flux::Flux;
use crate::mesh::{Across, CellId, Face, dot};
use crate::solver::{Condition, Solution};

/// First order on the coarsest useful mesh is nearer to the pitot pressure than this.
const MAX_ERROR: f64 = 0.1;

/// A shock that is inside the mesh raises the pressure at the inflow by less than this part of its whole rise.
const MAX_RISE_AT_INFLOW: f64 = 0.1;

/// Says if a converged flow round a body has a sign of a carbuncle, with a flux that can grow one.
pub fn carbuncle_note(body: &Body, solution: &Solution) -> Option<String> {
    let settings = solution.problem.settings;
    if !settings.is_steady() || settings.flux.info().shock_stable {
        return None;
    }
    let sign = match nose_pressure_error(body, solution).filter(|error| error.abs() > MAX_ERROR) {
        Some(error) => {
            let side = if error > 0.0 { "above" } else { "below" };
            format!("the pressure at the nose is {:.0}% {side} the pitot pressure", 100.0 * error.abs())
        }
        None if body.standoff(solution) != Some(0.0) && body.rise_at_inflow(solution) > MAX_RISE_AT_INFLOW => {
            "the bow shock has reached the inflow boundary".to_owned()
        }
        None => return None,
    };
    let (flux, cure) = (settings.flux.label(), Flux::RelHll.name());
    Some(format!(
        "With {flux} {sign}, which may be a carbuncle. Use the flux {cure}; if that does the same, change the mesh."
    ))
}

/// Returns the relative distance from the nearest limit of the pitot pressure, if the nose is round.
fn nose_pressure_error(body: &Body, solution: &Solution) -> Option<f64> {
    let pressure = body.radius.map(|_| body.stagnation_pressure(solution))?;
    let limits = NoseTheory::limits(body, &solution.problem).into_iter();
    limits.map(|limit| pressure / limit.pitot_pressure - 1.0).min_by(|a, b| a.abs().total_cmp(&b.abs()))
}

impl Body {
    /// Returns the largest pressure rise in a cell where the stream enters, over the largest anywhere.
    pub fn rise_at_inflow(&self, solution: &Solution) -> f64 {
        let (mesh, stream) = (solution.mesh(), &self.freestream);
        let rise = |cell: CellId| solution.cell(cell).pressure() - stream.pressure;
        let is_inlet = |face: &&Face| match face.outer {
            Across::Boundary(boundary) => {
                matches!(solution.problem.conditions[boundary.index()], Condition::Inflow(_))
                    && dot(mesh.normal_and_area(face.nodes).0, stream.velocity) < 0.0
            }
            Across::Cell(_) => false,
        };
        let at_inflow = mesh.faces().iter().filter(is_inlet).map(|face| rise(face.inner)).fold(0.0, f64::max);
        at_inflow / mesh.cell_ids().map(rise).fold(0.0, f64::max)
    }
}
