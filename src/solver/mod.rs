//! Fields, boundaries, time stepping and steady convergence.

mod crew;
mod failure;
mod field;
mod kernel;
mod level;
mod levels;
mod network;
mod preview;
mod problem;
mod rows;
mod scheme;
mod solution;
mod steady;
mod stepper;
mod sweep;
#[cfg(test)]
mod tests;
mod tiles;

pub use failure::{Failure, SetupError};
pub use preview::TrialStep;
pub use problem::{Condition, End, Initial, Order, Problem, Region, Settings, Shape};
pub use solution::Solution;
pub use stepper::{Checkpoint, Progress, Solver, Status};
