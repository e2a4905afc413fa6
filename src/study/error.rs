//! The error that a study gives.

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
    RunFailed(String),
}

impl StudyError {
    pub fn is_bad_input(&self) -> bool {
        !matches!(self, Self::RunFailed(_))
    }
}
