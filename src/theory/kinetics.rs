//! The source terms of a problem, which the reference solutions share with the solver.

use crate::gas::Kinetics;
use crate::solver::Problem;

/// Returns the problem's relaxation and reaction rates, or none if nothing in its gas relaxes.
pub fn kinetics_of(problem: &Problem) -> Option<Kinetics> {
    Kinetics::new(&problem.gas, problem.model, problem.rate_multiplier)
}
