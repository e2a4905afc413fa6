//! Tells a carbuncle (Peery and Imlay, AIAA 88-2904) from the pressure at a round nose.
//!
//! The gas there has crossed a normal shock and come to rest, so its pressure is the pitot pressure. A carbuncle
//! converges like any other flow, but its shock is not normal on the axis.

use super::{Body, NoseTheory};
use crate::flux::Flux;
use crate::solver::Solution;

/// First order on the coarsest useful mesh is nearer to the pitot pressure than this.
const MAX_ERROR: f64 = 0.1;

/// Says if a converged flow has the wrong pressure at its nose, with a flux that can grow a carbuncle.
pub fn carbuncle_note(solution: &Solution) -> Option<String> {
    let (problem, settings) = (&solution.problem, solution.problem.settings);
    if !settings.is_steady() || settings.flux.info().shock_stable {
        return None;
    }
    let body = Body::of(problem).filter(|body| body.radius.is_some())?;
    let pressure = body.stagnation_pressure(solution);
    let errors = NoseTheory::limits(&body, problem).into_iter().map(|limit| pressure / limit.pitot_pressure - 1.0);
    let error = errors.min_by(|a, b| a.abs().total_cmp(&b.abs())).filter(|error| error.abs() > MAX_ERROR)?;
    Some(format!(
        "With {} the pressure at the nose is {:.0}% {} the pitot pressure, which is a sign of a carbuncle. Use the flux \
         {}; if that is as far off, refine the mesh.",
        settings.flux.label(),
        100.0 * error.abs(),
        if error > 0.0 { "above" } else { "below" },
        Flux::RelHll.name()
    ))
}
