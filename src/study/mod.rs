//! Many runs of one case: grid studies, sweeps of a parameter, and the paper's figures.

mod convergence;
mod outcome;
mod paper;
mod results;
mod runner;
#[cfg(test)]
mod validation;

pub use outcome::Outcome;
pub use paper::figures;
pub use results::Results;
pub use runner::{Study, default_cells, spaced};

use crate::case::CaseError;
use crate::export::ExportError;
use crate::solver::SetupError;

#[derive(Debug, thiserror::Error)]
pub enum StudyError {
    #[error(transparent)]
    Case(#[from] CaseError),
    #[error(transparent)]
    Setup(#[from] SetupError),
    #[error(transparent)]
    Export(#[from] ExportError),
    /// A study that cannot be made as it was asked for.
    #[error("{0}")]
    Request(String),
    /// A run failed or did not converge.
    #[error("{0}")]
    Run(String),
}

impl StudyError {
    pub fn is_bad_input(&self) -> bool {
        !matches!(self, Self::Run(_))
    }
}
