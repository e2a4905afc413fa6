//! Advances one problem a step at a time: in time, with the global Δt = cfl · min_κ 2|κ|/Σ_e |e| λ_e of the
//! paper's §3, or towards a steady state.

use std::sync::Arc;

use super::checkpoint::{Checkpoint, RunCounters};
use super::level::Level;
use super::scheme::Scheme;
use super::sequence::LevelBuilder;
use super::stage::{StepFailure, TimeStepMode};
use super::steady::{Stall, Steady};
use super::{End, Failure, Problem, Progress, SetupError, Solution, Status, TrialStep, trial_step};
use crate::mesh::CellId;
use crate::platform::{Instant, TimeSlice};
use crate::simd::Isa;

/// A run that would need more steps than this to reach its end time has stalled.
const MAX_STEPS_TO_END: f64 = 1e11;
/// The work in a step of the coarsest level, in first-order frozen cell updates. A run that goes on
/// from an earlier field stays on a finer mesh, so that the flow is seen to move, not to start again.
const COARSEST_WORK_AT_FIRST: usize = 250;
const COARSEST_WORK_GOING_ON: usize = 1000;

pub struct Solver {
    problem: Arc<Problem>,
    finest: Level,
    steady: Option<Steady>,
    counters: RunCounters,
    net_outflow: Vec<f64>,
    seconds: f64,
    cell_updates: u64,
    step_too_small: bool,
}

impl Solver {
    pub fn new(problem: Arc<Problem>) -> Result<Self, SetupError> {
        Self::with_isa(problem, Isa::widest())
    }

    pub fn with_isa(problem: Arc<Problem>, isa: Isa) -> Result<Self, SetupError> {
        let mut solver = Self::at_start(problem, isa)?;
        solver.begin(COARSEST_WORK_AT_FIRST)?;
        Ok(solver)
    }

    /// Starts from `previous`, with its time and step count, interpolated onto this problem's mesh.
    /// Where the species differ, it starts from the problem's initial field instead.
    pub fn from_solution(problem: Arc<Problem>, previous: &Solution) -> Result<Self, SetupError> {
        let Some(conserved) = previous.interpolated_onto(&problem) else { return Self::new(problem) };
        let mut solver = Self::at_start(problem, Isa::widest())?;
        solver.finest.set_conserved(&conserved);
        solver.counters.steps = previous.steps;
        solver.counters.time = if solver.steady.is_some() { 0.0 } else { previous.time };
        solver.begin(COARSEST_WORK_GOING_ON)?;
        Ok(solver)
    }

    pub fn restore(problem: Arc<Problem>, checkpoint: Checkpoint) -> Result<Self, SetupError> {
        let Checkpoint { counters, fields, convergence } = checkpoint;
        let mut solver = Self::at_start(problem.clone(), Isa::widest())?;
        let mut coarse_levels = if fields.len() > 1 { solver.levels().coarse_levels(0)? } else { Vec::new() };
        coarse_levels.truncate(fields.len().saturating_sub(1));
        let (gas, variables) = (&problem.gas, problem.gas.layout().variables());
        let mut valid = coarse_levels.len() + 1 == fields.len()
            && counters.bounds.len() == gas.species().len()
            && counters.time.is_finite()
            && counters.steps.max(counters.fallback_cells) < u64::MAX / 2;
        for (level, field) in [&mut solver.finest]
            .into_iter()
            .chain(coarse_levels.iter_mut().map(|coarse| &mut coarse.level))
            .zip(&fields)
        {
            valid &= field.len() == level.cells() * variables
                && field.chunks(variables).all(|cell| gas.conserved_state(cell).inadmissibility().is_none());
            if valid {
                level.set_conserved(field);
            }
        }
        let active = fields.last().map_or(0, Vec::len) / variables;
        if !valid || convergence.as_ref().is_some_and(|convergence| !convergence.fits(active)) {
            return Err(SetupError::CheckpointMismatch);
        }
        solver.counters = counters;
        solver.set_bounds();
        match (&mut solver.steady, convergence) {
            (Some(steady), Some(convergence)) => steady.resume(coarse_levels, convergence, &mut solver.finest),
            (None, _) if fields.len() > 1 => return Err(SetupError::CheckpointMismatch),
            _ => {}
        }
        Ok(solver)
    }

    pub fn checkpoint(&self) -> Checkpoint {
        let coarse_levels = self.steady.iter().flat_map(|steady| &steady.coarse_levels).map(|coarse| &coarse.level);
        Checkpoint {
            counters: self.counters.clone(),
            fields: [&self.finest].into_iter().chain(coarse_levels).map(Level::conserved).collect(),
            convergence: self.steady.as_ref().map(|steady| steady.convergence.clone()),
        }
    }

    /// Builds a solver with the initial field on the finest level.
    fn at_start(problem: Arc<Problem>, isa: Isa) -> Result<Self, SetupError> {
        let scheme = Arc::new(Scheme::new(&problem, isa)?);
        let mut finest = LevelBuilder { problem: &problem, scheme }.finest()?;
        let sample = problem.initial.cell_sampler(&problem.gas, &problem.mesh);
        let mut conserved = vec![0.0; problem.gas.layout().variables()];
        for cell in problem.mesh.cell_ids() {
            sample(cell, &mut conserved);
            finest.field_mut().write(cell.index(), &conserved);
        }
        drop(sample);
        // A cell that blends two states is out of equilibrium. One that fails here fails the first step too.
        if !problem.initial.regions.is_empty() {
            finest.equilibrate().ok();
        }
        let steady = match problem.settings.end {
            End::Steady { residual_drop } => Some(Steady::new(&problem, residual_drop, &mut finest)?),
            End::Time(_) => None,
        };
        let net_outflow = vec![0.0; conserved.len()];
        Ok(Self {
            problem,
            finest,
            steady,
            counters: RunCounters::default(),
            net_outflow,
            seconds: 0.0,
            cell_updates: 0,
            step_too_small: false,
        })
    }

    fn levels(&self) -> LevelBuilder<'_> {
        LevelBuilder { problem: &self.problem, scheme: self.finest.scheme().clone() }
    }

    /// Makes the field that is now on the finest level the start of the run.
    fn begin(&mut self, coarsest_work: usize) -> Result<(), SetupError> {
        self.counters.bounds = self.fraction_bounds();
        self.set_bounds();
        if self.steady.as_ref().is_some_and(Steady::wants_coarse_levels) {
            let mut coarse_levels = self.levels().coarse_levels(coarsest_work)?;
            self.steady.iter_mut().for_each(|steady| steady.begin_on(std::mem::take(&mut coarse_levels), &self.finest));
        }
        Ok(())
    }

    /// A steady run keeps no bounds on the mass fractions, since a cell that falls back now and then never settles.
    fn set_bounds(&mut self) {
        if self.steady.is_none() {
            self.finest.set_bounds(&self.counters.bounds);
        }
    }

    fn fraction_bounds(&self) -> Vec<[f64; 2]> {
        let mut amounts = vec![0.0; self.problem.gas.species().len()];
        let mut bounds = vec![[1.0, 0.0]; amounts.len()];
        let mut include = |amounts: &[f64]| {
            let total: f64 = amounts.iter().sum();
            for ([low, high], amount) in bounds.iter_mut().zip(amounts) {
                (*low, *high) = ((amount / total).min(*low), (amount / total).max(*high));
            }
        };
        self.problem.states().for_each(|state| include(&state.mass_fractions));
        for cell in 0..self.finest.cells() {
            self.finest.field().read(cell, &mut amounts);
            include(&amounts);
        }
        bounds
    }

    pub fn problem(&self) -> &Arc<Problem> {
        &self.problem
    }

    /// Takes one step, unless the run is over.
    pub fn step(&mut self) -> Result<(), Failure> {
        self.step_towards(f64::INFINITY)
    }

    /// Takes one step, shortened so as not to pass `time`; none if it is there already.
    pub fn step_towards(&mut self, time: f64) -> Result<(), Failure> {
        TimeSlice::whole(async |slice| self.step_in_slices(time, slice).await)
    }

    /// Does what [`Self::step_towards`] does. An implicit step is long, so it gives way whenever the slice is over.
    pub async fn step_in_slices(&mut self, time: f64, slice: &mut TimeSlice) -> Result<(), Failure> {
        if self.status() != Status::Running {
            return Ok(());
        }
        let (started, waited) = (Instant::now(), slice.waited());
        let stepped = match (&mut self.steady, self.problem.settings.end) {
            (Some(steady), _) => steady.step(&mut self.finest, slice).await,
            (None, End::Time(end)) if self.counters.time < time => self.march(time.min(end), end),
            (None, _) => return Ok(()),
        };
        self.seconds += started.elapsed().saturating_sub(slice.waited() - waited).as_secs_f64();
        let (fallback_cells, cells) = stepped.map_err(|failure| self.describe(failure))?;
        self.counters.steps += 1;
        self.counters.fallback_cells += fallback_cells;
        self.cell_updates += cells as u64;
        Ok(())
    }

    /// Takes one step in time, and returns how many cells fell back, and how many there are.
    fn march(&mut self, until: f64, end: f64) -> Result<(u64, usize), StepFailure> {
        let (settings, at_most) = (&self.problem.settings, until - self.counters.time);
        let mode = match settings.time_step {
            // Sums of a fixed step miss the end by round-off, which is not worth a step of its own.
            Some(fixed) => TimeStepMode::Fixed(if at_most < fixed * (1.0 + 1e-6) { at_most } else { fixed }),
            None => TimeStepMode::Global { courant: settings.cfl, at_most },
        };
        let step = self.finest.step(mode, &[])?;
        let arrived = step.duration >= at_most;
        self.counters.time = if arrived { until } else { self.counters.time + step.duration };
        self.step_too_small =
            !arrived && settings.max_steps.is_none() && end - self.counters.time > MAX_STEPS_TO_END * step.duration;
        self.net_outflow.iter_mut().zip(self.finest.net_outflow()).for_each(|(sum, net_outflow)| *sum += net_outflow);
        Ok((step.fallback_cells, self.finest.cells()))
    }

    fn describe(&self, StepFailure { cell, cause, courant }: StepFailure) -> Failure {
        Failure::new(&self.problem, CellId::new(cell), cause, courant, self.counters.steps + 1, self.counters.time)
    }

    /// Steps until the run is over.
    pub fn run(&mut self) -> Result<(), Failure> {
        while self.status() == Status::Running {
            self.step()?;
        }
        Ok(())
    }

    fn status(&self) -> Status {
        let status = match (&self.steady, self.problem.settings.end) {
            (Some(steady), _) => steady.status(&self.finest),
            (None, End::Time(end)) if self.counters.time >= end => Status::Finished,
            (None, _) if self.step_too_small => Status::Stalled,
            (None, _) => Status::Running,
        };
        match self.problem.settings.max_steps {
            Some(limit) if status != Status::Finished && self.counters.steps >= limit => Status::StepLimit,
            _ => status,
        }
    }

    pub fn progress(&self) -> Progress {
        Progress {
            status: self.status(),
            steps: self.counters.steps,
            time: self.counters.time,
            seconds: self.seconds,
            cell_updates: self.cell_updates,
            residual_drop: self.steady.as_ref().map(|steady| steady.convergence.residual_drop()),
            coarse_level: self.steady.as_ref().map_or(0, |steady| steady.coarse_levels.len()),
            fallback_cells: self.counters.fallback_cells,
        }
    }

    /// Says what a steady run is doing, if its residual has stopped falling.
    pub fn stall(&self) -> Option<Stall> {
        self.steady.as_ref().filter(|_| self.status() == Status::Stalled).map(Steady::stall)
    }

    /// Returns the present field, always on the problem's own mesh.
    pub fn solution(&self) -> Solution {
        let conserved =
            self.steady.as_ref().map_or_else(|| self.finest.conserved(), |steady| steady.conserved(&self.finest));
        Solution { problem: self.problem.clone(), conserved, time: self.counters.time, steps: self.counters.steps }
    }

    /// Returns the conserved variables of a few cells, without copying the field.
    pub fn cell_states(&self, cells: &[CellId]) -> Vec<Vec<f64>> {
        if self.steady.as_ref().is_some_and(|steady| !steady.coarse_levels.is_empty()) {
            let solution = self.solution();
            return cells.iter().map(|&cell| solution.cell(cell).conserved.to_vec()).collect();
        }
        let (field, variables) = (self.finest.field(), 0..self.net_outflow.len());
        cells.iter().map(|cell| variables.clone().map(field.cell(cell.index())).collect()).collect()
    }

    /// For each conserved variable of a time-accurate run, the amount that has left through the
    /// boundaries since this solver was made.
    pub fn net_outflow(&self) -> &[f64] {
        &self.net_outflow
    }

    /// For each conserved variable, the net rate at which the present field loses it through the
    /// boundaries, and the sum of the magnitudes of the faces' shares.
    pub fn boundary_balance(&self) -> Vec<[f64; 2]> {
        trial_step::boundary_balance(&self.solution()).expect("this problem has been set up once already")
    }

    pub fn trial_step(&self) -> TrialStep {
        TrialStep::of(&self.solution()).expect("this problem has been set up once already")
    }
}
