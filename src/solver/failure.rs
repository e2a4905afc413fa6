//! Why a run cannot start, or cannot go on.

use crate::flux::Flux;
use crate::gas::Defect;
use crate::mesh::{CellId, Point};

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum SetupError {
    #[error(
        "{} solves one perfect gas, but here the composition is not uniform or the gas reacts, so no single γ \
         describes it; choose god, hll or rel",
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
    pub defect: Defect,
    /// The place, moment and quantity in words, with the likely remedy.
    pub message: String,
}
