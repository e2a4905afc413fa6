//! The finite volume method of the paper's §3, with second order, source terms and steady convergence.

mod agglomeration;
mod checkpoint;
mod connectivity;
mod failure;
mod field;
mod initial;
mod kernel;
mod level;
mod limiter;
mod problem;
mod progress;
mod record;
mod residual;
mod scales;
mod scheme;
mod sequence;
mod setup;
mod solution;
mod stage;
mod steady;
mod stepper;
#[cfg(test)]
mod tests;
mod threads;
mod trial_step;

pub use checkpoint::{Checkpoint, RunCounters};
pub use failure::{Failure, SetupError};
pub use initial::{Initial, InitialState, Profile, Region, Shape};
pub use limiter::Limiter;
pub use problem::{Condition, End, Integrator, Order, Problem, Settings};
pub use progress::{Progress, Status};
pub use solution::Solution;
pub use steady::{CellCourant, Convergence, CourantNumbers, Stall};
pub use stepper::Solver;
pub use trial_step::TrialStep;
