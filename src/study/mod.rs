//! Many runs of one case: grid studies, sweeps of a parameter, and the paper's figures.

mod convergence;
mod error;
mod outcome;
mod paper;
mod results;
mod runner;
#[cfg(test)]
mod tests;

pub use error::StudyError;
pub use outcome::Outcome;
pub use paper::figures;
pub use results::Results;
pub use runner::{Study, default_cells, spaced};
