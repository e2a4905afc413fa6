//! The way to a steady state: plain local time steps, or implicit steps begun on coarser meshes.

mod carried;
mod jacobian;
mod linear;
mod newton;
mod pacing;

use std::sync::Arc;

use newton::Newton;
pub use pacing::{CellPace, Pacing};

use super::connectivity::Connectivity;
use super::level::Level;
use super::sequence::CoarseLevel;
use super::stage::{StepFailure, StepReport, TimeStepMode};
use super::{Problem, Solution, Status};
use crate::gas::{Layout, State};

/// A coarse level is left when its residual has fallen this far, or after this many steps.
const COARSE_DROP: f64 = 1e-3;
const MAX_COARSE_STEPS: u64 = 100;
/// Implicit steps without a halving of the residual.
const STEPS_UNTIL_GIVING_UP: u64 = 300;
/// The plain steps after each implicit one, in first-order frozen steps: about half of its own cost.
const SMOOTHING_WORK: usize = 20;
/// Plain steps without a halving, for each cell across the mesh, at a Courant number of 1.
const CROSSINGS_UNTIL_STALLED: f64 = 300.0;

/// The density and the speed that make a problem's variables dimensionless.
#[derive(Clone, Copy, Debug)]
pub struct Scales {
    density: f64,
    speed: f64,
}

impl Scales {
    fn of(problem: &Problem) -> Self {
        let largest = |measure: &dyn Fn(&State) -> f64| problem.states().map(measure).fold(0.0, f64::max);
        Self {
            density: largest(&|state| state.density),
            speed: largest(&|state| state.velocity[0].hypot(state.velocity[1]) + problem.gas.sound_speed(state)),
        }
    }

    /// For mass, the two momenta and energy.
    fn flow_weights(self) -> [f64; 4] {
        [0, 1, 1, 2].map(|power| 1.0 / (self.density * self.speed.powi(power)))
    }

    fn weights(self, layout: Layout) -> Vec<f64> {
        let [mass, x, y, energy] = self.flow_weights();
        [vec![mass; layout.species], vec![x, y], vec![energy; 1 + layout.molecules]].concat()
    }
}

/// The part of a steady run that a checkpoint keeps.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Convergence {
    /// The residual of the problem's initial field on its own mesh.
    pub reference: f64,
    /// A residual that is only the round-off of the fluxes.
    pub round_off: f64,
    pub residual: Option<f64>,
    /// On the present level: the steps taken, the residual when it last halved, and the steps since.
    pub steps: u64,
    pub milestone: Option<f64>,
    pub since_milestone: u64,
    /// Whether acceleration was asked for and has not been given up.
    pub accelerating: bool,
    pub pacing: Pacing,
}

impl Convergence {
    pub fn fits(&self, cells: usize) -> bool {
        [0, cells].contains(&self.pacing.cells()) && self.steps.max(self.since_milestone) < u64::MAX / 2
    }

    /// Starts the count anew, for another level or another method.
    fn restart(&mut self, accelerating: bool) {
        let Self { reference, round_off, residual, .. } = *self;
        *self = Self { reference, round_off, residual, accelerating, ..Self::default() };
    }

    fn record(&mut self, residual: f64) {
        self.steps += 1;
        self.residual = Some(residual);
        self.since_milestone += 1;
        if self.milestone.is_none_or(|milestone| residual < 0.5 * milestone) {
            (self.milestone, self.since_milestone) = (Some(residual), 0);
        }
    }
}

pub struct Steady {
    /// From the finest to the coarsest, which is the one being solved.
    pub coarse_levels: Vec<CoarseLevel>,
    pub convergence: Convergence,
    /// The finest level's, until its implicit steps begin.
    connectivity: Option<Connectivity>,
    newton: Option<Newton>,
    scales: Scales,
    weights: Vec<f64>,
    target: f64,
    problem: Arc<Problem>,
}

impl Steady {
    /// `finest` holds the initial field. With its `connectivity` the run is accelerated.
    pub fn new(problem: &Arc<Problem>, target: f64, finest: &mut Level, connectivity: Option<Connectivity>) -> Self {
        let scales = Scales::of(problem);
        let weights = scales.weights(problem.gas.layout());
        let (variables, conserved) = (weights.len(), finest.conserved());
        let (mut residual, mut flow) = (0.0, 0.0);
        for (state, change) in
            conserved.chunks(variables).zip(finest.flux_divergence().0.to_cells(variables + 1).chunks(variables + 1))
        {
            for (variable, weight) in weights.iter().enumerate() {
                residual += (weight * change[variable]).powi(2);
                flow += (weight * state[variable] * change[variables]).powi(2);
            }
        }
        let round_off = 16.0 * f64::EPSILON * flow.sqrt();
        let reference = residual.sqrt().max(round_off);
        Self {
            coarse_levels: Vec::new(),
            convergence: Convergence {
                reference,
                round_off,
                accelerating: connectivity.is_some(),
                ..Convergence::default()
            },
            connectivity,
            newton: None,
            scales,
            weights,
            target,
            problem: problem.clone(),
        }
    }

    pub fn is_accelerating(&self) -> bool {
        self.convergence.accelerating
    }

    pub fn resume(&mut self, coarse_levels: Vec<CoarseLevel>, convergence: Convergence) {
        (self.coarse_levels, self.convergence) = (coarse_levels, convergence);
    }

    pub fn residual_drop(&self) -> f64 {
        self.convergence.residual.map_or(1.0, |residual| residual / self.convergence.reference)
    }

    /// About how many cells lie across a level.
    fn span(&self, level: &Level) -> f64 {
        if self.problem.mesh.is_line() { level.cells() as f64 } else { (level.cells() as f64).sqrt() }.max(10.0)
    }

    pub fn status(&self, finest: &Level) -> Status {
        let Convergence { residual, reference, round_off, steps, since_milestone, .. } = self.convergence;
        if !self.coarse_levels.is_empty() || steps == 0 {
            Status::Running
        } else if residual.is_some_and(|residual| residual <= (self.target * reference).max(round_off)) {
            Status::Finished
        } else if since_milestone as f64 > CROSSINGS_UNTIL_STALLED * self.span(finest) / self.problem.settings.cfl {
            Status::Stalled
        } else {
            Status::Running
        }
    }

    /// The field of the level being solved, on the finest mesh.
    pub fn conserved(&self, finest: &Level) -> Vec<f64> {
        let coarsest = self.coarse_levels.last().map_or(finest, |coarse| &coarse.level).conserved();
        self.coarse_levels.iter().rev().fold(coarsest, |conserved, coarse| coarse.prolong(&conserved))
    }

    /// Hands the finest level's field down to the coarsest.
    pub fn begin_on(&mut self, mut coarse_levels: Vec<CoarseLevel>, finest: &Level) {
        coarse_levels.iter_mut().fold(finest.conserved(), |finer, coarse| coarse.restrict(&finer));
        self.coarse_levels = coarse_levels;
    }

    /// One step on the present level. Also returns the number of its cells.
    pub fn step(&mut self, finest: &mut Level) -> Result<(StepReport, usize), StepFailure> {
        if !self.convergence.accelerating {
            let step = finest.step(TimeStepMode::Local(self.problem.settings.cfl), &self.weights)?;
            self.convergence.record(step.residual);
            return Ok((step, finest.cells()));
        }
        let mut coarse_levels = std::mem::take(&mut self.coarse_levels);
        let (level, connectivity) = match coarse_levels.last_mut() {
            Some(coarse) => (&mut coarse.level, coarse.connectivity.take()),
            None => (&mut *finest, self.connectivity.take()),
        };
        if let Some(connectivity) = connectivity {
            self.newton = Some(Newton::new(level.scheme(), connectivity, self.scales));
        }
        let (cells, check) = (level.cells(), self.implicit_step(level));
        self.coarse_levels = coarse_levels;
        let Ok(step) = check else {
            // The implicit steps may have led the field astray, so the plain ones start afresh.
            finest.set_conserved(&Solution::initial(self.problem.clone()).conserved);
            self.coarse_levels.clear();
            self.convergence.restart(false);
            return self.step(finest);
        };
        self.convergence.record(step.residual);
        let stuck = self.convergence.since_milestone > STEPS_UNTIL_GIVING_UP;
        if self.coarse_levels.is_empty() && stuck {
            self.convergence.restart(false);
        } else if self.residual_drop() < COARSE_DROP || self.convergence.steps > MAX_COARSE_STEPS {
            self.refine(finest);
        }
        Ok((step, cells))
    }

    fn refine(&mut self, finest: &mut Level) {
        let Some(coarse) = self.coarse_levels.pop() else { return };
        let conserved = coarse.prolong(&coarse.level.conserved());
        self.coarse_levels.last_mut().map_or(finest, |finer| &mut finer.level).set_conserved(&conserved);
        self.convergence.restart(true);
    }

    /// An implicit step, then a few plain ones. Those mend the cells of a shock that it cut short,
    /// and measure the residual just as a plain run does.
    fn implicit_step(&mut self, level: &mut Level) -> Result<StepReport, StepFailure> {
        let Convergence { pacing, since_milestone, .. } = &mut self.convergence;
        match &mut self.newton {
            Some(newton) if pacing.cells() > 0 => newton.step(level, pacing, *since_milestone),
            _ => *pacing = Pacing::new(level.cells()),
        }
        // HLL's own steps are barely stable in a strong shock, and would undo the implicit one.
        let boldness = if level.scheme().shock_step_factor > 0.0 { 0.4 } else { 1.8 };
        let mode = TimeStepMode::Local(boldness * self.problem.settings.cfl.min(0.5));
        for _ in 1..(SMOOTHING_WORK / level.cost()).max(4) {
            level.step(mode, &[])?;
        }
        level.step(mode, &self.weights)
    }
}
