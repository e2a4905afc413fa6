//! Advances one problem, a step at a time.
#![allow(unused)]

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Failure, Problem, SetupError, Solution};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Running,
    /// At the end time, or converged.
    Finished,
    /// At the `max_steps` of the settings.
    StepLimit,
    /// A steady run whose residual stopped falling, or a time step too small to ever arrive.
    Stalled,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Progress {
    pub status: Status,
    pub steps: u64,
    pub time: f64,
    /// Wall time spent stepping.
    pub seconds: f64,
    pub cell_updates: u64,
    /// In a steady run, the residual over its reference value.
    pub residual_drop: Option<f64>,
    /// How many times coarser than the mesh the present answer is; 0 on the mesh itself.
    pub coarse_level: usize,
    /// Cells that second order has handed back to first order, summed over all steps.
    pub fallback_cells: u64,
}

/// All that a run needs, beside its problem, to go on bit for bit.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Checkpoint {
    conserved: Vec<f64>,
}

/// What one plain first-order step of transport alone would do to the present field.
#[derive(Clone, Debug)]
pub struct Preview {
    /// Even if it is inadmissible.
    pub after: Solution,
    /// One for each cell.
    pub time_steps: Vec<f64>,
    /// For each cell, Δ(ρs)/Δt plus the divergence of the numerical entropy flux, W/(m³ K).
    pub entropy_production: Vec<f64>,
    /// The largest Courant number of the step.
    pub courant: f64,
}

pub struct Solver {
    problem: Arc<Problem>,
}

impl Solver {
    pub fn new(problem: Arc<Problem>) -> Result<Self, SetupError> {
        Ok(Self { problem })
    }

    /// Starts from `previous`, with its time and step count, carried over to this problem's mesh.
    /// Where the species differ, it starts from the problem's initial field instead.
    pub fn from_solution(problem: Arc<Problem>, previous: &Solution) -> Result<Self, SetupError> {
        todo!()
    }

    pub fn restore(problem: Arc<Problem>, checkpoint: Checkpoint) -> Result<Self, SetupError> {
        todo!()
    }

    pub fn checkpoint(&self) -> Checkpoint {
        todo!()
    }

    pub fn problem(&self) -> &Arc<Problem> {
        &self.problem
    }

    /// Takes one step, unless the run is over.
    pub fn step(&mut self) -> Result<(), Failure> {
        todo!()
    }

    /// Takes one step, shortened so as not to pass `time`; none if it is there already.
    pub fn step_towards(&mut self, time: f64) -> Result<(), Failure> {
        todo!()
    }

    /// Steps until the run is over.
    pub fn run(&mut self) -> Result<(), Failure> {
        todo!()
    }

    pub fn progress(&self) -> Progress {
        todo!()
    }

    /// The present field, always on the problem's own mesh.
    pub fn solution(&self) -> Solution {
        Solution::initial(self.problem.clone())
    }

    /// For each conserved variable of a time-accurate run, the amount that has left through the
    /// boundaries since this solver was made.
    pub fn escaped(&self) -> &[f64] {
        todo!()
    }

    /// For each conserved variable, the net rate at which the present field loses it through the
    /// boundaries, and the sum of the magnitudes of the faces' shares.
    pub fn boundary_balance(&self) -> Vec<[f64; 2]> {
        todo!()
    }

    pub fn preview(&self) -> Preview {
        todo!()
    }
}
