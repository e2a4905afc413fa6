//! Why a run cannot start, or cannot go on.

use super::Problem;
use crate::flux::Flux;
use crate::gas::Inadmissibility;
use crate::mesh::{CellId, Point};

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum SetupError {
    #[error(
        "{} solves one perfect gas, but here the composition is not uniform or the gas reacts, so no single γ \
         describes it; choose god, hll, rel or rel-hll",
        .0.name()
    )]
    NotAPerfectGas(Flux),
    #[error(
        "the periodic boundary \"{0}\" has no partner; make the opposite boundary, with matching faces, periodic too"
    )]
    UnpairedPeriodic(String),
    #[error("the saved field does not fit its case; run the case again from the start")]
    CheckpointMismatch,
}

/// A step led to an inadmissible state. The solver keeps the field from before that step.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{message}")]
pub struct Failure {
    pub cell: CellId,
    pub position: Point,
    pub cause: Inadmissibility,
    /// The place, moment and quantity in words, with the likely remedy.
    pub message: String,
}

/// Formats a number to four figures, with an exponent only where it helps.
fn short(value: f64) -> String {
    let rounded: f64 = format!("{value:.3e}").parse().unwrap_or(value);
    if rounded == 0.0 || (1e-4..1e5).contains(&rounded.abs()) { format!("{rounded}") } else { format!("{rounded:e}") }
}

impl Failure {
    pub(super) fn new(
        problem: &Problem,
        cell: CellId,
        cause: Inadmissibility,
        courant: f64,
        step: u64,
        time: f64,
    ) -> Self {
        let settings = &problem.settings;
        let position @ [x, y] = problem.mesh.centroid(cell);
        let place = if problem.mesh.is_line() {
            format!("x = {} m", short(x))
        } else {
            format!("x = {} m, y = {} m", short(x), short(y))
        };
        let moment =
            if settings.is_steady() { format!("step {step}") } else { format!("step {step}, t = {} s", short(time)) };
        let largest_gamma = problem.states().map(|state| problem.gas.gamma(&state.mass_fractions)).fold(0.0, f64::max);
        let remedy = if courant > settings.safe_courant() * (1.0 + 1e-9) {
            let key = if settings.time_step.is_some() { "solver.time_step" } else { "solver.cfl" };
            let safe = settings.safe_courant();
            format!("The Courant number is {courant:.2}, and positivity is guaranteed only up to {safe}: lower {key}")
        } else if !settings.flux.info().guarantees.positive {
            format!("{} does not guarantee positivity: choose god, hll, rel or rel-hll", settings.flux.label())
        } else if !settings.flux.is_perfect_gas() && settings.gamma <= largest_gamma {
            format!("The guarantees need solver.gamma above the mixture's {largest_gamma:.4}: raise it")
        } else {
            "Lower solver.cfl, or make the states less extreme: round-off swamps a tiny internal energy".to_owned()
        };
        let message =
            format!("At {moment}, in cell {} ({place}), {}. {remedy}.", cell.index(), cause.describe(&problem.gas));
        Self { cell, position, cause, message }
    }
}
