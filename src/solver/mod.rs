//! Fields, boundaries, time stepping and steady convergence.

mod failure;
mod problem;
mod solution;
mod stepper;

pub use failure::{Failure, SetupError};
pub use problem::{Condition, End, Initial, Order, Problem, Region, Settings, Shape};
pub use solution::Solution;
pub use stepper::{Checkpoint, Preview, Progress, Solver, Status};
