//! The solver against exact solutions, theory and experiment: the figures of docs/validation.md.
//!
//! Each test prints what it measured; `--nocapture` shows it.

mod bodies;
mod classics;
mod guarantees;
mod nozzles;
mod paper;
mod real_gas;
mod relaxation;
mod studies;
mod tubes;
mod waves;

use crate::analysis::{Quantity, Reference};
use crate::case::Case;
use crate::flux::Flux;
use crate::solver::{Solution, Solver, Status};

fn case(preset: &str, flux: Flux, overrides: &[&str]) -> Case {
    let mut case = Case::load_with(preset, overrides).unwrap();
    case.solver.flux = flux;
    case
}

fn start(case: &Case) -> Solver {
    Solver::new(case.problem().unwrap()).unwrap()
}

/// Solves to the end time, or to convergence.
fn solve(case: &Case) -> Solution {
    let mut solver = start(case);
    solver.run().unwrap();
    assert_eq!(solver.progress().status, Status::Finished, "{}: {:?}", case.solver.flux.label(), solver.progress());
    solver.solution()
}

fn error(quantity: Quantity, solution: &Solution) -> f64 {
    Reference::of(&solution.problem).unwrap().l1_error(quantity, solution).unwrap()
}

#[track_caller]
fn assert_within(tolerance: f64, value: f64, expected: f64) {
    assert!((value / expected - 1.0).abs() <= tolerance, "{value} is not within {tolerance} of {expected}");
}

fn falls(values: &[f64]) -> bool {
    values.windows(2).all(|pair| pair[1] < pair[0])
}
