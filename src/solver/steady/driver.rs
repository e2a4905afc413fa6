//! Takes a steady run from its coarsest level to its finest, and says when it is over.
//!
//! Without acceleration, each cell takes explicit steps at its own stable Δt, as in the paper's §6.

use std::sync::Arc;

use super::convergence::Convergence;
use super::courant::CourantNumbers;
use super::newton::Newton;
use super::symmetry::Mirror;
use crate::mesh::CellId;
use crate::platform::tasks::in_pool;
use crate::platform::{MAX_MEMORY, TimeSlice};
use crate::solver::connectivity::Connectivity;
use crate::solver::level::Level;
use crate::solver::sequence::CoarseLevel;
use crate::solver::stage::{StepFailure, TimeStepMode};
use crate::solver::{Problem, SetupError, Solution, Status};

struct SteadyLimits {
    /// A coarse level is left at this residual drop, which is below its discretisation error.
    coarse_drop: f64,
    /// It is left sooner if its residual does not halve in this many steps.
    coarse_stalled_steps: u64,
    /// The finest level has stalled after this many implicit steps without a halving, and so many more for each
    /// cell across the mesh, which a shock may have to cross. Steps on a line cost little, so it gets more.
    stalled_steps: f64,
    stalled_steps_per_cell: f64,
    stalled_steps_per_cell_on_a_line: f64,
    /// With a flux that is not shock-stable, the control of the Courant number can lock into a cycle with the shock. So
    /// it starts anew for so many last steps before the run counts as stalled.
    last_attempt_steps: u64,
    /// Explicit steps have stalled after this many for each cell across, at a Courant number of 1.
    explicit_stalled_steps_per_cell: f64,
    /// The fields of so many last steps are kept, to show how much a stalled flow still moves.
    kept_fields: u64,
    /// The system takes about 40 bytes for each cell and pair of variables. Beyond this many, steps are explicit.
    max_entries: u64,
}

const LIMITS: SteadyLimits = SteadyLimits {
    coarse_drop: 1e-3,
    coarse_stalled_steps: 20,
    stalled_steps: 40.0,
    stalled_steps_per_cell: 0.25,
    stalled_steps_per_cell_on_a_line: 2.0,
    last_attempt_steps: 20,
    explicit_stalled_steps_per_cell: 300.0,
    kept_fields: 8,
    max_entries: MAX_MEMORY / 40,
};

/// What a run whose residual has stopped falling is doing.
pub struct Stall {
    /// The cell that changes most, if the steps were implicit.
    pub cell: Option<CellId>,
    /// Whether that cell lies in a shock.
    pub in_shock: bool,
    /// The fields after its last few steps.
    pub fields: Vec<Solution>,
}

pub struct Steady {
    /// The levels run from the finest to the coarsest, which is the one being solved.
    pub coarse_levels: Vec<CoarseLevel>,
    pub convergence: Convergence,
    /// The finest level's connectivity is kept here until its implicit steps begin.
    connectivity: Option<Connectivity>,
    newton: Option<Newton>,
    mirrors: Vec<Mirror>,
    last_fields: Vec<Vec<f64>>,
    target: f64,
    problem: Arc<Problem>,
}

impl Steady {
    /// `finest` holds the initial field.
    pub fn new(problem: &Arc<Problem>, target: f64, finest: &mut Level) -> Result<Self, SetupError> {
        let (settings, scheme) = (&problem.settings, finest.scheme().clone());
        // A Courant number above 1 asks to see the explicit scheme fail.
        let implicit = settings.accelerate
            && settings.cfl <= 1.0
            && finest.cells() as u64 * (scheme.layout.variables() as u64).pow(2) <= LIMITS.max_entries;
        let (residual, round_off) = finest.residual_and_round_off(settings.cfl);
        Ok(Self {
            coarse_levels: Vec::new(),
            convergence: Convergence {
                reference: residual.max(round_off),
                round_off,
                implicit,
                ..Convergence::default()
            },
            connectivity: implicit.then(|| Connectivity::new(&scheme, &problem.mesh)).transpose()?,
            newton: None,
            mirrors: if implicit { Mirror::all_of(problem) } else { Vec::new() },
            last_fields: Vec::new(),
            target,
            problem: problem.clone(),
        })
    }

    /// Whether the run gains from a start on coarser meshes. A closed domain would lose its totals on them.
    pub fn wants_coarse_levels(&self) -> bool {
        self.convergence.implicit && self.problem.is_open()
    }

    /// Restricts the finest level's field to the coarsest.
    pub fn begin_on(&mut self, mut coarse_levels: Vec<CoarseLevel>, finest: &Level) {
        coarse_levels.iter_mut().fold(finest.conserved(), |finer, coarse| coarse.restrict(&finer));
        self.coarse_levels = coarse_levels;
    }

    /// A run that had stalled, or was taking the other kind of step, starts its count anew.
    pub fn resume(&mut self, coarse_levels: Vec<CoarseLevel>, convergence: Convergence, finest: &mut Level) {
        let implicit = self.convergence.implicit;
        (self.coarse_levels, self.convergence) = (coarse_levels, convergence);
        if self.convergence.implicit != implicit || self.status(finest) == Status::Stalled {
            finest.set_conserved(&self.conserved(finest));
            self.coarse_levels.clear();
            self.convergence.restart(implicit);
        }
    }

    /// Returns the steps without a halving of the residual after which the finest level has stalled.
    fn stall_limit(&self, finest: &Level) -> u64 {
        let is_line = self.problem.mesh.is_line();
        let across = if is_line { finest.cells() as f64 } else { (finest.cells() as f64).sqrt() }.max(10.0);
        let per_cell = if is_line { LIMITS.stalled_steps_per_cell_on_a_line } else { LIMITS.stalled_steps_per_cell };
        let explicit = LIMITS.explicit_stalled_steps_per_cell * across / self.problem.settings.cfl;
        let implicit = (LIMITS.stalled_steps + per_cell * across) as u64 + self.last_attempt_steps();
        if self.convergence.implicit { implicit } else { explicit as u64 }
    }

    fn last_attempt_steps(&self) -> u64 {
        if self.problem.settings.flux.info().shock_stable { 0 } else { LIMITS.last_attempt_steps }
    }

    pub fn status(&self, finest: &Level) -> Status {
        if !self.coarse_levels.is_empty() {
            Status::Running
        } else if self.convergence.has_fallen_by(self.target) {
            Status::Finished
        } else if self.convergence.stalled_steps >= self.stall_limit(finest) {
            Status::Stalled
        } else {
            Status::Running
        }
    }

    pub fn stall(&self) -> Stall {
        let solution = |conserved: &Vec<f64>| Solution {
            problem: self.problem.clone(),
            conserved: conserved.clone(),
            time: 0.0,
            steps: 0,
        };
        let worst = self.newton.as_ref().map(Newton::worst_cell);
        Stall {
            cell: worst.map(|(cell, _)| CellId::new(cell)),
            in_shock: worst.is_some_and(|(_, in_shock)| in_shock),
            fields: self.last_fields.iter().map(solution).collect(),
        }
    }

    /// Returns the field of the level being solved, on the finest mesh.
    pub fn conserved(&self, finest: &Level) -> Vec<f64> {
        let coarsest = self.coarse_levels.last().map_or(finest, |coarse| &coarse.level).conserved();
        self.coarse_levels.iter().rev().fold(coarsest, |conserved, coarse| coarse.prolong(&conserved))
    }

    /// Takes one step on the present level. Returns how many cells fell back to first order, and how many there are.
    pub async fn step(&mut self, finest: &mut Level, slice: &mut TimeSlice) -> Result<(u64, usize), StepFailure> {
        if !self.convergence.implicit {
            let weights = finest.scheme().residual_weights();
            let step = finest.step(TimeStepMode::Local(self.problem.settings.cfl), &weights)?;
            self.convergence.record(step.residual);
            return Ok((step.fallback_cells, finest.cells()));
        }
        let stepped = in_pool(self.implicit_step(finest, slice)).await;
        let Some(coarse) = self.coarse_levels.last() else {
            stepped?;
            if self.convergence.stalled_steps + LIMITS.kept_fields > self.stall_limit(finest) {
                self.last_fields.push(finest.conserved());
            } else {
                self.last_fields.clear();
            }
            return Ok((0, finest.cells()));
        };
        let cells = coarse.level.cells();
        let stalled = self.convergence.stalled_steps >= LIMITS.coarse_stalled_steps;
        if stepped.is_err() || stalled || self.convergence.has_fallen_by(LIMITS.coarse_drop) {
            self.refine(finest);
        }
        Ok((0, cells))
    }

    async fn implicit_step(&mut self, finest: &mut Level, slice: &mut TimeSlice) -> Result<(), StepFailure> {
        // Once the residual is near the mesh's own asymmetry, a projection would keep it from falling further.
        let drop = if self.convergence.steps == 0 { 1.0 } else { self.convergence.residual_drop() };
        let symmetric = self.mirrors.iter().all(|mirror| drop > 100.0 * mirror.mismatch);
        let last_attempt = self.stall_limit(finest) - self.last_attempt_steps();
        if self.convergence.stalled_steps == last_attempt {
            self.convergence.courant = CourantNumbers::default();
        }
        let stalled_steps = self.convergence.stalled_steps % last_attempt;
        let (level, connectivity, mirrors) = match self.coarse_levels.last_mut() {
            Some(coarse) => (&mut coarse.level, coarse.connectivity.take(), &[][..]),
            None => (finest, self.connectivity.take(), if symmetric { &self.mirrors[..] } else { &[] }),
        };
        if let Some(connectivity) = connectivity {
            self.newton = Some(Newton::new(level, connectivity));
        }
        let newton = self.newton.as_mut().expect("each level has a connectivity until its first step");
        if self.convergence.courant.cells.is_empty() {
            newton.first_step(level, mirrors, slice).await?;
            self.convergence.courant = CourantNumbers::new(level.cells(), self.convergence.residual.is_some());
        } else {
            newton.step(level, &mut self.convergence, stalled_steps, mirrors, slice).await?;
        }
        self.convergence.record(newton.residual());
        Ok(())
    }

    fn refine(&mut self, finest: &mut Level) {
        let Some(coarse) = self.coarse_levels.pop() else { return };
        let conserved = coarse.prolong(&coarse.level.conserved());
        self.coarse_levels.last_mut().map_or(finest, |finer| &mut finer.level).set_conserved(&conserved);
        self.convergence.restart(true);
    }
}
